//! `I send a request`: its body, its cookies, and the credentials that may follow its redirects.

use std::time::Instant;

use anyhow::{Result, bail};
use onelook::ErrorKind;
use onelook::driver::Command;
use onelook::driver::request::{Reply, Request, Url, target_headers};
use onelook::source::text::{shorten, tidy};
use serde_json::Value;

use super::context::Context;
use super::encode;

const MOST_REDIRECTS: usize = 10;

pub(super) struct Order<'a> {
    pub method: &'static str,
    /// With its variables still in it, as is the body.
    pub address: &'a str,
    pub body: Option<&'a str>,
    pub headers: Vec<(String, String)>,
    pub status: Option<u16>,
}

fn header<'a>(headers: &'a [(String, String)], name: &str) -> Option<&'a str> {
    headers
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| value.as_str())
}

pub(super) fn media_type(body: &str) -> &'static str {
    let is_a_pair = |pair: &str| {
        pair.split_once('=')
            .is_some_and(|(name, _)| !name.is_empty() && !name.contains(' '))
    };
    match body.trim_start().chars().next() {
        Some('{' | '[') => "application/json",
        Some('<') => "application/xml",
        _ if !body.contains('\n') && body.split('&').all(is_a_pair) => {
            "application/x-www-form-urlencoded"
        }
        _ => "text/plain; charset=utf-8",
    }
}

/// A browser that cannot be asked has no cookies to share.
fn unless_absent(asked: onelook::Result<Value>) -> Result<Option<Value>> {
    match asked {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Unsupported | ErrorKind::SessionLost
            ) =>
        {
            Ok(None)
        }
        asked => Ok(Some(asked?)),
    }
}

impl Context {
    pub(super) async fn resolve(&self, address: &str) -> Result<Url> {
        match Url::parse(address) {
            Ok(url) if !url.cannot_be_a_base() => Ok(url),
            _ => Ok(self
                .session
                .obey(Command::Resolve(address))
                .await?
                .as_str()
                .unwrap_or_default()
                .parse()?),
        }
    }

    /// The body with its variables filled in as its type needs. Without a type in `headers`, it gets that which it looks like.
    fn body(&self, template: &str, headers: &mut Vec<(String, String)>) -> Result<String> {
        let kind = header(headers, "content-type")
            .unwrap_or(media_type(template))
            .to_lowercase();
        let body = match kind {
            _ if template.starts_with("${") && template.find('}') == Some(template.len() - 1) => {
                self.expand(template)
            }
            _ if kind.contains("json") => self.expand_as(template, encode::in_json),
            _ if kind.contains("urlencoded") => self.expand_as(template, encode::in_form),
            _ if kind.contains("xml") || kind.contains("html") => {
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
                    kind
                },
            ));
        }
        Ok(body)
    }

    async fn cookie_header(&self, url: &Url) -> Result<Option<String>> {
        let shared = unless_absent(self.session.obey(Command::CookiesFor(url.as_str())).await)?;
        let own = || self.jar.get(&url.origin().ascii_serialization());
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

    async fn keep_cookies(&mut self, url: &Url, cookies: &[Value]) -> Result<()> {
        if !cookies.is_empty()
            && unless_absent(
                self.session
                    .obey(Command::StoreCookies(url.as_str(), cookies))
                    .await,
            )?
            .is_none()
        {
            let jar = self
                .jar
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

    /// Sends it, and follows its redirects unless one is what it expects.
    async fn exchange(
        &mut self,
        mut request: Request,
        expected: Option<u16>,
    ) -> Result<(Request, Reply)> {
        let (own, first_origin) = (std::mem::take(&mut request.headers), request.url.origin());
        let base = self.resolve("/").await.ok().map(|it| it.origin());
        let (credentials, started) = (target_headers(self.session.target())?, Instant::now());
        for _ in 0..=MOST_REDIRECTS {
            let origin = request.url.origin();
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
            let reply = request
                .send(
                    self.session
                        .step_timeout()
                        .saturating_sub(started.elapsed()),
                )
                .await?;
            self.keep_cookies(&request.url, &reply.cookies).await?;
            let Some(next) = reply
                .location
                .clone()
                .filter(|_| !expected.is_some_and(|it| (300..400).contains(&it)))
            else {
                return Ok((request, reply));
            };
            if (reply.status == 303 && request.method != "HEAD")
                || (reply.status < 303 && request.method == "POST")
            {
                (request.method, request.body) = ("GET".into(), None);
            }
            request.url = next;
        }
        bail!(
            "{} is redirected more than {MOST_REDIRECTS} times",
            request.shown()
        )
    }

    pub(super) async fn send(
        &mut self,
        Order {
            method,
            address,
            body,
            mut headers,
            status,
        }: Order<'_>,
    ) -> Result<()> {
        let secrets = self.session.target().secrets().clone();
        let url = self
            .resolve(&self.expand_as(address, encode::in_address)?)
            .await?;
        let body = body
            .map(|template| self.body(template, &mut headers))
            .transpose()?;
        secrets.add_from_url(url.as_str());
        headers
            .iter()
            .for_each(|(name, value)| secrets.add_from_header(name, value));
        let note_secrets = |text: &str| {
            serde_json::from_str(text)
                .into_iter()
                .for_each(|json: Value| secrets.add_from_json("", &json))
        };
        note_secrets(body.as_deref().unwrap_or_default());
        let (request, reply) = self
            .exchange(
                Request {
                    method: method.into(),
                    url,
                    headers,
                    body,
                },
                status,
            )
            .await?;
        // The app may show what the request did.
        self.session.discard_snapshot().await;
        if status.map_or(reply.status >= 400, |expected| reply.status != expected) {
            note_secrets(&reply.body);
            let instead = status
                .map(|expected| format!(", not {expected}"))
                .unwrap_or_default();
            let said =
                Some(shorten(&tidy(&secrets.mask(&reply.body)), 400)).filter(|it| !it.is_empty());
            bail!(
                "{} got status {}{instead}{}",
                request.shown(),
                reply.status,
                said.map(|it| format!("\n  reply: {it}"))
                    .unwrap_or_default()
            );
        }
        self.results.response = Some(reply.body);
        Ok(())
    }
}
