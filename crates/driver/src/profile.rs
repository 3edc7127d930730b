//! Who the browser says that it is: its credentials, language, time zone, colour scheme and size.

use base64::Engine;
use http::{HeaderName, HeaderValue};
use serde_json::{Value, json};

use crate::{Result, Target};

/// What goes with each request to the base URL's origin, and to no other.
pub(crate) fn headers(target: &Target) -> Result<Vec<(String, String)>> {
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

#[derive(Clone, Default)]
pub(crate) struct Profile {
    pub origin: String,
    pub headers: Vec<(String, String)>,
    locale: Option<String>,
    timezone: Option<String>,
    color_scheme: Option<String>,
    pub viewport: Option<(u32, u32)>,
}

impl Profile {
    pub fn of(target: &Target, origin: Option<String>) -> Result<Self> {
        let [locale, timezone, color_scheme] = ["locale", "timezone", "color_scheme"]
            .map(|key| target.settings().text(key).map(str::to_owned));
        let locale = locale.map(|it| it.replace('_', "-"));
        Ok(Self {
            origin: origin.unwrap_or_default(),
            headers: headers(target)?,
            locale,
            timezone,
            color_scheme,
            viewport: target.settings().size("viewport"),
        })
    }

    /// The DevTools commands that give it to a tab.
    pub fn emulation(&self) -> Vec<(&'static str, Value)> {
        let scheme = |it| json!({"features": [{"name": "prefers-color-scheme", "value": it}]});
        let commands = [
            self.locale
                .as_ref()
                .map(|it| ("Emulation.setLocaleOverride", json!({"locale": it}))),
            self.timezone
                .as_ref()
                .map(|it| ("Emulation.setTimezoneOverride", json!({"timezoneId": it}))),
            self.color_scheme
                .as_ref()
                .map(|it| ("Emulation.setEmulatedMedia", scheme(it))),
            self.viewport.map(|(width, height)| {
                let metrics = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
                ("Emulation.setDeviceMetricsOverride", metrics)
            }),
        ];
        commands.into_iter().flatten().collect()
    }

    /// The BiDi commands that give it to a user context. The colour scheme comes with the browser's options.
    pub fn overrides(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let locale = self
            .locale
            .iter()
            .map(|it| ("emulation.setLocaleOverride", json!({"locale": it})));
        let viewport = self.viewport.map(|(width, height)| {
            let size =
                json!({"viewport": {"width": width, "height": height}, "devicePixelRatio": 1});
            ("browsingContext.setViewport", size)
        });
        locale.chain(viewport).chain(
            self.timezone
                .iter()
                .map(|it| ("emulation.setTimezoneOverride", json!({"timezone": it}))),
        )
    }

    /// The argument of the script that tells which of these a browser has not taken, if any is set.
    pub fn wishes(&self) -> Option<Value> {
        (!self.emulation().is_empty()).then(|| json!({"locale": self.locale, "timezone": self.timezone, "color_scheme": self.color_scheme}))
    }

    /// A request's headers with ours, unless it goes elsewhere. Those that the page has set itself stay.
    pub fn added_to(&self, address: &str, own: &serde_json::Map<String, Value>) -> Option<Value> {
        url::Url::parse(address)
            .ok()
            .filter(|url| url.origin().ascii_serialization() == self.origin)?;
        let yields = |name: &str| {
            name.eq_ignore_ascii_case("authorization")
                && own.keys().any(|it| it.eq_ignore_ascii_case(name))
        };
        let ours: Vec<_> = self
            .headers
            .iter()
            .filter(|(name, _)| !yields(name))
            .collect();
        let kept = own
            .iter()
            .filter(|(name, _)| !ours.iter().any(|(it, _)| it.eq_ignore_ascii_case(name)));
        let kept = kept.map(|(name, value)| json!({"name": name, "value": value}));
        Some(
            kept.chain(
                ours.iter()
                    .map(|(name, value)| json!({"name": name, "value": value})),
            )
            .collect(),
        )
    }
}
