//! One feature on three apps that other people wrote.

use crate::support::installed;
use crate::support::project::Project;

const FEATURE: &str = r#"
  Scenario: A list of things to do
    Given I open "/"
    When I type "Buy milk" into "What needs to be done?"
    And I press "Enter"
    And I type "Walk the dog" into "What needs to be done?"
    And I press "Enter"
    Then I should see 2 of "css=#todo-list li"
    When I check "css=#todo-list li >> has=Buy milk >> role=checkbox"
    Then "id=todo-count" should have text "1 item left"
    When I click "link=Active"
    Then I should not see "Buy milk"
    But I should see "Walk the dog"
    When I click "link=Completed"
    Then I should see "Buy milk"
    But I should not see "Walk the dog"
"#;

#[test]
fn passes_on_vanillajs_react_and_backbone() {
    for app in ["vanillajs", "react", "backbone"] {
        let folder = installed("tools/web/node_modules/todomvc/examples").join(app);
        let config = format!(
            "timeout: 30s\ntargets:\n  web: {{backend: selenium, serve: '{}'}}",
            folder.display()
        );
        Project::empty()
            .with("config.yml", config)
            .with_scenarios(FEATURE)
            .run(&["run"])
            .exits(0)
            .says("1 scenario (1 passed)");
    }
}
