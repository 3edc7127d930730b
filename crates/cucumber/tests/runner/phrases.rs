//! Phrases in steps, on trees that were captured in a browser.

use std::path::Path;

use onelook_scripted::App;

use crate::support::{Project, outcome};

fn saved_tree(name: &str) -> App {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../onelook/tests/trees");
    App::showing(&std::fs::read_to_string(folder.join(format!("{name}.json"))).unwrap())
}

/// Runs steps that must pass, and gives the input that the app got.
async fn inputs_of(tree: &str, steps: &str) -> String {
    let (app, project) = (
        saved_tree(tree),
        Project::new("", &format!("Scenario: A{steps}")),
    );
    let counts = outcome(project.suite(app.backends())).await;
    assert_eq!(counts, "1 passed", "{:#?}", project.failures());
    app.inputs().join("; ")
}

/// Runs each step in a scenario of its own. It must fail, and its explanation must have these words.
async fn assert_each_fails(tree: &str, cases: &[(&str, &str)]) -> Vec<String> {
    let scenarios: String = cases
        .iter()
        .map(|(step, _)| format!("Scenario: A\n * {step}\n"))
        .collect();
    let project = Project::new("", &scenarios);
    let counts = outcome(project.suite(saved_tree(tree).backends())).await;
    let failures = project.failures();
    assert_eq!(counts, format!("{} failed", cases.len()), "{failures:#?}");
    for (failure, (_, words)) in failures.iter().zip(cases) {
        assert!(failure.contains(words), "expected `{words}` in:\n{failure}");
    }
    failures
}

#[tokio::test(start_paused = true)]
async fn each_kind_and_place_reaches_its_element() {
    let steps = r#"
  * I click the "Sign in" button
  * I click the "Sign in" link in the header
  * I click "Help" in the header
  * I click "Help" in the sidebar
  * I click "Help" in the footer
  * I click "Delete" in the row with "Cy"
  * I check the checkbox in the row with "Bo Berg"
  * I click the icon next to "Variables"
  * I click the second "Edit" link
  * I click the last "Edit" link in "Orders"
  * I click "Buy" in the card with "Pears"
  * I click the button below "Apples"
  * I click the link left of the "Delete" button in the row with "Ada"
  * I click the editor
  * I fill in:
    | the field right of "Town" | Leith |"#;
    assert_eq!(
        inputs_of("orders", steps).await,
        "tap #sign-in; tap #top-sign-in; tap #top-help; tap #side-help; tap #bottom-help; tap #delete-cy; tap #pick-bo; \
         tap #edit-variables; tap #edit-bo; tap #edit-cy; tap #buy-pears; tap #buy-apples; tap #edit-ada; \
         tap #notes; type Leith into #town"
    );
}

#[tokio::test(start_paused = true)]
async fn checks_take_phrases() {
    let steps = r#"
  * the "Status" cell in the row with "Ada" should have text "Open"
  * I should see "Paid" in the "Status" column
  * I should not see "Ada" in the "Status" column
  * I should not see "Delete" in the row with "Bo Berg"
  * I should not see the row with "Zed"
  * I should not see the dialog
  * I should see "fast" next to "Mode:"
  * I should see "north" next to "Region"
  * I should see 3 of the "Edit" links
  * I should see the "Fruit" heading
  * the table should have 3 rows
  * the "Orders" table should have 3 rows
  * the "Total" column should be sorted ascending
  * the "Status" column should not be sorted descending
  * "Apples" should come before "Pears"
  * the "Email" field should be invalid
  * the "Town" field should not be invalid
  * the table should contain:
    | Name | Status |
    | Ada  | Open   |"#;
    assert_eq!(inputs_of("orders", steps).await, "");
}

