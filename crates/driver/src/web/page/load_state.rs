//! Detects that the browser shows no page of the app: an error page, or a window that is still blank. A check for
//! absence would wrongly pass on those.

use onelook_config::internal::ErrorExt;
use onelook_source::Snapshot;

use super::Page;
use crate::web::protocol::CaptureRequest;
use crate::{Error, Result};

pub(super) const BLANK: &str = "about:blank";

impl Page {
    /// A capture request with the limits on how long a sign of navigation counts.
    pub(super) fn capture_limits(&self) -> CaptureRequest {
        // A link that downloads looks like a navigation that never ends. So stop waiting a second before the step's
        // timeout, which leaves the step time to run, but wait at least five.
        let fallback_ms = self
            .options
            .timeout
            .as_millis()
            .saturating_sub(1000)
            .clamp(5000, u32::MAX.into());
        let known_delay = self
            .channel
            .features()
            .navigation_event_delay
            .or(self.quirks.navigation_notice_delay);
        let page_limit_ms = known_delay.map_or(fallback_ms, |time| time.as_millis());
        CaptureRequest {
            page_limit_ms: page_limit_ms as u64,
            frame_limit_ms: fallback_ms as u64,
            settle_ms: self.options.settle.as_millis() as u64,
            ..CaptureRequest::default()
        }
    }

    /// Fails on Chromium's or WebKit's error page, and on a blank window that should have a page.
    pub(super) fn check_loaded(&mut self, snapshot: &Snapshot) -> Result<()> {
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
                // A new window starts blank, and Firefox is blank for a moment between two pages.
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

/// The error for Firefox's error page, whose URL is like `about:neterror?e=connectionFailure&u=…`.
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
