//! HTTP requests that a test sends itself. The caller follows redirects, since it decides which headers and
//! cookies may go to the next URL.

use std::time::Duration;

use base64::Engine;
use cookie::Cookie;
use http::{HeaderName, HeaderValue, header};
use onelook_config::internal::{SecretsExt, TargetExt};
use onelook_config::{Error, ErrorKind, Result, Target};
use onelook_source::internal::decode;
use serde_json::{Value, json};
pub use url::Url;

use crate::http::client as http_client;

/// The size limit of a response, a command's output or a script's result, in bytes.
pub const MAX_BYTES: usize = 10 << 20;

/// An HTTP request.
pub struct Request {
    /// The method, in capitals.
    pub method: String,
    /// An `http` or `https` URL.
    pub url: Url,
    /// Names and values. onelook's `User-Agent` is added if there is none.
    pub headers: Vec<(String, String)>,
    /// The body, if it has one.
    pub body: Option<String>,
}

/// The response to a [`Request`].
pub struct Response {
    /// The status code.
    pub status: u16,
    /// The URL that it redirects to, if it is a redirect.
    pub location: Option<Url>,
    /// The cookies that it sets, as WebDriver's cookie objects.
    pub cookies: Vec<Value>,
    /// The body, decoded to text.
    pub body: String,
}

/// The target's `headers` and `basic_auth`, which go with each request to the base URL's origin and to no other. It
/// adds the credentials among them to the target's secrets.
pub fn target_headers(target: &Target) -> Result<Vec<(String, String)>> {
    let settings = target.settings();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let mut headers: Vec<(String, String)> = settings
        .mapping("headers")
        .iter()
        .map(|(name, value)| (name.clone(), text(value)))
        .collect();
    if let Some(account) = settings.json("basic_auth") {
        let (user, password) = (text(&account["user"]), text(&account["password"]));
        if user.is_empty() || user.contains(':') {
            return Err(settings.mistake(
                "basic_auth",
                "`basic_auth` needs a `user`, with no colon in it",
            ));
        }
        let encoded = base64::prelude::BASE64_STANDARD.encode(format!("{user}:{password}"));
        headers.push(("Authorization".into(), format!("Basic {encoded}")));
    }
    for (name, value) in &headers {
        target.secrets().add_from_header(name, value);
        if HeaderName::try_from(name).is_err() || HeaderValue::try_from(value).is_err() {
            return Err(settings.mistake(
                "headers",
                format!("the header {name:?} must be one plain word, and its value one line"),
            ));
        }
    }
    Ok(headers)
}

/// Turns a `Set-Cookie` header from `url` into WebDriver's cookie object, by the storage model of RFC 6265: the path
/// defaults to the URL's folder, and `Max-Age` wins over `Expires`.
fn parse_set_cookie(line: &str, url: &Url) -> Option<Value> {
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

/// Decodes a body as Unicode if it can. Servers often declare a legacy charset by default, so the declared one is used
/// only for a body that is not valid Unicode.
fn decode_body(body: &[u8], content_type: &str) -> String {
    let declared = content_type
        .to_ascii_lowercase()
        .split_once("charset=")
        .and_then(|(_, rest)| {
            let label = rest.split(';').next()?.trim().trim_matches('"');
            encoding_rs::Encoding::for_label(label.as_bytes())
        });
    match (decode::text(body), declared) {
        (Ok(text), _) => text.into(),
        (Err(_), Some(encoding)) => encoding.decode(body).0.into(),
        (Err(lossy), None) => lossy,
    }
}

impl Request {
    /// The method and URL, for messages. It leaves out the credentials and the query, which may hold secrets.
    pub fn summary(&self) -> String {
        format!(
            "{} {}{}",
            self.method,
            self.url.origin().ascii_serialization(),
            self.url.path()
        )
    }

    /// Sends it once, and reads the whole response within `limit`. A status of 400 or more is not an error.
    pub async fn send(&self, limit: Duration) -> Result<Response> {
        let invalid = |cause: String| Error::new(ErrorKind::InvalidInput, cause);
        let failed =
            |cause: String| Error::new(ErrorKind::Refused, format!("{} {cause}", self.summary()));
        let transport_error = |error: reqwest::Error| {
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
            // Some servers refuse a POST, PUT or PATCH that states no length.
            None if self.method.starts_with('P') => {
                request = request.header(header::CONTENT_LENGTH, 0)
            }
            None => {}
        }
        let (mut response, mut body) = (request.send().await.map_err(transport_error)?, Vec::new());
        while let Some(chunk) = response.chunk().await.map_err(transport_error)? {
            body.extend(chunk);
            if body.len() > MAX_BYTES {
                return Err(failed(format!(
                    "got a reply of more than {} MiB, which is too large",
                    MAX_BYTES >> 20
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
        Ok(Response {
            status: response.status().as_u16(),
            location: all(header::LOCATION)
                .next()
                .filter(|_| response.status().is_redirection())
                .and_then(|it| self.url.join(&it).ok()),
            cookies: all(header::SET_COOKIE)
                .filter_map(|line| parse_set_cookie(&line, &self.url))
                .collect(),
            body: decode_body(&body, &all(header::CONTENT_TYPE).next().unwrap_or_default()),
        })
    }
}
