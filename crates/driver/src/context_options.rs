//! The options of a browser context: its extra headers, locale, time zone, colour scheme and viewport.

use onelook_config::internal::TargetExt;
use onelook_host::request::target_headers;
use serde_json::{Value, json};

use crate::{Result, Target};

/// What a target's config asks of every page.
#[derive(Clone, Default)]
pub(crate) struct ContextOptions {
    /// The base URL's origin, which alone gets `headers`.
    pub origin: String,
    pub headers: Vec<(String, String)>,
    locale: Option<String>,
    timezone: Option<String>,
    color_scheme: Option<String>,
    pub viewport: Option<(u32, u32)>,
}

impl ContextOptions {
    pub fn of(target: &Target, origin: Option<String>) -> Result<Self> {
        let [locale, timezone, color_scheme] = ["locale", "timezone", "color_scheme"]
            .map(|key| target.settings().text(key).map(str::to_owned));
        let locale = locale.map(|it| it.replace('_', "-"));
        Ok(Self {
            origin: origin.unwrap_or_default(),
            headers: target_headers(target)?,
            locale,
            timezone,
            color_scheme,
            viewport: target.settings().size("viewport"),
        })
    }

    /// The DevTools commands that apply these options to a tab.
    pub fn devtools_commands(&self) -> Vec<(&'static str, Value)> {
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

    /// The BiDi commands that apply these options to a user context. The colour scheme is set at the browser's launch
    /// instead.
    pub fn bidi_commands(&self) -> impl Iterator<Item = (&'static str, Value)> {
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

    /// The argument for the script that checks whether the browser has applied these options, if any is set.
    pub fn requested_emulation(&self) -> Option<Value> {
        (!self.devtools_commands().is_empty()).then(|| json!({"locale": self.locale, "timezone": self.timezone, "color_scheme": self.color_scheme}))
    }

    /// A request's `own` headers merged with the target's, or `None` if it goes to another origin. The target's win,
    /// except over an `Authorization` that the page has set itself.
    pub fn merge_headers(&self, url: &str, own: &serde_json::Map<String, Value>) -> Option<Value> {
        url::Url::parse(url)
            .ok()
            .filter(|url| url.origin().ascii_serialization() == self.origin)?;
        let page_wins = |name: &str| {
            name.eq_ignore_ascii_case("authorization")
                && own.keys().any(|it| it.eq_ignore_ascii_case(name))
        };
        let ours: Vec<_> = self
            .headers
            .iter()
            .filter(|(name, _)| !page_wins(name))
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
