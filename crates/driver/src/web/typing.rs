//! Keys for a web page. A field gets the focus by script, and its text by real keys.

use onelook_source::Node;
use serde_json::json;

use super::pointer::obstacle;
use super::protocol::{Address, Call, FieldState, Purpose, Reply};
use super::{Page, Pointer};
use crate::input::Halt;
use crate::key::{Stroke, check_typeable};
use crate::wire::element_path;
use crate::{Error, ErrorKind, Key, Obstacle, Result};

impl Page {
    /// Says whether keys were sent.
    pub(super) async fn type_text(&mut self, node: Node<'_>, text: &str) -> Result<bool, Halt> {
        let (text, inserts_text) = (
            text.replace("\r\n", "\n"),
            self.channel.abilities().inserts_text,
        );
        check_typeable(&text, node, |character| match character {
            '\n' => node.tag() != "input",
            _ => inserts_text && (character == '\t' || !character.is_control()),
        })?;
        let Address { frames, index } = Address::of(node);
        if !frames.is_empty() {
            self.aim(node, Purpose::Point).await?;
        }
        let focus = Call::Focus { index, text: &text };
        let state = match self
            .channel
            .call(&frames, &focus)
            .await
            .map_err(Halt::before_input)?
        {
            Reply::Field { state } => state,
            other => return Err(obstacle(node.snapshot(), &frames, other).into()),
        };
        let keys: Vec<Key> = match state {
            FieldState::Set => return Ok(false),
            FieldState::Malformed => {
                let cause = format!(
                    "{node} does not take that value: write dates as 2026-12-31, times as 23:59"
                );
                return Err(Error::new(ErrorKind::InvalidInput, cause).into());
            }
            FieldState::Empty if text.is_empty() => return Ok(true),
            FieldState::Filled if text.is_empty() => Stroke::named("Backspace")
                .map(Key::alone)
                .into_iter()
                .collect(),
            FieldState::Empty | FieldState::Filled => {
                let stroke = |c| {
                    if c == '\n' {
                        Stroke::named("Enter")
                    } else {
                        Some(Stroke::character(c))
                    }
                };
                text.chars().filter_map(stroke).map(Key::alone).collect()
            }
        };
        if self.options.pointer == Pointer::Elements {
            self.on_element(node, "clear", json!({})).await?;
            self.on_element(node, "value", json!({"text": text}))
                .await?;
        } else {
            self.keys(&keys).await?;
        }
        Ok(true)
    }

    pub(super) async fn keys(&mut self, keys: &[Key]) -> Result<(), Halt> {
        if self.options.pointer != Pointer::Elements {
            return Ok(self.channel.press(keys).await?);
        }
        let wire = &self.channel.webdriver().await?.wire;
        let focused =
            element_path(&wire.get("element/active").await?).ok_or(Obstacle::Unfocusable)?;
        let strokes = keys
            .iter()
            .flat_map(|key| key.modifiers.iter().chain([&key.stroke]));
        let text: String = strokes.map(|stroke| stroke.webdriver).collect();
        Ok(wire
            .post(&format!("{focused}/value"), json!({"text": text}))
            .await
            .map(drop)?)
    }
}
