//! What has gone wrong behind the screen, in a few lines, with the likeliest cause of a failure first.

use onelook_source::text::{shorten, tidy};

use super::journal::{Body, Exchange, Journal, Logged, Purpose};
use crate::Secrets;

const MOST_LINES: usize = 5;
const LONGEST_LINE: usize = 240;
/// How many of the latest requests are searched for credentials that the page may have logged.
const MOST_SEARCHED: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Since {
    /// With the requests that are still pending.
    LastInput,
    /// The last time that this was asked.
    LastTold,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Broken,
    Uncaught,
    Pending,
    Refused,
    Logged,
    Ornament,
}

impl Exchange {
    pub(super) fn is_an_icon(&self) -> bool {
        self.url.path() == "/favicon.ico"
    }

    fn trouble(&self, after: u64, since: Since) -> Option<(Rank, String)> {
        let (rank, what) = match &self.fault {
            Some((time, _)) if *time <= after => return None,
            Some((_, Ok(status @ 500..))) => (Rank::Broken, format!("got status {status}")),
            Some((_, Ok(status))) => (Rank::Refused, format!("got status {status}")),
            Some((_, Err(cause))) => (Rank::Broken, format!("failed ({cause})")),
            None if since == Since::LastInput
                && self.began > after
                && self.is_open
                && !self.is_answered =>
            {
                (Rank::Pending, "is still pending".into())
            }
            None => return None,
        };
        let rank = if self.purpose == Purpose::Ornament {
            Rank::Ornament
        } else {
            rank
        };
        (!self.is_an_icon()).then(|| {
            (
                rank,
                format!("request: {} {what}", shorten(&self.shown(), LONGEST_LINE)),
            )
        })
    }
}

impl Journal {
    /// The credentials that the page has sent. They stay out of the run's own secrets, which would grow without end.
    fn credentials(&self) -> Secrets {
        let secrets = Secrets::default();
        for exchange in self.exchanges.iter().rev().take(MOST_SEARCHED) {
            secrets.add_from_url(exchange.url.as_str());
            secrets.add_from_header("authorization", &exchange.authorization);
            if let Body::Text(body) = &exchange.body
                && body.len() < 1 << 16
            {
                secrets.add_from_body(body);
            }
        }
        secrets
    }

    pub(super) fn told<'a>(&self, errors: impl Iterator<Item = &'a Logged>) -> Vec<String> {
        let credentials = std::cell::LazyCell::new(|| self.credentials());
        let line = |error: &Logged| {
            credentials.add_from_body(&error.text);
            credentials.add_if_named_so("", &error.text);
            format!(
                "console: {}",
                shorten(&tidy(&credentials.mask(&error.text)), LONGEST_LINE)
            )
        };
        errors.map(line).collect()
    }

    pub fn troubles(&mut self, since: Since) -> Vec<String> {
        let after = match since {
            Since::LastInput => self.last_input,
            Since::LastTold => std::mem::replace(&mut self.last_told, self.time),
        };
        let errors = || self.errors.iter().filter(|it| it.time > after);
        let ranks = errors().map(|it| {
            if it.is_uncaught {
                Rank::Uncaught
            } else {
                Rank::Logged
            }
        });
        let mut all: Vec<_> = self
            .exchanges
            .iter()
            .filter_map(|it| it.trouble(after, since))
            .collect();
        all.extend(ranks.zip(self.told(errors())));
        all.sort_by_key(|(rank, _)| *rank);
        let (mut lines, mut more) = (Vec::<(String, usize)>::new(), 0);
        for (_, line) in all {
            match lines.iter().position(|(known, _)| *known == line) {
                Some(place) => lines[place].1 += 1,
                None if lines.len() < MOST_LINES => lines.push((line, 1)),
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
