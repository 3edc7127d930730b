//! `onelook record`, with a real mouse and keyboard on a virtual screen.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use super::{Running, kill_browser};
use crate::support::project::Project;
use crate::support::{assert_has, eventually};

/// Each control is a band of the screen, so that a test can find it whatever the browser's bars take.
const BANDS: &str = "<!doctype html><style>body > * { position: fixed; left: 0; width: 100%; height: 100px; margin: 0 }</style>\
    <script>onload = () => [...document.body.children].forEach((it, at) => it.style.bottom = 100 * (4 - at) + 'px')</script><body>";
const FORM: &str = "<input aria-label=Name id=who><input type=password aria-label=Secret id=secret><label><input type=checkbox>Keep me</label>\
    <select aria-label=Size><option>Small<option>Large</select>\
    <button id=send onclick=\"secret.value === 'hush now' && (location = 'next.html?' + who.value)\"><b>Send</b></button>";
const NEXT: &str = "<h1 id=hello></h1><div id=first><button style='width: 100%; height: 100%'>Edit</button></div>\
    <div id=second><button style='width: 100%; height: 100%' onclick=\"hello.append(' edits')\">Edit</button></div>\
    <script>hello.append('Hello ' + location.search.slice(1)); document.title = 'Arrived'</script>";

struct Screen(Child, String);

impl Screen {
    fn start() -> Self {
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-noreset",
                "-screen",
                "0",
                "1280x800x24",
            ])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let number = BufReader::new(server.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self(server, format!(":{number}"))
    }

    fn act(&self, words: &str) {
        assert!(
            Command::new("xdotool")
                .args(words.split('|'))
                .env("DISPLAY", &self.1)
                .status()
                .unwrap()
                .success()
        );
    }

    fn has_window(&self, title: &str) -> bool {
        let mut search = Command::new("xdotool");
        search
            .args(["search", "--name", title])
            .env("DISPLAY", &self.1);
        search.output().unwrap().status.success()
    }

    fn click(&self, band: u32) {
        self.act(&format!("mousemove|400|{}|click|1", 350 + 100 * band));
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        super::signal("TERM", self.0.id());
        let _ = self.0.wait();
    }
}

fn start(browser: &str) -> (Screen, Project, Running) {
    let screen = Screen::start();
    let project = Project::web(&format!("browser: {browser}"))
        .with("site/index.html", format!("{BANDS}{FORM}"))
        .with("site/next.html", format!("{BANDS}{NEXT}"))
        .with(
            "features/pages/form.yml",
            "page: Form\nready: [submit]\nelements: {submit: id=send}",
        );
    let mut command = project.command(&["record", "features/new.feature"]);
    command.env("DISPLAY", &screen.1);
    let recorder = Running::start(command);
    recorder.until("recording");
    (screen, project, recorder)
}

fn has_written(project: &Project, part: &str) {
    let read = || std::fs::read_to_string(project.path("features/new.feature")).unwrap_or_default();
    eventually(part, || read().contains(part).then_some(()));
}

#[test]
fn a_recorded_scenario_reads_like_a_written_one_and_passes() {
    let (screen, project, recorder) = start("chrome");
    screen.click(0);
    has_written(&project, "I tap \"Name\"");
    screen.act("type|Adx");
    screen.act("key|BackSpace|a|Tab");
    screen.act("type|hush now");
    screen.click(2);
    screen.act("key|Tab|Down");
    screen.click(4);
    has_written(&project, "submit");
    // Until then, the same click would add a check to the page that is being left.
    eventually("the next page", || {
        screen.has_window("Arrived").then_some(())
    });
    eventually("a check on it", || {
        screen.act("mousemove|400|350|keydown|alt|click|1|keyup|alt");
        project
            .read("features/new.feature")
            .contains("Hello")
            .then_some(())
    });
    screen.act("type|g i");
    screen.click(2);
    has_written(&project, "second");
    screen.act("mousemove|400|350|keydown|alt|click|1|keyup|alt");
    has_written(&project, "edits");
    screen.act("key|alt+Left");
    has_written(&project, "I go back");
    assert_eq!(recorder.end(&project), 0);

    let written = project.read("features/new.feature");
    assert_eq!(written.matches("submit").count(), 1, "{written}");
    assert_has(&written, "I type \"g i\"");
    assert_has(
        &written,
        r#"Given I open "/"
    When I type "Ada" into "Name"
    And I type "${PASSWORD}" into "Secret"
    And I check "Keep me"
    And I select "Large" from "Size"
    And I tap "submit"
"#,
    );
    assert_has(
        &written,
        "I tap the second \"Edit\" button\n    Then I should see \"Hello Ada edits\"",
    );
    project
        .with_variable("PASSWORD", "hush now")
        .run(&["run"])
        .exits(0);
}

#[test]
fn a_signal_or_a_dead_browser_loses_nothing() {
    for (browser, is_killed) in crate::support::and_in_the_matrix(
        &[("chrome", false), ("chrome", true)],
        &[("firefox", false)],
    ) {
        let (screen, project, recorder) = start(browser);
        screen.click(2);
        has_written(&project, "I check \"Keep me\"");
        if is_killed {
            kill_browser(&project)
        } else {
            recorder.interrupt()
        }
        recorder.until("saved 2 steps");
        assert_eq!(recorder.end(&project), if is_killed { 0 } else { 130 });
        project.run(&["run"]).exits(0);
    }
}
