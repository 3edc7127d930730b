//! Which browser shows the page, by the capabilities that its session reports.

use serde_json::Value;

use super::Page;

impl Page {
    fn reported(&self, capability: &str) -> &str {
        self.wire.capability(capability).and_then(Value::as_str).unwrap_or_default()
    }

    pub(super) fn is_chromium(&self) -> bool {
        ["goog:chromeOptions", "ms:edgeOptions"].iter().any(|name| self.wire.capability(name).is_some())
    }

    pub(super) fn is_firefox(&self) -> bool {
        self.reported("browserName") == "firefox"
    }

    /// WebKitGTK, or Safari on a desktop.
    pub(super) fn is_webkit(&self) -> bool {
        let name = self.reported("browserName");
        (name == "MiniBrowser" || name.eq_ignore_ascii_case("safari")) && !self.is_on_ios()
    }

    pub(super) fn is_on_ios(&self) -> bool {
        self.reported("platformName").eq_ignore_ascii_case("ios")
    }
}
