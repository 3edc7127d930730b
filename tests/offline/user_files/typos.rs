//! Text that looks like a step, a heading, a cell, a placeholder or a locator is read as one, or reported as a mistake.

use onelook::{Locator, Snapshot};

use crate::support::project::Project;

const SOUND: &str = "\nScenario: Sound\n  Given I reload\n";

#[test]
fn a_feature_that_would_run_otherwise_than_it_reads_is_a_mistake() {
    let cases = [
        (
            "Scenario outline: A\n Given I see <n>\n Examples:\n | n |\n | 1 |",
            ":2: `Scenario outline: A` is read as a description",
        ),
        (
            "scenario: A\n Given my own step",
            ":2: `scenario: A` is read as a description",
        ),
        ("SCENARIO : A\n * my own step", "write `Scenario:`"),
        ("Scenario： A\n When my own step", "write `Scenario:`"),
        ("Scenario A\n Given my own step", "write `Scenario:`"),
        ("background:\n Given my own step", "write `Background:`"),
        (
            "Scénario : A\n Given I reload",
            ":3: `Given I reload` is read as a description",
        ),
        (
            "Rule: R\n Scenaro: A\n Then I should see \"x\"",
            ":4: `Then I should see",
        ),
        (
            "Background:\n scenario: A\n Given I reload",
            ":3: `scenario: A`",
        ),
        (
            "Scenario: A\n * the table \"t\" should contain:\n | Item | Total\n | Lamp | 999",
            ":4: this row does not end with `|`",
        ),
        (
            "Scenario Outline: A\n * I should not see \"<a>\"\n Examples:\n | a | b\n | 1 | 2",
            ":5: this row does not end",
        ),
        (
            "Scenario Outline: A\n * I should not see \"x <Item>\"\n Examples:\n | item |\n | 1 |",
            ":3: the examples have no column for `<Item>`",
        ),
        (
            "Scenario Outline: A\n * I should not see \"< item >\"\n Examples:\n | item |\n | 1 |",
            "did you mean `<item>`?",
        ),
        (
            "Scenario Outline: A\n * I should not see \"<thing>\"\n Examples:\n | item |\n | 1 |",
            "no column for `<thing>`",
        ),
        (
            "Background:\n * I should not see \"<a>\"\nScenario Outline: A\n * I reload\n Examples:\n | a |\n | 1 |",
            "do not reach a background",
        ),
        (
            "Scenario Outline: A\n * I should not see \"<a>\"",
            ":3: `<a>` is not filled in",
        ),
        (
            "Scenario Outline: A\n * I reload\n Examples:\n | a |",
            ":2: this outline has no rows",
        ),
    ];
    let project = Project::web("");
    for (text, told) in cases {
        project.write(
            "features/test.feature",
            format!("Feature: F\n{text}{SOUND}"),
        );
        project.run(&["check"]).exits(1).says(told);
        project.run(&["run", "--dry-run"]).exits(1).says(told);
    }
    let project = project.with_scenarios("Scenario: A\n * I reload\n Then\u{a0}I reload");
    project.run(&["check"]).exits(1).says("U+00A0");
}

#[test]
fn prose_tags_of_html_and_comments_are_no_mistakes() {
    let feature = "Feature: F\n  When a customer signs in, all is well.\n  example: a lamp\n  Scenario planning is hard.\n  | a | table\n\
        Scenario Outline: A\n  Example of a tag\n * I should see \"<b><n></b>\"\n Examples:\n | n | # A note.\n | 1 |\n Examples: Later\n | n |\n\
        Scenario: B\n * I should see \"<none>\"\n";
    Project::web("")
        .with("features/test.feature", feature)
        .run(&["check"])
        .exits(0)
        .says("2 scenarios");
}

