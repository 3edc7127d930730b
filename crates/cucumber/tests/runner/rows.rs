//! The steps that work in one row of a table.

use onelook_scripted::App;

use crate::support::{Project, outcome};

const TABLE: &str = "<table id=t><tr><th>Pick<th>Name<th>State\
    <tr><td><input type=checkbox aria-label=Pick><td>Lamp<td>Paid\
    <tr><td><input type=checkbox aria-label=Pick><td>Wick<td>Due</table>";

#[tokio::test(start_paused = true)]
async fn a_row_is_checked_and_seen_apart_from_the_others() {
    let scenarios = r#"
Scenario: Passes
  * I check "Pick" in the row of "id=t" with "Wick"
  * "Pick" in the row of "id=t" with "Wick" should be checked
  * "Pick" in the row of "id=t" with "Lamp" should be unchecked
  * I uncheck "Pick" in the row of "id=t" with "Wick"
  * "Pick" in the row of "id=t" with "Wick" should be unchecked
  * I should see "Paid" in the row of "id=t" with "Lamp"
  * I should not see "Paid" in the row of "id=t" with "Wick"
Scenario: It is in another row
  * I should see "Paid" in the row of "id=t" with "Wick"
Scenario: It is in that row
  * I should not see "Paid" in the row of "id=t" with "Lamp"
Scenario: There is no such row
  * I should not see "Paid" in the row of "id=t" with "Torch"
"#;
    let project = Project::new("", scenarios);
    let suite = project.suite(App::showing(TABLE).backends());
    assert_eq!(outcome(suite).await, "1 passed, 3 failed");
    project.says("passed    Passes");
    for (failure, words) in project.failures().iter().zip(["Paid", "Paid", "Torch"]) {
        assert!(failure.contains(words), "{failure}");
    }
}
