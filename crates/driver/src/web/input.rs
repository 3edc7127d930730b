//! Real input for a web page: aim, send, and ask the page's guard whether it arrived.

use onelook_source::Node;
use serde_json::{Value, json};

use super::pointer::obstacle;
use super::protocol::{Address, Call, Purpose, Reply};
use super::{Page, Pointer};
use crate::input::Halt;
use crate::wire::actions::Gesture;
use crate::wire::element_path;
use crate::{Error, ErrorKind, Input, Obstacle, Outcome, Result};

impl Page {
    pub async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.ahead = None;
        let moment = self.moment();
        let sent = self.send(input).await;
        if sent.is_ok() {
            self.progress.note_input();
        }
        if sent.is_ok() && !matches!(input, Input::ScrollTo(_) | Input::Leave(_)) {
            self.note_input_at(moment);
        }
        let outcome = match sent {
            Ok(Some(guarded)) => self.verdict(&guarded).await?,
            Ok(None) => Outcome::Done(None),
            Err(Halt::Failed(error)) if error.is("no such window") && self.visited.len() > 1 => {
                // A driver can say so of the click that closed it.
                self.leave_closed_window(error).await?;
                Outcome::Done(None)
            }
            Err(halt) => return halt.into_outcome(),
        };
        Ok(outcome)
    }

    /// Gives the frames whose script must be asked about the input, if any must.
    async fn send(&mut self, input: Input<'_>) -> Result<Option<Vec<u32>>, Halt> {
        let guarded = match input {
            Input::Tap(node) if self.options.pointer == Pointer::Elements => {
                self.aim(node, Purpose::Point).await?;
                self.on_element(node, "click", json!({})).await?;
                None
            }
            Input::Tap(node) => Some(self.press(node, Gesture::Tap).await?),
            Input::DoubleTap(node) => Some(self.press(node, Gesture::DoubleTap).await?),
            Input::RightClick(_) if self.options.pointer != Pointer::Mouse => {
                return Err(Error::unsupported("right-click on a touch screen").into());
            }
            Input::RightClick(node) => Some(self.press(node, Gesture::RightClick).await?),
            Input::LongPress(node) => Some(self.press(node, Gesture::LongPress).await?),
            Input::Hover(_) if self.options.pointer != Pointer::Mouse => {
                return Err(Error::unsupported("hover on a touch screen").into());
            }
            Input::Hover(node) => {
                let point = self.aim(node, Purpose::Point).await?;
                self.gesture(Some(node), Gesture::Hover(point)).await?;
                None
            }
            Input::Drag(from, to) => self.drag(from, to).await?,
            Input::Swipe(direction, snapshot, node) => {
                self.swipe(direction, snapshot, node).await.map(|()| None)?
            }
            Input::ScrollTo(node) => {
                let Address { frames, index } = Address::of(node);
                for (depth, &index) in frames.iter().chain([&index]).enumerate() {
                    self.ask(
                        node,
                        &frames[..depth],
                        &Call::Aim {
                            index,
                            purpose: Purpose::Reveal,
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
            Input::Press(key) => return self.keys_to_the_focus(std::slice::from_ref(key)).await,
            Input::Keys(text) => return self.text_to_the_focus(text).await,
            Input::Paste(node, text) => self.paste(node, text).await.map(|()| None)?,
            Input::Leave(node) => self
                .tell(node, |index| Call::Leave { index })
                .await
                .map(|()| None)?,
            Input::Choose(list, option) => {
                self.aim(list, Purpose::Point).await?;
                self.tell(option, |index| Call::Choose { index }).await?;
                self.quirks.navigates_late.then_some(list)
            }
            Input::Slide(..) => {
                return Err(Error::unsupported("move a native slider in a browser").into());
            }
            Input::Upload(node, file) => self.upload(node, file).await.map(|()| None)?,
        };
        Ok(guarded.map(|node| Address::of(node).frames))
    }

    /// Has the script act on a node. What the page does about that, such as opening a dialog, shows that it arrived.
    pub(super) async fn tell<'a>(
        &mut self,
        node: Node<'_>,
        call: impl FnOnce(u32) -> Call<'a>,
    ) -> Result<(), Halt> {
        let Address { frames, index } = Address::of(node);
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

    pub(super) async fn on_element(
        &mut self,
        node: Node<'_>,
        command: &str,
        body: Value,
    ) -> Result<(), Halt> {
        let webdriver = self.channel.webdriver().await?;
        let reference = webdriver
            .reference_to(Address::of(node))
            .await
            .map_err(Halt::before_input)?;
        let path = reference
            .as_ref()
            .and_then(element_path)
            .ok_or(Obstacle::Gone)?;
        match webdriver
            .wire
            .post(&format!("{path}/{command}"), body)
            .await
        {
            // WebDriver gives these before it sends anything.
            Err(error) if error.is("stale element reference") => Err(Obstacle::Gone.into()),
            Err(error) if error.is("element click intercepted") => {
                Err(Obstacle::Covered("another element".into()).into())
            }
            other => Ok(other.map(drop)?),
        }
    }

    /// For guarded input to the node that ends with this many releases of a button or a key.
    pub(super) fn ask_ahead(&mut self, node: Node<'_>, releases: usize) {
        if node.live_path().len() == 1 && !self.quirks.navigates_late {
            let capture = self.next_capture();
            self.ahead = Some(capture.clone());
            self.channel
                .ask_ahead(&Call::EarlyVerdict { capture, releases });
        }
    }

    async fn verdict(&mut self, frames: &[u32]) -> Result<Outcome> {
        // The next snapshot rides along.
        let ahead = self.ahead.take();
        let call = match self.quirks.navigates_late {
            true => Call::LateVerdict,
            false => Call::Verdict {
                capture: frames
                    .is_empty()
                    .then(|| ahead.unwrap_or_else(|| self.next_capture())),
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
