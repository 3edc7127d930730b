//! Dragging one node onto another, which may be screens away.

use onelook_source::Node;

use super::Page;
use super::protocol::{Address, Call, Purpose, Reply};
use crate::input::Halt;
use crate::wire::actions::Gesture;
use crate::{Error, ErrorKind, Obstacle};

/// How often the target is aimed at while the page scrolls or makes room under the mouse.
const MOST_AIMS: usize = 20;

impl Page {
    /// Gives the node whose script guards the input, if one does.
    pub(super) async fn drag<'a>(
        &mut self,
        from: Node<'a>,
        to: Node<'a>,
    ) -> Result<Option<Node<'a>>, Halt> {
        self.aim(to, Purpose::Point).await?;
        self.aim(from, Purpose::Point).await?;
        let (source, target) = (Address::of(from), Address::of(to));
        if self.quirks.mouse_starts_no_drag && source.frames == target.frames {
            let call = Call::Drag {
                from: source.index,
                to: target.index,
            };
            if let Reply::Done = self.channel.call(&source.frames, &call).await? {
                return Ok(None);
            }
        }
        let end = match self.aim(to, Purpose::Peek).await {
            Err(Halt::Blocked(Obstacle::OutOfView | Obstacle::Covered(_))) => None,
            aimed => Some(aimed?),
        };
        let start = self.aim(from, Purpose::Press).await?;
        if let Some(end) = end {
            self.gesture(Some(from), Gesture::Drag([start, end]))
                .await?;
            return Ok(Some(from));
        }
        self.gesture(Some(from), Gesture::PickUp(start)).await?;
        let mut aimed = self.aim(to, Purpose::Point).await;
        for _ in 1..MOST_AIMS {
            if let Err(Halt::Blocked(_)) = aimed {
                aimed = self.aim(to, Purpose::Point).await;
            }
        }
        // The button is let go whatever happens, and nothing may be tried again after that.
        self.gesture(
            Some(from),
            Gesture::PutDown(*aimed.as_ref().unwrap_or(&start)),
        )
        .await?;
        match aimed {
            Err(Halt::Blocked(obstacle)) => Err(Error::new(
                ErrorKind::Refused,
                format!("{from} was picked up, but {to} {obstacle}"),
            )
            .into()),
            aimed => aimed.map(|_| None),
        }
    }
}
