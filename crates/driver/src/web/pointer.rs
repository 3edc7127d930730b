//! Aiming the mouse or a finger at a node, and moving it.

use onelook_source::{Node, Rect, Snapshot};

use super::capture::node_for;
use super::protocol::{Address, Call, Cause, Purpose, Reference, Reply};
use super::{Page, Pointer};
use crate::input::Halt;
use crate::wire::actions::{Gesture, Point};
use crate::{Direction, Error, Obstacle, Result};

/// What a reply from the script in `frames` says is in the way.
pub(super) fn obstacle(snapshot: &Snapshot, frames: &[u32], reply: Reply) -> Obstacle {
    let Reply::Blocked { cause, culprit } = reply else {
        return Obstacle::Gone;
    };
    let describe =
        |it: Reference| node_for(snapshot, frames, &it).map_or(it.tag, |node| node.to_string());
    match cause {
        Cause::Gone => Obstacle::Gone,
        Cause::Hidden => Obstacle::Hidden,
        Cause::Disabled => Obstacle::Disabled,
        Cause::ReadOnly => Obstacle::ReadOnly,
        Cause::Unfocusable => Obstacle::Unfocusable,
        Cause::Outside => Obstacle::OutOfView,
        Cause::Covered => Obstacle::Covered(culprit.map(describe).unwrap_or_default()),
        Cause::Moving => Obstacle::Moving(culprit.map(describe)),
    }
}

impl Page {
    pub(super) async fn ask(
        &mut self,
        about: Node<'_>,
        frames: &[u32],
        call: &Call<'_>,
    ) -> Result<Point, Halt> {
        match self
            .channel
            .call(frames, call)
            .await
            .map_err(Halt::before_input)?
        {
            Reply::At { x, y } => Ok((x, y)),
            other => Err(obstacle(about.snapshot(), frames, other).into()),
        }
    }

    /// The frames in which input for a node is sent.
    fn input_frames(&self, node: Node<'_>) -> Vec<u32> {
        if self.quirks.input_stops_at_frames {
            Address::of(node).frames
        } else {
            Vec::new()
        }
    }

    /// The point at which input reaches the node, in the viewport of its [`Page::input_frames`].
    pub(super) async fn aim(&mut self, node: Node<'_>, purpose: Purpose) -> Result<Point, Halt> {
        let Address { frames, index } = Address::of(node);
        let own = self
            .ask(node, &frames, &Call::Aim { index, purpose })
            .await?;
        let (mut x, mut y) = own;
        for (depth, &index) in frames.iter().enumerate().rev() {
            (x, y) = self
                .ask(node, &frames[..depth], &Call::Project { index, x, y })
                .await?;
        }
        Ok(if self.input_frames(node).is_empty() {
            (x, y)
        } else {
            own
        })
    }

    pub(super) async fn press<'a>(
        &mut self,
        node: Node<'a>,
        gesture: fn(Point) -> Gesture,
    ) -> Result<Node<'a>, Halt> {
        // What is transparent may show under the mouse.
        if !node.is_visible() && self.options.pointer == Pointer::Mouse {
            let point = self.aim(node, Purpose::Point).await?;
            self.gesture(Some(node), Gesture::Hover(point)).await?;
        }
        let point = self.aim(node, Purpose::Press).await?;
        if matches!(gesture(point), Gesture::Tap(_)) && self.options.pointer == Pointer::Mouse {
            self.ask_ahead(node, 1);
        }
        self.gesture(Some(node), gesture(point)).await?;
        Ok(node)
    }

    pub(super) async fn gesture(&mut self, on: Option<Node<'_>>, gesture: Gesture) -> Result<()> {
        if self.options.pointer == Pointer::Elements {
            let what = "make that gesture on a phone's web page: switch to the native view for it";
            return Err(Error::unsupported(what));
        }
        let touch = self.options.pointer == Pointer::Touch || matches!(gesture, Gesture::Swipe(_));
        let frames = on.map(|node| self.input_frames(node)).unwrap_or_default();
        self.channel.gesture(&frames, gesture, touch).await
    }

    pub(super) async fn swipe(
        &mut self,
        direction: Direction,
        snapshot: &Snapshot,
        node: Option<Node<'_>>,
    ) -> Result<(), Halt> {
        let mut area = snapshot.viewport();
        if let Some(node) = node {
            // Aiming may scroll, so the area is placed around the point that it gives.
            let (x, y) = self.aim(node, Purpose::Point).await?;
            let size = node.bounds().ok_or(Obstacle::Hidden)?;
            let around = Rect::new(
                x - size.width / 2.0,
                y - size.height / 2.0,
                size.width,
                size.height,
            );
            area = around
                .zip(area)
                .and_then(|(around, viewport)| around.intersection(viewport));
        }
        Ok(self
            .gesture(
                node,
                Gesture::Swipe(direction.across(area.ok_or(Obstacle::OutOfView)?)),
            )
            .await?)
    }
}
