//! A variable's value is text, and never a part of a locator's or a script's syntax.

use crate::support::project::Project;

#[test]
fn a_value_never_becomes_syntax() {
    let odd = r#"a"] , * [x=" \ >> nth=1 .*"#;
    let page =
        format!("<p title='{odd}' id='{odd}'>{odd}</p><p title=a>a</p><input aria-label=In>");
    let project = Project::web("")
        .with("site/index.html", page)
        .with_variable("ODD", odd)
        .with_variable("QUOTE", "it's")
        .with_scenarios(
            r#"Scenario: Text
        * I open "/"
        * I should see 1 of 'css=[title="${ODD}"]'
        * I should see 1 of "text=${ODD}"
        * I should see 1 of "text=/^${ODD}$/"
        * I should see 1 of "//p[@title='${ODD}']"
        * I should see 1 of "server-id=${ODD}"
        * I type "${ODD}');alert(1);//" into "In"
        * "In" should have value "${ODD}');alert(1);//"
        * I should not see "//p[@title='${QUOTE}']""#,
        );
    project
        .run(&["run"])
        .exits(1)
        .says("9 steps (8 passed, 1 failed)")
        .says("which XPath 1.0 cannot escape");
}
