//! Rules for requests, checks of requests and the console, the clock, and failures that name their cause.

mod channels;
mod flood;
mod wrapped_driver;

use crate::support::app::App;
use crate::support::failures::assert_each_fails;
use crate::support::project::{Output, Project};
use crate::support::site::{BIDI, DEVTOOLS, FIREFOX};
use crate::support::{assert_has, assert_lacks};

/// Each page shows what `ask` got.
const ASK: &str = r#"<p id=out></p><script>const ask = (address, options) => fetch(address, options).then(
    async (reply) => out.textContent = `Got ${reply.status} ${await reply.text()}`, () => out.textContent = "Got nothing");</script>"#;

struct Shop {
    app: App,
    other: App,
}

impl Shop {
    fn new() -> Self {
        let inner = format!(
            r#"{ASK}<script>ask("/echo?inner"); document.write(`<p>Year ${{new Date().getFullYear()}}`)</script>"#
        );
        let other = App::with(&[
            ("/inner", &inner),
            ("/throws", "<p>Frame</p><script>missing()</script>"),
        ]);
        // Another site, which a browser gives a process of its own.
        let far = other.url.replace("127.0.0.1", "localhost");
        let home = format!(
            r#"{ASK}<input aria-label=Name id=who>
            <button onclick="ask('/echo', {{method: 'POST', body: JSON.stringify({{name: who.value}})}})">Save</button>
            <button onclick="ask(new Request('/echo', {{method: 'PUT', body: new Blob(['blob'])}}))">Put</button>
            <button onclick="ask('/echo')">Load</button> <button onclick="ask('/away?/moved')">Move</button>
            <button onclick="ask('{far}/api', {{method: 'PUT', credentials: 'include', headers: {{'X-Note': 1}}}})">Far</button>
            <button onclick="setTimeout(ask, 600, '/late')">Late</button> <button onclick="navigator.sendBeacon('/beacon')">Beacon</button>
            <button onclick="setTimeout(console.error, 600, 'It broke')">Log</button> <button onclick="Promise.reject(Error('Unheard'))">Reject</button>
            <button onclick="confirm('Sure?') && ask('/sure')">Ask</button> <button onclick="console.warn('Hm')">Warn</button>
            <button onclick="ask('/hang'); ask('/me?token=abc-123-def', {{headers: {{authorization: 'Bearer ghi-456-jkl'}}}}); ask('/down'); console.error('Lost ghi-456-jkl at /me?token=abc-123-def', {{password: 'mno-789'}})">Mess</button>
            <button onclick="new Worker('/worker.js').onmessage = ({{data}}) => out.textContent = data">Work</button>
            <button onclick="out.textContent = new Date().toISOString() + new Intl.DateTimeFormat('en', {{month: 'long'}}).format()">Time</button>
            <a href=/inner target=_blank>Pop</a> <button onclick="window.open('/inner')">Open</button> <form method=post action=/echo><input name=note value="a b&c"><button>Post</button></form>"#
        );
        let served = format!(
            r#"{ASK}<button onclick="ask('/echo?served')">Load</button><script>navigator.serviceWorker.register("/service.js");
            navigator.serviceWorker.oncontrollerchange = () => out.textContent = "Served"</script>"#
        );
        let app = App::with(&[
            ("/", &home),
            ("/inner", &inner),
            ("/frame", &format!("<iframe src={far}/inner></iframe>")),
            ("/throws", &format!("<iframe src={far}/throws></iframe>")),
            ("/served", &served),
            (
                "/worker.js",
                "fetch('/echo?worker').then((reply) => postMessage(`Worker got ${reply.status}`))",
            ),
            (
                "/service.js",
                "onactivate = () => clients.claim(); onfetch = (event) => event.respondWith(fetch(event.request))",
            ),
        ]);
        Self { app, other }
    }

