//! Routes, and the decision about a request that the browser has paused for them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use url::Url;

use super::filter::RequestFilter;

/// What a route does with a request.
#[derive(Clone)]
pub enum RouteAction {
    /// Responds in the server's place.
    Fulfill {
        /// The status code.
        status: u16,
        /// The `Content-Type`.
        content_type: String,
        /// The body.
        body: Arc<[u8]>,
    },
    /// Fails it, as a network error does.
    Abort,
    /// Sends it to the server after this long.
    Delay(Duration),
}

/// An action for the requests that match a filter. Its clones share whether it has matched.
#[derive(Clone)]
pub struct Route {
    filter: RequestFilter,
    action: RouteAction,
    has_matched: Arc<AtomicBool>,
}

/// What a channel must do with a paused request.
pub(crate) enum RouteDecision {
    /// It goes to the server, after this long.
    Continue(Duration),
    Abort,
    /// The body is in Base64.
    Fulfill {
        status: u16,
        phrase: &'static str,
        headers: Vec<(&'static str, String)>,
        body: String,
    },
}

impl Route {
    /// A route that has not matched yet.
    pub fn new(filter: RequestFilter, action: RouteAction) -> Self {
        Self {
            filter,
            action,
            has_matched: Arc::default(),
        }
    }

    /// Whether any request has matched it. A CORS preflight does not count.
    pub fn has_matched(&self) -> bool {
        self.has_matched.load(Ordering::Relaxed)
    }
}

fn fulfill(status: u16, headers: Vec<(&'static str, String)>, body: &[u8]) -> RouteDecision {
    let phrase = http::StatusCode::from_u16(status)
        .ok()
        .and_then(|it| it.canonical_reason());
    // These statuses have no content (RFC 9110, section 15).
    let body = if matches!(status, 204 | 205 | 304) {
        &[]
    } else {
        body
    };
    RouteDecision::Fulfill {
        status,
        phrase: phrase.unwrap_or("Unknown"),
        headers,
        body: BASE64_STANDARD.encode(body),
    }
}

/// Applies the last route that matches. `header` gives one of the request's headers by its name in lower case.
///
/// A fulfilled response has the CORS headers that let any origin read it.
pub(super) fn decide(
    routes: &[Route],
    method: &str,
    url: &str,
    header: impl Fn(&str) -> Option<String>,
) -> RouteDecision {
    // A CORS preflight is matched as the request that it announces, and is approved. Otherwise the real server could
    // refuse it, and the routed request would never be sent.
    let preflight_for = header("access-control-request-method").filter(|_| method == "OPTIONS");
    let url = Url::parse(url)
        .ok()
        .filter(|it| it.scheme().starts_with("http"));
    let route = url.and_then(|url| {
        routes.iter().rfind(|it| {
            it.filter
                .matches(preflight_for.as_deref().unwrap_or(method), &url)
        })
    });
    let Some(route) = route else {
        return RouteDecision::Continue(Duration::ZERO);
    };
    // Chrome may add the `Origin` header only after it has paused the request.
    let referrer = || {
        Some(
            Url::parse(&header("referer")?)
                .ok()?
                .origin()
                .ascii_serialization(),
        )
    };
    let mut headers = vec![
        (
            "Access-Control-Allow-Origin",
            header("origin").or_else(referrer).unwrap_or("*".into()),
        ),
        ("Access-Control-Allow-Credentials", "true".into()),
        ("Cache-Control", "no-store".into()),
    ];
    route
        .has_matched
        .fetch_or(preflight_for.is_none(), Ordering::Relaxed);
    match (&route.action, preflight_for) {
        (RouteAction::Delay(_), Some(_)) => RouteDecision::Continue(Duration::ZERO),
        (_, Some(method)) => {
            headers.extend([
                ("Access-Control-Allow-Methods", method),
                ("Access-Control-Max-Age", "0".into()),
            ]);
            headers.extend(
                header("access-control-request-headers")
                    .map(|it| ("Access-Control-Allow-Headers", it)),
            );
            fulfill(204, headers, &[])
        }
        (RouteAction::Delay(time), None) => RouteDecision::Continue(*time),
        (RouteAction::Abort, None) => RouteDecision::Abort,
        (
            RouteAction::Fulfill {
                status,
                content_type,
                body,
            },
            None,
        ) => {
            headers.push(("Content-Type", content_type.clone()));
            fulfill(*status, headers, body)
        }
    }
}
