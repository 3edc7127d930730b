//! The browser's cookies for any address. Plain WebDriver reaches only those of the page that is showing.

use serde_json::{Value, json};
use url::Url;

use super::Page;
use super::channel::Navigation;
use crate::{Error, ErrorKind, Result};

pub(super) fn list(value: &Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

fn origin_of(address: &str) -> Option<String> {
    Url::parse(address)
        .ok()
        .filter(|url| url.scheme().starts_with("http"))
        .map(|url| url.origin().ascii_serialization())
}

/// As WebDriver writes it.
pub(super) fn from_devtools(cookie: &Value) -> Value {
    let kept = [
        "name", "value", "domain", "path", "secure", "httpOnly", "sameSite",
    ];
    let mut plain: Value = kept
        .iter()
        .filter_map(|key| Some((*key, cookie.get(key)?.clone())))
        .collect();
    if let Some(expiry) = cookie["expires"].as_f64().filter(|it| *it > 0.0) {
        plain["expiry"] = (expiry as u64).into();
    }
    plain
}

pub(super) fn for_devtools(cookie: &Value, address: &str) -> Value {
    let mut own = cookie.clone();
    if let Some(expiry) = own.as_object_mut().and_then(|it| it.remove("expiry")) {
        own["expires"] = expiry;
    }
    if own.get("domain").is_none() {
        own["url"] = address.into();
    }
    own
}

fn goes_to(cookie: &Value, url: &Url) -> bool {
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
        && (cookie["secure"] != true || url.scheme() == "https" || crate::wire::is_loopback(url))
}

impl Page {
    pub(super) async fn address(&mut self) -> Result<String> {
        let address = self.channel.evaluate("return location.href", &[]).await?;
        Ok(address.as_str().unwrap_or_default().to_owned())
    }

    /// Opens some page of an address's origin, and one that starts no app if it can.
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
                .wire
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

    /// Sends cookie commands from a page of the address's origin, in a tab of its own if that is not showing.
    async fn at_origin(&mut self, address: &str, commands: Vec<Option<Value>>) -> Result<Value> {
        let home = match origin_of(&self.address().await?) == origin_of(address) {
            true => None,
            false => self.channel.current_window().await?,
        };
        let mut outcome = Ok(Value::Null);
        if home.is_some() {
            let tab = self
                .channel
                .webdriver()
                .await?
                .wire
                .post("window/new", json!({"type": "tab"}))
                .await?;
            self.channel
                .switch_window(tab["handle"].as_str().unwrap_or_default())
                .await?;
            outcome = self.visit_origin(address).await.map(Value::from);
        }
        for cookie in commands {
            let wire = &self.channel.webdriver().await?.wire;
            outcome = match (outcome, cookie) {
                (Err(error), _) => Err(error),
                (_, Some(cookie)) => wire.post("cookie", json!({"cookie": cookie})).await,
                (_, None) => wire.get("cookie").await,
            };
        }
        if let Some(home) = home {
            self.channel.close_window().await?;
            self.channel.switch_window(&home).await?;
        }
        outcome
    }

    pub(super) async fn cookies_for(&mut self, address: &str) -> Result<Value> {
        let is_sent = |cookie: &Value| Url::parse(address).is_ok_and(|url| goes_to(cookie, &url));
        if let Some(all) = self.channel.all_cookies().await? {
            return Ok(all.into_iter().filter(is_sent).collect());
        }
        // The browser is not sent to a site that it has never been on, just to find no cookies there.
        let origin = origin_of(address).unwrap_or_default();
        if !self.origins.contains(&origin) {
            return Ok(json!([]));
        }
        let all = list(&self.at_origin(address, vec![None]).await?);
        Ok(all.into_iter().filter(is_sent).collect())
    }

    pub(super) async fn store_cookies(&mut self, address: &str, cookies: &[Value]) -> Result<()> {
        if cookies.is_empty() || self.channel.set_cookies(address, cookies).await? {
            return Ok(());
        }
        self.note_origin(address);
        let for_webdriver = |cookie: &Value| {
            let mut plain = cookie.clone();
            // Any domain would make it a cookie of the subdomains too, and Firefox refuses `None` that it gave itself.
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
        self.at_origin(address, cookies.iter().map(for_webdriver).collect())
            .await
            .map(drop)
    }

    pub(super) fn note_origin(&mut self, address: &str) {
        self.origins.extend(origin_of(address));
    }
}
