//! Looking at a whole screen or element, once it has settled, for a runner that compares it with a baseline.

use serde_json::Value;

use super::Element;
use crate::driver::{Awaited, Command};
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query, View, visible};
use crate::wait::Wait;
use crate::{Error, ErrorKind, Node, Platform, Result, Session, Snapshot};

/// Why a judge is not content.
#[derive(Clone)]
pub enum Objection {
    /// It wants a second look, whatever the deadline says.
    TooEarly,
    /// The cause, and lines of detail.
    Differs(String, Vec<String>),
    /// No later look can help.
    Fatal(String),
}

/// A picture of the screen, and what is known of it.
pub struct Shot<'a> {
    /// As the server sent it.
    pub picture: Vec<u8>,
    /// The element that is asked about, if it is not the whole screen.
    pub part: Option<Node<'a>>,
    /// The screen just before the picture.
    pub before: &'a Snapshot,
    /// The screen just after it, if there are secrets that could have come meanwhile.
    pub after: Option<Snapshot>,
    /// The matches of each element that is to be ignored.
    pub ignored: Vec<Vec<Node<'a>>>,
    /// What a web page says of its pixels.
    pub density: Value,
    /// The height of a phone's status bar.
    pub status_bar: Option<f64>,
}

/// The whole screen, or one element of it.
pub struct Whole<'a> {
    /// The session that shows it.
    pub session: &'a Session,
    /// The element.
    pub part: Option<&'a Element>,
}

/// Says whether the judge was content.
fn hear(verdict: Result<(), Objection>, part: Option<Node<'_>>, wait: &mut Wait<'_>) -> bool {
    wait.link().mark(part);
    match verdict {
        Ok(()) => return true,
        Err(Objection::TooEarly) => wait.look_again(),
        Err(Objection::Differs(cause, details)) => {
            wait.miss(Miss::Unmet(
                ErrorKind::Assertion,
                part.map(Node::id),
                cause,
                details,
            ));
        }
        Err(Objection::Fatal(cause)) => wait.miss(Miss::Fatal(Error::invalid(cause))),
    }
    false
}

fn pick_part<'v>(query: Option<&Query>, view: &'v View) -> Result<Option<Node<'v>>, Miss> {
    let Some(query) = query else { return Ok(None) };
    if view.found.is_some() {
        return Err(Error::invalid("a baseline needs a locator that a snapshot can answer").into());
    }
    let node = pick::one(query, view, Purpose::Point)?;
    if node.is_visible() {
        Ok(Some(node))
    } else {
        Err(Miss::Hidden(node.id()))
    }
}

/// The next screen on which nothing is pending and nothing is in the way.
async fn settled(wait: &mut Wait<'_>) -> Result<View> {
    loop {
        let view = wait.look().await?;
        wait.yield_to_interruption()?;
        if !wait.is_busy(Awaited::Everything).await? {
            return Ok(view);
        }
    }
}

/// Gives the page's density, unless something that it shows has yet to arrive.
async fn hold_still(wait: &mut Wait<'_>) -> Result<Option<Value>> {
    let mut readiness = match wait.command(Command::Still(true)).await {
        // The page went from under the script.
        Err(error) if error.kind() == ErrorKind::Capture => {
            return wait.tolerate(error).map(|()| None);
        }
        reply => reply?,
    };
    if let Some(first) = readiness["loading"][0].as_str() {
        let cause = format!("{first} is still loading");
        wait.miss(Miss::Unmet(ErrorKind::NotReady, None, cause, Vec::new()));
        return Ok(None);
    }
    Ok(Some(readiness["density"].take()))
}

impl Whole<'_> {
    async fn begin(&self, claim: &str) -> Result<(Option<&Query>, Wait<'_>)> {
        let (query, wait) = match self.part {
            Some(part) => {
                let (query, wait) = part.begin(|label| format!("{label} to {claim}")).await?;
                (Some(query), wait)
            }
            None => (
                None,
                self.session.wait(format!("the screen to {claim}")).await,
            ),
        };
        Ok((query, wait.fresh()))
    }

    /// Looks until `judge` is content with its tree. `claim` completes "expected it to".
    pub async fn judge_tree(
        &self,
        claim: &str,
        mut judge: impl FnMut(Node<'_>) -> Result<(), Objection>,
    ) -> Result<()> {
        let (query, mut wait) = self.begin(claim).await?;
        loop {
            let view = settled(&mut wait).await?;
            if let Some(part) = wait.accept(pick_part(query, &view))
                && hear(judge(part.unwrap_or(view.snapshot.root())), part, &mut wait)
            {
                return Ok(());
            }
        }
    }

    /// The same for its picture, in which nothing moves or loads.
    pub async fn judge_picture(
        &self,
        claim: &str,
        ignored: &[Element],
        judge: impl FnMut(&Shot<'_>) -> Result<(), Objection>,
    ) -> Result<()> {
        if let Some(part) = self.part {
            // What is still arriving could push it out of view again.
            self.session.settle().await?;
            part.scroll_to().await?;
        }
        let outcome = self.picture_until(claim, ignored, judge).await;
        if self.session.platform() != Platform::Web {
            return outcome;
        }
        let released = self.session.command(Command::Still(false)).await;
        outcome.and(released.map(drop))
    }

    async fn picture_until(
        &self,
        claim: &str,
        ignored: &[Element],
        mut judge: impl FnMut(&Shot<'_>) -> Result<(), Objection>,
    ) -> Result<()> {
        let ignored: Vec<&Query> = ignored.iter().map(Element::query).collect::<Result<_>>()?;
        let (query, mut wait) = self.begin(claim).await?;
        loop {
            let mut view = settled(&mut wait).await?;
            let (mut density, mut status_bar) = (Value::Null, None);
            if view.platforms[0] == Platform::Web {
                let Some(known) = hold_still(&mut wait).await? else {
                    continue;
                };
                wait.hurry();
                (view, density) = (wait.look().await?, known);
            } else if view.found.is_none() {
                status_bar = wait
                    .command(Command::StatusBar(view.snapshot.root()))
                    .await?
                    .as_f64();
            }
            let Some(part) = wait.accept(pick_part(query, &view)) else {
                continue;
            };
            let matches = ignored.iter().map(|it| Ok(visible(it.matches(&view)?)));
            let Some(ignored) = wait.accept(matches.collect::<Result<_, Miss>>()) else {
                continue;
            };
            let picture = wait.screenshot().await?;
            let mut after = None;
            if !self.session.target().secrets().is_empty() {
                wait.hurry();
                after = Some(wait.look().await?.snapshot);
            }
            let before = &view.snapshot;
            let shot = Shot {
                picture,
                part,
                before,
                after,
                ignored,
                density,
                status_bar,
            };
            if hear(judge(&shot), part, &mut wait) {
                return Ok(());
            }
        }
    }
}
