//! Types into a web page. A field gets the focus by script, and its text by real key events.

use onelook_source::Node;
use serde_json::json;

use super::pointer::obstacle;
use super::{Page, PointerMode};
use crate::input::InputError;
use crate::key::{Stroke, check_typeable};
use crate::web::protocol::{AimMode, Call, FieldState, NodePath, Reply};
use crate::webdriver::element_path;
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
        let inserts_text = self.channel.features().inserts_text;
        check_typeable(text, field, |character| match character {
            '\n' => takes_lines,
            _ => inserts_text && (character == '\t' || !character.is_control()),
        })
    }

    /// Focuses a field, and gives the keys that clear it. Gives `None` if it needs no keys, as with a date input.
    async fn focus(&mut self, node: Node<'_>, text: &str) -> Result<Option<Vec<Key>>, InputError> {
        let NodePath { frames, index } = NodePath::of(node);
        if !frames.is_empty() {
            self.aim(node, AimMode::Point).await?;
        }
        let reply = self
            .channel
            .call(&frames, &Call::Focus { index, text })
            .await;
        let state = match reply.map_err(InputError::before_input)? {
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

    pub(super) async fn paste(&mut self, node: Node<'_>, text: &str) -> Result<(), InputError> {
        let Some(clearing) = self.focus(node, text).await? else {
            return Ok(());
        };
        if !clearing.is_empty() {
            self.keys(&clearing).await?;
        }
        self.call_on_node(node, |index| Call::Paste { index, text })
            .await
    }

    /// Presses keys in whatever has the focus. Gives the path of the frame that must be asked for a verdict, if any.
    pub(super) async fn press_keys(
        &mut self,
        keys: &[Key],
    ) -> Result<Option<Vec<u32>>, InputError> {
        if self.channel.features().navigation_event_delay != Some(std::time::Duration::ZERO) {
            // The channel does not report navigations at once, so the agent must watch for one that a key starts.
            self.channel
                .call(&[], &Call::Watch)
                .await
                .map_err(InputError::before_input)?;
        }
        self.keys(keys).await?;
        Ok(self.quirks.navigates_late.then(Vec::new))
    }

    pub(super) async fn type_into_focused(
        &mut self,
        text: &str,
    ) -> Result<Option<Vec<u32>>, InputError> {
        self.check_typeable(text, "the focus", true)?;
        self.press_keys(&keys_for(text)).await
    }

    /// Replaces a field's text, and says whether that took guarded keys.
    pub(super) async fn type_text(
        &mut self,
        node: Node<'_>,
        text: &str,
    ) -> Result<bool, InputError> {
        let text = text.replace("\r\n", "\n");
        self.check_typeable(&text, node, node.tag() != "input")?;
        let Some(clearing) = self.focus(node, &text).await? else {
            return Ok(false);
        };
        let keys = [clearing, keys_for(&text)].concat();
        if keys.is_empty() {
            return Ok(true);
        }
        if self.options.pointer == PointerMode::Elements {
            self.on_element(node, "clear", json!({})).await?;
            self.on_element(node, "value", json!({"text": text}))
                .await?;
        } else {
            self.request_early_verdict(
                node,
                keys.iter()
                    .map(|it| it.as_on_a_keyboard().modifiers.len() + 1)
                    .sum(),
            );
            self.keys(&keys).await?;
        }
        Ok(true)
    }

    async fn keys(&mut self, keys: &[Key]) -> Result<(), InputError> {
        if self.options.pointer != PointerMode::Elements {
            let keys: Vec<Key> = keys.iter().map(Key::as_on_a_keyboard).collect();
            return Ok(self.channel.press(&keys).await?);
        }
        let session = &self.channel.webdriver().await?.session;
        let focused =
            element_path(&session.get("element/active").await?).ok_or(Obstacle::Unfocusable)?;
        let strokes = keys
            .iter()
            .flat_map(|key| key.modifiers.iter().chain([&key.stroke]));
        let text: String = strokes.map(|stroke| stroke.webdriver).collect();
        Ok(session
            .post(&format!("{focused}/value"), json!({"text": text}))
            .await
            .map(drop)?)
    }
}
