//! What a scenario has overridden in the browser: its network mocks and its clock.

use std::fmt;
use std::time::Instant;

use anyhow::{Context as _, Result};
use onelook::Session;
use onelook::internal::SessionCapabilities;
use onelook_driver::internal::{RequestFilter, Route, RouteAction};

/// The requests that a step names. It displays as in `POST request to "/orders"`.
pub(crate) struct RequestPattern {
    pub filter: RequestFilter,
    pub method: Option<&'static str>,
    pub pattern: String,
}

impl fmt::Display for RequestPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let method = self.method.map(|it| format!("{it} ")).unwrap_or_default();
        write!(f, "{method}request to {:?}", self.pattern)
    }
}

/// The overrides are kept here because signing in resets the session, which drops them.
#[derive(Default)]
pub(crate) struct BrowserOverrides {
    routes: Vec<(RequestPattern, Route)>,
    /// The time that the clock was set to, in milliseconds since 1970, and when it was set.
    clock: Option<(i64, Instant)>,
}

impl BrowserOverrides {
    pub async fn add_route(
        &mut self,
        session: &Session,
        requests: RequestPattern,
        action: RouteAction,
    ) -> Result<()> {
        let route = Route::new(requests.filter.clone(), action);
        session.intercept(&route).await?;
        self.routes.push((requests, route));
        Ok(())
    }

    pub async fn set_clock(&mut self, session: &Session, time: &str) -> Result<()> {
        let time = parse_unix_ms(time)?;
        session.set_clock(time).await?;
        self.clock = Some((time, Instant::now()));
        Ok(())
    }

    /// Applies them all again. The clock goes on from where it would be by now.
    pub async fn restore(&self, session: &Session) -> Result<()> {
        for (_, route) in &self.routes {
            session.intercept(route).await?;
        }
        if let Some((time, set_at)) = self.clock {
            session
                .set_clock(time + set_at.elapsed().as_millis() as i64)
                .await?;
        }
        Ok(())
    }

    pub fn unused_route_warnings(&self) -> impl Iterator<Item = String> {
        let unused = self.routes.iter().filter(|(_, route)| !route.has_matched());
        unused.map(|(requests, _)| {
            format!("a rule never matched: no {requests} came after it, or a later rule took each")
        })
    }
}

fn parse_unix_ms(time: &str) -> Result<i64> {
    let parsed: Result<jiff::Timestamp, _> = time.trim().parse();
    let hint = || {
        format!(
            "{time:?} is no time with a zone, such as \"2027-01-31T09:00:00Z\" or \"2027-01-31T09:00+01:00\""
        )
    };
    Ok(parsed.ok().with_context(hint)?.as_millisecond())
}
