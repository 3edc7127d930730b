//! Typed calls to the abilities that only some drivers have.

use onelook_driver::ConsoleErrors;
use onelook_driver::internal::{MatchedRequests, Operation, RecordedEvent, RequestFilter, Route};

use crate::{Result, Session};

/// The network, the console, the clock, the recorder and the device's log.
///
/// Each call runs under the step's deadline, and fails as unsupported if the driver lacks the ability.
#[expect(
    async_fn_in_trait,
    reason = "only `Session` implements it, so callers see that its futures are `Send`"
)]
pub trait SessionCapabilities {
    /// Applies a route to the requests that it matches, until the next reset.
    async fn intercept(&self, route: &Route) -> Result<()>;

    /// The requests that match, once the browser has reported all that it has sent so far.
    async fn requests(&self, filter: &RequestFilter) -> Result<MatchedRequests>;

    /// The body of the latest request that matches, or `None` if the browser no longer has it.
    async fn request_body(&self, filter: &RequestFilter) -> Result<Option<String>>;

    /// The console's errors since the last reset.
    async fn console_errors(&self) -> Result<ConsoleErrors>;

    /// Makes every page's clock run on from this many milliseconds since 1970, until the next reset.
    async fn set_clock(&self, unix_ms: i64) -> Result<()>;

    /// The lines of the device's log that say why the app crashed.
    async fn crash_log(&self) -> Result<Vec<String>>;

    /// Makes every page report what a person does in it, until the next reset.
    async fn start_recording(&self) -> Result<()>;

    /// The events that were recorded since the last call, or `None` once no window is left.
    async fn take_recorded(&self) -> Result<Option<Vec<RecordedEvent>>>;
}

impl SessionCapabilities for Session {
    async fn intercept(&self, route: &Route) -> Result<()> {
        self.call_ability(Operation::Route, |driver| {
            Some(driver.internal()?.network()?.route(route))
        })
        .await
    }

    async fn requests(&self, filter: &RequestFilter) -> Result<MatchedRequests> {
        self.call_ability(Operation::ReadRequests, |driver| {
            Some(driver.internal()?.network()?.requests(filter))
        })
        .await
    }

    async fn request_body(&self, filter: &RequestFilter) -> Result<Option<String>> {
        self.call_ability(Operation::ReadRequests, |driver| {
            Some(driver.internal()?.network()?.request_body(filter))
        })
        .await
    }

    async fn console_errors(&self) -> Result<ConsoleErrors> {
        self.call_ability(Operation::ReadConsole, |driver| {
            Some(driver.console()?.errors())
        })
        .await
    }

    async fn set_clock(&self, unix_ms: i64) -> Result<()> {
        self.call_ability(Operation::SetClock, |driver| {
            Some(driver.clock()?.set_time(unix_ms))
        })
        .await
    }

    async fn crash_log(&self) -> Result<Vec<String>> {
        self.call_ability(Operation::ReadCrashLog, |driver| {
            Some(driver.device_info()?.crash_log())
        })
        .await
    }

    async fn start_recording(&self) -> Result<()> {
        self.call_ability(Operation::Record, |driver| {
            Some(driver.internal()?.recorder()?.start_recording())
        })
        .await
    }

    async fn take_recorded(&self) -> Result<Option<Vec<RecordedEvent>>> {
        self.call_ability(Operation::Record, |driver| {
            Some(driver.internal()?.recorder()?.take_recorded())
        })
        .await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// This only has to compile. The trait's signatures do not promise `Send`, so nothing else would notice its loss.
    #[expect(dead_code, reason = "the compiler does the checking")]
    fn the_futures_are_send(session: &Session, route: &Route, filter: &RequestFilter) -> impl Send {
        (
            session.intercept(route),
            session.requests(filter),
            session.set_clock(0),
            session.take_recorded(),
        )
    }
}
