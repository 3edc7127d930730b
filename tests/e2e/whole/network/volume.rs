//! A page that floods the socket.

use crate::support::site::{DEVTOOLS, FIREFOX};
use crate::whole::app::App;

const FLOOD: &str = r#"<p id=out></p><script type=module>
    console.error("The first line");
    await fetch("/echo?first");
    for (let round = 0; round < 100; round++) {
      for (let line = 0; line < 500; line++) console[line % 2 ? "log" : "error"]("Line", round, line);
      await Promise.all(Array.from({length: 50}, (_, n) => fetch(`/echo?n=${round}-${n}`).then((reply) => reply.text())));
    }
    await fetch("/echo?last", {method: "POST", body: '{"done": true}'});
    out.append("Done")</script>"#;

const MOST_MIB: u64 = 100;

fn loses_no_verdict(keys: &str) {
    let hooks = r#"hooks:
  after_scenario:
    - I run "sh -c 'grep VmHWM /proc/$PPID/status > peak'"
    - no request to "/echo?n=*" should have been sent"#;
    let scenario = r#"Scenario: Flood
        * I open "/"
        * I should see "Done"
        * a GET request to "/echo?first" should have been sent
        * a POST request to "/echo?last" should have been sent
        * the value "${request.done}" should be "true"
        * no request to "/never" should have been sent
        * there should be no console errors"#;
    let project = App::with(&[("/", FLOOD)])
        .project(hooks, &format!("{keys}, timeout: 5m"))
        .with_scenarios(scenario);
    project
        .run(&["run"])
        .exits(1)
        .says("(6 passed, 1 failed)")
        .says("there are 25001")
        .says("but 5000 were");
    let peak: u64 = project
        .read("peak")
        .split_whitespace()
        .nth(1)
        .unwrap()
        .parse()
        .unwrap();
    println!("{keys}: {} MiB at the most", peak >> 10);
    assert!(peak >> 10 < MOST_MIB, "{peak} KiB");
}

#[test]
fn over_devtools() {
    loses_no_verdict(DEVTOOLS);
}

#[test]
fn over_bidi() {
    loses_no_verdict(FIREFOX);
}
