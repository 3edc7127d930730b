//! What becomes of a request that the browser holds for us.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use url::Url;

use super::Filter;

#[derive(Clone)]
pub enum Effect {
    Answer {
        status: u16,
        media_type: String,
        body: Arc<[u8]>,
    },
    Fail,
    Delay(Duration),
}

/// Its clones share whether it has matched.
#[derive(Clone)]
pub struct Rule {
    filter: Filter,
    effect: Effect,
    has_matched: Arc<AtomicBool>,
}

pub(crate) enum Decision {
    /// It goes to the server, after this long.
    Pass(Duration),
    Fail,
    /// The body is in Base64.
    Answer {
        status: u16,
        phrase: &'static str,
        headers: Vec<(&'static str, String)>,
        body: String,
    },
}

impl Rule {
    pub fn new(filter: Filter, effect: Effect) -> Self {
        Self {
            filter,
            effect,
            has_matched: Arc::default(),
        }
    }

    pub fn has_matched(&self) -> bool {
        self.has_matched.load(Ordering::Relaxed)
    }
}

fn answer(status: u16, headers: Vec<(&'static str, String)>, body: &[u8]) -> Decision {
    let phrase = http::StatusCode::from_u16(status)
        .ok()
        .and_then(|it| it.canonical_reason());
    let body = if matches!(status, 204 | 205 | 304) {
        &[]
    } else {
        body
    };
    Decision::Answer {
        status,
        phrase: phrase.unwrap_or("Unknown"),
        headers,
        body: BASE64_STANDARD.encode(body),
    }
}

/// `header` gives one of the request's headers by its name in small letters.
pub(super) fn decide(
    rules: &[Rule],
    method: &str,
    address: &str,
    header: impl Fn(&str) -> Option<String>,
) -> Decision {
    // A preflight asks leave for another request, whose rule must not be kept from its turn.
    let announced = header("access-control-request-method").filter(|_| method == "OPTIONS");
    let url = Url::parse(address)
        .ok()
        .filter(|it| it.scheme().starts_with("http"));
    let rule = url.and_then(|url| {
        rules.iter().rfind(|it| {
            it.filter
                .matches(announced.as_deref().unwrap_or(method), &url)
        })
    });
    let Some(rule) = rule else {
        return Decision::Pass(Duration::ZERO);
    };
    // Chrome may add the origin only after this.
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
    rule.has_matched
        .fetch_or(announced.is_none(), Ordering::Relaxed);
    match (&rule.effect, announced) {
        (Effect::Delay(_), Some(_)) => Decision::Pass(Duration::ZERO),
        (_, Some(method)) => {
            headers.extend([
                ("Access-Control-Allow-Methods", method),
                ("Access-Control-Max-Age", "0".into()),
            ]);
            headers.extend(
                header("access-control-request-headers")
                    .map(|it| ("Access-Control-Allow-Headers", it)),
            );
            answer(204, headers, &[])
        }
        (Effect::Delay(time), None) => Decision::Pass(*time),
        (Effect::Fail, None) => Decision::Fail,
        (
            Effect::Answer {
                status,
                media_type,
                body,
            },
            None,
        ) => {
            headers.push(("Content-Type", media_type.clone()));
            answer(*status, headers, body)
        }
    }
}
