//! HTTP requests that a test sends itself. Redirects are left to the caller, who knows what may follow them.

use std::time::Duration;

use cookie::Cookie;
use http::{HeaderName, HeaderValue, header};
use serde_json::{Value, json};
pub use url::Url;

use crate::wire::http_client;
use crate::{Error, ErrorKind, Result, Target};

/// The most that a reply, a command's output or a script's result may hold.
pub const MOST_BYTES: usize = 10 << 20;

pub struct Request {
    pub method: String,
    pub url: Url,
    pub headers: Vec<(String, String)>,
    pub body: Option<String>,
}

pub struct Reply {
    pub status: u16,
    /// Where it redirects to.
    pub location: Option<Url>,
    /// As WebDriver writes them.
    pub cookies: Vec<Value>,
    pub body: String,
}

/// The target's `headers` and `basic_auth`.
pub fn target_headers(target: &Target) -> Result<Vec<(String, String)>> {
    crate::profile::headers(target)
}

fn cookie_from(line: &str, url: &Url) -> Option<Value> {
    let cookie = Cookie::parse(line).ok()?;
    let host = url.host_str()?;
    let folder = url
        .path()
        .rsplit_once('/')
        .map(|(folder, _)| folder)
        .filter(|it| !it.is_empty());
    let path = cookie
        .path()
        .filter(|it| it.starts_with('/'))
        .or(folder)
        .unwrap_or("/");
    let mut stored = json!({
        "name": cookie.name(), "value": cookie.value(), "path": path,
        "httpOnly": cookie.http_only().unwrap_or(false), "secure": cookie.secure().unwrap_or(false),
    });
    if let Some(domain) = cookie.domain() {
        // A server cannot set another site's cookie.
        (host == domain || host.ends_with(&format!(".{domain}"))).then_some(())?;
        stored["domain"] = if url.domain().is_some_and(|it| it.contains('.')) {
            format!(".{domain}")
        } else {
            domain.into()
        }
        .into();
    }
    let now = cookie::time::OffsetDateTime::now_utc().unix_timestamp();
    let by_age = cookie.max_age().map(|age| {
        if age.is_positive() {
            now.saturating_add(age.whole_seconds())
        } else {
            1
        }
    });
    if let Some(expiry) = by_age.or(cookie.expires_datetime().map(|it| it.unix_timestamp())) {
        stored["expiry"] = expiry.max(1).into();
    }
    if let Some(rule) = cookie.same_site() {
        stored["sameSite"] = rule.to_string().into();
    }
    Some(stored)
}

/// Servers name a legacy code page by default, so that is believed only of what is no Unicode.
fn text_of(body: &[u8], content_type: &str) -> String {
    let declared = content_type
        .to_ascii_lowercase()
        .split_once("charset=")
        .and_then(|(_, rest)| {
            let label = rest.split(';').next()?.trim().trim_matches('"');
            encoding_rs::Encoding::for_label(label.as_bytes())
        });
    match (onelook_source::decode::text(body), declared) {
        (Ok(text), _) => text.into(),
        (Err(_), Some(encoding)) => encoding.decode(body).0.into(),
        (Err(lossy), None) => lossy,
    }
}

impl Request {
    /// Without its query, which may hold a secret.
    pub fn shown(&self) -> String {
        format!(
            "{} {}{}",
            self.method,
            self.url.origin().ascii_serialization(),
            self.url.path()
        )
    }

    pub async fn send(&self, limit: Duration) -> Result<Reply> {
        let invalid = |cause: String| Error::new(ErrorKind::InvalidInput, cause);
        let failed =
            |cause: String| Error::new(ErrorKind::Refused, format!("{} {cause}", self.shown()));
        let broken = |error: reqwest::Error| {
            let root =
                std::iter::successors(Some(&error as &dyn std::error::Error), |it| it.source())
                    .last();
            failed(match error.is_timeout() {
                true => format!("got no whole answer in {:.0?}", limit),
                false => format!(
                    "failed: {}",
                    root.map(ToString::to_string).unwrap_or_default()
                ),
            })
        };
        if !matches!(self.url.scheme(), "http" | "https") {
            return Err(invalid(format!(
                "a request needs an http or https address, not one of `{}:`",
                self.url.scheme()
            )));
        }
        let method = self
            .method
            .parse()
            .map_err(|_| invalid(format!("`{}` is no HTTP method", self.method)))?;
        let mut request = http_client(&self.url, limit)?.request(method, self.url.clone());
        for (name, value) in &self.headers {
            let header = HeaderName::try_from(name)
                .ok()
                .zip(HeaderValue::try_from(value).ok());
            let (name, value) = header.ok_or_else(|| {
                invalid(format!(
                    "the header {name:?} must be one plain word, and its value one line"
                ))
            })?;
            request = request.header(name, value);
        }
        // Many servers and their firewalls refuse a request that has none.
        if !self
            .headers
            .iter()
            .any(|it| it.0.eq_ignore_ascii_case("user-agent"))
        {
            request = request.header(
                header::USER_AGENT,
                concat!("onelook/", env!("CARGO_PKG_VERSION")),
            );
        }
        match &self.body {
            Some(body) => request = request.body(body.clone()),
            None if self.method.starts_with('P') => {
                request = request.header(header::CONTENT_LENGTH, 0)
            }
            None => {}
        }
        let (mut response, mut body) = (request.send().await.map_err(broken)?, Vec::new());
        while let Some(chunk) = response.chunk().await.map_err(broken)? {
            body.extend(chunk);
            if body.len() > MOST_BYTES {
                return Err(failed(format!(
                    "got a reply of more than {} MiB, which is too large",
                    MOST_BYTES >> 20
                )));
            }
        }
        let all = |name| {
            response
                .headers()
                .get_all(name)
                .iter()
                .map(|it| String::from_utf8_lossy(it.as_bytes()).into_owned())
        };
        Ok(Reply {
            status: response.status().as_u16(),
            location: all(header::LOCATION)
                .next()
                .filter(|_| response.status().is_redirection())
                .and_then(|it| self.url.join(&it).ok()),
            cookies: all(header::SET_COOKIE)
                .filter_map(|line| cookie_from(&line, &self.url))
                .collect(),
            body: text_of(&body, &all(header::CONTENT_TYPE).next().unwrap_or_default()),
        })
    }
}
