//! `should match`.

use super::{UPDATE, failure_of, run_reporting};
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::{assert_has, assert_lacks};

const FILE: &str = "features/baselines/home.txt";

const PAGE: &str = r#"<!doctype html><meta charset=utf-8><body><div id=":r1:"><div><div>
    <nav><a href=#a><span>Home</span></a> <a href=#b>Help</a></nav>
    <h1>Your <em>orders</em></h1>
    <p>Total: <b>5</b> * 2, <span style="text-transform: uppercase">paid</span><span hidden>late</span></p>
    <label for=q>Find</label><input id=q value=lamp>
    <label>PIN <input type=password value=1234></label>
    <label><input type=checkbox checked style="opacity: 0"> Gift</label>
    <select aria-label=Size><option>S<option selected>M</select>
    <button disabled aria-label=Close>×</button>
    <ul><li>One<li><a href=#c>Two</a></ul>
    <table><tr><th>Item<th>Note<th>Action<tr><td>Lamp<td><td><button>Cancel</button></table>
    <div id=host></div><iframe srcdoc="<h2>Framed</h2>"></iframe>
    <script>host.attachShadow({mode: "open"}).innerHTML = "<p>Shaded</p>"</script></div></div></div>"#;

const OUTLINE: &str = r#"# onelook outline 1, from web
navigation
  link "Home"
  link "Help"
heading "Your orders"
text "Total: 5 \* 2, PAID"
textbox "Find" [value "lamp"]
textbox "PIN" [value hidden]
checkbox "Gift" [checked]
combobox "Size" [value "M"]
button "Close" [disabled]
  text "×"
list
  listitem "One"
  listitem
    link "Two"
table
  row "Item | Note | Action"
  row "Lamp |  | Cancel"
    button "Cancel"
text "Shaded"
heading "Framed"
"#;

fn home() -> Project {
    let steps = "Scenario: A\n * I open \"/\"\n * the screen should match \"home\"";
    Project::web("")
        .with("site/index.html", PAGE)
        .with_scenarios(steps)
}

#[test]
fn an_outline_has_what_a_person_sees_and_no_wrapper() {
    let project = home();
    project
        .run(&["run"])
        .exits(1)
        .says("there is no baseline features/baselines/home.txt")
        .says("--update-baselines");
    project
        .run(&UPDATE)
        .exits(0)
        .says("wrote features/baselines/home.txt");
    assert_eq!(project.read(FILE), OUTLINE);
    project.edit(
        "site/index.html",
        r#"id=":r1:">"#,
        r#"id=":r7:" style="padding: 9px"><section>"#,
    );
    project
        .run(&UPDATE)
        .exits(0)
        .says("no baseline was written");
}

#[test]
fn a_failure_says_what_went_came_changed_and_moved() {
    let changes = [
        (" <a href=#b>Help</a>", "", r#"went: link "Help" (line 4)"#),
        ("<li>One", "<li>One<li>More", r#"came: listitem "More""#),
        (
            "<b>5",
            "<b>6",
            r#"changed: text "Total: 5 \* 2, PAID" is now text "Total: 6 * 2, PAID""#,
        ),
        (
            "checkbox checked",
            "checkbox",
            r#"checkbox "Gift" [checked] is now checkbox "Gift" (line 9)"#,
        ),
        (
            "<td>Lamp<td>",
            "<td><td>Lamp",
            r#"is now row " | Lamp | Cancel""#,
        ),
        (
            "<a href=#b>Help</a></nav>",
            "</nav><a href=#b>Help</a>",
            r#"moved: link "Help", out of a group"#,
        ),
    ];
    let scenarios = (0..changes.len()).map(|n| {
        format!("Scenario: {n}\n * I open \"/{n}.html\"\n * the screen should match \"home\"\n")
    });
    let project = home()
        .with(FILE, OUTLINE)
        .with_scenarios(&scenarios.collect::<String>());
    for (n, (from, to, _)) in changes.iter().enumerate() {
        project.write(&format!("site/{n}.html"), PAGE.replace(from, to));
    }
    run_reporting(&project).exits(1);
    for (n, (.., told)) in changes.iter().enumerate() {
        let failure = failure_of(&project, &n.to_string());
        assert_has(&failure, told);
        assert_lacks(&failure, "heading");
    }
    assert_eq!(project.read(FILE), OUTLINE);
}

#[test]
fn a_wildcard_and_a_comment_survive_an_update_while_they_fit() {
    let edited = OUTLINE
        .replace(
            r#"text "Total: 5 \* 2, PAID""#,
            "# It varies.\ntext \"Total: *, PAID\"",
        )
        .replace(r#"heading "Your orders""#, r#"heading "Your *""#);
    let project = home().with(
        FILE,
        format!(
            "\u{feff}{}",
            edited.replace("  ", "\t").replace('\n', "\r\n")
        ),
    );
    project.edit("site/index.html", "<b>5", "<b>77");
    project.run(&["run"]).exits(0);
    project.edit("site/index.html", "Your <em>", "Old <em>");
    project
        .run(&UPDATE)
        .exits(0)
        .says("updated features/baselines/home.txt");
    assert_eq!(
        project.read(FILE).replace('\t', "  "),
        edited.replace("Your *", "Old orders")
    );
}

#[test]
fn a_secret_is_stored_as_a_wildcard() {
    let page = r#"<!doctype html><input aria-label=Token oninput="a.textContent = b.textContent = 'Is ' + value">
        <p id=a></p><p id=b style="text-transform: uppercase"></p>"#;
    let project = home()
        .with("site/index.html", page)
        .with_variable("API_TOKEN", "hush-hush");
    project.edit(
        "features/test.feature",
        " * the",
        " * I type \"${API_TOKEN}\" into \"Token\"\n * the",
    );
    project.run(&UPDATE).exits(0);
    assert_has(
        &project.read(FILE),
        "textbox \"Token\" [value \"*\"]\ntext \"Is *\"\ntext *\n",
    );
    project
        .with_variable("API_TOKEN", "quiet-now")
        .run(&["run"])
        .exits(0);
}

#[test]
fn a_platform_gets_a_file_only_where_it_differs() {
    let steps = "Scenario: A\n * \"role=button[name=/^sign in$/i]\" should match \"shared\"\n * the screen should match \"own\"";
    for phone in Phone::both() {
        let header = "# onelook outline 1, from web\n";
        let project = phone.project("").with_scenarios(steps);
        project.write(
            "features/baselines/shared.txt",
            format!("{header}button \"S*\"\n"),
        );
        project.write(
            "features/baselines/own.txt",
            format!("{header}link \"Help\"\n"),
        );
        let own = format!("features/baselines/own.{}.txt", phone.platform);
        assert_lacks(
            &project
                .run(&UPDATE)
                .exits(0)
                .says(&format!("wrote {own}"))
                .text(),
            "shared.",
        );
        assert_has(&project.read(&own), "textbox \"User name\"\n");
        assert_eq!(
            project.read("features/baselines/own.txt"),
            format!("{header}link \"Help\"\n")
        );
        project.run(&["run"]).exits(0);
    }
}
