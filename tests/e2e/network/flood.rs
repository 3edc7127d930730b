//! A page that floods the socket with requests and console lines.

use crate::support::app::App;
use crate::support::site::{DEVTOOLS, FIREFOX};

/// Each round's lines come in one burst, which is more than the 1,024 events that a typical client's queue holds.
const PAGE: &str = r#"<p id=out></p><script type=module>
    console.error("The first line");
    await fetch("/echo?first");
    for (let round = 0; round < ROUNDS; round++) {
      for (let line = 0; line < 1250; line++) console[line % 2 ? "log" : "error"]("Line", round, line);
      await Promise.all(Array.from({length: 125}, (_, n) => fetch(`/echo?n=${round}-${n}`).then((reply) => reply.text())));
    }
    await fetch("/echo?last", {method: "POST", body: '{"done": true}'});
    out.append("Done")</script>"#;

const MOST_MIB: u64 = 100;

/// `scripts/soak` runs 40 rounds, which are 50,000 lines and 5,000 requests.
fn loses_no_verdict(keys: &str) {
    let rounds: u32 = std::env::var("ONELOOK_TEST_REPEATS").map_or(2, |it| it.parse().unwrap());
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
    let project = App::with(&[("/", &PAGE.replace("ROUNDS", &rounds.to_string()))])
        .project(hooks, &format!("{keys}, timeout: 5m"))
        .with_scenarios(scenario);
    project
        .run(&["run"])
        .exits(1)
        .says("(6 passed, 1 failed)")
        .says(&format!("there are {}", rounds * 625 + 1))
        .says(&format!("but {} were", rounds * 125));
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

mod matrix {
    use super::*;

    #[test]
    fn over_bidi() {
        loses_no_verdict(FIREFOX);
    }
}
