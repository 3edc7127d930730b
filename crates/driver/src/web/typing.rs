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

fn keys_for(text: &str) -> Vec<Key> {
    let stroke = |it| {
        if it == '\n' {
            Stroke::named("Enter")
        } else {
            Some(Stroke::character(it))
        }
    };
    text.chars().filter_map(stroke).map(Key::alone).collect()
}

impl Page {
    fn check_typeable(
        &self,
        text: &str,
        field: impl std::fmt::Display,
        takes_lines: bool,
    ) -> Result<()> {
        let inserts_text = self.channel.abilities().inserts_text;
        check_typeable(text, field, |character| match character {
            '\n' => takes_lines,
            _ => inserts_text && (character == '\t' || !character.is_control()),
        })
    }

    /// Gives the keys that empty a field, or nothing where it has taken the text without any.
    async fn focus(&mut self, node: Node<'_>, text: &str) -> Result<Option<Vec<Key>>, Halt> {
        let Address { frames, index } = Address::of(node);
        if !frames.is_empty() {
            self.aim(node, Purpose::Point).await?;
        }
        let reply = self
            .channel
            .call(&frames, &Call::Focus { index, text })
            .await;
        let state = match reply.map_err(Halt::before_input)? {
            Reply::Field { state } => state,
            other => return Err(obstacle(node.snapshot(), &frames, other).into()),
        };
        let names: &[&str] = match state {
            FieldState::Set => return Ok(None),
            FieldState::Malformed => {
                let cause = format!(
                    "{node} does not take that value: write dates as 2026-12-31, times as 23:59"
                );
                return Err(Error::new(ErrorKind::InvalidInput, cause).into());
            }
            FieldState::Filled if text.is_empty() => &["Backspace"],
            FieldState::Empty | FieldState::Filled => &[],
            FieldState::Editor => &[self.quirks.select_all, "Backspace"],
        };
        Ok(Some(
            names
                .iter()
                .map(|name| name.parse())
                .collect::<Result<_>>()?,
        ))
    }

    pub(super) async fn paste(&mut self, node: Node<'_>, text: &str) -> Result<(), Halt> {
        let Some(clearing) = self.focus(node, text).await? else {
            return Ok(());
        };
        if !clearing.is_empty() {
            self.keys(&clearing).await?;
        }
        self.tell(node, |index| Call::Paste { index, text }).await
    }

    /// Gives the frames whose script must be asked about the keys, if any must.
    pub(super) async fn keys_to_the_focus(
        &mut self,
        keys: &[Key],
    ) -> Result<Option<Vec<u32>>, Halt> {
        if self.channel.abilities().hears_navigation_in != Some(std::time::Duration::ZERO) {
            // So that a navigation which a key starts is noticed.
            self.channel
                .call(&[], &Call::Watch)
                .await
                .map_err(Halt::before_input)?;
        }
        self.keys(keys).await?;
        Ok(self.quirks.navigates_late.then(Vec::new))
    }

    pub(super) async fn text_to_the_focus(&mut self, text: &str) -> Result<Option<Vec<u32>>, Halt> {
        self.check_typeable(text, "the focus", true)?;
        self.keys_to_the_focus(&keys_for(text)).await
    }

    /// Says whether keys were sent.
    pub(super) async fn type_text(&mut self, node: Node<'_>, text: &str) -> Result<bool, Halt> {
        let text = text.replace("\r\n", "\n");
        self.check_typeable(&text, node, node.tag() != "input")?;
        let Some(clearing) = self.focus(node, &text).await? else {
            return Ok(false);
        };
        let keys = [clearing, keys_for(&text)].concat();
        if keys.is_empty() {
            return Ok(true);
        }
        if self.options.pointer == Pointer::Elements {
            self.on_element(node, "clear", json!({})).await?;
            self.on_element(node, "value", json!({"text": text}))
                .await?;
        } else {
            self.ask_ahead(
                node,
                keys.iter()
                    .map(|it| it.as_on_a_keyboard().modifiers.len() + 1)
                    .sum(),
            );
            self.keys(&keys).await?;
        }
        Ok(true)
    }

    async fn keys(&mut self, keys: &[Key]) -> Result<(), Halt> {
        if self.options.pointer != Pointer::Elements {
            let keys: Vec<Key> = keys.iter().map(Key::as_on_a_keyboard).collect();
            return Ok(self.channel.press(&keys).await?);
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