    fn project(&self, keys: &str) -> Project {
        let logins = "logins: {ada: [I open \"/account\"]}";
        self.app
            .project(logins, keys)
            .with("features/reply.json", r#"{"from": "file"}"#)
    }
}

const PASSING: &str = r#"
Scenario: Rules
  * I open "/"
  * requests to "/echo" get status 503
  * POST requests to "/ec*" get status 201
    """
    {"id": "${unique}"}
    """
  * I tap "Load"
  * I should see "Got 503"
  * I tap "Save"
  * I should see 'Got 201 {"id": "${unique}"}'
  * requests to "/echo" fail
  * I tap "Load"
  * I should see "Got nothing"
  * requests to "/moved" get the file "reply.json"
  * I tap "Move"
  * I should see 'Got 200 {"from": "file"}'
  * PUT requests to "http://localhost:*/api" get status 202
  * I tap "Far"
  * I should see "Got 202"
  * requests to "/echo" get status 418
  * I run the script:
    """
    return (await fetch("/echo")).status;
    """
  * the value "${result}" should be "418"
  * the time is "2031-01-31T09:00:00Z"
  * I tap "Time"
  * "id=out" should contain text "2031-01-31T09:0"
  * "id=out" should contain text "January"
  * I am signed in as "ada"
  * I open "/inner"
  * I should see "Got 418"
  * I should see "Year 2031"
  * requests to "/unused" fail
  * requests to "/gone" get status 200
    """
    <h1>Made up</h1><script>console.error("Left over")</script>
    """
  * I open "/gone"
  * I should see "Made up"
Scenario: Nothing of that is left
  * I open "/inner"
  * I should see "Got 200"
  * I should not see "Year 2031"
  * no request to "/gone" should have been sent
  * there should be no console errors
Scenario: Checks
  * I open "/"
  * I type "Ada" into "Name"
  * I tap "Save"
  * a POST request to "/echo" should have been sent
  * the value "${request.name}" should be "Ada"
  * I type "Bob" into "Name"
  * I tap "Save"
  * a POST request to "/echo" should have been sent
  * the value "${request.name}" should be "Bob"
  * I tap "Put"
  * a PUT request to "/echo" should have been sent
  * the value "${request}" should be "blob"
  * I tap "Late"
  * a request to "/late" should have been sent
  * I tap "Warn"
  * there should be no console errors
  * no GET request to "/echo" should have been sent
  * I tap "Ask"
  * no request to "/sure" should have been sent
  * I dismiss the alert
  * requests to "/echo" take 1 second
  * I tap "Post"
  * a POST request to "/echo" should have been sent
  * the value "${request.note}" should be "a b&c"
  * I should see "urlencoded"
"#;

pub fn steps_pass(keys: &str) -> Output {
    let shop = Shop::new();
    let output = shop
        .project(keys)
        .with_scenarios(PASSING)
        .run(&["run"])
        .exits(0);
    let output = output.says("a rule never matched: no request to \"/unused\"");
    assert_eq!(
        output.text().matches("note:").count(),
        1,
        "{}",
        output.text()
    );
    assert!(shop.other.requests("/").is_empty());
    output
}

fn steps_fail(keys: &str) {
    let project = Shop::new().project(&format!("{keys}, timeout: 4s"));
    let after = |button, step| format!("* I open \"/\"\n* I tap \"{button}\"\n* {step}");
    let (unsent, silent) = (
        |path| format!("no request to \"{path}\" should have been sent"),
        "there should be no console errors",
    );
    let mess = format!(
        "* requests to \"/down\" fail\n{}",
        after("Mess", "I should see \"Saved\"")
    );
    let output = assert_each_fails(
        &project,
        &[
            (&after("Late", &unsent("/late")), "but 1 was\n  sent: GET"),
            (&after("Beacon", &unsent("/beacon")), "sent: POST"),
            (&after("Move", &unsent("/moved")), "but 1 was"),
            (
                &after("Load", "a POST request to \"/echo\" should have been sent"),
                "there is none\n  sent: GET",
            ),
            (&after("Log", silent), "there is 1\n  console: It broke"),
            (&after("Reject", silent), "Unheard"),
            (
                &format!("* I open \"/throws\"\n* {silent}"),
                "missing is not defined",
            ),
            (&mess, "/down failed ("),
            (&format!("* {}", unsent("api/items")), "must start with"),
            ("* the time is \"tomorrow\"", "no time with a zone"),
        ],
    );
    let printed = output.text();
    let told = &printed[printed.find("/down failed").unwrap()..];
    let places = [
        "/hang is still pending",
        "/me got status 401",
        "console: Lost *** at /me?token=***",
    ]
    .map(|it| told.find(it));
    assert!(places[0].is_some() && places.is_sorted(), "{told}");
    ["abc-123", "ghi-456", "mno-789"]
        .iter()
        .for_each(|secret| assert_lacks(&printed, secret));
}

#[test]
fn over_devtools() {
    steps_pass(DEVTOOLS);
    steps_fail(DEVTOOLS);
}

mod matrix {
    use super::*;

