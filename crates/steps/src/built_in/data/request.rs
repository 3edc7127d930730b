//! `I send a request`: its body, its cookies, and the credentials that may follow its redirects.

use std::time::Instant;

use anyhow::{Result, bail};
use onelook::ErrorKind;
use onelook::internal::SessionExt;
use onelook_config::internal::SecretsExt;
use onelook_driver::Command;
use onelook_host::request::{Request, Response, Url, target_headers};
use onelook_source::internal::text::{shorten, tidy};
use serde_json::Value;

use crate::context::{ScenarioContext, encode};

/// More redirects than this are taken for a loop.
const MAX_REDIRECTS: usize = 10;
/// How many characters of an unexpected response a failure quotes.
const MAX_QUOTED_CHARS: usize = 400;

/// A request as its step writes it.
pub(super) struct RequestTemplate<'a> {
    pub method: &'static str,
    /// The URL and the body still have their variables in them.
    pub url: &'a str,
    pub body: Option<&'a str>,
    pub headers: Vec<(String, String)>,
    pub expected_status: Option<u16>,
}

fn header<'a>(headers: &'a [(String, String)], name: &str) -> Option<&'a str> {
    headers
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| value.as_str())
}

/// Gives `None` where there is no browser to share cookies with: on a device, in a run hook, or after a crash.
fn unless_browserless(outcome: onelook::Result<Value>) -> Result<Option<Value>> {
    match outcome {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Unsupported | ErrorKind::SessionLost
            ) =>
        {
            Ok(None)
        }
        outcome => Ok(Some(outcome?)),
    }
}

impl ScenarioContext {
    /// Resolves a relative URL against the base URL.
    pub(super) async fn resolve_url(&self, url: &str) -> Result<Url> {
        match Url::parse(url) {
            Ok(absolute) if !absolute.cannot_be_a_base() => Ok(absolute),
            _ => Ok(self
                .session
                .execute(Command::Resolve(url))
                .await?
                .as_str()
                .unwrap_or_default()
                .parse()?),
        }
    }

    /// The body with its variables filled in and escaped to suit its type. Adds a `Content-Type` to `headers` if they
    /// have none, guessed from the body.
    fn expand_body(&self, template: &str, headers: &mut Vec<(String, String)>) -> Result<String> {
        let media_type = header(headers, "content-type")
            .unwrap_or(encode::guess_media_type(template))
            .to_lowercase();
        let body = match media_type {
            _ if template.starts_with("${") && template.find('}') == Some(template.len() - 1) => {
                self.expand(template)
            }
            _ if media_type.contains("json") => self.expand_as(template, encode::in_json),
            _ if media_type.contains("urlencoded") => self.expand_as(template, encode::in_form),
            _ if media_type.contains("xml") || media_type.contains("html") => {
                self.expand_as(template, encode::in_xml)
            }
            _ => self.expand(template),
        }?;
        if header(headers, "content-type").is_none() {
            let is_json = serde_json::from_str::<Value>(&body)
                .is_ok_and(|it| it.is_object() || it.is_array());
            headers.push((
                "Content-Type".into(),
                if is_json {
                    "application/json".into()
                } else {
                    media_type
                },
            ));
        }
        Ok(body)
    }

    async fn cookie_header(&self, url: &Url) -> Result<Option<String>> {
        let shared = unless_browserless(
            self.session
                .execute(Command::CookiesFor(url.as_str()))
                .await,
        )?;
        let own = || self.cookie_jar.get(&url.origin().ascii_serialization());
        let cookies = shared
            .as_ref()
            .map_or_else(own, Value::as_array)
            .into_iter()
            .flatten();
        let pairs: Vec<String> = cookies
            .filter_map(|it| {
                Some(format!(
                    "{}={}",
                    it["name"].as_str()?,
                    it["value"].as_str()?
                ))
            })
            .collect();
        Ok((!pairs.is_empty()).then(|| pairs.join("; ")))
    }

    async fn store_cookies(&mut self, url: &Url, cookies: &[Value]) -> Result<()> {
        if !cookies.is_empty()
            && unless_browserless(
                self.session
                    .execute(Command::StoreCookies(url.as_str(), cookies))
                    .await,
            )?
            .is_none()
        {
            let jar = self
                .cookie_jar
                .entry(url.origin().ascii_serialization())
                .or_default();
            jar.retain(|old| cookies.iter().all(|new| new["name"] != old["name"]));
            let now = std::time::UNIX_EPOCH
                .elapsed()
                .unwrap_or_default()
                .as_secs();
            jar.extend(
                cookies
                    .iter()
                    .filter(|it| it["expiry"].as_u64().is_none_or(|expiry| expiry > now))
                    .cloned(),
            );
        }
        Ok(())
    }

