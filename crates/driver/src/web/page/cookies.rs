//! Reads and stores the browser's cookies for any URL. Plain WebDriver reaches only those of the current document
//! (WebDriver, "Cookies"), so without a better channel a temporary tab visits the origin.

use onelook_host::http::is_loopback;
use serde_json::{Value, json};
use url::Url;

use super::Page;
use crate::web::channel::{Navigation, list};
use crate::{Error, ErrorKind, Result};

fn origin_of(address: &str) -> Option<String> {
    Url::parse(address)
        .ok()
        .filter(|url| url.scheme().starts_with("http"))
        .map(|url| url.origin().ascii_serialization())
}

/// Whether a browser would send the cookie to this URL (RFC 6265, sections 5.1.3, 5.1.4 and 5.4). Browsers treat
/// loopback as secure.
fn is_sent_to(cookie: &Value, url: &Url) -> bool {
    let (host, path) = (
        url.host_str().unwrap_or_default(),
        cookie["path"].as_str().unwrap_or("/"),
    );
    let domain = cookie["domain"].as_str().unwrap_or(host);
    let is_its_host = host == domain.trim_start_matches('.')
        || (domain.starts_with('.') && host.ends_with(domain));
    let is_below = url
        .path()
        .strip_prefix(path)
        .is_some_and(|rest| path.ends_with('/') || rest.is_empty() || rest.starts_with('/'));
    is_its_host
        && is_below
        && (cookie["secure"] != true || url.scheme() == "https" || is_loopback(url))
}

impl Page {
    pub(super) async fn current_url(&mut self) -> Result<String> {
        let address = self.channel.evaluate("return location.href", &[]).await?;
        Ok(address.as_str().unwrap_or_default().to_owned())
    }

    /// Opens a page of the URL's origin. It tries `/robots.txt` first, which starts no app.
    pub(super) async fn visit_origin(&mut self, address: &str) -> Result<()> {
        let origin = origin_of(address).unwrap_or_default();
        for path in ["/robots.txt", "/"] {
            match self
                .channel
                .navigate(Navigation::To(&format!("{origin}{path}")))
                .await
            {
                Err(error) if error.kind() == ErrorKind::SessionLost => return Err(error),
                Err(_) => continue,
                Ok(()) => {}
            }
            let shown = self
                .channel
                .webdriver()
                .await?
                .session
                .execute("return document.documentURI", json!([]))
                .await?;
            if shown.as_str().and_then(origin_of).as_ref() == Some(&origin) {
                return Ok(());
            }
        }
        Err(Error::new(
            ErrorKind::Refused,
            format!(
                "the browser can open no page of {origin}, which it needs for that site's cookies"
            ),
        ))
    }

    /// Sends cookie commands from a page of the URL's origin, in a temporary tab if none is showing. Each `Some` adds
    /// that cookie and `None` reads them all. Gives the last result.
    async fn cookie_commands_at(
        &mut self,
        address: &str,
        commands: Vec<Option<Value>>,
    ) -> Result<Value> {
        let home = match origin_of(&self.current_url().await?) == origin_of(address) {
            true => None,
            false => self.channel.current_window().await?,
        };
        let mut outcome = Ok(Value::Null);
        if home.is_some() {
            let tab = self
                .channel
                .webdriver()
                .await?
                .session
                .post("window/new", json!({"type": "tab"}))
                .await?;
            self.channel
                .switch_window(tab["handle"].as_str().unwrap_or_default())
                .await?;
            outcome = self.visit_origin(address).await.map(Value::from);
        }
        for cookie in commands {
            let session = &self.channel.webdriver().await?.session;
            outcome = match (outcome, cookie) {
                (Err(error), _) => Err(error),
                (_, Some(cookie)) => session.post("cookie", json!({"cookie": cookie})).await,
                (_, None) => session.get("cookie").await,
            };
        }
        if let Some(home) = home {
            self.channel.close_window().await?;
            self.channel.switch_window(&home).await?;
        }
        outcome
    }

    pub(super) async fn cookies_for(&mut self, address: &str) -> Result<Value> {
        let is_sent =
            |cookie: &Value| Url::parse(address).is_ok_and(|url| is_sent_to(cookie, &url));
        if let Some(all) = self.channel.all_cookies().await? {
            return Ok(all.into_iter().filter(is_sent).collect());
        }
        // An origin that the browser has never visited has no cookies, so do not open it.
        let origin = origin_of(address).unwrap_or_default();
        if !self.origins.contains(&origin) {
            return Ok(json!([]));
        }
        let all = list(&self.cookie_commands_at(address, vec![None]).await?);
        Ok(all.into_iter().filter(is_sent).collect())
    }

    pub(super) async fn store_cookies(&mut self, address: &str, cookies: &[Value]) -> Result<()> {
        if cookies.is_empty() || self.channel.set_cookies(address, cookies).await? {
            return Ok(());
        }
        self.note_origin(address);
        let for_webdriver = |cookie: &Value| {
            let mut plain = cookie.clone();
            // A cookie with a `domain` also goes to subdomains (RFC 6265, section 5.3), so a host-only cookie must omit
            // it. Firefox reports `sameSite: None` for a cookie without that attribute, but refuses it without
            // `secure`.
            let is_implied = |key: &str, value: &Value| match key {
                "domain" => !value.as_str().is_some_and(|it| it.starts_with('.')),
                _ => key == "sameSite" && value == "None" && cookie["secure"] != true,
            };
            plain
                .as_object_mut()
                .into_iter()
                .for_each(|it| it.retain(|key, value| !is_implied(key, value)));
            Some(plain)
        };
        self.cookie_commands_at(address, cookies.iter().map(for_webdriver).collect())
            .await
            .map(drop)
    }

    pub(super) fn note_origin(&mut self, address: &str) {
        self.origins.extend(origin_of(address));
    }
}
