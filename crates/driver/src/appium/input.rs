//! Performing an [`Input`] on a native screen: taps, gestures, typing and keys.

use onelook_source::Node;
use onelook_source::internal::{NodeExt, controls};
use serde_json::json;

use super::foreground::ExpectedAppState;
use super::native::NativeScreen;
use crate::input::InputError;
use crate::webdriver::actions::Gesture;
use crate::{Error, ErrorKind, Input, Key, Obstacle, Outcome, Result};

impl NativeScreen {
    pub async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.app_state.record_input();
        let sent = self.send(input).await;
        if !matches!(sent, Err(InputError::Blocked(_))) {
            self.stability.record_action();
        }
        match sent {
            Ok(()) => Ok(Outcome::Done(None)),
            Err(error) => error.into_outcome(),
        }
    }

    async fn send(&mut self, input: Input<'_>) -> Result<(), InputError> {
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
                        .tap_area()
                        .covered_by()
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
                    .session
                    .focused_element()
                    .await?
                    .ok_or(Obstacle::Unfocusable)?;
                self.os
                    .type_keys(&self.session, &field, text)
                    .await
                    .map_err(InputError::if_stale)
            }
            Input::Choose(..) | Input::Upload(..) | Input::Leave(_) => {
                Err(Error::unsupported("work a web form's control on a native screen").into())
            }
        }
    }

    /// Taps a node in the cheapest way that cannot hit something else: by coordinates if the node is known to be
    /// stable, else by Element Click if it has a unique id, else by coordinates after a new snapshot.
    pub(super) async fn tap(&mut self, node: Node<'_>) -> Result<(), InputError> {
        // SwiftUI nests the real switch inside one that spans the row, and only the inner one takes a tap.
        let node = node
            .descendants()
            .find(|inner| node.checked().is_some() && inner.checked().is_some())
            .unwrap_or(node);
        let aim = self.aim(node).await?;
        if self.stability.is_stable(node) {
            return Ok(self.gesture(Gesture::Tap(aim.point)).await?);
        }
        if !(aim.can_click_element && self.has_unique_id(node)) {
            return self.touch(&[node], Gesture::Tap(aim.point)).await;
        }
        let element = self.find_element(node).await?.ok_or(Obstacle::Gone)?;
        self.click(&element).await
    }

    async fn click(&mut self, element: &str) -> Result<(), InputError> {
        self.stability.record_action();
        self.session
            .webdriver
            .post(&format!("{element}/click"), json!({}))
            .await
            .map(drop)
            .map_err(InputError::if_stale)
    }

    /// Presses Android's Back key, or taps the back button on iOS. The XCUITest driver's own `back` is not used:
    /// without a back button, its `nativeBack` taps another button or does nothing, and reports success.
    pub(super) async fn back(&mut self) -> Result<()> {
        if self.os.has_back_key() {
            self.app_state.expect(ExpectedAppState::MayLeave);
            return self
                .session
                .webdriver
                .post("back", json!({}))
                .await
                .map(drop);
        }
        let refused =
            |cause: String| Error::new(ErrorKind::Refused, format!("cannot go back: {cause}"));
        let screen = self.snapshot().await?;
        let button = self.os.back_button(&screen, &self.seen_titles);
        let button = button.ok_or_else(|| {
            refused("the navigation bar has no Back button. Tap what leads back".into())
        })?;
        self.tap(button).await.map_err(|error| match error {
            InputError::Blocked(obstacle) => refused(format!("{button} {obstacle}")),
            InputError::Failed(error) => error,
        })
    }

    /// Focuses a field and replaces its text. A row of one-character boxes, as for a one-time code, is cleared and then
    /// gets key presses, so that the app can move the focus from box to box.
    pub(super) async fn type_text(
        &mut self,
        field: Node<'_>,
        text: &str,
    ) -> Result<(), InputError> {
        let accepts_newlines = self.os.accepts_newlines(field);
        crate::key::check_typeable(text, field, |character| {
            accepts_newlines && character == '\n'
        })?;
        let aim = self.aim(field).await?;
        let element = self.find_element(field).await?.ok_or(Obstacle::Gone)?;
        let boxes = controls::otp_fields(field, text);
        for filled in boxes
            .iter()
            .flatten()
            .rev()
            .filter(|it| it.value().is_some_and(|held| !held.is_empty()))
        {
            let element = self.find_element(*filled).await?.ok_or(Obstacle::Gone)?;
            self.os.replace_text(&self.session, &element, "").await?;
        }
        // The field is tapped first: Android sets text without focusing, so a later key press would go elsewhere.
        if aim.can_click_element {
            self.click(&element).await?;
        } else {
            self.touch(&[field], Gesture::Tap(aim.point)).await?;
        }
        match boxes {
            Some(_) => self.os.type_keys(&self.session, &element, text).await?,
            None => self.os.replace_text(&self.session, &element, text).await?,
        }
        Ok(())
    }

    /// Sets a picker wheel or a slider without tapping it first, since a tap would change its value.
    async fn set_value(&mut self, control: Node<'_>, value: &str) -> Result<(), InputError> {
        self.aim(control).await?;
        let element = self.find_element(control).await?.ok_or(Obstacle::Gone)?;
        let set = self
            .session
            .webdriver
            .post(&format!("{element}/value"), json!({"text": value}))
            .await;
        set.map(drop).map_err(InputError::if_stale)
    }

    /// Moves a slider to a share of its track, from 0 to 1: by value where the server takes one, and else by a tap.
    async fn slide(&mut self, slider: Node<'_>, share: f64) -> Result<(), InputError> {
        if let Some(position) = self.os.slider_position(share) {
            return self.set_value(slider, &position).await;
        }
        let ((_, y), track) = (
            self.aim(slider).await?.point,
            slider.bounds().ok_or(Obstacle::OutOfView)?,
        );
        let point = (track.x + (share * track.width).min(track.width - 1.0), y);
        let tap_area = slider.tap_area();
        if !tap_area.rects().iter().any(|part| part.contains(point)) {
            return Err(tap_area
                .covered_by()
                .map_or(Obstacle::OutOfView, |cover| {
                    Obstacle::Covered(cover.to_string())
                })
                .into());
        }
        self.touch(&[slider], Gesture::Tap(point)).await
    }

    async fn press(&mut self, key: &Key) -> Result<(), InputError> {
        match key.stroke.name.as_str() {
            "Back" if !self.os.has_back_key() => return Ok(self.back().await?),
            "Back" => self.app_state.expect(ExpectedAppState::MayLeave),
            // The system may end an app in the background.
            "Home" => self.app_state.expect(ExpectedAppState::MayStop),
            _ => {}
        }
        self.os.press(&self.session, key).await
    }
}
