//! Keeps what one scenario's pages have sent and logged, within a fixed amount of memory.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use onelook_source::internal::text::shorten;
use url::Url;

use super::filter::RequestFilter;
use super::route::{self, Route, RouteDecision};

/// What the recorder's lines in the console start with.
pub(crate) const RECORDER_PREFIX: &str = "onelook recorder: ";

/// The memory for the requests, and as much again for their bodies. The oldest are dropped first.
const MAX_BYTES: usize = 16 << 20;
/// An estimate of what a request takes beyond its URL and `Authorization` header.
const ENTRY_OVERHEAD_BYTES: usize = 400;
/// How many of the latest console errors are kept. All are counted.
const MAX_ERRORS: usize = 200;
const MAX_ERROR_CHARS: usize = 4000;
/// How many requests or errors a message lists.
pub(super) const MAX_LISTED: usize = 5;
/// How many of the latest requests are scanned for those to list.
const MAX_SCANNED: usize = 200;

/// What a request is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ResourceKind {
    /// Anything that is neither a script nor an asset, such as a document or a `fetch`.
    Data,
    Script,
    /// An image, a font or the like, which is seldom why a step fails.
    Asset,
}

#[derive(Clone)]
pub(crate) enum RequestBody {
    Text(String),
    /// The browser keeps it. The two ids are what the channel needs to fetch it.
    InBrowser(String, String),
    /// The browser did not give it, or it was dropped to save memory.
    Unavailable,
}

/// A request, as a channel sees it start.
pub(crate) struct NewRequest<'a> {
    pub method: &'a str,
    pub url: &'a str,
    pub kind: ResourceKind,
    pub body: RequestBody,
    pub authorization: Option<String>,
}

/// A request in the log. Its times are those of [`TrafficLog::time`].
pub(super) struct RequestEntry {
    id: String,
    pub method: String,
    pub url: Url,
    pub kind: ResourceKind,
    pub body: RequestBody,
    pub authorization: String,
    pub started: u64,
    pub has_response: bool,
    pub is_open: bool,
    /// When it failed, with its status of 400 or more, or else the browser's network error.
    pub failure: Option<(u64, Result<u16, String>)>,
}

pub(super) struct ConsoleEntry {
    pub time: u64,
    pub text: String,
    pub is_uncaught: bool,
}

/// The requests that a filter matches.
#[derive(Clone, Debug, Default)]
pub struct MatchedRequests {
    /// How many there are.
    pub count: usize,
    /// The latest of them.
    pub latest: Option<LatestRequest>,
    /// The methods and URLs of the latest few requests for data, to list when none matches.
    pub others: Vec<String>,
    /// Why some requests may be missing from the log. No check can then say that one was not sent.
    pub incomplete_because: Option<String>,
}

/// The latest request that a filter matches.
#[derive(Clone, Debug)]
pub struct LatestRequest {
    /// Its method and URL, without the credentials and the query.
    pub summary: String,
    /// Whether it started after the last input or navigation.
    pub is_after_last_input: bool,
}

/// One message from the recorder's script.
#[derive(Clone, Debug)]
pub struct RecordedEvent {
    /// The handle of the window that it came from.
    pub window: String,
    /// The script's line, which only the recorder reads.
    pub message: String,
}

/// A shared [`TrafficLog`], which the task that reads a socket writes while steps read it.
#[derive(Clone, Default)]
pub(crate) struct Traffic(Arc<Mutex<TrafficLog>>);

impl Traffic {
    pub fn log(&self) -> MutexGuard<'_, TrafficLog> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One scenario's routes, requests and console errors.
#[derive(Default)]
pub(crate) struct TrafficLog {
    pub routes: Vec<Route>,
    /// The recorder's events that have not been taken yet. It is `None` unless a recording is under way.
    pub recorded: Option<Vec<RecordedEvent>>,
    /// Something in the scenario whose requests the channel can neither see nor route, such as "a service worker".
    pub blind_spot: Option<&'static str>,
    pub(super) requests: VecDeque<RequestEntry>,
    pub(super) errors: VecDeque<ConsoleEntry>,
    /// A logical clock, which counts the events so far.
    pub time: u64,
    /// The `time` of the last input or navigation.
    pub last_input: u64,
    /// The `time` up to which diagnostics have been taken.
    pub(super) last_diagnosed: u64,
    pub(super) error_count: u64,
    /// The position of the latest request with each id, counting the dropped ones too.
    positions: HashMap<String, usize>,
    dropped: usize,
    bytes: usize,
    body_bytes: usize,
    /// The position before which all bodies have been dropped.
    first_body: usize,
}

impl RequestBody {
    fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            _ => 0,
        }
    }
}

