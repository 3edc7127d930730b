//! The log of a scenario's requests and console errors, and the routes that answer, fail or delay requests.
//!
//! A channel writes to the log as events arrive on its socket, and steps read from it.

mod diagnostics;
mod filter;
mod log;
mod route;

pub use diagnostics::{ConsoleErrors, DiagnosticsSince};
pub use filter::RequestFilter;
pub use log::{LatestRequest, MatchedRequests, RecordedEvent};
pub(crate) use log::{NewRequest, RECORDER_PREFIX, RequestBody, ResourceKind, Traffic, TrafficLog};
pub(crate) use route::RouteDecision;
pub use route::{Route, RouteAction};
