//! A scenario's rules and clock, and its checks of what the page has sent and logged.

use std::fmt;
use std::time::Instant;

use anyhow::{Context as _, Result, bail, ensure};
use onelook::ErrorKind;
use onelook::driver::Command;
use onelook::driver::poll::Pace;
use onelook::driver::traffic::{Effect, Errors, Filter, Rule, Sent};

use super::context::Context;

/// The requests that a step speaks of.
pub(super) struct Wanted {
    pub filter: Filter,
    pub method: Option<&'static str>,
    pub pattern: String,
}

impl fmt::Display for Wanted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let method = self.method.map(|it| format!("{it} ")).unwrap_or_default();
        write!(f, "{method}request to {:?}", self.pattern)
    }
}

/// What a scenario has asked for, which outlasts the reset that a sign-in makes.
#[derive(Default)]
pub(crate) struct Conditions {
    rules: Vec<(Wanted, Rule)>,
    /// The time that was set, in milliseconds, and when.
    clock: Option<(i64, Instant)>,
}

impl Conditions {
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let idle = self.rules.iter().filter(|(_, rule)| !rule.has_matched());
        idle.map(|(wanted, _)| {
            format!("a rule never matched: no {wanted} came after it, or a later rule took each")
        })
    }
}

fn milliseconds(time: &str) -> Result<i64> {
    let parsed: Result<jiff::Timestamp, _> = time.trim().parse();
    let hint = || {
        format!(
            "{time:?} is no time with a zone, such as \"2027-01-31T09:00:00Z\" or \"2027-01-31T09:00+01:00\""
        )
    };
    Ok(parsed.ok().with_context(hint)?.as_millisecond())
}

impl Context {
    pub(super) async fn add_rule(&mut self, wanted: Wanted, effect: Effect) -> Result<()> {
        let rule = Rule::new(wanted.filter.clone(), effect);
        self.session.obey(Command::Intercept(&rule)).await?;
        self.conditions.rules.push((wanted, rule));
        Ok(())
    }

    pub(super) async fn set_clock(&mut self, time: &str) -> Result<()> {
        let time = milliseconds(time)?;
        self.session.obey(Command::SetClock(time)).await?;
        self.conditions.clock = Some((time, Instant::now()));
        Ok(())
    }

    pub(super) async fn restore_conditions(&self) -> Result<()> {
        for (_, rule) in &self.conditions.rules {
            self.session.obey(Command::Intercept(rule)).await?;
        }
        if let Some((time, set)) = self.conditions.clock {
            self.session
                .obey(Command::SetClock(time + set.elapsed().as_millis() as i64))
                .await?;
        }
        Ok(())
    }

    /// A page that shows an alert does nothing more until that is answered.
    async fn settle(&self) -> Result<()> {
        match self.session.settle().await {
            Err(error) if error.kind() == ErrorKind::Dialog => Ok(()),
            settled => Ok(settled?),
        }
    }

    async fn sent(&self, wanted: &Wanted) -> Result<Sent> {
        Ok(serde_json::from_value(
            self.session.obey(Command::Requests(&wanted.filter)).await?,
        )?)
    }

    pub(super) async fn should_have_sent(&mut self, wanted: &Wanted) -> Result<()> {
        let (started, mut pace, limit) =
            (Instant::now(), Pace::default(), self.session.step_timeout());
        loop {
            let is_late = started.elapsed() > limit;
            let Sent {
                latest,
                others,
                gap,
                ..
            } = self.sent(wanted).await?;
            match latest {
                Some((_, true)) => break,
                // The last input may be about to send another, whose body is the one that is meant.
                Some((_, false)) => break self.settle().await?,
                None if !is_late => pace.tick().await,
                None => {
                    let among = gap
                        .map(|it| format!(" that is known: {it}"))
                        .unwrap_or_default();
                    let others: String =
                        others.iter().map(|it| format!("\n  sent: {it}")).collect();
                    bail!(
                        "expected a {wanted} to have been sent, but there is none{among}{others}\n  waited: {limit:?}"
                    )
                }
            }
        }
        let body = self
            .session
            .obey(Command::RequestBody(&wanted.filter))
            .await?;
        let body = body.as_str().map(str::to_owned);
        body.iter()
            .for_each(|it| self.session.target().secrets().add_from_body(it));
        self.results.request = Some(body);
        Ok(())
    }

    pub(super) async fn should_not_have_sent(&self, wanted: &Wanted) -> Result<()> {
        if self.sent(wanted).await?.latest.is_none() {
            self.settle().await?;
        }
        let Sent {
            latest, count, gap, ..
        } = self.sent(wanted).await?;
        if let Some((latest, _)) = latest {
            let count = if count == 1 {
                "1 was".into()
            } else {
                format!("{count} were")
            };
            bail!("expected no {wanted} to have been sent, but {count}\n  sent: {latest}");
        }
        gap.map_or(Ok(()), |cause| {
            bail!("cannot tell that no {wanted} was sent: {cause}")
        })
    }

    pub(super) async fn should_have_logged_nothing(&self) -> Result<()> {
        let errors = async || {
            anyhow::Ok(serde_json::from_value::<Errors>(
                self.session.obey(Command::ConsoleErrors).await?,
            )?)
        };
        if errors().await?.count == 0 {
            self.settle().await?;
        }
        let Errors { count, lines } = errors().await?;
        let verb = if count == 1 { "is" } else { "are" };
        ensure!(
            count == 0,
            "expected no console errors, but there {verb} {count}\n  {}",
            lines.join("\n  ")
        );
        Ok(())
    }
}