#[tokio::test(start_paused = true)]
async fn a_near_miss_fails() {
    let cases = [
        (
            r#"I should see "Open" in the row with "Bo Berg""#,
            "it is elsewhere",
        ),
        (r#"I should see "b" next to "Region""#, "nothing matches"),
        (r#"I should see "Pears" in "Orders""#, "nothing matches"),
        (
            r#"I should not see "Delete" in the row with "Ada""#,
            "is visible",
        ),
        (
            r#"I click "Delete" in the row with "Bo Berg""#,
            "nothing matches",
        ),
        (r#"I click the "Help" button"#, "it is no button"),
        (r#"I click the fourth "Edit" link"#, "one of only 3"),
        ("the table should have 4 rows", "it has 3"),
        (r#""Pears" should come before "Apples""#, "comes first"),
        (r#"the "Town" field should be invalid"#, "is valid"),
    ];
    assert_each_fails("orders", &cases).await;
}

#[tokio::test(start_paused = true)]
async fn a_place_that_is_missing_or_ambiguous_fails_with_the_candidates() {
    let cases = [
        (
            r#"I should not see "Delete" in the row with "Zed""#,
            "there is: | Ada | Open | 9 | Edit | Delete |",
        ),
        (
            r#"I should not see "Refund" in the row with "Berg""#,
            r#"at `the row with "Cy Berg"`"#,
        ),
        (
            r#"I should not see "Saved" in the dialog"#,
            "the dialog is not on the screen",
        ),
        (
            r#"I should not see "Saved" in the menu"#,
            "the menu is not on the screen",
        ),
        (
            r#"I should not see "Saved" in "Billing""#,
            "there is: | Fruit |",
        ),
        (
            r#"I should not see "Saved" in the "Due" column"#,
            r#"the "Due" column is not on the screen"#,
        ),
        (
            r#"I should see "12" next to "Paid""#,
            r#""Paid" is on the screen 2 times"#,
        ),
        (
            r#"I click "Edit""#,
            r#"at `"Edit" in the row with "Bo Berg"`"#,
        ),
        (
            r#"I click the "Buy" button"#,
            r#"at `"Buy" in the card with "Pears"`"#,
        ),
    ];
    assert_each_fails("orders", &cases).await;
}

#[tokio::test(start_paused = true)]
async fn layers_with_no_roles_come_in_order() {
    let steps = r#"
  * I click "Rename"
  * I click "Save"
  * I click "Rename" in the dialog
  * I click the last menu item
  * I should see the "Edit list" dialog
  * I should see "Copy" in the menu
  * I should not see "Saved" in the dialog"#;
    assert_eq!(
        inputs_of("layers", steps).await,
        "tap #menu-rename; tap #dialog-save; tap #dialog-rename; tap #menu-copy"
    );
    let picked = r#"picked: one of 2 matches, by the rule "the front layer""#;
    assert_each_fails("layers", &[(r#""Save" should be disabled"#, picked)]).await;
}

#[tokio::test(start_paused = true)]
async fn a_tie_is_broken_only_where_a_person_would_not_hesitate() {
    let steps = r#"
  * I click "Enter"
  * I click "Add hours"
  * I click "Close"
  * I click "Rename..."
  * I check "resolve as"
  * I type "1" into "PIN"
  * I type "2" into "Remark""#;
    assert_eq!(
        inputs_of("twins", steps).await,
        "tap #form-enter; tap #first-hours; tap #drawn-close; tap #rename; tap #resolve; type 1 into #pin; type 2 into #remark"
    );
    assert_each_fails("twins", &[(r#"I click "More""#, "2 elements match")]).await;
}

#[tokio::test(start_paused = true)]
async fn boxes_that_line_up_are_a_table() {
    let steps = r#"
  * the table "Peaks" should contain exactly:
    | Peak  | Metres |
    | Alder | 310    |
    | Birch | 870    |
  * the first table should have 2 rows
  * the "Boats" table should have 0 rows"#;
    inputs_of("twins", steps).await;
    assert_each_fails(
        "twins",
        &[("the table should have 2 rows", "2 elements match")],
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_fix_works_and_never_weakens_the_step() {
    let cases = [
        (
            r#"I type "x" into "Emial""#,
            r#"fix: if that is the one, use `"Email"`"#,
        ),
        (r#"I click the "Edit" icon in "Fruit""#, "nothing matches"),
        (r#"I should see "Mode: slow""#, "nearest:"),
        (r#"I should see "Pear""#, "nearest:"),
        (r#"I type "x" into "Fruit""#, "is not a text field"),
    ];
    let failures = assert_each_fails("orders", &cases).await;
    assert!(
        failures[2..].iter().all(|it| !it.contains("fix:")),
        "{failures:#?}"
    );
}

#[tokio::test(start_paused = true)]
async fn a_page_file_takes_a_phrase_and_a_phrase_takes_its_names() {
    let page = "page: Orders\nready: orders\nelements:\n  orders: the table\n  buy: '\"Buy\" in the card with \"Pears\"'\n  edit: role=link";
    let steps = r#"Scenario: A
  * I remember "Cy Berg" as "WHO"
  * "orders" should have 3 rows
  * I click "buy"
  * I click "edit" in the row with "${WHO}"
  * I click the first "Edit" in "orders"
  * I should not see "the table""#;
    let (app, project) = (
        saved_tree("orders"),
        Project::new("", steps).with("features/pages/orders.yml", page),
    );
    assert_eq!(
        outcome(project.suite(app.backends())).await,
        "1 passed",
        "{:#?}",
        project.failures()
    );
    assert_eq!(
        app.inputs(),
        ["tap #buy-pears", "tap #edit-cy", "tap #edit-ada"]
    );
}

#[tokio::test(start_paused = true)]
async fn a_slip_in_a_phrase_is_named() {
    let project = Project::new("", "Scenario: A\n * I click the \"Save\" buton");
    assert!(
        project
            .suite(saved_tree("orders").backends())
            .run()
            .await
            .is_err()
    );
    project.says("at `buton`: did you mean `button`?");
}
