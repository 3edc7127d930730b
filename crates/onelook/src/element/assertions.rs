//! Assertions on an element. Each retries until it holds or the deadline passes.

use std::time::Duration;

use onelook_config::internal::is_secret_field;
use tokio::time::Instant;

use super::Element;
use super::getters::read_live;
use crate::error::Detail;
use crate::expect::LiveProperties;
use crate::explain::format_duration;
use crate::find::{RetryReason, View, pick};
use crate::wait::{CheckKind, Wait, deadline_after};
use crate::{Error, ErrorKind, Expect, Platform, Result, Session};

fn check_kind<'a>(mut all: impl Iterator<Item = &'a Expect>) -> CheckKind {
    if all.any(Expect::is_absence) {
        CheckKind::Absence
    } else {
        CheckKind::Presence
    }
}

impl Element {
    /// Waits until `expect` holds. On the web, absence and whatever held before the last input too are judged once
    /// what that input set off has finished.
    pub async fn should(&self, expect: Expect) -> Result<()> {
        let (_, mut wait) = self
            .begin_wait(|label| format!("{label} to {expect}"))
            .await?;
        wait.set_intent(expect.intent());
        loop {
            let view = wait.look().await?;
            let verdict = self.judge(&expect, &view, &mut wait).await?;
            let kind = check_kind([&expect].into_iter());
            if wait
                .is_check_done(kind, &view, verdict, |earlier| self.holds(&expect, earlier))
                .await?
            {
                return Ok(());
            }
        }
    }

    /// Whether `expect` holds on an earlier screen. It records nothing, and asks the device nothing.
    fn holds(&self, expect: &Expect, view: &View) -> bool {
        self.query().is_ok_and(|query| {
            expect
                .judge(query, view, &LiveProperties::default())
                .is_ok()
        })
    }

    /// Judges `expect` on the current screen, and records what that shows: the step's target, an absence for the
    /// notes, and the values of a secret field for masking. The outer error ends the wait.
    async fn judge(
        &self,
        expect: &Expect,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<Result<(), RetryReason>> {
        let query = self.query()?;
        let mut live = LiveProperties::default();
        let reads_value = matches!(
            expect,
            Expect::Text(_) | Expect::ContainsText(_) | Expect::Value(_)
        );
        let focus = matches!(expect, Expect::Focused(_));
        if view.platform() == Platform::Ios
            && (reads_value || focus)
            && let Ok(node) = pick::one(query, view, expect.purpose())
        {
            live = read_live(node, view, focus, wait).await?;
        }
        let verdict = expect.judge(query, view, &live);
        let node = verdict
            .as_ref()
            .map_or_else(|reason| view.snapshot.node(reason.node()?), |node| *node);
        wait.mark_target(node);
        if verdict.is_ok() && node.is_some() {
            wait.note_found();
        }
        if let Some(notes) = wait
            .collector()
            .notes()
            .filter(|_| verdict.is_ok() && expect.is_absence())
            && let Ok(locator) = query.resolve(view).locator(&view.platforms)
        {
            notes.record_absence(&locator, &view.snapshot);
        }
        if let Expect::Text(expected) | Expect::ContainsText(expected) | Expect::Value(expected) =
            expect
            && (query.is_secret()
                || node.is_some_and(|node| {
                    node.is_password() || (node.is_editable() && is_secret_field(&self.label()))
                }))
        {
            let held = node.and_then(|node| node.value()).unwrap_or_default();
            [expected.as_str(), held]
                .iter()
                .for_each(|secret| self.session.target().secrets().add(secret));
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

    /// Watches for this long, and fails as soon as a match is visible.
    pub async fn should_not_appear(&self, period: Duration) -> Result<()> {
        if period.is_zero() {
            return Err(Error::invalid(
                "nothing appears in no time, so this check could not fail",
            ));
        }
        let element = self.with_timeout(period.saturating_add(self.session.timeout()));
        let (_, wait) = element
            .begin_wait(|label| format!("{label} not to appear for {}", format_duration(period)))
            .await?;
        let (mut wait, end) = (wait.without_cache(), deadline_after(period));
        loop {
            let is_over = Instant::now() >= end;
            let view = wait.look().await?;
            match self
                .judge(&Expect::Visible(false), &view, &mut wait)
                .await?
            {
                Ok(()) if is_over => return Ok(()),
                Ok(()) => wait.poll_again(),
                Err(seen) if seen.node().is_some() => return Err(wait.fail_now(seen)),
                Err(reason) => wait.retry_because(reason),
            }
        }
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

impl Session {
    /// Waits until all of these hold in one snapshot. A failure lists every one that does not.
    pub async fn should_show(&self, checks: &[(Element, Expect)]) -> Result<()> {
        let mut wait = self
            .wait(format!("the screen to pass {} checks", checks.len()))
            .await;
        wait.collector().count_queries(checks.len());
        loop {
            let view = wait.look().await?;
            let (mut first, mut failures) = (None, Vec::new());
            for (element, expect) in checks {
                match element.judge(expect, &view, &mut wait).await? {
                    Ok(()) => {}
                    Err(RetryReason::Fatal(error)) => return Err(error),
                    Err(reason) => {
                        first = first.or(reason.node());
                        let cause =
                            crate::explain::cause(&reason, Some(element.query()?), Some(&view));
                        failures.push(Detail::Line(format!(
                            "{} should {expect}, but {cause}",
                            element.label()
                        )));
                    }
                }
            }
            let verdict = match failures.len() {
                0 => Ok(()),
                count => Err(RetryReason::detailed(
                    ErrorKind::Assertion,
                    first,
                    format!("{count} failed"),
                    failures,
                )),
            };
            let kind = check_kind(checks.iter().map(|(_, expect)| expect));
            let all_held = |earlier: &View| {
                checks
                    .iter()
                    .all(|(element, expect)| element.holds(expect, earlier))
            };
            if wait.is_check_done(kind, &view, verdict, all_held).await? {
                return Ok(());
            }
        }
    }
}