    /// Sends the request and follows its redirects, unless a redirect is the `expected` status. Returns the last
    /// request and its response.
    async fn send_with_redirects(
        &mut self,
        mut request: Request,
        expected: Option<u16>,
    ) -> Result<(Request, Response)> {
        let (own, first_origin) = (std::mem::take(&mut request.headers), request.url.origin());
        let base = self.resolve_url("/").await.ok().map(|it| it.origin());
        let (credentials, started) = (target_headers(self.session.target())?, Instant::now());
        for _ in 0..=MAX_REDIRECTS {
            let origin = request.url.origin();
            // The step's own headers go only to the first origin, and the config's credentials only to the base URL's.
            let is_kept = |name: &str| {
                if name.eq_ignore_ascii_case("content-type") {
                    request.body.is_some()
                } else {
                    origin == first_origin
                }
            };
            let mut headers: Vec<_> = own
                .iter()
                .filter(|(name, _)| is_kept(name))
                .cloned()
                .collect();
            let cookies = self
                .cookie_header(&request.url)
                .await?
                .map(|it| ("Cookie".to_owned(), it));
            for implied in credentials
                .iter()
                .filter(|_| base.as_ref() == Some(&origin))
                .cloned()
                .chain(cookies)
            {
                headers.extend(header(&headers, &implied.0).is_none().then_some(implied));
            }
            request.headers = headers;
            let response = request
                .send(
                    self.session
                        .step_timeout()
                        .saturating_sub(started.elapsed()),
                )
                .await?;
            self.store_cookies(&request.url, &response.cookies).await?;
            let Some(next) = response
                .location
                .clone()
                .filter(|_| !expected.is_some_and(|it| (300..400).contains(&it)))
            else {
                return Ok((request, response));
            };
            // As in "HTTP-redirect fetch" of the Fetch standard.
            if (response.status == 303 && request.method != "HEAD")
                || (response.status < 303 && request.method == "POST")
            {
                (request.method, request.body) = ("GET".into(), None);
            }
            request.url = next;
        }
        bail!(
            "{} is redirected more than {MAX_REDIRECTS} times",
            request.summary()
        )
    }

    /// Sends the request and keeps the body of its response as `${response}`. With no expected status, any below 400
    /// passes.
    pub(super) async fn send_request(
        &mut self,
        RequestTemplate {
            method,
            url,
            body,
            mut headers,
            expected_status,
        }: RequestTemplate<'_>,
    ) -> Result<()> {
        let secrets = self.session.target().secrets().clone();
        let url = self
            .resolve_url(&self.expand_as(url, encode::in_url)?)
            .await?;
        let body = body
            .map(|template| self.expand_body(template, &mut headers))
            .transpose()?;
        secrets.add_from_url(url.as_str());
        headers
            .iter()
            .for_each(|(name, value)| secrets.add_from_header(name, value));
        let register_secrets = |text: &str| {
            serde_json::from_str(text)
                .into_iter()
                .for_each(|json: Value| secrets.add_from_json("", &json))
        };
        register_secrets(body.as_deref().unwrap_or_default());
        let (request, response) = self
            .send_with_redirects(
                Request {
                    method: method.into(),
                    url,
                    headers,
                    body,
                },
                expected_status,
            )
            .await?;
        // The app may show what the request did.
        self.session.discard_snapshot().await;
        if expected_status.map_or(response.status >= 400, |expected| {
            response.status != expected
        }) {
            register_secrets(&response.body);
            let instead = expected_status
                .map(|expected| format!(", not {expected}"))
                .unwrap_or_default();
            let quoted = Some(shorten(
                &tidy(&secrets.mask(&response.body)),
                MAX_QUOTED_CHARS,
            ))
            .filter(|it| !it.is_empty());
            bail!(
                "{} got status {}{instead}{}",
                request.summary(),
                response.status,
                quoted
                    .map(|it| format!("\n  reply: {it}"))
                    .unwrap_or_default()
            );
        }
        self.built_in_variables.response = Some(response.body);
        Ok(())
    }
}
