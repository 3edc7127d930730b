//! Tells a page from what a browser shows in its place, on which everything would be "absent".

use onelook_source::Snapshot;

use super::Page;
use crate::{Error, Result};

pub(super) const BLANK: &str = "about:blank";

impl Page {
    /// How long the script's sign that a page is leaving is believed: for the window, and for a frame in it.
    pub(super) fn leaving_limits_ms(&self) -> (u32, u32) {
        // After a download the sign never ends, and the next step needs a moment of its own.
        let unaided = self.timeout.as_millis().saturating_sub(1000).clamp(5000, u32::MAX.into()) as u32;
        // DevTools tells exactly. The drivers of Chrome and WebKit wait for the next page once they have noticed.
        let window = match &self.tab {
            Some(_) => 0,
            None if self.is_chromium() => 1000,
            None if self.is_webkit() => 5000,
            None => unaided,
        };
        (window, unaided)
    }

    pub(super) fn check_arrived(&mut self, snapshot: &Snapshot) -> Result<()> {
        let url = snapshot.url().unwrap_or_default();
        if url.starts_with("chrome-error:") {
            let code = snapshot.nodes().find(|node| node.attribute("class") == Some("error-code"));
            return Err(failed_to_load(code.and_then(|node| node.text()).as_deref()));
        }
        if url == BLANK && snapshot.nodes().all(|node| matches!(node.tag(), "html" | "head" | "body")) {
            let words = snapshot.nodes().find_map(|node| node.text().filter(|text| !text.is_empty()));
            match words {
                // WebKit's error page is a bare sentence.
                Some(cause) if self.is_webkit() => return Err(failed_to_load(Some(&cause))),
                Some(_) => {}
                None if self.may_be_blank => return Ok(()),
                // A new window starts so, and Firefox is so for a moment between two pages.
                None => return Err(Error::capture("the window is blank: no page has arrived in it")),
            }
        }
        self.may_be_blank = false;
        Ok(())
    }
}

/// The error for an address such as `about:neterror?e=connectionFailure&u=…`.
pub(super) fn firefox_error(address: &str) -> Error {
    failed_to_load(address.split(['?', '&']).find_map(|part| part.strip_prefix("e=")))
}

fn failed_to_load(cause: Option<&str>) -> Error {
    Error::capture(format!("the page failed to load: {}", cause.unwrap_or("network error")))
}