#[test]
fn curly_quotes_in_a_locator_are_quotes_or_a_mistake() {
    let screen = Snapshot::parse(
        "<div><button id=error>Don’t save</button><p>“Quoted”</p><p>id = 5</p></div>",
    )
    .unwrap();
    let count = |locator: &str| {
        screen
            .find_all(&Locator::parse(locator).unwrap())
            .unwrap()
            .len()
    };
    for locator in [
        "role=button[name=“Don’t save”]",
        "text=‘Don’t save’",
        "id=„error“",
        "css=div >> has=text=“Don't save”",
        "“Quoted”",
    ] {
        assert_eq!(count(locator), 1, "{locator}");
    }
    for text in ["“Quoted”", "id = 5"] {
        assert_eq!(
            count(&format!("text={}", Locator::quote(text))),
            1,
            "{text}"
        );
    }
    let refused = [
        ("id = error", "`id=error`"),
        ("“id=error”", "`id=error`"),
        ("css=[id=“error”]", "curly"),
        ("//*[@id=‘error’]", "curly"),
    ];
    for (locator, told) in refused {
        crate::support::assert_has(&Locator::parse(locator).unwrap_err().to_string(), told);
    }
}

#[test]
fn what_yaml_would_cut_or_misread_is_a_mistake() {
    let page = "page: P\nelements:\n  a: css=body #nothing\n  b: Order #5\n  c: css=body # Fine.\n  d: id=d #fine\n  e: \"css=p #e\"\n";
    let project = Project::web("").with("features/pages/p.yml", page);
    project
        .run(&["check"])
        .exits(1)
        .says("2 mistakes")
        .says("p.yml:3: YAML takes ` #` for a comment")
        .says("\"Order #5\"");
    let project = Project::web(r#"browser_path: "C:\Program Files\chrome.exe""#);
    project.run(&["config"]).exits(2).says("single quotes");
    let config = Project::web("args: --mute-audio --user-agent=a b")
        .run(&["config", "--json"])
        .exits(0)
        .json();
    let arguments = config["capabilities"][0]["goog:chromeOptions"]["args"]
        .as_array()
        .unwrap();
    assert_eq!(
        arguments[arguments.len() - 2..],
        ["--mute-audio", "--user-agent=a b"]
    );
}

#[test]
fn folders_are_found_in_any_case_and_files_that_are_not_read_are_named() {
    let page = "page: P\nelements:\n  a: id=a\n";
    let project = Project::web("")
        .with("Features/Pages/p.yml", page)
        .with("Features/a.feature", format!("Feature: F{SOUND}"));
    project
        .run(&["check"])
        .exits(0)
        .says("1 feature, 1 scenario and 1 page");
    let project = project
        .with("Features/b.feature.txt", "")
        .with("Features/Pages/q.yml.txt", page)
        .with("Features/page/r.yml", page);
    let output = project
        .with("Features/notes.txt", "")
        .run(&["check"])
        .exits(1)
        .says("3 mistakes");
    output
        .says("b.feature.txt is not read")
        .says("q.yml.txt is not read")
        .says("r.yml is not read: page files belong in Features/Pages");
}

#[test]
fn flows_that_differ_in_a_number_are_two() {
    let flows = "flows:\n  I finish step 1: [I reload]\n  I finish step 2: [I go back]\n";
    let project = Project::web("")
        .with("features/pages/f.yml", flows)
        .with_scenarios("Scenario: A\n * I finish step 2");
    project.run(&["check"]).exits(0);
    project.edit("features/pages/f.yml", "finish step 2", "Finish STEP 1");
    project.run(&["check"]).exits(1).says("already defined");
}

#[test]
fn markup_is_read_in_capitals_and_in_the_code_page_that_it_declares() {
    let sources: [&[u8]; 3] = [
        b"<html><meta charset=windows-1252><p>Caf\xe9</p></html>",
        b"<?xml version='1.0' encoding='ISO-8859-1'?><hierarchy><node class='android.widget.TextView' text='Caf\xe9' bounds='[0,0][9,9]'/></hierarchy>",
        "<DIV><BR><P>Café</P></DIV>".as_bytes(),
    ];
    for source in sources {
        assert_eq!(
            Snapshot::parse_bytes(source)
                .unwrap()
                .find_phrase("Café")
                .len(),
            1
        );
    }
}

#[test]
fn direction_and_control_characters_are_escaped() {
    let project = Project::empty().with("a.html", "<p id='a\u{202e}\u{9b}b'>x</p>");
    for words in [
        &["inspect", "--source", "a.html"][..],
        &["inspect", "--source", "a.html", "--json"],
    ] {
        assert!(
            !project
                .run(words)
                .exits(0)
                .says("202e")
                .text()
                .contains(['\u{202e}', '\u{9b}'])
        );
    }
}
