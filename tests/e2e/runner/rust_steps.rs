//! Steps, hooks and a world of a user's own.

use std::cell::RefCell;
use std::rc::Rc;

use cucumber::{World, given};
use onelook_cucumber::{Error, Report, Suite, session};

use crate::e2e::pages::examples::example;
use crate::support::project::Project;
use crate::support::{assert_has, root};

#[test]
fn the_example_passes_and_can_fail() {
    let feature = std::fs::read_to_string(root().join("examples/spending.feature")).unwrap();
    let project = Project::demo().with("examples/spending.feature", feature);
    example("custom_steps", &project, &[])
        .exits(0)
        .says("5 steps (5 passed)");
    project.edit("examples/spending.feature", "1435.40", "1.00");
    example("custom_steps", &project, &[])
        .exits(1)
        .says("I have spent 1435.40");
}

#[derive(Debug, Default, World)]
struct Counter(u32);

#[given(expr = "I count {int} more")]
fn count(counter: &mut Counter, more: u32) {
    counter.0 += more;
}

#[given("I reload")]
async fn replaces_a_built_in_step(_: &mut Counter) -> anyhow::Result<()> {
    Ok(session()?
        .script("document.body.innerHTML = 'replaced'", &[])
        .await
        .map(drop)?)
}

#[tokio::test]
async fn each_scenario_has_its_own_world_and_hooks_can_fail_it() {
    let project = Project::web("").with(
        "features/pages/a.yml",
        "page: A\nflows:\n  I count {n} twice:\n    - I count {n} more\n    - I count {n} more",
    );
    let project = project.with_scenarios("Scenario: A\n Then I count 2 twice\n And I reload\n And I should see \"replaced\"\nScenario: B\n When I count 13 more");
    let counts = Rc::new(RefCell::new(Vec::new()));
    let seen = counts.clone();
    let suite = Suite::with_world::<Counter>()
        .config(project.path("config.yml"))
        .report(Report::Json, project.path("out.json"));
    let suite = suite
        .before(async |_| Ok(session()?.open("/").await?))
        .after(async move |counter| {
            seen.borrow_mut().push(counter.0);
            anyhow::ensure!(counter.0 != 13, "unlucky");
            Ok(())
        });
    let Err(Error::Failed(summary)) = suite.run().await else {
        panic!("the suite must fail")
    };
    assert_eq!(
        (summary.passed(), summary.failed(), counts.take()),
        (1, 1, vec![4, 13])
    );
    assert_has(
        &project.read("out.json"),
        "a hook after the scenario failed: unlucky",
    );
    assert!(session().is_err());
}

#[given(expr = "I am signed in as {string}")]
#[given(expr = "I run {string}")]
fn has_the_words_of_a_later_built_in_step(counter: &mut Counter, _name: String) {
    counter.0 += 1;
}

#[tokio::test]
async fn a_step_in_rust_beats_a_built_in_one_that_came_later() {
    let project = Project::web("")
        .with_scenarios("Scenario: A\n * I am signed in as \"ada\"\n * I run \"a mile\"");
    let suite = Suite::with_world::<Counter>().config(project.path("config.yml"));
    let suite = suite.after(async |counter| {
        anyhow::ensure!(counter.0 == 2, "{} of the steps ran", counter.0);
        Ok(())
    });
    assert_eq!(suite.run().await.unwrap().passed(), 1);
}
