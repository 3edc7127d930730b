//! The options of `onelook run`.

use crate::support::project::Project;

#[test]
fn platform_tags_skip_and_fail_fast_stops() {
    let scenario = |tags: &str, step: &str| format!("{tags}\nScenario: S\n * {step}\n");
    let text = ["@web @ios", "@ios", "@android @ios", "@physical"]
        .map(|tags| scenario(tags, "I reload"))
        .concat();
    let project = Project::web("").with_scenarios(&text);
    project
        .run(&["run"])
        .exits(0)
        .says("4 scenarios (1 passed, 3 skipped)")
        .says("only for @android @ios");
    let project = project
        .with_scenarios(&[scenario("", "I press \"Nope\""), scenario("", "I reload")].concat());
    project
        .run(&["run", "--fail-fast"])
        .exits(1)
        .says("(1 failed, 1 skipped)")
        .says("an earlier scenario failed");

    let text = ["@ios @simulated", "@physical", "@android"]
        .map(|tags| scenario(tags, "I hide the keyboard"))
        .concat();
    let project = crate::support::phone::Phone::ios()
        .project("")
        .with_scenarios(&text);
    project
        .run(&["run"])
        .exits(0)
        .says("(1 passed, 2 skipped)")
        .says("only for @physical");
}
