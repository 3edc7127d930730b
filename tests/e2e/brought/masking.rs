//! A secret is masked wherever it gets in, and other words are left alone.

use onelook::driver::Secrets;

use crate::support::project::Project;
use crate::support::{assert_has, assert_lacks};

#[test]
fn a_secret_that_is_a_word_is_masked_only_as_one() {
    let secrets = Secrets::default();
    ["admin", "2468", "s3cr3t"]
        .iter()
        .for_each(|it| secrets.add(it));
    let cases = [
        (
            "Django administration, sysadmin",
            "Django administration, sysadmin",
        ),
        (
            "admin, admin1, adminKey, a%3dadmin, \\nadmin, 密码admin",
            "***, ***1, ***Key, a%3d***, \\n***, 密码***",
        ),
        ("124680 and pin2468", "124680 and pin***"),
        ("xs3cr3ty", "x***y"),
    ];
    for (text, masked) in cases {
        assert_eq!(secrets.mask(text), masked);
    }
}

#[test]
fn secrets_in_steps_that_never_run_are_masked() {
    let steps = r#"Scenario: A
        * I enter "hush-1" into "Password"
        * I type "hush-2" into "id=pw"
        * I open "/reset?token=hush%2d3"
        * I open "/#/login?api_key=hush-4"
        * I open "callback#access_token=hush-5""#;
    let project = Project::web("").with_scenarios(steps);
    assert_lacks(
        &project
            .run(&["run", "--dry-run"])
            .exits(1)
            .says("/reset?token=***")
            .text(),
        "hush",
    );
    let reports = ["html", "junit", "json", "blob"].map(|it| format!("--report={it}=out.{it}"));
    assert_lacks(
        &project
            .run(&[&["run"], &reports.each_ref().map(String::as_str)[..]].concat())
            .exits(1)
            .text(),
        "hush",
    );
    for kind in ["html", "junit", "json", "blob"] {
        assert_lacks(&project.read(&format!("out.{kind}")), "hush");
    }
    let project =
        project.with_scenarios("Scenario: A\n * the value \"${DB_PASS}\" should be \"${PWD}\"");
    let project = project
        .with_variable("DB_PASS", "hush-6")
        .with_variable("PWD", "/home/ada");
    assert_lacks(
        &project.run(&["run"]).exits(1).says("/home/ada").text(),
        "hush",
    );
}

#[test]
fn a_page_sources_passwords_and_tokens_are_not_printed() {
    let page = "<form><input type=password value=hush-1><input type=hidden name=csrf_token value=hush-2><meta name=csrf-token content=hush-3><input name=step value=two></form>";
    let project = Project::empty().with("a.html", page);
    for words in [
        &["inspect", "--json"][..],
        &["query", "css=input, meta", "--json"],
        &["inspect", "--all"],
    ] {
        assert_lacks(
            &project
                .run(&[words, &["--source", "a.html"]].concat())
                .exits(0)
                .says("two")
                .text(),
            "hush",
        );
    }
}

#[test]
fn a_common_password_leaves_a_recordings_structure_alone() {
    let project = Project::web("").with("site/index.html", "<!doctype html><label for=password>Secret</label><input id=password type=password><p>Not password</p>");
    let project = project.with(
        "features/pages/a.yml",
        "page: A\nready: [field]\nelements:\n  field: {locator: id=password, secret: true}\n",
    );
    let project = project
        .with_scenarios("Scenario: A\n * I open \"/\"\n * I type \"password\" into \"field\"");
    project.run(&["run", "--record", "screens"]).exits(0);
    project.run(&["check", "--screens", "screens"]).exits(0);
    let screen = std::fs::read_to_string(
        &onelook::driver::files::find(&project.path("screens"), &["json"]).unwrap()[0],
    )
    .unwrap();
    assert_has(&screen, r#""type":"password""#);
    assert_has(&screen, "Not ***");
}
