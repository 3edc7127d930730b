//! `run --watch`.

use super::Running;
use crate::support::project::Project;
use crate::support::{assert_has, assert_lacks};

#[test]
fn it_reruns_what_a_save_affects_in_the_same_browser() {
    let feature = "Feature: F\nScenario: Words\n * I open \"/\"\n * I should see \"One\"\n\
        Scenario: Element\n * I open \"/\"\n * I should see \"title\"\nScenario: Flow\n * I look around\n";
    let project = Project::web("timeout: 1s")
        .with("site/index.html", "<h1 id=a>One</h1><p>Two")
        .with("features/f.feature", feature)
        .with(
            "features/pages/home.yml",
            "page: Home\nelements: {title: id=a}",
        )
        .with(
            "features/pages/flows.yml",
            "flows:\n  I look around:\n    - I open \"/\"",
        );
    let watch = Running::start(project.command(&["run", "--watch"]));
    assert_has(&watch.until("watching"), "(3 passed)");
    let driver = || {
        project
            .processes()
            .into_iter()
            .find(|(_, command)| command.contains("chromedriver --port"))
            .unwrap()
            .0
    };
    let first_driver = driver();
    let saving = |name: &str, from: &str, to: &str| {
        // As an editor does it.
        project.write("new", project.read(name).replace(from, to));
        std::fs::rename(project.path("new"), project.path(name)).unwrap();
        watch.until("watching")
    };
    let reruns_only = |said: String, line: &str| {
        assert_has(&said, line);
        assert_has(&said, "\n1 scenario (");
    };
    reruns_only(
        saving("features/f.feature", "\"One\"", "\"Two\""),
        "passed    Words",
    );
    reruns_only(
        saving("features/pages/home.yml", "id=a", "id=b"),
        "failed    Element",
    );
    reruns_only(
        saving("features/pages/flows.yml", "\"/\"", "\"/?a\""),
        "passed    Flow",
    );
    let half_written = saving("features/pages/home.yml", "id=b}", "id=");
    assert_has(&half_written, "error: features/pages/home.yml");
    assert_lacks(&half_written, "scenario");
    reruns_only(
        saving("features/pages/home.yml", "id=", "id=a}"),
        "passed    Element",
    );
    assert_eq!(driver(), first_driver);

    assert_has(
        &saving("config.yml", "timeout: 1s", "timeout: 9s"),
        "(3 passed)",
    );
    watch.interrupt();
    assert_eq!(watch.end(&project), 130);
}