impl RequestEntry {
    fn size(&self) -> usize {
        ENTRY_OVERHEAD_BYTES + self.url.as_str().len() + self.authorization.len()
    }

    pub fn is_favicon(&self) -> bool {
        self.url.path() == "/favicon.ico"
    }

    /// The method and URL, without the credentials and the query, which may hold secrets.
    pub fn summary(&self) -> String {
        format!(
            "{} {}{}",
            self.method,
            self.url.origin().ascii_serialization(),
            self.url.path()
        )
    }
}

impl TrafficLog {
    /// Takes a debug line of the console, and keeps it if it is the recorder's.
    pub fn log_debug(&mut self, window: &str, line: &serde_json::Value) {
        let message = line
            .as_str()
            .and_then(|it| it.strip_prefix(RECORDER_PREFIX));
        if let Some((recorded, message)) = self.recorded.as_mut().zip(message) {
            recorded.push(RecordedEvent {
                window: window.into(),
                message: message.into(),
            });
        }
    }

    fn tick(&mut self) -> u64 {
        self.time += 1;
        self.time
    }

    /// What the routes do with a paused request.
    pub fn decide(
        &self,
        method: &str,
        url: &str,
        header: impl Fn(&str) -> Option<String>,
    ) -> RouteDecision {
        route::decide(&self.routes, method, url, header)
    }

    /// Notes the start of an HTTP request. A redirect starts a new one under the same id, and so finishes the first.
    pub fn start(&mut self, id: &str, request: NewRequest<'_>) {
        self.finish(id, None);
        let Some(url) = Url::parse(request.url)
            .ok()
            .filter(|it| it.scheme().starts_with("http"))
        else {
            return;
        };
        let entry = RequestEntry {
            id: id.into(),
            method: request.method.into(),
            url,
            kind: request.kind,
            body: request.body,
            authorization: request.authorization.unwrap_or_default(),
            started: self.tick(),
            has_response: false,
            is_open: true,
            failure: None,
        };
        self.bytes += entry.size();
        self.body_bytes += entry.body.size();
        self.positions
            .insert(id.into(), self.dropped + self.requests.len());
        self.requests.push_back(entry);
        self.trim();
    }

    /// Drops the oldest requests and bodies until they fit in [`MAX_BYTES`].
    fn trim(&mut self) {
        while self.bytes > MAX_BYTES
            && let Some(oldest) = self.requests.pop_front()
        {
            self.bytes -= oldest.size();
            self.body_bytes -= oldest.body.size();
            if self.positions.get(&oldest.id) == Some(&self.dropped) {
                self.positions.remove(&oldest.id);
            }
            self.dropped += 1;
        }
        self.first_body = self.first_body.max(self.dropped);
        while self.body_bytes > MAX_BYTES
            && let Some(oldest) = self.requests.get_mut(self.first_body - self.dropped)
        {
            self.body_bytes -= std::mem::replace(&mut oldest.body, RequestBody::Unavailable).size();
            self.first_body += 1;
        }
    }

    pub fn knows(&self, id: &str) -> bool {
        self.positions.contains_key(id)
    }

    fn unfinished(&mut self, id: &str) -> Option<&mut RequestEntry> {
        self.requests
            .get_mut(self.positions.get(id)? - self.dropped)
            .filter(|it| it.is_open)
    }

    /// Notes the status of a request's response.
    pub fn respond(&mut self, id: &str, status: u16) {
        let time = self.tick();
        if let Some(entry) = self.unfinished(id).filter(|it| !it.has_response) {
            entry.has_response = true;
            entry.failure = (status >= 400).then_some((time, Ok(status)));
        }
    }

