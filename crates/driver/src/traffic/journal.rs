//! What one scenario's pages have sent and logged, within a fixed amount of memory.

use std::collections::{HashMap, VecDeque};

use serde::{Deserialize, Serialize};
use url::Url;

use super::{Decision, Filter, Rule, rule};

/// For the requests, and again for their bodies. The oldest are dropped first.
const MOST_BYTES: usize = 16 << 20;
/// What a request takes beyond its texts.
const OVERHEAD: usize = 400;
const MOST_ERRORS: usize = 200;
const LONGEST_ERROR: usize = 4000;
const MOST_LISTED: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Data,
    Script,
    /// A picture, a font or the like, which is seldom why a step fails.
    Ornament,
}

#[derive(Clone)]
pub(crate) enum Body {
    Text(String),
    /// The browser has it, under these names.
    Held(String, String),
    Lost,
}

pub(crate) struct Started<'a> {
    pub method: &'a str,
    pub address: &'a str,
    pub purpose: Purpose,
    pub body: Body,
    pub authorization: Option<String>,
}

pub(super) struct Exchange {
    id: String,
    pub method: String,
    pub url: Url,
    pub purpose: Purpose,
    pub body: Body,
    pub authorization: String,
    pub began: u64,
    pub is_answered: bool,
    pub is_open: bool,
    /// When it went wrong, with its status or else the browser's reason.
    pub fault: Option<(u64, Result<u16, String>)>,
}

pub(super) struct Logged {
    pub time: u64,
    pub text: String,
    pub is_uncaught: bool,
}

/// The requests that a filter matches.
#[derive(Default, Serialize, Deserialize)]
pub struct Sent {
    pub count: usize,
    /// The latest one: its method and address, and whether it came after the last input.
    pub latest: Option<(String, bool)>,
    /// The latest that it does not match.
    pub others: Vec<String>,
    /// Why some may be missing, so that none can be said not to have been sent.
    pub gap: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Errors {
    pub count: u64,
    pub lines: Vec<String>,
}

/// Its time is a count of what it has heard.
#[derive(Default)]
pub(crate) struct Journal {
    pub rules: Vec<Rule>,
    /// While a person is being recorded: what the pages have told of that, each with its window.
    pub recorded: Option<Vec<(String, String)>>,
    /// What the scenario has had whose requests the channel may not hear or hold, such as "a service worker".
    pub unheard: Option<&'static str>,
    pub(super) exchanges: VecDeque<Exchange>,
    pub(super) errors: VecDeque<Logged>,
    pub time: u64,
    pub last_input: u64,
    pub(super) last_told: u64,
    error_count: u64,
    /// The latest place of each id, counted from the first request that was ever kept.
    places: HashMap<String, usize>,
    dropped: usize,
    bytes: usize,
    body_bytes: usize,
    /// The place before which no body is kept.
    first_body: usize,
}

impl Body {
    fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            _ => 0,
        }
    }
}

impl Exchange {
    fn size(&self) -> usize {
        OVERHEAD + self.url.as_str().len() + self.authorization.len()
    }

    /// Without its credentials and query, which may hold secrets.
    pub fn shown(&self) -> String {
        format!(
            "{} {}{}",
            self.method,
            self.url.origin().ascii_serialization(),
            self.url.path()
        )
    }
}

impl Journal {
    pub fn log_debug(&mut self, window: &str, line: &serde_json::Value) {
        let told = line
            .as_str()
            .and_then(|it| it.strip_prefix(super::RECORDER_MARK));
        if let Some((recorded, told)) = self.recorded.as_mut().zip(told) {
            recorded.push((window.into(), told.into()));
        }
    }

    fn tick(&mut self) -> u64 {
        self.time += 1;
        self.time
    }

    pub fn decide(
        &self,
        method: &str,
        address: &str,
        header: impl Fn(&str) -> Option<String>,
    ) -> Decision {
        rule::decide(&self.rules, method, address, header)
    }

    /// A redirect starts anew under the same id.
    pub fn start(&mut self, id: &str, request: Started<'_>) {
        self.finish(id, None);
        let Some(url) = Url::parse(request.address)
            .ok()
            .filter(|it| it.scheme().starts_with("http"))
        else {
            return;
        };
        let exchange = Exchange {
            id: id.into(),
            method: request.method.into(),
            url,
            purpose: request.purpose,
            body: request.body,
            authorization: request.authorization.unwrap_or_default(),
            began: self.tick(),
            is_answered: false,
            is_open: true,
            fault: None,
        };
        self.bytes += exchange.size();
        self.body_bytes += exchange.body.size();
        self.places
            .insert(id.into(), self.dropped + self.exchanges.len());
        self.exchanges.push_back(exchange);
        self.trim();
    }

    fn trim(&mut self) {
        while self.bytes > MOST_BYTES
            && let Some(oldest) = self.exchanges.pop_front()
        {
            self.bytes -= oldest.size();
            self.body_bytes -= oldest.body.size();
            if self.places.get(&oldest.id) == Some(&self.dropped) {
                self.places.remove(&oldest.id);
            }
            self.dropped += 1;
        }
        self.first_body = self.first_body.max(self.dropped);
        while self.body_bytes > MOST_BYTES
            && let Some(oldest) = self.exchanges.get_mut(self.first_body - self.dropped)
        {
            self.body_bytes -= std::mem::replace(&mut oldest.body, Body::Lost).size();
            self.first_body += 1;
        }
    }

