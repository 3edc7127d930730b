//! Tells a page from what a browser shows in its place, on which everything would be "absent".

use onelook_source::Snapshot;

use super::Page;
use super::protocol::Capture;
use crate::{Error, Result};

pub(super) const BLANK: &str = "about:blank";

impl Page {
    /// A request for a capture, with how long the script's sign that a page is leaving is believed.
    pub(super) fn leaving_limits(&self) -> Capture {
        // After a download the sign never ends, and the next step needs a moment of its own.
        let unaided = self
            .options
            .timeout
            .as_millis()
            .saturating_sub(1000)
            .clamp(5000, u32::MAX.into());
        let noticing = self
            .channel
            .abilities()
            .hears_navigation_in
            .or(self.quirks.notices_navigation_in);
        let window = noticing.map_or(unaided, |time| time.as_millis());
        Capture {
            page_limit_ms: window as u64,
            frame_limit_ms: unaided as u64,
            settle_ms: self.options.settle.as_millis() as u64,
            ..Capture::default()
        }
    }

    pub(super) fn check_arrived(&mut self, snapshot: &Snapshot) -> Result<()> {
        let url = snapshot.url().unwrap_or_default();
        if url.starts_with("chrome-error:") {
            let code = snapshot
                .nodes()
                .find(|node| node.attribute("class") == Some("error-code"));
            return Err(failed_to_load(code.and_then(|node| node.text()).as_deref()));
        }
        if url == BLANK
            && snapshot
                .nodes()
                .all(|node| matches!(node.tag(), "html" | "head" | "body"))
        {
            let words = snapshot
                .nodes()
                .find_map(|node| node.text().filter(|text| !text.is_empty()));
            match words {
                Some(cause) if self.quirks.has_bare_error_page => {
                    return Err(failed_to_load(Some(&cause)));
                }
                Some(_) => {}
                None if self.may_be_blank => return Ok(()),
                // A new window starts so, and Firefox is so for a moment between two pages.
                None => {
                    return Err(Error::capture(
                        "the window is blank: no page has arrived in it",
                    ));
                }
            }
        }
        self.may_be_blank = false;
        Ok(())
    }
}

/// The error for an address such as `about:neterror?e=connectionFailure&u=…`.
pub(super) fn error_page(address: &str) -> Error {
    failed_to_load(
        address
            .split(['?', '&'])
            .find_map(|part| part.strip_prefix("e=")),
    )
}

fn failed_to_load(cause: Option<&str>) -> Error {
    Error::capture(format!(
        "the page failed to load: {}",
        cause.unwrap_or("network error")
    ))
}
