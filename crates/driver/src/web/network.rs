//! Requests, the console and the clock.

use serde_json::{Value, json};

use super::{Page, script};
use crate::traffic::{Body, Filter, Rule, Since, Traffic};
use crate::{Command, Error, ErrorKind, Result};

impl Page {
    /// No screen is judged on which a rule may have been passed by.
    pub(super) fn check_rules_hold(&self, is_served: bool) -> Result<()> {
        let Some(mut journal) = self.channel.traffic().map(Traffic::journal) else {
            return Ok(());
        };
        if is_served && self.channel.abilities().misses_service_workers {
            journal.unheard = Some("a service worker");
        }
        match journal.deafness().filter(|_| !journal.rules.is_empty()) {
            Some(cause) => Err(Error::new(
                ErrorKind::Unsupported,
                format!("this scenario's rules cannot hold: {cause}"),
            )),
            None => Ok(()),
        }
    }

    fn traffic(&self, command: Command<'_>) -> Result<Traffic> {
        let why = self
            .refusal
            .as_ref()
            .map(|it| format!(": BiDi failed, since {it}"))
            .unwrap_or_default();
        let lack = || {
            Error::new(
                ErrorKind::Unsupported,
                format!(
                    "to {} is unsupported over plain WebDriver{why}",
                    command.describe()
                ),
            )
        };
        self.channel.traffic().cloned().ok_or_else(lack)
    }

    pub(super) async fn network_command(&mut self, command: Command<'_>) -> Result<Value> {
        let traffic = self.traffic(command)?;
        // Its reply comes after the events that were on their way, and never over a socket that has died.
        let windows = self.channel.windows().await;
        if matches!(command, Command::Recorded) {
            // What was heard before the browser died still counts.
            let heard = traffic
                .journal()
                .recorded
                .replace(Vec::new())
                .unwrap_or_default();
            return Ok(if heard.is_empty() && windows?.is_empty() {
                Value::Null
            } else {
                json!(heard)
            });
        }
        windows?;
        match command {
            Command::Record => {
                traffic.journal().recorded = Some(Vec::new());
                self.channel
                    .run_everywhere(script::recorder())
                    .await
                    .map(Value::from)
            }
            Command::Intercept(rule) => self.intercept(&traffic, rule).await.map(Value::from),
            Command::SetClock(time) => self.set_clock(time).await.map(Value::from),
            Command::RequestBody(filter) => Ok(self.request_body(&traffic, filter).await.into()),
            Command::Requests(filter) => Ok(json!(traffic.journal().sent(filter))),
            _ => Ok(json!(traffic.journal().errors())),
        }
    }

    async fn intercept(&mut self, traffic: &Traffic, rule: &Rule) -> Result<()> {
        traffic.journal().rules.push(rule.clone());
        self.check_rules_hold(false)
            .inspect_err(|_| traffic.journal().rules.clear())?;
        if traffic.journal().rules.len() > 1 {
            return Ok(());
        }
        self.channel
            .intercept()
            .await
            .inspect_err(|_| traffic.journal().rules.clear())
    }

    async fn request_body(&mut self, traffic: &Traffic, filter: &Filter) -> Option<String> {
        let body = traffic.journal().latest_body(filter);
        match body {
            Body::Text(text) => Some(text),
            Body::Held(holder, id) => self.channel.held_body(&holder, &id).await,
            Body::Lost => None,
        }
    }

    async fn set_clock(&mut self, time: i64) -> Result<()> {
        // The browser may be on a machine whose time is not ours.
        let real = self
            .channel
            .evaluate(
                "return Date.now() - (window.__onelookClock?.offsetMs ?? 0)",
                &[],
            )
            .await?;
        let offset = time - real.as_f64().unwrap_or_default() as i64;
        self.channel
            .run_everywhere(format!(
                "{}({offset})",
                script::function(script::CLOCK, "shiftClock")
            ))
            .await
    }

    /// The journal's time, to be noted as that of an input once the input has gone out.
    pub(super) fn moment(&self) -> u64 {
        self.channel.traffic().map_or(0, |it| it.journal().time)
    }

    pub(super) fn note_input_at(&self, moment: u64) {
        if let Some(traffic) = self.channel.traffic() {
            traffic.journal().last_input = moment;
        }
    }

    pub fn troubles(&self, since: Since) -> Vec<String> {
        self.channel
            .traffic()
            .map(|it| it.journal().troubles(since))
            .unwrap_or_default()
    }
}
