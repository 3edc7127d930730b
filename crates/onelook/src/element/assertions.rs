//! Assertions on an element. Each retries until it holds or the deadline passes.

use super::Element;
use super::questions::read_live;
use crate::driver::Secrets;
use crate::expect::Live;
use crate::miss::Miss;
use crate::query::View;
use crate::wait::Wait;
use crate::{Expect, Platform, Result, pick};

impl Element {
    /// Waits until `expect` holds.
    pub async fn should(&self, expect: Expect) -> Result<()> {
        let (_, mut wait) = self.begin(|label| format!("{label} to {expect}")).await?;
        loop {
            let view = wait.look().await?;
            let verdict = self.judge(&expect, &view, &mut wait).await?;
            if wait.accept(verdict).is_some() {
                return Ok(());
            }
        }
    }

    pub(crate) async fn judge(
        &self,
        expect: &Expect,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<Result<(), Miss>> {
        let query = self.query()?;
        let mut live = Live::default();
        let reads_value = matches!(expect, Expect::Text(_) | Expect::ContainsText(_) | Expect::Value(_));
        let focus = matches!(expect, Expect::Focused(_));
        if view.platforms[0] == Platform::Ios
            && (reads_value || focus)
            && let Ok(node) = pick::one(query, view, expect.purpose())
        {
            live = read_live(node, view, focus, wait).await?;
        }
        let verdict = expect.judge(query, view, &live);
        let node = verdict.as_ref().map_or_else(|miss| view.snapshot.node(miss.node()?), |node| *node);
        wait.link().mark(node);
        if verdict.is_ok() && node.is_some() {
            wait.link().note_recognised();
        }
        if let Expect::Text(expected) | Expect::ContainsText(expected) | Expect::Value(expected) = expect
            && (query.secret
                || node.is_some_and(|node| {
                    node.is_password() || (node.is_editable() && Secrets::is_secret_field(&self.label()))
                }))
        {
            let held = node.and_then(|node| node.value()).unwrap_or_default();
            [expected.as_str(), held].iter().for_each(|secret| self.session.target().secrets().add(secret));
        }
        Ok(verdict.map(drop))
    }

    /// Waits until a match is visible. Plain words also match inside longer text.
    pub async fn should_be_visible(&self) -> Result<()> {
        self.should(Expect::Visible(true)).await
    }

    /// Waits until no match is visible. A screen that cannot be read never counts as that.
    pub async fn should_not_be_visible(&self) -> Result<()> {
        self.should(Expect::Visible(false)).await
    }

    /// Waits until this many matches are visible.
    pub async fn should_have_count(&self, count: usize) -> Result<()> {
        self.should(Expect::Count(count)).await
    }

    /// Waits until its whole text is this, in the same case.
    pub async fn should_have_text(&self, text: &str) -> Result<()> {
        self.should(Expect::Text(text.into())).await
    }

    /// Waits until its text contains this.
    pub async fn should_contain_text(&self, text: &str) -> Result<()> {
        self.should(Expect::ContainsText(text.into())).await
    }

    /// Waits until it holds exactly this value.
    pub async fn should_have_value(&self, value: &str) -> Result<()> {
        self.should(Expect::Value(value.into())).await
    }
}
