//! Pages and real widgets on which the verdict must be a person's. The README of the cases says which
//! run where.

mod case;
mod fast_forward;
mod server;

use std::sync::LazyLock;

use onelook::internal::SessionExt;
use onelook::{Pages, Session};
use onelook_steps::{ConfigFlows, RustSteps, ScenarioContext, StepRegistry, gherkin};

use crate::support::http::serve;
use crate::support::project::Project;
use crate::support::site::{BIDI, DEVTOOLS, FIREFOX, PLAIN_FIREFOX, WEBDRIVER, target};
use case::Case;
use fast_forward::FastForward;

static CASES: LazyLock<Vec<Case>> = LazyLock::new(case::all);

/// One browser for all the cases. Each opens a page of its own, so none needs the reset that a scenario gets.
struct Judge {
    project: Project,
    registry: StepRegistry<()>,
    session: Session,
    fast_forward: FastForward,
}

impl Judge {
    async fn start(keys: &str) -> Self {
        let port = serve(|request| server::reply(&CASES, &request.path));
        let (project, fast_forward) = (Project::empty(), FastForward::default());
        // Cases upload this file.
        project.write("config.yml", "");
        let keys = format!("base_url: 'http://127.0.0.1:{port}', timeout: 20s, {keys}");
        let (target, backends) = (target(project.root(), &keys), fast_forward.backends());
        Self {
            session: Session::with_backends(&target, &backends).await.unwrap(),
            registry: StepRegistry::new(RustSteps(None), Pages::default(), ConfigFlows::default()),
            project,
            fast_forward,
        }
    }

    /// Runs a case. Gives the explanation if its last step fails, and an error if an earlier one does.
    async fn run(&self, index: usize, case: &Case) -> Result<Option<String>, String> {
        let steps = case.steps.join("\n");
        let feature = format!("Feature: F\nScenario: S\n* I open \"/{index}/page.html\"\n{steps}");
        self.project.write("case.feature", feature);
        let scenarios = gherkin::load(&self.project.path("case.feature")).unwrap();
        let (last, earlier) = scenarios[0].steps.split_last().unwrap();
        let folder = self.project.root().to_owned();
        let mut context = ScenarioContext::new(self.session.clone(), folder.clone(), folder);
        for step in earlier {
            let outcome = self.registry.run(step, &mut context, &mut ()).await;
            outcome.map_err(|error| format!("{}: {error}", step.text))?;
        }
        self.fast_forward.switch(case.fails.is_some());
        let outcome = self.registry.run(last, &mut context, &mut ()).await;
        self.fast_forward.switch(false);
        Ok(outcome.err().map(|error| error.to_string()))
    }

    /// What is wrong with the verdict on a case, if anything is.
    async fn fault(&self, index: usize, case: &Case) -> Option<String> {
        self.session.take_final_notes().await;
        self.session.take_notes().await;
        let outcome = self.run(index, case).await;
        let notes = self.session.take_notes().await;
        let notes = [notes, self.session.take_final_notes().await].concat();
        let notes = notes.join("\n");
        let is_right = match (&outcome, &case.fails, &case.notes) {
            (Ok(Some(explanation)), Some(words), _) => explanation.contains(words),
            (Ok(None), None, Some(words)) => notes.contains(words),
            (Ok(None), None, None) => !notes.contains("matched nothing") && !notes.contains("poll"),
            _ => false,
        };
        let said = outcome.map_or_else(|it| it, |it| it.unwrap_or("it passed".into()));
        (!is_right).then(|| format!("== {}\n{said}\n{notes}", case.name))
    }
}

async fn assert_right(keys: &str, is_chosen: impl Fn(&Case) -> bool) {
    let (judge, mut faults) = (Judge::start(keys).await, Vec::new());
    for (index, case) in CASES.iter().enumerate().filter(|(_, it)| is_chosen(it)) {
        let started = std::time::Instant::now();
        faults.extend(judge.fault(index, case).await);
        println!("{:.1?} {}", started.elapsed(), case.name);
    }
    judge.session.quit().await.unwrap();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Settling is the part of a verdict that each channel has its own code for.
fn is_about_settling(case: &Case) -> bool {
    case.name.starts_with("settle.")
}

/// A case that must fail guards against a wrong pass, which is the worst fault that a channel can have.
fn must_fail(case: &Case) -> bool {
    case.fails.is_some()
}

fn is_critical(case: &Case) -> bool {
    is_about_settling(case) || must_fail(case)
}

#[tokio::test]
async fn in_chromium_over_devtools() {
    assert_right(DEVTOOLS, |_| true).await;
}

#[tokio::test]
async fn in_chromium_over_bidi() {
    assert_right(BIDI, must_fail).await;
}

#[tokio::test]
async fn in_chromium_over_webdriver() {
    assert_right(WEBDRIVER, is_about_settling).await;
}

#[tokio::test]
async fn in_firefox_over_bidi() {
    assert_right(FIREFOX, is_critical).await;
}

/// The cases that the tests above leave out.
mod matrix {
    use super::*;

    #[tokio::test]
    async fn in_chromium_over_bidi() {
        assert_right(BIDI, |it| !must_fail(it)).await;
    }

    #[tokio::test]
    async fn in_chromium_over_webdriver() {
        assert_right(WEBDRIVER, |it| !is_about_settling(it)).await;
    }

    #[tokio::test]
    async fn in_firefox_over_bidi() {
        assert_right(FIREFOX, |it| !is_critical(it)).await;
    }

    /// This channel differs from the others only in settling: an extension follows the page's work there.
    #[tokio::test]
    async fn settling_in_firefox_over_webdriver() {
        assert_right(PLAIN_FIREFOX, is_about_settling).await;
    }
}
