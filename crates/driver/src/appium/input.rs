//! Input on a native screen.

use onelook_source::{Node, widgets};
use serde_json::json;

use super::native::Native;
use super::watch::Intent;
use crate::input::Halt;
use crate::wire::actions::Gesture;
use crate::{Error, ErrorKind, Input, Key, Obstacle, Outcome, Result};

impl Native {
    pub async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.watch.note_input();
        let sent = self.send(input).await;
        if !matches!(sent, Err(Halt::Blocked(_))) {
            self.rest.note_action();
        }
        match sent {
            Ok(()) => Ok(Outcome::Done(None)),
            Err(halt) => halt.into_outcome(),
        }
    }

    async fn send(&mut self, input: Input<'_>) -> Result<(), Halt> {
        match input {
            Input::Tap(node) => self.tap(node).await,
            Input::DoubleTap(node) => {
                let point = self.aim(node).await?.point;
                self.touch(&[node], Gesture::DoubleTap(point)).await
            }
            Input::LongPress(node) => {
                let point = self.aim(node).await?.point;
                self.touch(&[node], Gesture::LongPress(point)).await
            }
            Input::Drag(from, to) => {
                let path = [self.aim(from).await?.point, self.aim(to).await?.point];
                self.touch(&[from, to], Gesture::Drag(path)).await
            }
            Input::Swipe(direction, screen, node) => {
                let cover = || {
                    node?
                        .reach()
                        .cover()
                        .map(|cover| Obstacle::Covered(cover.to_string()))
                };
                let area = self
                    .swipe_area(screen, node)
                    .await?
                    .ok_or_else(|| cover().unwrap_or(Obstacle::OutOfView))?;
                self.touch(node.as_slice(), Gesture::Swipe(direction.across(area)))
                    .await
            }
            Input::Type(node, text) if !node.is_editable() => self.set_value(node, text).await,
            Input::Type(node, text) => self.type_text(node, text).await,
            Input::Slide(node, share) => self.slide(node, share).await,
            Input::Press(key) => self.press(key).await,
            Input::ScrollTo(node) => {
                Ok(node.visible_bounds().map(drop).ok_or(Obstacle::OutOfView)?)
            }
            Input::Hover(_) => Err(Error::unsupported("hover on a touch screen").into()),
            Input::RightClick(_) => Err(Error::unsupported("right-click on a touch screen").into()),
            Input::Paste(node, text) => self.type_text(node, text).await,
            Input::Keys(text) => {
                let field = self
                    .remote
                    .focused_element()
                    .await?
                    .ok_or(Obstacle::Unfocusable)?;
                self.system
                    .type_keys(&self.remote, &field, text)
                    .await
                    .map_err(Halt::if_stale)
            }
            Input::Choose(..) | Input::Upload(..) | Input::Leave(_) => {
                Err(Error::unsupported("work a web form's control on a native screen").into())
            }
        }
    }

    pub(super) async fn tap(&mut self, node: Node<'_>) -> Result<(), Halt> {
        // SwiftUI puts the real switch inside one that spans the row.
        let node = node
            .descendants()
            .find(|inner| node.checked().is_some() && inner.checked().is_some())
            .unwrap_or(node);
        let aim = self.aim(node).await?;
        if self.rest.holds(node) {
            return Ok(self.gesture(Gesture::Tap(aim.point)).await?);
        }
        if !(aim.suits_a_click && self.has_unique_id(node)) {
            return self.touch(&[node], Gesture::Tap(aim.point)).await;
        }
        let element = self.live(node).await?.ok_or(Obstacle::Gone)?;
        self.click(&element).await
    }

    async fn click(&mut self, element: &str) -> Result<(), Halt> {
        self.rest.note_action();
        self.remote
            .wire
            .post(&format!("{element}/click"), json!({}))
            .await
            .map(drop)
            .map_err(Halt::if_stale)
    }

    /// Where the iOS driver finds no back button, it taps any other or does nothing, and says nothing.
    pub(super) async fn back(&mut self) -> Result<()> {
        if self.system.has_back_key() {
            self.watch.expect(Intent::Leave);
            return self.remote.wire.post("back", json!({})).await.map(drop);
        }
        let refused =
            |cause: String| Error::new(ErrorKind::Refused, format!("cannot go back: {cause}"));
        let screen = self.snapshot().await?;
        let button = self.system.back_button(&screen, &self.titles);
        let button = button.ok_or_else(|| {
            refused("the navigation bar has no Back button. Tap what leads back".into())
        })?;
        self.tap(button).await.map_err(|halt| match halt {
            Halt::Blocked(obstacle) => refused(format!("{button} {obstacle}")),
            Halt::Failed(error) => error,
        })
    }

    pub(super) async fn type_text(&mut self, field: Node<'_>, text: &str) -> Result<(), Halt> {
        let takes_lines = self.system.takes_lines(field);
        crate::key::check_typeable(text, field, |character| takes_lines && character == '\n')?;
        let aim = self.aim(field).await?;
        let element = self.live(field).await?.ok_or(Obstacle::Gone)?;
        let boxes = widgets::code_boxes(field, text);
        for filled in boxes
            .iter()
            .flatten()
            .rev()
            .filter(|it| it.value().is_some_and(|held| !held.is_empty()))
        {
            let element = self.live(*filled).await?.ok_or(Obstacle::Gone)?;
            self.system.replace_text(&self.remote, &element, "").await?;
        }
        // Android sets the text without focusing the field, and a key that follows would go elsewhere.
        if aim.suits_a_click {
            self.click(&element).await?;
        } else {
            self.touch(&[field], Gesture::Tap(aim.point)).await?;
        }
        match boxes {
            Some(_) => self.system.type_keys(&self.remote, &element, text).await?,
            None => {
                self.system
                    .replace_text(&self.remote, &element, text)
                    .await?
            }
        }
        Ok(())
    }

    /// For a wheel or a slider, which a tap would move.
    async fn set_value(&mut self, control: Node<'_>, value: &str) -> Result<(), Halt> {
        self.aim(control).await?;
        let element = self.live(control).await?.ok_or(Obstacle::Gone)?;
        let set = self
            .remote
            .wire
            .post(&format!("{element}/value"), json!({"text": value}))
            .await;
        set.map(drop).map_err(Halt::if_stale)
    }

    async fn slide(&mut self, slider: Node<'_>, share: f64) -> Result<(), Halt> {
        if let Some(position) = self.system.slider_position(share) {
            return self.set_value(slider, &position).await;
        }
        let ((_, y), track) = (
            self.aim(slider).await?.point,
            slider.bounds().ok_or(Obstacle::OutOfView)?,
        );
        let point = (track.x + (share * track.width).min(track.width - 1.0), y);
        let reach = slider.reach();
        if !reach.parts().iter().any(|part| part.contains(point)) {
            return Err(reach
                .cover()
                .map_or(Obstacle::OutOfView, |cover| {
                    Obstacle::Covered(cover.to_string())
                })
                .into());
        }
        self.touch(&[slider], Gesture::Tap(point)).await
    }

    async fn press(&mut self, key: &Key) -> Result<(), Halt> {
        match key.stroke.name.as_str() {
            "Back" if !self.system.has_back_key() => return Ok(self.back().await?),
            "Back" => self.watch.expect(Intent::Leave),
            // The system may end an app in the background.
            "Home" => self.watch.expect(Intent::End),
            _ => {}
        }
        self.system.press(&self.remote, key).await
    }
}
