//! Aims the mouse or a finger at a node, and sends gestures.

use onelook_source::{Node, Rect, Snapshot};

use super::capture::node_for;
use super::{Page, PointerMode};
use crate::input::InputError;
use crate::web::protocol::{AimMode, BlockCause, Call, ElementRef, NodePath, Reply};
use crate::webdriver::actions::{Gesture, Point};
use crate::{Direction, Error, Obstacle, Result};

/// Converts the reply of the agent in `frames` to the reason why input cannot be sent.
pub(super) fn obstacle(snapshot: &Snapshot, frames: &[u32], reply: Reply) -> Obstacle {
    let Reply::Blocked { cause, culprit } = reply else {
        return Obstacle::Gone;
    };
    let describe =
        |it: ElementRef| node_for(snapshot, frames, &it).map_or(it.tag, |node| node.to_string());
    match cause {
        BlockCause::Gone => Obstacle::Gone,
        BlockCause::Hidden => Obstacle::Hidden,
        BlockCause::Disabled => Obstacle::Disabled,
        BlockCause::ReadOnly => Obstacle::ReadOnly,
        BlockCause::Unfocusable => Obstacle::Unfocusable,
        BlockCause::Outside => Obstacle::OutOfView,
        BlockCause::Covered => Obstacle::Covered(culprit.map(describe).unwrap_or_default()),
        BlockCause::Moving => Obstacle::Moving(culprit.map(describe)),
    }
}

impl Page {
    /// Makes a call that gives a point or an obstacle.
    pub(super) async fn request_point(
        &mut self,
        about: Node<'_>,
        frames: &[u32],
        call: &Call<'_>,
    ) -> Result<Point, InputError> {
        match self
            .channel
            .call(frames, call)
            .await
            .map_err(InputError::before_input)?
        {
            Reply::At { x, y } => Ok((x, y)),
            other => Err(obstacle(about.snapshot(), frames, other).into()),
        }
    }

    /// The path of the frame from which input for a node is sent. It is empty for the top frame.
    fn input_frames(&self, node: Node<'_>) -> Vec<u32> {
        if self.quirks.input_stops_at_frames {
            NodePath::of(node).frames
        } else {
            Vec::new()
        }
    }

    /// The point at which input reaches the node, in the viewport of its [`Page::input_frames`].
    pub(super) async fn aim(
        &mut self,
        node: Node<'_>,
        purpose: AimMode,
    ) -> Result<Point, InputError> {
        let NodePath { frames, index } = NodePath::of(node);
        let own = self
            .request_point(node, &frames, &Call::Aim { index, purpose })
            .await?;
        let (mut x, mut y) = own;
        for (depth, &index) in frames.iter().enumerate().rev() {
            (x, y) = self
                .request_point(node, &frames[..depth], &Call::Project { index, x, y })
                .await?;
        }
        Ok(if self.input_frames(node).is_empty() {
            (x, y)
        } else {
            own
        })
    }

    /// Aims at a node, arms the input guard, and makes the gesture there.
    pub(super) async fn press<'a>(
        &mut self,
        node: Node<'a>,
        gesture: fn(Point) -> Gesture,
    ) -> Result<Node<'a>, InputError> {
        // A transparent control may appear on hover, as a row's delete button often does.
        if !node.is_visible() && self.options.pointer == PointerMode::Mouse {
            let point = self.aim(node, AimMode::Point).await?;
            self.gesture(Some(node), Gesture::Hover(point)).await?;
        }
        let point = self.aim(node, AimMode::Press).await?;
        if matches!(gesture(point), Gesture::Tap(_)) && self.options.pointer == PointerMode::Mouse {
            self.request_early_verdict(node, 1);
        }
        self.gesture(Some(node), gesture(point)).await?;
        Ok(node)
    }

    pub(super) async fn gesture(&mut self, on: Option<Node<'_>>, gesture: Gesture) -> Result<()> {
        if self.options.pointer == PointerMode::Elements {
            let what = "make that gesture on a phone's web page: switch to the native view for it";
            return Err(Error::unsupported(what));
        }
        let touch =
            self.options.pointer == PointerMode::Touch || matches!(gesture, Gesture::Swipe(_));
        let frames = on.map(|node| self.input_frames(node)).unwrap_or_default();
        self.channel.gesture(&frames, gesture, touch).await
    }

    /// Swipes across a node's part of the viewport, or across all of it.
    pub(super) async fn swipe(
        &mut self,
        direction: Direction,
        snapshot: &Snapshot,
        node: Option<Node<'_>>,
    ) -> Result<(), InputError> {
        let mut area = snapshot.viewport();
        if let Some(node) = node {
            // Aiming may scroll, which outdates the snapshot's bounds. So centre the area on the point that it gives.
            let (x, y) = self.aim(node, AimMode::Point).await?;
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
