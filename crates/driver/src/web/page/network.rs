//! Routes, and what the traffic log says about a page's requests and console.

use super::Page;
use crate::ability::Operation;
use crate::traffic::{RequestBody, RequestFilter, Route, Traffic};
use crate::{DiagnosticsSince, Error, ErrorKind, Result};

impl Page {
    /// Fails if the scenario has routes that some requests could bypass. For example, BiDi cannot intercept the
    /// requests of a service worker, so the page could show real data in place of a mock.
    pub(super) fn check_routes_apply(&self, is_served: bool) -> Result<()> {
        let Some(mut log) = self.channel.traffic().map(Traffic::log) else {
            return Ok(());
        };
        if is_served && self.channel.features().misses_service_workers {
            log.blind_spot = Some("a service worker");
        }
        match log.blind_spot_reason().filter(|_| !log.routes.is_empty()) {
            Some(cause) => Err(Error::new(
                ErrorKind::Unsupported,
                format!("this scenario's rules cannot hold: {cause}"),
            )),
            None => Ok(()),
        }
    }

    /// The scenario's traffic. Plain WebDriver has no events, so there the operation is unsupported.
    pub(super) fn traffic(&self, operation: Operation) -> Result<Traffic> {
        self.channel.traffic().cloned().ok_or_else(|| {
            let why = self
                .bidi_error()
                .map(|it| format!(": BiDi failed, since {it}"))
                .unwrap_or_default();
            let action = operation.describe();
            Error::new(
                ErrorKind::Unsupported,
                format!("to {action} is unsupported over plain WebDriver{why}"),
            )
        })
    }

    /// The same, once every event that the browser has sent so far is in the log.
    pub(super) async fn current_traffic(&mut self, operation: Operation) -> Result<Traffic> {
        let traffic = self.traffic(operation)?;
        // Any round trip will do. Its reply follows the earlier events, and never comes over a dead socket.
        self.channel.windows().await?;
        Ok(traffic)
    }

    /// Adds a route. The first one of a scenario turns interception on.
    pub(super) async fn add_route(&mut self, route: &Route) -> Result<()> {
        let traffic = self.current_traffic(Operation::Route).await?;
        traffic.log().routes.push(route.clone());
        self.check_routes_apply(false)
            .inspect_err(|_| traffic.log().routes.clear())?;
        if traffic.log().routes.len() > 1 {
            return Ok(());
        }
        self.channel
            .intercept()
            .await
            .inspect_err(|_| traffic.log().routes.clear())
    }

    pub(super) async fn latest_body(&mut self, filter: &RequestFilter) -> Result<Option<String>> {
        let traffic = self.current_traffic(Operation::ReadRequests).await?;
        let body = traffic.log().latest_body(filter);
        Ok(match body {
            RequestBody::Text(text) => Some(text),
            RequestBody::InBrowser(session, id) => {
                self.channel.fetch_request_body(&session, &id).await
            }
            RequestBody::Unavailable => None,
        })
    }

    /// The traffic log's current time. Read it before an input, and pass it to `note_input_at` once that is sent.
    pub(super) fn log_time(&self) -> u64 {
        self.channel.traffic().map_or(0, |it| it.log().time)
    }

    pub(super) fn note_input_at(&self, log_time: u64) {
        if let Some(traffic) = self.channel.traffic() {
            traffic.log().last_input = log_time;
        }
    }

    /// Lines about the failed requests and console errors, for a failure's message.
    pub fn diagnostics(&self, since: DiagnosticsSince) -> Vec<String> {
        self.channel
            .traffic()
            .map(|it| it.log().diagnostics(since))
            .unwrap_or_default()
    }
}
