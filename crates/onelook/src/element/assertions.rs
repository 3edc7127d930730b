//! Assertions on an element. Each retries until it holds or the deadline passes.

use std::time::Duration;

use tokio::time::Instant;

use super::Element;
use super::questions::read_live;
use crate::driver::Secrets;
use crate::expect::Live;
use crate::explain::duration;
use crate::find::{Miss, View, pick};
use crate::wait::{Claim, Wait, deadline_after};
use crate::{Error, ErrorKind, Expect, Platform, Result, Session};

fn claim_of<'a>(mut all: impl Iterator<Item = &'a Expect>) -> Claim {
    if all.any(Expect::is_absence) {
        Claim::Absence
    } else {
        Claim::Presence
    }
}

impl Element {
    /// Waits until `expect` holds. On the web, absence and whatever held before the last input too are judged once
    /// what that input set off has finished.
    pub async fn should(&self, expect: Expect) -> Result<()> {
        let (_, mut wait) = self.begin(|label| format!("{label} to {expect}")).await?;
        loop {
            let view = wait.look().await?;
            let verdict = self.judge(&expect, &view, &mut wait).await?;
            let claim = claim_of([&expect].into_iter());
            if wait
                .concludes(claim, &view, verdict, |earlier| {
                    self.holds(&expect, earlier)
                })
                .await?
            {
                return Ok(());
            }
        }
    }

    fn holds(&self, expect: &Expect, view: &View) -> bool {
        self.query()
            .is_ok_and(|query| expect.judge(query, view, &Live::default()).is_ok())
    }

    pub(crate) async fn judge(
        &self,
        expect: &Expect,
        view: &View,
        wait: &mut Wait<'_>,
    ) -> Result<Result<(), Miss>> {
        let query = self.query()?;
        let mut live = Live::default();
        let reads_value = matches!(
            expect,
            Expect::Text(_) | Expect::ContainsText(_) | Expect::Value(_)
        );
        let focus = matches!(expect, Expect::Focused(_));
        if view.platforms[0] == Platform::Ios
            && (reads_value || focus)
            && let Ok(node) = pick::one(query, view, expect.purpose())
        {
            live = read_live(node, view, focus, wait).await?;
        }
        let verdict = expect.judge(query, view, &live);
        let node = verdict
            .as_ref()
            .map_or_else(|miss| view.snapshot.node(miss.node()?), |node| *node);
        wait.link().mark(node);
        if verdict.is_ok() && node.is_some() {
            wait.link().note_recognised();
        }
        if let Some(notes) = wait
            .link()
            .notes
            .as_mut()
            .filter(|_| verdict.is_ok() && expect.is_absence())
            && let Ok(locator) = query.on(view).locator(&view.platforms)
        {
            notes.note_absence(&locator, &view.snapshot);
        }
        if let Expect::Text(expected) | Expect::ContainsText(expected) | Expect::Value(expected) =
            expect
            && (query.is_secret()
                || node.is_some_and(|node| {
                    node.is_password()
                        || (node.is_editable() && Secrets::is_secret_field(&self.label()))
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
        let patient = self.with_timeout(period.saturating_add(self.session.timeout()));
        let (_, wait) = patient
            .begin(|label| format!("{label} not to appear for {}", duration(period)))
            .await?;
        let (mut wait, end) = (wait.fresh(), deadline_after(period));
        loop {
            let is_over = Instant::now() >= end;
            let view = wait.look().await?;
            match self
                .judge(&Expect::Visible(false), &view, &mut wait)
                .await?
            {
                Ok(()) if is_over => return Ok(()),
                Ok(()) => wait.look_again(),
                Err(seen) if seen.node().is_some() => return Err(wait.fail_now(seen)),
                Err(miss) => wait.miss(miss),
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
        wait.link().queries += checks.len() as u64;
        loop {
            let view = wait.look().await?;
            let (mut first, mut failures) = (None, Vec::new());
            for (element, expect) in checks {
                match element.judge(expect, &view, &mut wait).await? {
                    Ok(()) => {}
                    Err(Miss::Fatal(error)) => return Err(error),
                    Err(miss) => {
                        first = first.or(miss.node());
                        let cause =
                            crate::explain::cause(&miss, Some(element.query()?), Some(&view));
                        failures.push(format!("{} should {expect}, but {cause}", element.label()));
                    }
                }
            }
            let verdict = match failures.len() {
                0 => Ok(()),
                count => Err(Miss::Unmet(
                    ErrorKind::Assertion,
                    first,
                    format!("{count} failed"),
                    failures,
                )),
            };
            let claim = claim_of(checks.iter().map(|(_, expect)| expect));
            let all_held = |earlier: &View| {
                checks
                    .iter()
                    .all(|(element, expect)| element.holds(expect, earlier))
            };
            if wait.concludes(claim, &view, verdict, all_held).await? {
                return Ok(());
            }
        }
    }
}
