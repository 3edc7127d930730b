//! Summarises failed requests and console errors in a few lines, with the likeliest cause of a failure first.

use onelook_config::internal::SecretsExt;
use onelook_source::internal::text::{shorten, tidy};

use super::log::{ConsoleEntry, MAX_LISTED, RequestBody, RequestEntry, ResourceKind, TrafficLog};
use crate::Secrets;

/// How many lines go under a failure, so that they do not bury its message.
const MAX_LINES: usize = 5;
const MAX_LINE_CHARS: usize = 240;
/// How many of the latest requests are searched for credentials that the page may have logged.
const MAX_SEARCHED: usize = 100;

/// How far back [`Driver::diagnostics`](crate::Driver::diagnostics) looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticsSince {
    /// To the last input or navigation. Requests that are still pending are listed too.
    LastInput,
    /// To the last call with this variant, so that each line is given once.
    LastCall,
}

/// The errors in an app's console, as [`Console::errors`](crate::Console::errors) gives them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ConsoleErrors {
    count: u64,
    lines: Vec<String>,
}

impl ConsoleErrors {
    /// `count` errors, of which `lines` shows a few. The lines are printed as they are, so they must hold no secrets.
    pub fn new(count: u64, lines: Vec<String>) -> Self {
        Self { count, lines }
    }

    /// How many errors there are.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// A few of them, one line each.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }
}

/// The order of the lines: the likeliest cause of a failure comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Severity {
    ServerOrNetworkError,
    Uncaught,
    Pending,
    ClientError,
    ConsoleError,
    Asset,
}

impl RequestEntry {
    /// Its line, if it has failed since the time `after` or is still pending. Browsers ask for a favicon by themselves,
    /// so a missing one is left out.
    fn diagnostic(&self, after: u64, since: DiagnosticsSince) -> Option<(Severity, String)> {
        let (severity, what) = match &self.failure {
            Some((time, _)) if *time <= after => return None,
            Some((_, Ok(status @ 500..))) => (
                Severity::ServerOrNetworkError,
                format!("got status {status}"),
            ),
            Some((_, Ok(status))) => (Severity::ClientError, format!("got status {status}")),
            Some((_, Err(cause))) => (Severity::ServerOrNetworkError, format!("failed ({cause})")),
            None if since == DiagnosticsSince::LastInput
                && self.started > after
                && self.is_open
                && !self.has_response =>
            {
                (Severity::Pending, "is still pending".into())
            }
            None => return None,
        };
        let severity = if self.kind == ResourceKind::Asset {
            Severity::Asset
        } else {
            severity
        };
        (!self.is_favicon()).then(|| {
            (
                severity,
                format!(
                    "request: {} {what}",
                    shorten(&self.summary(), MAX_LINE_CHARS)
                ),
            )
        })
    }
}

impl TrafficLog {
    /// The credentials that the page has sent. They stay out of the run's own secrets, which would grow without end.
    fn credentials(&self) -> Secrets {
        let secrets = Secrets::default();
        for entry in self.requests.iter().rev().take(MAX_SEARCHED) {
            secrets.add_from_url(entry.url.as_str());
            secrets.add_from_header("authorization", &entry.authorization);
            if let RequestBody::Text(body) = &entry.body
                && body.len() < 1 << 16
            {
                secrets.add_from_body(body);
            }
        }
        secrets
    }

    /// A line for each error, with the credentials in it masked.
    fn console_lines<'a>(&self, errors: impl Iterator<Item = &'a ConsoleEntry>) -> Vec<String> {
        let credentials = std::cell::LazyCell::new(|| self.credentials());
        let line = |error: &ConsoleEntry| {
            credentials.add_from_body(&error.text);
            credentials.add_from_variable("", &error.text);
            format!(
                "console: {}",
                shorten(&tidy(&credentials.mask(&error.text)), MAX_LINE_CHARS)
            )
        };
        errors.map(line).collect()
    }

    pub fn errors(&self) -> ConsoleErrors {
        let mut lines = self.console_lines(self.errors.iter());
        lines.dedup();
        lines.truncate(MAX_LISTED);
        ConsoleErrors::new(self.error_count, lines)
    }

    /// The lines for [`Driver::diagnostics`](crate::Driver::diagnostics). Equal lines are counted and not repeated.
    pub fn diagnostics(&mut self, since: DiagnosticsSince) -> Vec<String> {
        let after = match since {
            DiagnosticsSince::LastInput => self.last_input,
            DiagnosticsSince::LastCall => std::mem::replace(&mut self.last_diagnosed, self.time),
        };
        let errors = || self.errors.iter().filter(|it| it.time > after);
        let severities = errors().map(|it| {
            if it.is_uncaught {
                Severity::Uncaught
            } else {
                Severity::ConsoleError
            }
        });
        let mut all: Vec<_> = self
            .requests
            .iter()
            .filter_map(|it| it.diagnostic(after, since))
            .collect();
        all.extend(severities.zip(self.console_lines(errors())));
        all.sort_by_key(|(severity, _)| *severity);
        let (mut lines, mut more) = (Vec::<(String, usize)>::new(), 0);
        for (_, line) in all {
            match lines.iter().position(|(known, _)| *known == line) {
                Some(place) => lines[place].1 += 1,
                None if lines.len() < MAX_LINES => lines.push((line, 1)),
                None => more += 1,
            }
        }
        let counted = lines.into_iter().map(|(line, count)| {
            if count > 1 {
                format!("{line} (×{count})")
            } else {
                line
            }
        });
        counted
            .chain((more > 0).then(|| format!("and {more} more from the network and the console")))
            .collect()
    }
}
