//! Secrets appear in no output, report, recording or log.

use std::fmt::Write;
use std::sync::{Arc, Mutex};

use tracing::span;

use crate::support::project::Project;
use crate::support::site::{Site, WEBDRIVER};
use crate::support::{assert_lacks, find_files};

const SECRETS: [&str; 7] = [
    "pin-marked",
    "typed<in>\"field",
    "never-typed",
    "from-the-env",
    "url-pass",
    "vendor-key",
    "in-a-flow",
];

#[test]
fn nothing_that_a_run_leaves_holds_one() {
    let page = "<form><input aria-label=PIN oninput='echo.textContent = title = value'><input type=password name=word aria-label=Word>\
        <input aria-label=Other><button>Send</button></form><p id=echo></p>";
    let pages = "page: Form\nready: pin\nelements:\n  pin: {locator: label=PIN, secret: yes}\nflows:\n  I enter {code}:\n    - I type \"{code}\" into \"pin\"";
    let project =
        Project::web("timeout: 2s, capabilities: {'vendor:options': {accessKey: vendor-key}}")
            .with_variable("API_TOKEN", SECRETS[3]);
    let project = project
        .with("site/index.html", page)
        .with("features/pages/form.yml", pages)
        .with_scenarios(
            r#"Scenario: Fails while they show
        * I open "/"
        * I type "pin-marked" into "pin"
        * I type 'typed<in>"field' into "Word"
        * I type "${API_TOKEN}" into "Other"
        * "Word" should have value 'typed<in>"field!'
        * I fill in:
          | pin | never-typed |
        * I enter "in-a-flow"
        Scenario: Sends one in the address
        * I open "/"
        * I type 'typed<in>"field' into "Word"
        * I tap "Send"
        * I should see "Nothing"
        Scenario: Has one in an address
        * I open "http://ada:url-pass@127.0.0.1:1/""#,
        );
    let flags = [
        "run",
        "--report",
        "junit=out/a.xml",
        "--report",
        "json=out/a.json",
        "--report",
        "html=out/a.html",
        "--record",
        "out",
    ];
    let mut texts = vec![
        project
            .run(&flags)
            .exits(1)
            .says("(3 failed)")
            .says("word=***")
            .text(),
    ];
    let saved = ["out", "onelook-output"]
        .map(|folder| find_files(&project.path(folder), &["xml", "json", "html"]));
    assert!(saved.iter().all(|paths| paths.len() >= 2));
    texts.extend(
        saved
            .concat()
            .iter()
            .map(|path| std::fs::read_to_string(path).unwrap()),
    );
    texts.extend(["config", "check", "doctor"].map(|command| project.run(&[command]).text()));
    for text in &texts {
        SECRETS
            .iter()
            .chain(&["typed%3C", "typed&lt;", "typed&#60;"])
            .for_each(|secret| assert_lacks(text, secret));
    }
    let listed = project.run(&["run", "--dry-run", "--json"]).exits(0).text();
    ["pin-marked", "never-typed", "url-pass", "in-a-flow"]
        .iter()
        .for_each(|secret| assert_lacks(&listed, secret));
}

/// Collects every event, at every level.
struct Listener(Arc<Mutex<String>>);

impl tracing::Subscriber for Listener {
    fn enabled(&self, _: &tracing::Metadata<'_>) -> bool {
        true
    }

    fn event(&self, event: &tracing::Event<'_>) {
        event.record(
            &mut |_: &tracing::field::Field, value: &dyn std::fmt::Debug| {
                writeln!(self.0.lock().unwrap(), "{value:?}").unwrap()
            },
        );
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[tokio::test]
async fn a_users_own_tracing_gets_no_request_body() {
    let heard = Arc::new(Mutex::new(String::new()));
    let _listening = tracing::subscriber::set_default(Listener(heard.clone()));
    let site = Site::start(WEBDRIVER).await;
    site.show("<input type=password aria-label=Word>").await;
    site.find("Word").type_text("hush-hush").await.unwrap();
    site.end().await;
    tracing::trace!("the listener works");
    let heard = heard.lock().unwrap();
    assert!(
        heard.contains("the listener works") && !heard.contains("hush-hush"),
        "{heard}"
    );
}
