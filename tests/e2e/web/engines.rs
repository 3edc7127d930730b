//! Browsers other than desktop Chromium. Firefox and WebKit run the cases that it has.

use super::{flakiness, input, isolation, navigation, snapshot};
use crate::support::project::Project;
use crate::support::site::Site;

macro_rules! engine {
    ($browser:ident, $tags:literal, $passed:literal $(, $own_case:path)*) => {
        mod $browser {
            use super::*;

            const KEYS: &str = concat!("window: 800x600, browser: ", stringify!($browser));

            mod matrix {
                #[test]
                fn passes_the_demo_with_two_jobs() {
                    super::Project::demo()
                        .with_variable("DEMO_BROWSER", stringify!($browser))
                        .run(&["run", "--jobs", "2", "--tags", $tags])
                        .exits(0)
                        .says($passed);
                }
            }

            #[tokio::test]
            async fn is_not_flaky_takes_input_and_is_read() {
                let site = Site::start(KEYS).await;
                flakiness::waits_for_the_element(&site).await;
                flakiness::reaches_the_element(&site).await;
                navigation::follows_what_a_click_starts(&site).await;
                navigation::absence_needs_a_page(&site).await;
                navigation::follows_a_frame(&site).await;
                input::types_and_presses(&site).await;
                input::works_controls(&site).await;
                input::makes_gestures(&site).await;
                snapshot::sees_what_a_person_sees(&site).await;
                snapshot::survives_hostile_pages(&site).await;
                isolation::a_reset_leaves_nothing_behind(&site).await;
                $($own_case(&site).await;)*
                site.end().await;
            }
        }
    };
}

engine!(
    firefox,
    "not @none",
    "(11 passed)",
    isolation::a_permission_does_not_outlive_its_scenario,
    navigation::a_slow_page_proves_no_absence
);

mod matrix {
    use super::*;

    engine!(webkit, "not @download", "(10 passed)");
}

#[test]
fn chromium_emulates_a_phone_by_name_or_by_measure() {
    let page = "<!doctype html><meta name=viewport content='width=device-width'><p id=seen></p>\
                <script>seen.append(`${innerWidth} wide at ${devicePixelRatio} as ${navigator.userAgent}`)</script>";
    let showing = |emulate: &str, text: &str| {
        Project::web(&format!("emulate: {emulate}"))
            .with("site/index.html", page)
            .with_scenarios(
                &format!("Scenario: A\n * I open \"/\"\n * I should see \"{text}\"\n").repeat(2),
            )
            .run(&["run"])
    };
    showing(
        "Pixel 7",
        "412 wide at 2.625 as Mozilla/5.0 (Linux; Android",
    )
    .exits(0);
    showing(
        "{width: 300, height: 500, pixel_ratio: 3, user_agent: Tiny}",
        "300 wide at 3 as Tiny",
    )
    .exits(0);
    showing("Pixie 7", "wide").exits(2).says("Pixie 7");
}
