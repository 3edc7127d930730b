//! The methods of [`Session`] that steps, the runner and the shell need, and tests do not.

use std::sync::Arc;
use std::time::Duration;

use onelook_driver::internal::ScreenlessDriver;
use onelook_driver::{Command, DiagnosticsSince};
use onelook_source::NodeId;
use onelook_source::internal::LocatorExt;
use serde_json::Value;

use crate::element::{Interaction, naming};
use crate::explain::check_showing;
use crate::find::ElementName;
use crate::find::{RetryReason, View};
use crate::pages::{Interruptions, MentionedNames, PageModel};
use crate::{Error, ErrorKind, Locator, Node, Pages, Result, Session, Snapshot, Target};

/// Configuring a session for a run, collecting what it has seen, and asking it about pages.
#[expect(
    async_fn_in_trait,
    reason = "only `Session` implements it, so callers see that its futures are `Send`"
)]
pub trait SessionExt {
    /// A session with no browser or device, for the hooks around a run. It only resolves URLs.
    fn without_screen(target: &Target) -> Self;

    /// How long each step made through this value may wait.
    fn step_timeout(&self) -> Duration;

    /// Runs a driver command under the step's deadline.
    async fn execute(&self, command: Command<'_>) -> Result<Value>;

    /// The matches of a server locator, as nodes of a snapshot.
    async fn find_on_server(&self, locator: &Locator) -> Result<(Snapshot, Vec<NodeId>)>;

    /// The cached snapshot if it may still be reused, and else a new one.
    async fn recent_snapshot(&self) -> Result<Snapshot>;

    /// Makes the next step take a new snapshot, after something outside the session may have changed the screen.
    async fn discard_snapshot(&self);

    /// Whether the session has died, hung or been ended.
    async fn is_lost(&self) -> bool;

    /// With `Some`, a step that an interruption blocks fails at once, with an error that names the page to dismiss.
    /// An interruption that the scenario mentions is left to the scenario.
    async fn watch_for_interruptions(&self, mentioned: Option<&MentionedNames>);

    /// Makes a locator that is not found or is ambiguous on a settled screen fail at once, until the next reset.
    async fn set_fail_fast(&self, fail_fast: bool);

    /// The driver's advice for when an element is not found.
    async fn driver_hint(&self) -> Option<String>;

    /// What a run should say once about how the session was set up, with secrets masked.
    async fn driver_notice(&self) -> Option<String>;

    /// Lines about failed requests and console errors, with secrets masked.
    async fn diagnostics(&self, since: DiagnosticsSince) -> Vec<String>;

    /// Tells the server how a scenario ended.
    async fn record_verdict(&self, scenario: &str, failure: Option<&str>);

    /// The warnings about steps that have passed since the last call. The first call starts collecting them.
    async fn take_notes(&self) -> Vec<String>;

    /// The warnings that need a whole scenario. The notes then start afresh for the next one.
    async fn take_final_notes(&self) -> Vec<String>;

    /// The snapshot and the target node of the last action or check.
    async fn take_step_snapshot(&self) -> Option<(Snapshot, Option<NodeId>)>;

    /// The snapshots on which steps have ended since the last call. The first call starts collecting them.
    async fn take_judged_snapshots(&self) -> Vec<Snapshot>;

    /// The pages that the session knows.
    fn pages(&self) -> Arc<Pages>;

    /// Forgets all of them, so that edited page files can be loaded in their place.
    fn clear_pages(&self);

    /// The known pages that are showing now, the likeliest first. There may be none.
    async fn current_pages(&self) -> Result<Vec<Arc<PageModel>>>;

    /// Waits until any known page is showing. `goal` completes "expected …" if none does.
    async fn wait_for_any_page(&self, goal: &str) -> Result<Vec<Arc<PageModel>>>;

    /// The same, but a failure explains why `expected` is not showing. This allows for a redirect to another page.
    async fn wait_for_known_page(&self, expected: &PageModel) -> Result<Vec<Arc<PageModel>>>;

    /// Waits until a page is no longer showing.
    async fn wait_until_gone(&self, page: &PageModel) -> Result<()>;

    /// The names of the known pages' elements that are visible on this screen.
    fn element_names_on(&self, screen: &Snapshot) -> Vec<String>;

    /// The element of a phrase. If that was `written` where plain words may stand too, those win where they show.
    fn described(&self, phrase: &crate::Phrase, written: Option<&str>) -> crate::Element;

    /// Tells what a step is still waiting for, once it has waited for two seconds.
    fn long_waits(&self) -> tokio::sync::watch::Receiver<String>;

    /// What to write in a step so that it picks this node and no other: a page's name for it, its text or a locator.
    fn name_for(&self, node: Node<'_>, interaction: Option<Interaction>) -> Option<ElementName>;
}

fn mask_all(session: &Session, lines: Vec<String>) -> Vec<String> {
    let secrets = session.target().secrets();
    lines.iter().map(|line| secrets.mask(line)).collect()
}

impl SessionExt for Session {
    fn without_screen(target: &Target) -> Self {
        Self::with_driver(Box::new(ScreenlessDriver(target.clone())), target)
    }

    fn step_timeout(&self) -> Duration {
        self.timeout()
    }

    async fn execute(&self, command: Command<'_>) -> Result<Value> {
        self.command(command).await
    }

    async fn find_on_server(&self, locator: &Locator) -> Result<(Snapshot, Vec<NodeId>)> {
        let search = locator
            .as_server()
            .ok_or_else(|| Error::invalid("this is no server locator"))?;
        let result = self.state().await.find(search, self.deadline()).await;
        let (snapshot, matches) = result.map_err(|error| self.masked(error))?;
        Ok((snapshot, locator.apply_nth(matches)))
    }

    async fn recent_snapshot(&self) -> Result<Snapshot> {
        let mut wait = self.wait("to read the screen").await.allow_any_app();
        Ok(wait.look().await?.snapshot)
    }

    async fn discard_snapshot(&self) {
        self.state().await.discard_snapshot();
    }

    async fn is_lost(&self) -> bool {
        self.state().await.driver().is_lost()
    }

    async fn watch_for_interruptions(&self, mentioned: Option<&MentionedNames>) {
        let interruptions = mentioned.and_then(|it| Interruptions::new(&self.pages(), it));
        self.state().await.settings_mut().interruptions = interruptions;
    }

    async fn set_fail_fast(&self, fail_fast: bool) {
        self.state().await.settings_mut().fail_fast = fail_fast;
    }

    async fn driver_hint(&self) -> Option<String> {
        self.state().await.driver().hint()
    }

    async fn driver_notice(&self) -> Option<String> {
        let notice = self.state().await.driver().notice()?;
        Some(self.target().secrets().mask(&notice))
    }

    async fn diagnostics(&self, since: DiagnosticsSince) -> Vec<String> {
        mask_all(self, self.state().await.driver().diagnostics(since))
    }

    async fn record_verdict(&self, scenario: &str, failure: Option<&str>) {
        let mask = |text| self.target().secrets().mask(text);
        self.state()
            .await
            .driver_mut()
            .record_verdict(&mask(scenario), failure.map(mask).as_deref())
            .await;
    }

    async fn take_notes(&self) -> Vec<String> {
        mask_all(self, self.state().await.collector().enable_notes().take())
    }

    async fn take_final_notes(&self) -> Vec<String> {
        mask_all(self, self.state().await.collector().enable_notes().finish())
    }

    async fn take_step_snapshot(&self) -> Option<(Snapshot, Option<NodeId>)> {
        self.state().await.take_step_snapshot()
    }

    async fn take_judged_snapshots(&self) -> Vec<Snapshot> {
        self.state().await.collector().take_judged()
    }

    fn pages(&self) -> Arc<Pages> {
        self.page_tracker().pages()
    }

    fn clear_pages(&self) {
        self.page_tracker()
            .update_pages(|known| *known = Pages::default());
    }

    async fn current_pages(&self) -> Result<Vec<Arc<PageModel>>> {
        let mut wait = self.wait("to read the screen").await;
        wait.until(|view| Ok(self.page_tracker().showing(view)))
            .await
    }

    async fn wait_for_any_page(&self, goal: &str) -> Result<Vec<Arc<PageModel>>> {
        let judge = |view: &View| match self.page_tracker().showing(view) {
            none if none.is_empty() => Err(RetryReason::unmet(
                ErrorKind::WrongPage,
                "no known page is showing",
            )),
            pages => Ok(pages),
        };
        self.wait(goal).await.until(judge).await
    }

    async fn wait_for_known_page(&self, expected: &PageModel) -> Result<Vec<Arc<PageModel>>> {
        let judge = |view: &View| match self.page_tracker().showing(view) {
            none if none.is_empty() => {
                check_showing(expected, view, self.page_tracker()).map(|()| none)
            }
            pages => Ok(pages),
        };
        self.wait(expected.name.as_str()).await.until(judge).await
    }

    async fn wait_until_gone(&self, page: &PageModel) -> Result<()> {
        let judge = |view: &View| match page.is_showing(view) {
            true => Err(RetryReason::assertion(
                None,
                "it is still showing, or has come back",
            )),
            false => Ok(()),
        };
        self.wait(format!("{} to go", page.name))
            .await
            .until(judge)
            .await
    }

    fn described(&self, phrase: &crate::Phrase, written: Option<&str>) -> crate::Element {
        Session::described(self, phrase, written)
    }

    fn long_waits(&self) -> tokio::sync::watch::Receiver<String> {
        self.shared.long_wait().subscribe()
    }

    fn element_names_on(&self, screen: &Snapshot) -> Vec<String> {
        naming::element_names_on(self, screen)
    }

    fn name_for(&self, node: Node<'_>, interaction: Option<Interaction>) -> Option<ElementName> {
        naming::name_for(self, node, interaction)
    }
}
