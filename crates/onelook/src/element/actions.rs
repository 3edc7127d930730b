//! Gestures on an element, and the approach to it that all input shares.

use super::Element;
use crate::driver::{Input, Obstacle};
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query, View};
use crate::scroll::Scroller;
use crate::wait::Wait;
use crate::{Direction, Node, Platform, Result};

/// The one match, unless it is hidden or disabled.
fn usable<'a>(query: &Query, view: &'a View, purpose: Purpose) -> Result<Node<'a>, Miss> {
    let node = match pick::one(query, view, purpose) {
        // A button may open the file picker.
        Err(miss @ Miss::Unsuitable(..)) if purpose == Purpose::Upload => {
            pick::one(query, view, Purpose::Tap).map_err(|_| miss)?
        }
        picked => picked?,
    };
    match purpose {
        Purpose::Point => Ok(node),
        _ if !node.is_enabled() => Err(Miss::Blocked(node.id(), Obstacle::Disabled)),
        Purpose::Upload => Ok(node),
        _ if !pick::is_workable(pick::handle_of(node)) => Err(Miss::Hidden(node.id())),
        _ => Ok(node),
    }
}

/// Looks, scrolling on a device, until the element is usable. Gives the view and the node in it.
pub(super) async fn approach(
    query: &Query,
    wait: &mut Wait<'_>,
    purpose: Purpose,
    scroller: &mut Scroller,
) -> Result<Found> {
    if let Some((view, id)) = wait.take_unreached()
        && let Some(node) = view.snapshot.node(id)
    {
        scroller.clear(node, &view, wait).await?;
    }
    loop {
        let view = wait.look().await?;
        match usable(query, &view, purpose).map(Node::id) {
            Ok(_)
                if wait
                    .is_too_early(&view, |before| pick::one(query, before, purpose).ok())
                    .await? => {}
            Ok(id) => return Ok(Found(view, id)),
            Err(miss) => scroller.after(miss, query, &view, wait).await?,
        }
    }
}

pub(super) struct Found(pub View, onelook_source::NodeId);

impl Found {
    pub fn is_native(&self) -> bool {
        self.0.platforms[0] != Platform::Web
    }

    pub fn node(&self) -> Node<'_> {
        self.0
            .snapshot
            .node(self.1)
            .unwrap_or_else(|| self.0.snapshot.root())
    }
}

/// Sends the input to the element once it is usable, and gives what it was sent to.
pub(super) async fn act(
    query: &Query,
    wait: &mut Wait<'_>,
    purpose: Purpose,
    text: &str,
    input: impl for<'a> Fn(Node<'a>, &'a str) -> Input<'a>,
) -> Result<Found> {
    let mut scroller = Scroller::default();
    loop {
        let found = approach(query, wait, purpose, &mut scroller).await?;
        if wait
            .send(input(found.node(), text), Some(found.node()))
            .await?
        {
            return Ok(found);
        }
    }
}

#[expect(
    clippy::redundant_closure,
    reason = "a variant's constructor is not generic over the node's lifetime"
)]
impl Element {
    pub(super) async fn gesture(
        &self,
        verb: &str,
        purpose: Purpose,
        input: impl Fn(Node<'_>) -> Input<'_>,
    ) -> Result<()> {
        let (query, mut wait) = self.begin(|label| format!("to {verb} {label}")).await?;
        act(query, &mut wait, purpose, "", |node, _| input(node))
            .await
            .map(drop)
    }

    /// Taps or clicks it.
    pub async fn tap(&self) -> Result<()> {
        self.gesture("tap", Purpose::Tap, |node| {
            Input::Tap(pick::handle_of(node))
        })
        .await
    }

    /// Taps it if a match is visible once the screen has settled.
    pub async fn tap_if_visible(&self) -> Result<()> {
        self.session.settle().await?;
        if self.exists().await? {
            self.tap().await
        } else {
            Ok(())
        }
    }

    /// Taps or clicks it twice in quick succession.
    pub async fn double_tap(&self) -> Result<()> {
        self.gesture("double-tap", Purpose::Tap, |node| Input::DoubleTap(node))
            .await
    }

    /// Clicks it with the right button.
    pub async fn right_click(&self) -> Result<()> {
        self.gesture("right-click", Purpose::Tap, |node| Input::RightClick(node))
            .await
    }

    /// Presses it for a second.
    pub async fn long_press(&self) -> Result<()> {
        self.gesture("long-press", Purpose::Tap, |node| Input::LongPress(node))
            .await
    }

    /// Moves the mouse onto it.
    pub async fn hover(&self) -> Result<()> {
        self.gesture("hover over", Purpose::Point, |node| Input::Hover(node))
            .await
    }

    /// Swipes across it.
    pub async fn swipe(&self, direction: Direction) -> Result<()> {
        self.gesture("swipe on", Purpose::Point, |node| {
            Input::Swipe(direction, node.snapshot(), Some(node))
        })
        .await
    }

    /// Drags it onto another element.
    pub async fn drag_to(&self, destination: &Element) -> Result<()> {
        let goal = |label| format!("to drag {label} to {}", destination.label());
        let ((from, mut wait), to) = (self.begin(goal).await?, destination.query()?);
        let mut scroller = Scroller::default();
        loop {
            wait.concern(from);
            let found = approach(from, &mut wait, Purpose::Tap, &mut scroller).await?;
            match usable(to, &found.0, Purpose::Point) {
                Ok(end)
                    if wait
                        .send(Input::Drag(found.node(), end), Some(found.node()))
                        .await? =>
                {
                    return Ok(());
                }
                Ok(_) => {}
                Err(miss) => {
                    wait.concern(to);
                    wait.miss(miss);
                    wait.turn().await?;
                }
            }
        }
    }

    /// Scrolls until it is in view. What is not there yet is sought in every list, to both ends.
    pub async fn scroll_to(&self) -> Result<()> {
        let (query, mut wait) = self.begin(|label| format!("to scroll to {label}")).await?;
        let mut scroller = Scroller::searching();
        loop {
            let found = approach(query, &mut wait, Purpose::Point, &mut scroller).await?;
            let node = found.node();
            let is_there = match found.is_native() {
                true => node.is_legible() || !scroller.clear(node, &found.0, &mut wait).await?,
                false => wait.send(Input::ScrollTo(node), Some(node)).await?,
            };
            if is_there {
                return Ok(());
            }
        }
    }
}
