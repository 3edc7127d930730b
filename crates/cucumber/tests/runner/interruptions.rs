//! A page with `dismiss:` is cleared away when it blocks a step, and never when it is the failure.

use onelook_scripted::App;

use crate::support::{Project, outcome};

const COOKIES: &str = "<p>We use cookies</p><button>Accept all</button>";
const SHOP: &str = "<button>Pay</button>";

const BANNER: &str = "page: Cookie banner\nready: [accept]\nelements: {accept: Accept all}\ndismiss:\n  - I tap \"accept\"";

fn project(steps: &str) -> Project {
    Project::new("", &format!("Scenario: S\n{steps}")).with("features/pages/banner.yml", BANNER)
}

fn behind_a_banner() -> App {
    App::showing(COOKIES).on("tap Accept all", |app| app.show(SHOP))
}

#[tokio::test(start_paused = true)]
async fn one_that_is_in_the_way_is_dismissed_and_the_step_is_tried_again() {
    let (project, app) = (project("* I tap \"Pay\""), behind_a_banner());
    assert_eq!(outcome(project.suite(app.backends())).await, "1 passed");
    assert_eq!(app.inputs(), ["tap Accept all", "tap Pay"]);
}

#[tokio::test(start_paused = true)]
async fn it_hides_no_failure() {
    let stuck = App::showing(COOKIES);
    let recurring = behind_a_banner().on("tap Pay", |app| app.show(COOKIES));
    let taps = "* I tap \"Pay\"\n".repeat(12);
    let cases = [
        (
            behind_a_banner(),
            "* I should not see \"We use cookies\"",
            "We use cookies",
        ),
        (behind_a_banner(), "* I should not see \"accept\"", "accept"),
        (behind_a_banner(), "* I should see \"Paid\"", "Paid"),
        (stuck, "* I tap \"Pay\"", "dismissing Cookie banner"),
        (recurring, &taps, "Cookie banner keeps coming back"),
    ];
    for (app, steps, cause) in cases {
        let project = project(steps);
        assert_eq!(outcome(project.suite(app.backends())).await, "1 failed");
        let failure = &project.failures()[0];
        assert!(failure.contains(cause), "{failure}");
    }
}