    pub fn knows(&self, id: &str) -> bool {
        self.places.contains_key(id)
    }

    fn unfinished(&mut self, id: &str) -> Option<&mut Exchange> {
        self.exchanges
            .get_mut(self.places.get(id)? - self.dropped)
            .filter(|it| it.is_open)
    }

    pub fn answer(&mut self, id: &str, status: u16) {
        let time = self.tick();
        if let Some(exchange) = self.unfinished(id).filter(|it| !it.is_answered) {
            exchange.is_answered = true;
            exchange.fault = (status >= 400).then_some((time, Ok(status)));
        }
    }

    pub fn finish(&mut self, id: &str, failure: Option<&str>) {
        let time = self.tick();
        if let Some(exchange) = self.unfinished(id) {
            exchange.is_open = false;
            // The page has called it off itself, or has been left.
            let failure = failure.filter(|it| !it.contains("ABORTED") && !it.contains("CANCEL"));
            exchange.fault = exchange
                .fault
                .take()
                .or(failure.map(|it| (time, Err(it.into()))));
        }
    }

    pub fn log_error(&mut self, text: &str, is_uncaught: bool) {
        // The mark lets a secret that is cut in two be masked.
        let (time, text) = (
            self.tick(),
            onelook_source::text::shorten(text, LONGEST_ERROR),
        );
        if self.errors.len() == MOST_ERRORS {
            self.errors.pop_front();
        }
        self.errors.push_back(Logged {
            time,
            text,
            is_uncaught,
        });
        self.error_count += 1;
    }

    pub fn loading_scripts(&self) -> Vec<String> {
        let open = self.exchanges.iter().filter(|it| it.is_open);
        open.filter(|it| it.purpose == Purpose::Script)
            .map(|it| it.url[..url::Position::AfterPath].to_owned())
            .collect()
    }

    fn matching<'a>(&'a self, filter: &'a Filter) -> impl DoubleEndedIterator<Item = &'a Exchange> {
        self.exchanges
            .iter()
            .filter(|it| filter.matches(&it.method, &it.url))
    }

    pub fn sent(&self, filter: &Filter) -> Sent {
        let mut others = Vec::new();
        let data = self
            .exchanges
            .iter()
            .rev()
            .filter(|it| it.purpose == Purpose::Data && !it.is_an_icon());
        for shown in data.take(200).map(Exchange::shown) {
            if others.len() < MOST_LISTED && !others.contains(&shown) {
                others.push(shown);
            }
        }
        Sent {
            count: self.matching(filter).count(),
            latest: self
                .matching(filter)
                .next_back()
                .map(|it| (it.shown(), it.began > self.last_input)),
            others,
            gap: self
                .deafness()
                .or((self.dropped > 0)
                    .then(|| "there were too many requests to keep them all".into())),
        }
    }

    pub fn deafness(&self) -> Option<String> {
        self.unheard.map(|it| {
            format!("the page has {it}, whose requests are unsupported over this browser's BiDi")
        })
    }

    pub fn latest_body(&self, filter: &Filter) -> Body {
        self.matching(filter)
            .next_back()
            .map_or(Body::Lost, |it| it.body.clone())
    }

    pub fn errors(&self) -> Errors {
        let mut lines = self.told(self.errors.iter());
        lines.dedup();
        lines.truncate(MOST_LISTED);
        Errors {
            count: self.error_count,
            lines,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn send(journal: &mut Journal, number: usize, body: String) {
        let address = format!("http://a.test/{number}");
        let request = Started {
            method: "POST",
            address: &address,
            purpose: Purpose::Data,
            body: Body::Text(body),
            authorization: None,
        };
        journal.start(&number.to_string(), request);
    }

    #[test]
    fn what_does_not_fit_is_dropped_and_known_to_be() {
        let (mut journal, first) = (Journal::default(), Filter::new(None, "/0").unwrap());
        (0..20).for_each(|number| send(&mut journal, number, "x".repeat(1 << 20)));
        assert!(matches!(journal.latest_body(&first), Body::Lost));
        assert_eq!(
            journal
                .latest_body(&Filter::new(None, "/19").unwrap())
                .size(),
            1 << 20
        );
        assert_eq!(
            (
                journal.sent(&first).count,
                journal.sent(&first).gap.is_some()
            ),
            (1, false)
        );

        (20..50_000).for_each(|number| send(&mut journal, number, String::new()));
        (0..1000).for_each(|_| journal.log_error(&"é".repeat(9000), false));
        assert_eq!(
            (
                journal.sent(&first).count,
                journal.sent(&first).gap.is_some()
            ),
            (0, true)
        );
        assert!(journal.bytes <= MOST_BYTES && journal.places.len() == journal.exchanges.len());
        assert_eq!(
            (journal.errors().count, journal.errors.len()),
            (1000, MOST_ERRORS)
        );
    }
}
