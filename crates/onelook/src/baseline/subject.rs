//! The wait loops of baselines: they look at a settled screen or element until a comparison passes.

use onelook_config::internal::SecretsExt;
use onelook_driver::internal::StoppedPage;

use super::verdict::BaselineVerdict;
use crate::driver::Awaited;
use crate::find::pick::{self, PickPurpose};
use crate::find::{Query, RetryReason, View, visible};
use crate::screenshot::Density;
use crate::wait::Wait;
use crate::{Element, Error, ErrorKind, Node, Platform, Result, Session, Snapshot};

/// What is compared with a baseline.
#[derive(Clone, Copy)]
pub enum BaselineSubject<'a> {
    /// The whole screen.
    Screen(&'a Session),
    /// One element.
    Element(&'a Element),
}

/// A screenshot in which nothing was moving or loading, and what is known of its content.
pub(super) struct StillScreenshot<'a> {
    /// As the driver gave it: not yet masked or cropped.
    pub png: Vec<u8>,
    /// The subject, unless that is the whole screen.
    pub element: Option<Node<'a>>,
    /// The screen just before the screenshot.
    pub before: &'a Snapshot,
    /// The screen just after it. It is read only if there are secrets, since one may have appeared meanwhile.
    pub after: Option<Snapshot>,
    /// The visible matches of each element that is to be ignored.
    pub ignored: Vec<Vec<Node<'a>>>,
    /// How the snapshot's bounds map to pixels, if that is known.
    pub density: Option<Density>,
    /// The height of a phone's status bar, in the snapshot's units.
    pub status_bar_height: Option<f64>,
}

/// Tells the wait how a comparison went, and says whether it passed.
fn apply_verdict(
    verdict: Result<BaselineVerdict>,
    element: Option<Node<'_>>,
    wait: &mut Wait<'_>,
) -> bool {
    wait.mark_target(element);
    match verdict {
        Ok(BaselineVerdict::Matches) => return true,
        Ok(BaselineVerdict::LookAgain) => wait.poll_again(),
        Ok(BaselineVerdict::Differs { cause, details }) => {
            let node = element.map(Node::id);
            wait.retry_because(RetryReason::detailed(
                ErrorKind::Assertion,
                node,
                cause,
                details,
            ));
        }
        Err(error) => wait.retry_because(RetryReason::Fatal(error)),
    }
    false
}

/// The one visible match of the subject's query, or `None` if the subject is the whole screen.
fn find_element<'v>(
    query: Option<&Query>,
    view: &'v View,
) -> Result<Option<Node<'v>>, RetryReason> {
    let Some(query) = query else { return Ok(None) };
    if view.server_matches.is_some() {
        return Err(Error::invalid("a baseline needs a locator that a snapshot can answer").into());
    }
    let node = pick::one(query, view, PickPurpose::Point)?;
    if node.is_visible() {
        Ok(Some(node))
    } else {
        Err(RetryReason::Hidden { node: node.id() })
    }
}

/// The next screen that has no pending work and shows no interruption.
async fn settled_view(wait: &mut Wait<'_>) -> Result<View> {
    loop {
        let view = wait.look().await?;
        wait.check_for_interruption()?;
        if !wait.should_wait_for(Awaited::Everything).await? {
            return Ok(view);
        }
    }
}

/// Stops a web page's animations. Gives `None` if the wait must look again, as while an image or a font is loading.
async fn freeze(wait: &mut Wait<'_>) -> Result<Option<StoppedPage>> {
    let page = match wait.freeze_page().await {
        // The page navigated away while the script ran.
        Err(error) if error.kind() == ErrorKind::Capture => {
            return wait.retry_if_capture_failed(error).map(|()| None);
        }
        reply => reply?,
    };
    if let Some(first) = page.loading.first() {
        let cause = format!("{first} is still loading");
        wait.retry_because(RetryReason::unmet(ErrorKind::NotReady, cause));
        return Ok(None);
    }
    Ok(Some(page))
}