    #[test]
    fn over_bidi_in_chromium() {
        steps_pass(BIDI);
        steps_fail(BIDI);
    }
}

#[test]
fn over_bidi_in_firefox() {
    steps_pass(FIREFOX);
    steps_fail(FIREFOX);
}

#[test]
fn the_report_has_each_steps_failed_requests() {
    let scenario = "Scenario: A\n* I open \"/\"\n* I tap \"Move\"\n* I should see \"Got 404\"\n* I tap \"Load\"\n* I should see \"Got 200\"";
    let project = Shop::new().project("").with_scenarios(scenario);
    project.run(&["run", "--report", "html=out.html"]).exits(0);
    let report = project.read("out.html");
    assert_eq!(report.matches("class=\"trouble\"").count(), 1);
    assert_has(
        report.split("Load").next().unwrap(),
        "/moved got status 404",
    );
}

#[test]
fn a_service_worker_is_covered_or_refused() {
    let served = "* I open \"/served\"\n* I should see \"Served\"";
    let rule = "* requests to \"/echo\" get status 503";
    let scenario = format!(
        "Scenario: A\n{served}\n{rule}\n* I tap \"Load\"\n* I should see \"Got 503\"\nScenario: B\n{rule}\n{served}\n* I tap \"Load\"\n* I should see \"Got 503\""
    );
    Shop::new()
        .project(DEVTOOLS)
        .with_scenarios(&scenario)
        .run(&["run"])
        .exits(0);
    let refused = "a service worker, whose requests are unsupported";
    assert_each_fails(
        &Shop::new().project(FIREFOX),
        &[
            (&format!("{served}\n{rule}"), refused),
            (&format!("{rule}\n{served}"), refused),
            (
                &format!("{served}\n* no request to \"/echo\" should have been sent"),
                refused,
            ),
        ],
    );
}

#[test]
fn new_windows_and_frames_are_covered_or_refused() {
    let conditions =
        "* the time is \"2031-01-31T09:00:00Z\"\n* requests to \"/echo\" get status 418";
    let checks = "* I should see \"Got 418\"\n* I should see \"Year 2031\"\n* a GET request to \"/echo?inner\" should have been sent";
    let ways = [
        "* I open \"/frame\"",
        "* I open \"/\"\n* I tap \"Pop\"\n* I switch to the new window",
        "* I open \"/\"\n* I tap \"Open\"\n* I switch to the new window",
    ];
    let scenarios = ways
        .map(|way| format!("Scenario: A\n{conditions}\n{way}\n{checks}\n"))
        .concat();
    let scenarios = format!(
        "{scenarios}Scenario: A\n{conditions}\n* I open \"/\"\n* I tap \"Work\"\n* I should see \"Worker got 418\""
    );
    for keys in crate::support::and_in_the_matrix(&[DEVTOOLS], &[FIREFOX]) {
        Shop::new()
            .project(keys)
            .with_scenarios(&scenarios)
            .run(&["run"])
            .exits(0);
    }
    let output = Shop::new()
        .project(BIDI)
        .with_scenarios(&scenarios)
        .run(&["run"])
        .says("(4 failed)");
    ["a pop-up", "another site's frame", "a worker"]
        .iter()
        .fold(output, |output, it| {
            output.says(&format!("rules cannot hold: the page has {it}"))
        });
    let scenarios = ways
        .map(|way| format!("Scenario: A\n{way}\n* I should see \"Got 200\"\n* I tap \"id=out\"\n"))
        .concat();
    Shop::new()
        .project(BIDI)
        .with_scenarios(&scenarios)
        .run(&["run"])
        .exits(0);
}
