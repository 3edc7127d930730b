//! `I am signed in as`.

use crate::support::app::{App, PASSWORD, SESSION};
use crate::support::assert_lacks;
use crate::support::failures::assert_each_fails;
use crate::support::find_files;
use crate::support::site::FIREFOX;
use crate::support::site::{BIDI, DEVTOOLS, WEBDRIVER};

const LOGINS: &str = r#"
logins:
  ada:
    - I open "/login"
    - I type "ada" into "User"
    - I type "${PASSWORD}" into "Password"
    - I tap "Sign in"
  bob:
    - I send a POST request to "/session": |
        user=bob&password=${PASSWORD}
  eve:
    - I open "/login"
    - I tap "Sign in"
    - I should see "Hello eve"
"#;

const SCENARIOS: &str = r#"
Scenario: The first one signs in, and leaves things of its own
  * I open "/account"
  * I set the cookie "early" to "1"
  * I am signed in as "ada"
  * I should see "Hello ada"
  * I set the cookie "late" to "2"
  * I send a GET request to "/echo"
  * the value "${response.cookies}" should contain "early=1"
  * I run the script:
    """
    localStorage.token = "changed";
    """
  * I take a screenshot named "signed in"
Scenario: A later one starts from what the login left
  * I am signed in as "ada"
  * I should see "Hello ada"
  * I should see "stored ada ada"
  * I run the script:
    """
    sessionStorage.clear();
    return `[${document.cookie}]`;
    """
  * the value "${result}" should be "[]"
  * I reload
  * I should see "stored ada undefined"
  * I am signed in as "bob"
  * I open "/account"
  * I should see "Hello bob"
  * I should see "stored undefined undefined"
Scenario: One that does not ask is a stranger
  * I send a GET request to "/me" expecting 401
  * I open "/account"
  * I should see "Hello stranger"
  * I should see "stored undefined undefined"
  * I am signed in as "bob"
  * I send a GET request to "/me"
  * the value "${response.user}" should be "bob"
"#;

fn runs_once_and_stays_in_memory(keys: &str) {
    let app = App::with(&[]);
    let project = app
        .project(LOGINS, keys)
        .with(".env", format!("PASSWORD={PASSWORD}"))
        .with_scenarios(SCENARIOS);
    let reports = ["html=out/a.html", "json=out/a.json", "blob=out/a.blob"]
        .map(|it| ["--report", it])
        .concat();
    let output = project
        .run(&[&["run", "--record", "out/screens"], &reports[..]].concat())
        .exits(0);
    assert_eq!(app.requests("/session").len(), 2);
    let written = find_files(project.root(), &["html", "json", "blob"]);
    assert!(written.len() > 4);
    for text in written
        .iter()
        .map(|it| std::fs::read_to_string(it).unwrap())
        .chain([output.text()])
    {
        [SESSION, PASSWORD]
            .iter()
            .for_each(|secret| assert_lacks(&text, secret));
    }
}

#[test]
fn over_devtools() {
    runs_once_and_stays_in_memory(DEVTOOLS);
}

#[test]
fn over_webdriver() {
    runs_once_and_stays_in_memory(WEBDRIVER);
}

#[test]
fn a_login_that_failed_is_not_kept() {
    let app = App::with(&[]);
    let case = ("* I am signed in as \"eve\"", "config.yml:15");
    assert_each_fails(&app.project(LOGINS, "timeout: 3s"), &[case, case]).says("Hello eve");
    assert_eq!(app.requests("/session").len(), 2);
}

mod matrix {
    use super::*;

    #[test]
    fn over_bidi() {
        runs_once_and_stays_in_memory(BIDI);
    }

    #[test]
    fn in_firefox() {
        runs_once_and_stays_in_memory(FIREFOX);
    }
}