impl<'a> BaselineSubject<'a> {
    pub(super) fn session(self) -> &'a Session {
        match self {
            Self::Screen(session) => session,
            Self::Element(element) => element.session(),
        }
    }

    async fn begin_wait(self, claim: &str) -> Result<(Option<&'a Query>, Wait<'a>)> {
        let (query, wait) = match self {
            Self::Element(element) => {
                let goal = |label| format!("{label} to {claim}");
                let (query, wait) = element.begin_wait(goal).await?;
                (Some(query), wait)
            }
            Self::Screen(session) => (None, session.wait(format!("the screen to {claim}")).await),
        };
        Ok((query, wait.without_cache()))
    }

    /// Looks until `judge` accepts the subject's node. `claim` completes "expected it to". An error from `judge` ends
    /// the wait at once.
    pub(super) async fn wait_for_tree(
        self,
        claim: &str,
        mut judge: impl FnMut(Node<'_>) -> Result<BaselineVerdict>,
    ) -> Result<()> {
        let (query, mut wait) = self.begin_wait(claim).await?;
        loop {
            let view = settled_view(&mut wait).await?;
            if let Some(element) = wait.ok_or_retry(find_element(query, &view))
                && apply_verdict(
                    judge(element.unwrap_or(view.snapshot.root())),
                    element,
                    &mut wait,
                )
            {
                return Ok(());
            }
        }
    }

    /// The same for a screenshot. A web page's animations are stopped meanwhile, and resumed whatever the outcome.
    pub(super) async fn wait_for_screenshot(
        self,
        claim: &str,
        ignored: &[Element],
        judge: impl FnMut(&StillScreenshot<'_>) -> Result<BaselineVerdict>,
    ) -> Result<()> {
        let session = self.session();
        if let Self::Element(element) = self {
            // Content that is still arriving could push the element out of view again.
            session.settle().await?;
            element.scroll_to().await?;
        }
        let outcome = self.take_screenshots_until(claim, ignored, judge).await;
        if session.platform() != Platform::Web {
            return outcome;
        }
        outcome.and(session.unfreeze_page().await)
    }

    async fn take_screenshots_until(
        self,
        claim: &str,
        ignored: &[Element],
        mut judge: impl FnMut(&StillScreenshot<'_>) -> Result<BaselineVerdict>,
    ) -> Result<()> {
        let session = self.session();
        let ignored: Vec<&Query> = ignored.iter().map(Element::query).collect::<Result<_>>()?;
        let (query, mut wait) = self.begin_wait(claim).await?;
        loop {
            let mut view = settled_view(&mut wait).await?;
            let (mut page_scale, mut status_bar_height) = (None, None);
            if view.platform() == Platform::Web {
                let Some(page) = freeze(&mut wait).await? else {
                    continue;
                };
                // Taking an animation to its end can move things.
                wait.look_now();
                (view, page_scale) = (wait.look().await?, page.scale);
            } else if view.server_matches.is_none() {
                status_bar_height = wait.status_bar_height(view.snapshot.root()).await?;
            }
            let Some(element) = wait.ok_or_retry(find_element(query, &view)) else {
                continue;
            };
            let matches = ignored.iter().map(|it| Ok(visible(it.matches(&view)?)));
            let Some(ignored) = wait.ok_or_retry(matches.collect::<Result<_, RetryReason>>())
            else {
                continue;
            };
            let png = wait.screenshot().await?;
            let mut after = None;
            if !session.target().secrets().is_empty() {
                wait.look_now();
                after = Some(wait.look().await?.snapshot);
            }
            let screenshot = StillScreenshot {
                png,
                element,
                before: &view.snapshot,
                after,
                ignored,
                density: Density::of(session.platform(), page_scale),
                status_bar_height,
            };
            if apply_verdict(judge(&screenshot), element, &mut wait) {
                return Ok(());
            }
        }
    }
}
