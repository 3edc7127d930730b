//! Performs input on a web page: aims, sends real events, and asks the input guard (`js/guard.js`) whether they
//! arrived.

use onelook_config::internal::ErrorExt;
use onelook_source::Node;
use onelook_source::internal::NodeExt;
use serde_json::{Value, json};

use super::pointer::obstacle;
use super::{Page, PointerMode};
use crate::input::InputError;
use crate::web::protocol::{AimMode, Call, NodePath, Reply};
use crate::webdriver::actions::Gesture;
use crate::webdriver::element_path;
use crate::{Error, ErrorKind, Input, Obstacle, Outcome, Result};

impl Page {
    pub async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.early_capture = None;
        let log_time = self.log_time();
        let sent = self.send(input).await;
        if sent.is_ok() {
            self.settling.note_input();
        }
        if sent.is_ok() && !matches!(input, Input::ScrollTo(_) | Input::Leave(_)) {
            self.note_input_at(log_time);
        }
        let outcome = match sent {
            Ok(Some(guarded)) => self.verdict(&guarded).await?,
            Ok(None) => Outcome::Done(None),
            Err(InputError::Failed(error))
                if error.has_code("no such window") && self.visited.len() > 1 =>
            {
                // A driver can give this error for the very click that closed the window.
                self.leave_closed_window(error).await?;
                Outcome::Done(None)
            }
            Err(halt) => return halt.into_outcome(),
        };
        Ok(outcome)
    }

    /// Sends the input. If it was guarded, gives the path of the frame whose guard must be asked.
    async fn send(&mut self, input: Input<'_>) -> Result<Option<Vec<u32>>, InputError> {
        let guarded = match input {
            Input::Tap(node) if self.options.pointer == PointerMode::Elements => {
                self.aim(node, AimMode::Point).await?;
                self.on_element(node, "click", json!({})).await?;
                None
            }
            Input::Tap(node) => Some(self.press(node, Gesture::Tap).await?),
            Input::DoubleTap(node) => Some(self.press(node, Gesture::DoubleTap).await?),
            Input::RightClick(_) if self.options.pointer != PointerMode::Mouse => {
                return Err(Error::unsupported("right-click on a touch screen").into());
            }
            Input::RightClick(node) => Some(self.press(node, Gesture::RightClick).await?),
            Input::LongPress(node) => Some(self.press(node, Gesture::LongPress).await?),
            Input::Hover(_) if self.options.pointer != PointerMode::Mouse => {
                return Err(Error::unsupported("hover on a touch screen").into());
            }
            Input::Hover(node) => {
                let point = self.aim(node, AimMode::Point).await?;
                self.gesture(Some(node), Gesture::Hover(point)).await?;
                None
            }
            Input::Drag(from, to) => self.drag(from, to).await?,
            Input::Swipe(direction, snapshot, node) => {
                self.swipe(direction, snapshot, node).await.map(|()| None)?
            }
            Input::ScrollTo(node) => {
                let NodePath { frames, index } = NodePath::of(node);
                for (depth, &index) in frames.iter().chain([&index]).enumerate() {
                    self.request_point(
                        node,
                        &frames[..depth],
                        &Call::Aim {
                            index,
                            purpose: AimMode::Reveal,
                        },
                    )
                    .await?;
                }
                None
            }
            Input::Type(node, text) => self.type_text(node, text).await?.then_some(node),
            Input::Press(key) if key.stroke.webdriver == '\0' => {
                return Err(Error::unsupported(format_args!(
                    "press {} in a browser",
                    key.stroke.name
                ))
                .into());
            }
            Input::Press(key) => return self.press_keys(std::slice::from_ref(key)).await,
            Input::Keys(text) => return self.type_into_focused(text).await,
            Input::Paste(node, text) => self.paste(node, text).await.map(|()| None)?,
            Input::Leave(node) => self
                .call_on_node(node, |index| Call::Leave { index })
                .await
                .map(|()| None)?,
            Input::Choose(list, option) => {
                self.aim(list, AimMode::Point).await?;
                self.call_on_node(option, |index| Call::Choose { index })
                    .await?;
                self.quirks.navigates_late.then_some(list)
            }
            Input::Slide(..) => {
                return Err(Error::unsupported("move a native slider in a browser").into());
            }
            Input::Upload(node, file) => self.upload(node, file).await.map(|()| None)?,
        };
        Ok(guarded.map(|node| NodePath::of(node).frames))
    }

    /// Has the agent act on a node. If the page then navigates or opens a dialog, the action has arrived, so that is no
    /// error.
    pub(super) async fn call_on_node<'a>(
        &mut self,
        node: Node<'_>,
        call: impl FnOnce(u32) -> Call<'a>,
    ) -> Result<(), InputError> {
        let NodePath { frames, index } = NodePath::of(node);
        match self.channel.call(&frames, &call(index)).await {
            Ok(blocked @ Reply::Blocked { .. }) => {
                Err(obstacle(node.snapshot(), &frames, blocked).into())
            }
            Err(error) if !matches!(error.kind(), ErrorKind::Capture | ErrorKind::Dialog) => {
                Err(error.into())
            }
            _ => Ok(()),
        }
    }

    /// Sends one of WebDriver's element commands, such as `click`, to a node.
    pub(super) async fn on_element(
        &mut self,
        node: Node<'_>,
        command: &str,
        body: Value,
    ) -> Result<(), InputError> {
        let webdriver = self.channel.webdriver().await?;
        let reference = webdriver
            .reference_to(NodePath::of(node))
            .await
            .map_err(InputError::before_input)?;
        let path = reference
            .as_ref()
            .and_then(element_path)
            .ok_or(Obstacle::Gone)?;
        match webdriver
            .session
            .post(&format!("{path}/{command}"), body)
            .await
        {
            // A driver gives these errors before it sends any event (WebDriver, "Element Click"), so a retry is safe.
            Err(error) if error.has_code("stale element reference") => Err(Obstacle::Gone.into()),
            Err(error) if error.has_code("element click intercepted") => {
                Err(Obstacle::Covered("another element".into()).into())
            }
            other => Ok(other.map(drop)?),
        }
    }

    /// Sends the guard's question together with the input, which ends after `releases` buttons or keys have come up.
    /// That works only in the top frame's agent.
    pub(super) fn request_early_verdict(&mut self, node: Node<'_>, releases: usize) {
        if node.live_path().len() == 1 && !self.quirks.navigates_late {
            let capture = self.next_capture();
            self.early_capture = Some(capture.clone());
            self.channel
                .request_early_verdict(&Call::EarlyVerdict { capture, releases });
        }
    }

    /// Asks the guard whether the input arrived.
    async fn verdict(&mut self, frames: &[u32]) -> Result<Outcome> {
        // The same call takes the next snapshot, which saves a round trip.
        let early_capture = self.early_capture.take();
        let call = match self.quirks.navigates_late {
            true => Call::LateVerdict,
            false => Call::Verdict {
                capture: frames
                    .is_empty()
                    .then(|| early_capture.unwrap_or_else(|| self.next_capture())),
            },
        };
        let reply = match frames {
            [] => self.channel.verdict(&call).await,
            _ => self.channel.call(frames, &call).await,
        };
        let seen = match reply {
            Ok(Reply::Missed) => return Ok(Outcome::Blocked(Obstacle::Gone)),
            Ok(Reply::Done) => return Ok(Outcome::Done(None)),
            Ok(reply) => self.assemble(reply).await,
            Err(error) => Err(error),
        };
        match seen {
            Err(error) if error.kind() == ErrorKind::SessionLost => Err(error),
            // The input opened a dialog, left the page or closed the window. It has arrived.
            seen => Ok(Outcome::Done(seen.ok())),
        }
    }
}
