//! Page files with `dismiss:`, and `if it is visible`.

use crate::support::app::App;
use crate::support::project::Project;

const BANNER: &str = "page: Cookie banner\nready: [accept]\nelements: {accept: Accept all}\ndismiss:\n  - I tap \"accept\"";

/// The banner covers the page whenever `show()` is called.
fn project() -> Project {
    let page = |script: &str| {
        format!(
            r#"<label>Name <input></label><label>Town <input></label><button onclick="out.append('Paid.')">Pay</button><p id=out></p>
        <div id=banner hidden style="position:fixed;inset:0;background:#0008"><div style="background:white">We use cookies
        <button onclick="hide()">Accept all</button><button onclick="hide(); out.append('Refused.')">Refuse</button></div></div>
        <script>let show = () => banner.hidden = false, hide = () => banner.hidden = true; {script}</script>"#
        )
    };
    let pages = [
        ("/none", page("")),
        ("/first", page("show()")),
        ("/late", page("setTimeout(show, 200)")),
        (
            "/midway",
            page(
                "document.querySelector('input').oninput = (event) => event.target.value === 'Ada' && show()",
            ),
        ),
    ];
    let pages: Vec<_> = pages
        .iter()
        .map(|(path, page)| (*path, page.as_str()))
        .collect();
    App::with(&pages)
        .project("", "")
        .with("features/pages/banner.yml", BANNER)
}

#[test]
fn one_is_dismissed_unless_the_scenario_speaks_of_it() {
    let scenarios = r#"
Scenario: It is in the way
  * I open "/first"
  * I tap "Pay"
  * "id=out" should have text "Paid."
Scenario: It comes in the middle of a step
  * I open "/midway"
  * I fill in:
    | Name | Ada  |
    | Town | Oslo |
  * I tap "Pay"
  * "Name" should have value "Ada"
  * "Town" should have value "Oslo"
Scenario: It is what is tested
  * I open "/first"
  * I should see "We use cookies"
  * I tap "Refuse"
  * I should see "Refused."
Scenario: It may or may not come
  * I open "/none"
  * I tap "Refuse" if it is visible
  * I should not see "Refused."
  * I open "/late"
  * I tap "Refuse" if it is visible
  * I should see "Refused."
"#;
    project().with_scenarios(scenarios).run(&["run"]).exits(0);
}

#[test]
fn one_that_does_not_show_costs_no_request() {
    let phone = || crate::support::phone::Phone::ios().project("snapshot_max_age: 1h");
    let requests = |project: Project| {
        let scenario = "Scenario: Signs in\n* I type \"ada\" into \"label=User name\"\n* I tap \"a11y=loginBtn\"\n* I should see \"Wrong user name\"";
        let printed = project
            .with_scenarios(scenario)
            .run(&["run"])
            .exits(0)
            .stdout;
        printed
            .rsplit("answered with ")
            .next()
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .parse::<u32>()
            .unwrap()
    };
    assert_eq!(
        requests(phone()),
        requests(phone().with("features/pages/banner.yml", BANNER))
    );
}
