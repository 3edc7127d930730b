//! Gestures on an element, and the wait for it to become actionable that all input shares.

use onelook_driver::{Input, Obstacle};
use onelook_source::NodeId;
use onelook_source::internal::NodeExt;

use super::Element;
use crate::find::pick::{self, PickPurpose};
use crate::find::{Intent, Query, RetryReason, View};
use crate::scroll::Scroller;
use crate::wait::Wait;
use crate::{Direction, Node, Platform, Result};

/// The one match, unless it is hidden or disabled.
fn actionable<'a>(
    query: &Query,
    view: &'a View,
    purpose: PickPurpose,
) -> Result<Node<'a>, RetryReason> {
    let node = match pick::one(query, view, purpose) {
        // A button may open the file picker.
        Err(reason @ RetryReason::Unsuitable { .. }) if purpose == PickPurpose::Upload => {
            pick::one(query, view, PickPurpose::Tap).map_err(|_| reason)?
        }
        picked => picked?,
    };
    match purpose {
        PickPurpose::Point => Ok(node),
        _ if !node.is_enabled() => Err(RetryReason::Blocked {
            node: node.id(),
            obstacle: Obstacle::Disabled,
        }),
        PickPurpose::Upload => Ok(node),
        _ if !pick::can_receive_input(pick::tap_target(node)) => {
            Err(RetryReason::Hidden { node: node.id() })
        }
        _ => Ok(node),
    }
}

/// Looks until the element can take input, scrolling where that may help. The driver checks for cover and movement.
pub(super) async fn wait_until_actionable(
    query: &Query,
    wait: &mut Wait<'_>,
    purpose: PickPurpose,
    scroller: &mut Scroller,
) -> Result<FoundNode> {
    wait.set_intent(Intent::Act(purpose));
    if let Some((view, id)) = wait.take_unreachable()
        && let Some(node) = view.snapshot.node(id)
    {
        scroller.scroll_into_reach(node, &view, wait).await?;
    }
    loop {
        let view = wait.look().await?;
        match actionable(query, &view, purpose).map(Node::id) {
            Ok(_)
                if wait
                    .should_delay_input(&view, |before| pick::one(query, before, purpose).ok())
                    .await? => {}
            Ok(id) => return Ok(FoundNode { view, id }),
            Err(reason) => {
                scroller
                    .retry_with_scroll(reason, query, &view, wait)
                    .await?
            }
        }
    }
}

/// A node, with the view that owns it.
pub(super) struct FoundNode {
    view: View,
    id: NodeId,
}

impl FoundNode {
    pub fn is_native(&self) -> bool {
        self.view.platform() != Platform::Web
    }

    pub fn node(&self) -> Node<'_> {
        self.view
            .snapshot
            .node(self.id)
            .unwrap_or_else(|| self.view.snapshot.root())
    }
}

/// Sends input to the element once it is actionable, and gives the node that got it. `input` is called with `text`.
pub(super) async fn send_when_actionable(
    query: &Query,
    wait: &mut Wait<'_>,
    purpose: PickPurpose,
    text: &str,
    input: impl for<'a> Fn(Node<'a>, &'a str) -> Input<'a>,
) -> Result<FoundNode> {
    let mut scroller = Scroller::default();
    loop {
        let found = wait_until_actionable(query, wait, purpose, &mut scroller).await?;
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
        purpose: PickPurpose,
        input: impl Fn(Node<'_>) -> Input<'_>,
    ) -> Result<()> {
        let (query, mut wait) = self
            .begin_wait(|label| format!("to {verb} {label}"))
            .await?;
        send_when_actionable(query, &mut wait, purpose, "", |node, _| input(node))
            .await
            .map(drop)
    }

    /// Taps or clicks it.
    pub async fn tap(&self) -> Result<()> {
        self.gesture("tap", PickPurpose::Tap, |node| {
            Input::Tap(pick::tap_target(node))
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
        self.gesture("double-tap", PickPurpose::Tap, |node| {
            Input::DoubleTap(node)
        })
        .await
    }

    /// Clicks it with the right button.
    pub async fn right_click(&self) -> Result<()> {
        self.gesture("right-click", PickPurpose::Tap, |node| {
            Input::RightClick(node)
        })
        .await
    }

    /// Presses it for a second.
    pub async fn long_press(&self) -> Result<()> {
        self.gesture("long-press", PickPurpose::Tap, |node| {
            Input::LongPress(node)
        })
        .await
    }

    /// Moves the mouse onto it.
    pub async fn hover(&self) -> Result<()> {
        self.gesture("hover over", PickPurpose::Point, |node| Input::Hover(node))
            .await
    }

    /// Swipes across it.
    pub async fn swipe(&self, direction: Direction) -> Result<()> {
        self.gesture("swipe on", PickPurpose::Point, |node| {
            Input::Swipe(direction, node.snapshot(), Some(node))
        })
        .await
    }

    /// Drags it onto another element.
    pub async fn drag_to(&self, destination: &Element) -> Result<()> {
        let goal = |label| format!("to drag {label} to {}", destination.label());
        let ((from, mut wait), to) = (self.begin_wait(goal).await?, destination.query()?);
        let mut scroller = Scroller::default();
        loop {
            wait.set_query(from);
            let found =
                wait_until_actionable(from, &mut wait, PickPurpose::Tap, &mut scroller).await?;
            match actionable(to, &found.view, PickPurpose::Point) {
                Ok(end)
                    if wait
                        .send(Input::Drag(found.node(), end), Some(found.node()))
                        .await? =>
                {
                    return Ok(());
                }
                Ok(_) => {}
                Err(reason) => {
                    wait.set_query(to);
                    wait.retry_because(reason);
                    wait.next_attempt().await?;
                }
            }
        }
    }

    /// Scrolls until it is in view. What is not there yet is sought in every list, to both ends.
    pub async fn scroll_to(&self) -> Result<()> {
        let (query, mut wait) = self
            .begin_wait(|label| format!("to scroll to {label}"))
            .await?;
        let mut scroller = Scroller::searching();
        loop {
            let found =
                wait_until_actionable(query, &mut wait, PickPurpose::Point, &mut scroller).await?;
            let node = found.node();
            let is_there = match found.is_native() {
                true => {
                    node.is_legible()
                        || !scroller
                            .scroll_into_reach(node, &found.view, &mut wait)
                            .await?
                }
                false => wait.send(Input::ScrollTo(node), Some(node)).await?,
            };
            if is_there {
                return Ok(());
            }
        }
    }
}