    /// Notes that a request has ended, with the browser's network error if it failed.
    pub fn finish(&mut self, id: &str, error: Option<&str>) {
        let time = self.tick();
        if let Some(entry) = self.unfinished(id) {
            entry.is_open = false;
            // It is no failure if the page has cancelled the request, or has navigated away.
            let error = error.filter(|it| !it.contains("ABORTED") && !it.contains("CANCEL"));
            entry.failure = entry
                .failure
                .take()
                .or(error.map(|it| (time, Err(it.into()))));
        }
    }

    pub fn log_error(&mut self, text: &str, is_uncaught: bool) {
        // `shorten` ends with `…`, by which a secret that it has cut in two is still masked.
        let (time, text) = (self.tick(), shorten(text, MAX_ERROR_CHARS));
        if self.errors.len() == MAX_ERRORS {
            self.errors.pop_front();
        }
        self.errors.push_back(ConsoleEntry {
            time,
            text,
            is_uncaught,
        });
        self.error_count += 1;
    }

    /// The URLs of the scripts that are still loading.
    pub fn loading_scripts(&self) -> Vec<String> {
        let open = self.requests.iter().filter(|it| it.is_open);
        open.filter(|it| it.kind == ResourceKind::Script)
            .map(|it| it.url[..url::Position::AfterPath].to_owned())
            .collect()
    }

    fn matching<'a>(
        &'a self,
        filter: &'a RequestFilter,
    ) -> impl DoubleEndedIterator<Item = &'a RequestEntry> {
        self.requests
            .iter()
            .filter(|it| filter.matches(&it.method, &it.url))
    }

    pub fn matching_requests(&self, filter: &RequestFilter) -> MatchedRequests {
        let mut others = Vec::new();
        let data = self
            .requests
            .iter()
            .rev()
            .filter(|it| it.kind == ResourceKind::Data && !it.is_favicon());
        for summary in data.take(MAX_SCANNED).map(RequestEntry::summary) {
            if others.len() < MAX_LISTED && !others.contains(&summary) {
                others.push(summary);
            }
        }
        MatchedRequests {
            count: self.matching(filter).count(),
            latest: self.matching(filter).next_back().map(|it| LatestRequest {
                summary: it.summary(),
                is_after_last_input: it.started > self.last_input,
            }),
            others,
            incomplete_because: self
                .blind_spot_reason()
                .or((self.dropped > 0)
                    .then(|| "there were too many requests to keep them all".into())),
        }
    }

    /// Why the channel may have missed requests, if it may have.
    pub fn blind_spot_reason(&self) -> Option<String> {
        self.blind_spot.map(|it| {
            format!("the page has {it}, whose requests are unsupported over this browser's BiDi")
        })
    }

    pub fn latest_body(&self, filter: &RequestFilter) -> RequestBody {
        self.matching(filter)
            .next_back()
            .map_or(RequestBody::Unavailable, |it| it.body.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn send(log: &mut TrafficLog, number: usize, body: String) {
        let url = format!("http://a.test/{number}");
        let request = NewRequest {
            method: "POST",
            url: &url,
            kind: ResourceKind::Data,
            body: RequestBody::Text(body),
            authorization: None,
        };
        log.start(&number.to_string(), request);
    }

    #[test]
    fn what_does_not_fit_is_dropped_and_known_to_be() {
        let (mut log, first) = (
            TrafficLog::default(),
            RequestFilter::new(None, "/0").unwrap(),
        );
        (0..20).for_each(|number| send(&mut log, number, "x".repeat(1 << 20)));
        assert!(matches!(log.latest_body(&first), RequestBody::Unavailable));
        assert_eq!(
            log.latest_body(&RequestFilter::new(None, "/19").unwrap())
                .size(),
            1 << 20
        );
        assert_eq!(
            (
                log.matching_requests(&first).count,
                log.matching_requests(&first).incomplete_because.is_some()
            ),
            (1, false)
        );

        (20..50_000).for_each(|number| send(&mut log, number, String::new()));
        (0..1000).for_each(|_| log.log_error(&"é".repeat(9000), false));
        assert_eq!(
            (
                log.matching_requests(&first).count,
                log.matching_requests(&first).incomplete_because.is_some()
            ),
            (0, true)
        );
        assert!(log.bytes <= MAX_BYTES && log.positions.len() == log.requests.len());
        assert_eq!((log.errors().count(), log.errors.len()), (1000, MAX_ERRORS));
    }
}
