//! Downloads.

use crate::support::app::App;
use crate::support::failures::assert_each_fails;
use crate::support::site::FIREFOX;
use crate::support::site::{DEVTOOLS, FULL_BIDI, FULL_WEBDRIVER, PLAIN_FIREFOX};

const PAGE: &str = r#"<a href="/export?a-1.csv">First</a> <a href="/export?b.csv" target=_blank>Second</a> <a href="/cut?c.csv">Cut</a>"#;

const BY_ADDRESS: &str =
    "\n* I open \"/export?d.csv\"\n* a file named \"d.csv\" should be downloaded";

fn land_in_the_scenarios_folder(keys: &str, more: &str) {
    let scenario = r#"Scenario: Exports
        * I open "/"
        * I tap "First"
        * a file named "a-*.csv" should be downloaded
        * the downloaded file should contain "a-1.csv,7"
        * I tap "Second"
        * a file named "b.csv" should be downloaded
        * the downloaded file should contain "b.csv,7"
        * I should see "First"
        * I tap "First"
        * a file named "a-1.csv" should be downloaded"#;
    let project = App::with(&[("/", PAGE)])
        .project("", keys)
        .with_scenarios(&[scenario, more].concat());
    project.run(&["run"]).exits(0);
    assert_eq!(
        project.read("onelook-output/web/test-2/downloads/b.csv"),
        "name,total\r\nb.csv,7\r\n"
    );
}

#[test]
fn over_devtools() {
    land_in_the_scenarios_folder(DEVTOOLS, BY_ADDRESS);
}

#[test]
fn over_webdriver() {
    land_in_the_scenarios_folder(FULL_WEBDRIVER, BY_ADDRESS);
}

mod matrix {
    use super::*;

    #[test]
    fn over_bidi() {
        land_in_the_scenarios_folder(FULL_BIDI, BY_ADDRESS);
    }

    #[test]
    fn in_firefox() {
        land_in_the_scenarios_folder(FIREFOX, BY_ADDRESS);
    }

    #[test]
    fn in_firefox_over_webdriver() {
        land_in_the_scenarios_folder(PLAIN_FIREFOX, "");
    }
}

#[test]
fn one_that_never_comes_or_is_another_fails() {
    let first = "* I open \"/\"\n* I tap \"First\"\n* a file named \"a-*\" should be downloaded";
    let never = "no new one has finished";
    assert_each_fails(
        &App::with(&[("/", PAGE)]).project("", "timeout: 3s"),
        &[
            (
                &format!("{first}\n* the downloaded file should contain \"Lamp\""),
                "it starts: name,total",
            ),
            (
                &format!("{first}\n* a file named \"a-*\" should be downloaded"),
                "downloaded: a-1.csv",
            ),
            (
                "* I open \"/\"\n* a file named \"a-*\" should be downloaded",
                never,
            ),
            (
                "* I open \"/\"\n* I tap \"Cut\"\n* a file named \"*\" should be downloaded",
                never,
            ),
        ],
    );
}
