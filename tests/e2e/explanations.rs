//! Failures that explain themselves.

use serde_json::json;

use crate::offline::manual::blocks;
use crate::support::find_files;
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::{assert_has, root};

/// The failures that a run printed, less what depends on the clock and the port.
fn assert_wording(name: &str, project: &Project) {
    let printed = project.run(&["run"]).exits(1).stdout;
    let failures: Vec<&str> = printed
        .lines()
        .filter(|line| line.starts_with("    ") || line.is_empty())
        .map(|line| line.get(4..).unwrap_or(""))
        .collect();
    let filters = vec![(r" ×\d+", ""), (r"127\.0\.0\.1:\d+", "HOST")];
    insta::with_settings!({filters => filters, snapshot_path => root().join("tests/snapshots"), prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, failures.join("\n"));
    });
}

fn scenarios(start: &str, steps: &[&str]) -> String {
    steps
        .iter()
        .map(|step| format!("Scenario: S\n {start}\n * {step}\n"))
        .collect()
}

#[test]
fn the_wording_of_each_failure_on_the_web() {
    let page = r#"<!doctype html><meta charset=utf-8><title>Shop</title><style>@keyframes drift { to { margin-left: 600px } }</style>
        <h1>Basket</h1><button id=checkout onclick="note.textContent = 'Card declined'">Check out</button><p id=note>All set</p>
        <p id=total>Total:&#x200b; 43.00</p><table><tr><td>Lamp<td><button>Remove</button><tr><td>Wick<td><button>Remove</button></table>
        <div id=drawer hidden><button>Share</button></div><fieldset id=gift disabled><button>Wrap</button></fieldset>
        <div id=ticker style="animation: drift 60s linear infinite"><button>Offer</button></div>
        <div style="position: relative"><button>Help</button><div id=cookies style="position: absolute; inset: 0"></div></div>"#;
    let pages = "page: Basket\nready: [title]\nelements:\n  title: text=Basket\n  pay: id=check-out\nflows:\n  I pay:\n    - I tap \"pay\"";
    let steps = [
        "I pay",
        r#"I tap "role=row >> has=Lamp >> Remoev""#,
        r#"I tap "role=link[name=Check out]""#,
        r#"I tap "Remove""#,
        r#"I tap "Share""#,
        r#"I tap "Wrap""#,
        r#"I tap "Offer""#,
        r#"I tap "Help""#,
        r#""id=total" should have text "Total: 42.00""#,
        "I tap \"Check out\"\n * I should see \"Thank you\"",
        r#"I should not see "All set""#,
        r#"I should see 3 of "Remove""#,
        r#"I am on the "Thanks" page"#,
        "the screen should show:\n | element | property | value |\n | id=note | text | Ready |\n | Wrap | enabled | true |\n | title | type | h1 |",
    ];
    let project = Project::web("timeout: 1s")
        .with("site/index.html", page)
        .with("features/pages/basket.yml", pages);
    let project = project.with(
        "features/pages/thanks.yml",
        "page: Thanks\nready: receipt\nelements: {receipt: id=receipt}",
    );
    assert_wording(
        "failures_on_the_web",
        &project.with_scenarios(&scenarios("* I open \"/\"", &steps)),
    );
}

#[test]
fn the_wording_of_each_failure_on_a_stand_in_iphone() {
    let steps = [
        r#"I tap "Create acount""#,
        r#"I tap "role=textbox""#,
        r#"I should see "That is all the small print.""#,
        "I open \"scenes/fixed-form\"\n * I type \"Ada\" into \"Street\"\n * I tap \"Send\"",
        "I tap \"submit\"\n * \"error\" should have text \"Please enter your game.\"",
        r#"I check "Join the shop""#,
        r#"I am on the "Login" page"#,
        r#"I tap "greeting""#,
    ];
    let project = Project::demo().with("config.yml", Phone::ios().config("timeout: 2s"));
    for feature in find_files(&project.path("features"), &["feature"]) {
        std::fs::remove_file(feature).unwrap();
    }
    let project = project.with_scenarios(&scenarios(
        "* I open \"signup.html\"\n * I am on the \"Sign-up\" page",
        &steps,
    ));
    assert_wording("failures_on_a_stand_in_iphone", &project);
    let found = project
        .run(&[
            "query",
            "Create account",
            "--json",
            "--source",
            "onelook-output/ios/test-2/failure.json",
        ])
        .exits(0)
        .json();
    assert_eq!(found[0]["role"], json!("button"));
}

