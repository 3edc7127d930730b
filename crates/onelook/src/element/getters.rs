//! Getters: an element's text, value, state and matches.

use onelook_driver::{Awaited, Command};
use onelook_source::internal::controls::{shown_text, shown_values};

use super::Element;
use crate::expect::LiveProperties;
use crate::find::pick::{self, PickPurpose};
use crate::find::{Intent, RetryReason, View, visible};
use crate::wait::Wait;
use crate::{Node, Platform, Rect, Result};

/// XCTest cuts values in a page source at 512 bytes, and may drop a broken character at the end.
const CUT_VALUE_BYTES: std::ops::RangeInclusive<usize> = 505..=515;

/// Asks the device for what an iOS page source cuts short or leaves out.
pub(super) async fn read_live(
    node: Node<'_>,
    view: &View,
    focus: bool,
    wait: &mut Wait<'_>,
) -> Result<LiveProperties> {
    let mut live = LiveProperties::default();
    if view.platform() == Platform::Ios && view.server_matches.is_none() {
        if node
            .value()
            .is_some_and(|value| CUT_VALUE_BYTES.contains(&value.len()))
        {
            live.value = wait
                .command(Command::FullValue(node))
                .await?
                .as_str()
                .map(str::to_owned);
        }
        if focus && node.attribute("focused").is_none() {
            live.focused = wait.command(Command::HasFocus(node)).await?.as_bool();
        }
    }
    Ok(live)
}

impl Element {
    /// Waits for one match, and gives what `read` takes from it. `focus` also asks an iOS device about the focus.
    pub(super) async fn read<T>(
        &self,
        purpose: PickPurpose,
        focus: bool,
        read: impl Fn(Node<'_>, LiveProperties) -> T,
    ) -> Result<T> {
        let (query, mut wait) = self.begin_wait(|label| format!("to read {label}")).await?;
        wait.set_intent(Intent::Check(purpose));
        loop {
            let view = wait.look().await?;
            if let Some(node) = wait.ok_or_retry(pick::one(query, &view, purpose)) {
                wait.mark_target(Some(node));
                return Ok(read(node, read_live(node, &view, focus, &mut wait).await?));
            }
        }
    }

    /// Answers from the screen as it is now, and waits only for a capture that works.
    async fn read_all<T>(&self, read: impl Fn(Vec<Node<'_>>) -> T) -> Result<T> {
        let (query, mut wait) = self
            .begin_wait(|label| format!("to look for {label}"))
            .await?;
        wait.until(|view| match query.matches(view) {
            // Nothing is visible in a place that is not there.
            Err(place @ RetryReason::Place(_)) if place.is_missing() => Ok(read(Vec::new())),
            found => Ok(read(visible(found?))),
        })
        .await
    }

    /// Waits for one match, and gives whatever `read` takes from its node.
    pub async fn inspect<T>(&self, read: impl Fn(Node<'_>) -> T) -> Result<T> {
        self.read(PickPurpose::Property, false, |node, _| read(node))
            .await
    }

    /// The text that it shows, with white space folded. For a field this is what it holds.
    pub async fn text(&self) -> Result<String> {
        self.read(PickPurpose::Text, false, |node, live| {
            live.value.unwrap_or_else(|| shown_text(node))
        })
        .await
    }

    /// Its text, once what the last input set off has finished.
    pub async fn settled_text(&self) -> Result<String> {
        let (query, mut wait) = self.begin_wait(|label| format!("to read {label}")).await?;
        loop {
            let view = wait.look().await?;
            if let Some(node) = wait.ok_or_retry(pick::one(query, &view, PickPurpose::Text))
                && !wait.should_wait_for(Awaited::Everything).await?
            {
                wait.mark_target(Some(node));
                let live = read_live(node, &view, false, &mut wait).await?;
                return Ok(live.value.unwrap_or_else(|| shown_text(node)));
            }
        }
    }

    /// What a field or another control holds.
    pub async fn value(&self) -> Result<Option<String>> {
        self.read(PickPurpose::Value, false, |node, live| {
            let own = live.value.or_else(|| node.value().map(Into::into));
            own.clone()
                .filter(|it| !it.is_empty())
                .or_else(|| shown_values(node).into_iter().next())
                .or(own)
        })
        .await
    }

    /// An attribute as the page source spells it.
    pub async fn attribute(&self, name: &str) -> Result<Option<String>> {
        self.inspect(|node| node.attribute(name).map(Into::into))
            .await
    }

    /// The tag on the web, `type` on iOS and `class` on Android.
    pub async fn type_name(&self) -> Result<String> {
        self.inspect(|node| node.type_name().into()).await
    }

    /// Where it is on the screen.
    pub async fn bounds(&self) -> Result<Option<Rect>> {
        self.inspect(|node| node.bounds()).await
    }

    /// Whether it is enabled.
    pub async fn is_enabled(&self) -> Result<bool> {
        self.inspect(|node| node.is_enabled()).await
    }

    /// Whether a checkbox, radio button or switch is checked.
    pub async fn is_checked(&self) -> Result<bool> {
        self.read(PickPurpose::Check, false, |node, _| {
            node.checked() == Some(true)
        })
        .await
    }

    /// Whether it has the keyboard focus.
    pub async fn is_focused(&self) -> Result<bool> {
        self.read(PickPurpose::Property, true, |node, live| {
            live.focused.unwrap_or_else(|| node.is_focused())
        })
        .await
    }

    /// Whether a match is visible now. It does not wait for one.
    pub async fn exists(&self) -> Result<bool> {
        Ok(self.count().await? > 0)
    }

    /// This element if a match is visible now. It does not wait for one.
    pub async fn optional(&self) -> Result<Option<Self>> {
        Ok(self.exists().await?.then(|| self.clone()))
    }

    /// How many matches are visible now.
    pub async fn count(&self) -> Result<usize> {
        self.read_all(|nodes| nodes.len()).await
    }

    /// One element for each match that is visible now.
    pub async fn all(&self) -> Result<Vec<Self>> {
        Ok((0..self.count().await?)
            .map(|index| self.at(index))
            .collect())
    }

    /// The texts of the matches that are visible now, all from one snapshot.
    pub async fn texts(&self) -> Result<Vec<String>> {
        self.read_all(|nodes| nodes.into_iter().map(shown_text).collect())
            .await
    }
}
