//! Headers, basic auth, locale, time zone and colour scheme.

use crate::support::app::{App, header};
use crate::support::assert_lacks;
use crate::support::site::FIREFOX;
use crate::support::site::{DEVTOOLS, FULL_WEBDRIVER};

const CREDENTIALS: &str =
    "headers: {X-Api-Key: '${KEY}'}, basic_auth: {user: stage, password: open-sesame}";
const ENCODED: &str = "c3RhZ2U6b3Blbi1zZXNhbWU=";
const LOCALE: &str = "locale: de-DE, timezone: Asia/Tokyo, color_scheme: dark";

const USES_THE_LOCALE: &str = r#"Scenario: Place
    * I open "/account"
    * I run the script:
      """
      return [navigator.language, new Date(0).getHours(), (1.5).toLocaleString(), matchMedia("(prefers-color-scheme: dark)").matches].join(" ");
      """
    * the value "${result}" should be "de-DE 9 1,5 true"
"#;

fn credentials_reach_their_origin_only(keys: &str) {
    let other = App::with(&[]);
    let url = &other.url;
    let page = format!(
        r#"<img src="{url}/image"><img src="/away?{url}/moved"><iframe src="{url}/account"></iframe><iframe src=/echo?frame></iframe>
        <a href="/account?popup" target=_blank>Pop</a><p id=out></p><script>fetch("/echo?fetch").then(() => out.append("Fetched"))</script>"#
    );
    let app = App::with(&[("/", &page)]);
    let scenarios = format!(
        r#"{USES_THE_LOCALE}Scenario: Travels
        * I open "/"
        * I should see "Fetched"
        * I send a GET request to "/away?{url}/echo"
          | X-Note | mine |
        * the value "${{response.note}}" should be "null"
        * I tap "Pop"
        * I switch to the new window
        * I should see "Hello stranger"
        * I open "/away?{url}/account"
        * I should see "Hello stranger""#
    );
    let project = app
        .project("", &format!("{keys}, {CREDENTIALS}, {LOCALE}"))
        .with(".env", "KEY=key-of-stage")
        .with_scenarios(&scenarios);
    project.run(&["run"]).exits(0);
    for request in app
        .requests("/")
        .iter()
        .filter(|it| it.path != "/favicon.ico")
    {
        let sent = ["x-api-key", "authorization", "accept-language"]
            .map(|name| header(request, name).unwrap_or_default());
        assert_eq!(
            sent[..2],
            ["key-of-stage".into(), format!("Basic {ENCODED}")],
            "{request:?}"
        );
        assert!(
            request.path.ends_with("/echo") || sent[2].starts_with("de"),
            "{request:?}"
        );
    }
    assert!(
        ["/image", "/moved", "/echo"]
            .iter()
            .all(|path| !other.requests(path).is_empty())
    );
    let printed = project.run(&["config"]).exits(0).text();
    for text in other
        .requests("/")
        .into_iter()
        .map(|it| it.headers)
        .chain([printed])
    {
        ["key-of-stage", "open-sesame", ENCODED]
            .iter()
            .for_each(|secret| assert_lacks(&text, secret));
    }
}

#[test]
fn over_devtools() {
    credentials_reach_their_origin_only(DEVTOOLS);
}

#[test]
fn in_firefox() {
    credentials_reach_their_origin_only(FIREFOX);
}

#[test]
fn plain_webdriver_takes_a_locale_and_refuses_headers() {
    let app = App::with(&[]);
    app.project("", &format!("{FULL_WEBDRIVER}, {LOCALE}"))
        .with_scenarios(USES_THE_LOCALE)
        .run(&["run"])
        .exits(0);
    let project = app
        .project("", &format!("{FULL_WEBDRIVER}, headers: {{X-A: b}}"))
        .with_scenarios(USES_THE_LOCALE);
    project.run(&["check"]).exits(1).says("unsupported");
    project.run(&["run"]).exits(2).says("unsupported");
}

#[test]
fn a_time_zone_that_the_browser_does_not_take_stops_the_run() {
    for keys in crate::support::and_in_the_matrix(&[DEVTOOLS], &[FIREFOX]) {
        let project = App::with(&[]).project("", &format!("{keys}, timezone: Mars/Olympus"));
        project
            .with_scenarios(USES_THE_LOCALE)
            .run(&["run"])
            .exits(2)
            .says("Mars/Olympus");
    }
}