#[test]
fn the_wording_for_a_disabled_and_a_moving_control_on_each_stand_in() {
    for phone in Phone::both() {
        phone.set_faults(json!({"disabled": "Help", "wobbles": 1, "instant": true}));
        let steps = scenarios(
            "",
            &[r#"I tap "Help""#, r#"I long-press "Create an account""#],
        );
        let name = format!("controls_that_are_not_ready_on_{}", phone.platform);
        assert_wording(&name, &phone.project("timeout: 2s").with_scenarios(&steps));
        assert!(
            !phone
                .effects()
                .iter()
                .any(|it| it.starts_with("tap") || it.starts_with("long-press"))
        );
    }
}

/// The file of the demo's app, a change to it, the scenario to run, and what its failure must say.
const CHANGES: [(&str, &str, &str, &str, &str); 11] = [
    (
        "orders.html",
        "data-testid=\"greeting\"",
        "data-testid=\"greeting\" style=\"display:none\"",
        "signs in",
        "it has no visible \"greeting\"",
    ),
    (
        "*",
        "#sign-out\")|id=\"sign-out\"",
        "#signout\")|id=\"signout\"",
        "signs in",
        "nearest: button \"Sign out\" #signout (its id is \"signout\")",
    ),
    (
        "login.html",
        ">User name<",
        ">Username<",
        "signs in",
        "nearest: textbox \"Username\" #user",
    ),
    (
        "signup.html",
        "<button type=\"submit\">",
        "<button>Create account</button><button>",
        "receipt",
        "but 2 elements match",
    ),
    (
        "login.html",
        "</main>",
        "</main><div id=consent style='position:fixed;inset:0'></div>",
        "signs in",
        "is covered by div #consent",
    ),
    (
        "shop.js",
        "location.href = \"orders.html\"",
        "location.href = \"search.html\"",
        "signs in",
        "expected Orders, but this is Catalogue",
    ),
    (
        "login.html",
        "<button type=\"submit\"",
        "<button disabled type=\"submit\"",
        "signs in",
        "button \"Sign in\" is disabled",
    ),
    (
        "shop.js",
        "was cancelled",
        "was canceled",
        "Cancelling",
        "diff: Order 1003 was cancel[-l-]ed.",
    ),
    (
        "data.js",
        "\"Kenya\", ",
        "",
        "receipt",
        "options: \"Germany\", \"Japan\", \"Peru\"",
    ),
    (
        "data.js",
        "(a[key] > b[key] ?",
        "(String(a[key]) > String(b[key]) ?",
        "sorted",
        "\"$115.00\" comes before \"$12.90\"",
    ),
    (
        "data.js",
        "password === \"glow-worm\"",
        "false",
        "signs in",
        "\"Wrong user name or password.\" appeared",
    ),
];

#[test]
fn each_ordinary_change_to_the_app_is_named_as_the_cause() {
    for (file, from, to, scenario, cause) in CHANGES {
        let project = Project::demo();
        project.edit("config.yml", "timeout: 30s", "timeout: 3s");
        let files = if file == "*" {
            vec!["shop.js", "orders.html"]
        } else {
            vec![file]
        };
        for (file, (from, to)) in files.iter().zip(from.split('|').zip(to.split('|'))) {
            project.edit(&format!("features/app/{file}"), from, to);
        }
        assert_has(
            &project.run(&["run", "--name", scenario]).exits(1).stdout,
            cause,
        );
    }
}

#[test]
fn the_readmes_failure_is_a_real_one() {
    let project = Project::demo();
    project.edit("config.yml", "timeout: 30s", "timeout: 3s");
    project.edit(
        "features/app/orders.html",
        "id=\"sign-out\"",
        "id=\"signout\"",
    );
    project.edit("features/app/shop.js", "#sign-out", "#signout");
    let printed = project.run(&["run", "--name", "signs in"]).exits(1).stdout;
    let shown = blocks("text")
        .into_iter()
        .find(|block| block.contains("#signout"))
        .unwrap();
    shown
        .lines()
        .filter(|line| !line.contains("waited:") && !line.contains("http://"))
        .for_each(|line| assert_has(&printed, line));
}
