//! Drags one node onto another, which may be out of view.

use onelook_source::Node;

use super::Page;
use crate::input::InputError;
use crate::web::protocol::{AimMode, Call, NodePath, Reply};
use crate::webdriver::actions::Gesture;
use crate::{Error, ErrorKind, Obstacle};

/// How often to aim at the drop target, which moves while the page scrolls or makes room for the dragged item.
const MAX_AIM_ATTEMPTS: usize = 20;

impl Page {
    /// Gives the node whose input guard must be asked whether the press arrived, if any.
    pub(super) async fn drag<'a>(
        &mut self,
        from: Node<'a>,
        to: Node<'a>,
    ) -> Result<Option<Node<'a>>, InputError> {
        self.aim(to, AimMode::Point).await?;
        self.aim(from, AimMode::Point).await?;
        let (source, target) = (NodePath::of(from), NodePath::of(to));
        if self.quirks.lacks_native_drag && source.frames == target.frames {
            let call = Call::Drag {
                from: source.index,
                to: target.index,
            };
            if let Reply::Done = self.channel.call(&source.frames, &call).await? {
                return Ok(None);
            }
        }
        let end = match self.aim(to, AimMode::Peek).await {
            Err(InputError::Blocked(Obstacle::OutOfView | Obstacle::Covered(_))) => None,
            aimed => Some(aimed?),
        };
        let start = self.aim(from, AimMode::Press).await?;
        if let Some(end) = end {
            self.gesture(Some(from), Gesture::Drag([start, end]))
                .await?;
            return Ok(Some(from));
        }
        // The two are not in view together, so hold the button down while scrolling to the target.
        self.gesture(Some(from), Gesture::PickUp(start)).await?;
        let mut aimed = self.aim(to, AimMode::Point).await;
        for _ in 1..MAX_AIM_ATTEMPTS {
            if let Err(InputError::Blocked(_)) = aimed {
                aimed = self.aim(to, AimMode::Point).await;
            }
        }
        // Always release the button. The app has seen the press, so from here on a failure must not lead to a retry.
        self.gesture(
            Some(from),
            Gesture::PutDown(*aimed.as_ref().unwrap_or(&start)),
        )
        .await?;
        match aimed {
            Err(InputError::Blocked(obstacle)) => Err(Error::new(
                ErrorKind::Refused,
                format!("{from} was picked up, but {to} {obstacle}"),
            )
            .into()),
            aimed => aimed.map(|_| None),
        }
    }
}
