//! The state of a native screen, and snapshots of it, which are parsed from Appium's page source.

use std::time::{Duration, Instant};

use onelook_config::internal::ErrorExt;
use onelook_source::internal::SnapshotExt;
use onelook_source::{Node, ParseErrorKind, Platform, Snapshot};
use serde_json::Value;

use super::foreground::{ExpectedAppState, ForegroundTracker};
use super::options;
use super::os::MobileOs;
use super::overlays::OverlayCache;
use super::session::{AppiumSession, as_capture_error};
use super::stability::StabilityTracker;
use crate::webdriver::WebDriverSession;
use crate::{Error, ErrorKind, Result, Target};

/// A page source that takes this long leaves a step few tries before its timeout, so a failure mentions it.
const SLOW_SOURCE: Duration = Duration::from_secs(2);

/// A session's native context. The sibling modules add the methods for input, alerts and the app's lifecycle.
pub(super) struct NativeScreen {
    pub session: AppiumSession,
    pub os: &'static dyn MobileOs,
    pub app_state: ForegroundTracker,
    pub overlays: OverlayCache,
    /// The orientation to restore at the next reset, if a scenario rotated the device.
    pub original_orientation: Option<Value>,
    pub has_mock_location: bool,
    /// The navigation bar titles seen in this scenario. On iOS, a back button is labelled with one of them.
    pub seen_titles: Vec<String>,
    pub stability: StabilityTracker,
    /// When the last page source was requested, and how long it took. The duration is `None` if the caller gave up.
    source_timing: Option<(Instant, Option<Duration>)>,
}

/// Parses the reply to a page source request. A failure is a capture error, which the caller retries, unless the source
/// is too large, which no retry can mend.
fn parse(source: Result<Value>) -> Result<Snapshot> {
    let source = source.map_err(as_capture_error)?;
    let snapshot =
        Snapshot::parse(source.as_str().unwrap_or_default()).map_err(|error| {
            match error.kind() {
                ParseErrorKind::TooLarge => Error::new(ErrorKind::Unsupported, error.to_string()),
                _ => Error::capture(error),
            }
        })?;
    // A proxy's error page can arrive inside a well-formed reply.
    if snapshot.dialect().platform() == Some(Platform::Web) {
        return Err(Error::capture("the page source is HTML, not a native tree"));
    }
    Ok(snapshot)
}

impl NativeScreen {
    pub fn new(webdriver: WebDriverSession, target: &Target, os: &'static dyn MobileOs) -> Self {
        let found_app_id = webdriver
            .capability(os.constants().app_capability)
            .and_then(Value::as_str)
            .map(str::to_owned);
        let mut app_state = ForegroundTracker::default();
        if options::capability(target, "autoLaunch") == Some(false.into()) {
            app_state.expect(ExpectedAppState::MayStop);
        }
        Self {
            session: AppiumSession {
                webdriver,
                target: target.clone(),
                found_app_id,
            },
            os,
            app_state,
            overlays: OverlayCache::default(),
            original_orientation: None,
            has_mock_location: false,
            seen_titles: Vec::new(),
            stability: StabilityTracker::new(os.idle_timeout(target)),
            source_timing: None,
        }
    }

    pub async fn snapshot(&mut self) -> Result<Snapshot> {
        let requested_at = Instant::now();
        self.source_timing = Some((requested_at, None));
        let source = self.session.webdriver.get("source").await;
        let took = requested_at.elapsed();
        self.source_timing = Some((requested_at, Some(took)));
        let mut snapshot = parse(source)?;
        // With `pageSourceExcludedAttributes: visible`, geometry alone may not tell which of two overlapping views
        // shows. Then the source is fetched again in full.
        if snapshot.needs_visible_attribute() {
            snapshot = parse(self.os.full_source(&self.session).await)?;
        }
        let owner = self.os.screen_owner(&snapshot, self.session.app_id().ok());
        self.app_state
            .record_snapshot(owner, &self.session, self.os)
            .await?;
        for title in snapshot
            .nodes()
            .filter(|node| node.role() == Some("navigation"))
            .filter_map(Node::name)
        {
            if !self.seen_titles.contains(&title) {
                self.seen_titles.push(title);
            }
        }
        self.stability.record_snapshot(&snapshot, took);
        Ok(snapshot)
    }

    /// Advice for an element that was not found: the source may be truncated at its depth limit, or is slow.
    pub fn hint(&self) -> Option<String> {
        let constants = self.os.constants();
        let configured = options::setting(&self.session.target, "snapshotMaxDepth")
            .and_then(|depth| depth.as_u64());
        let limit = configured.map_or(constants.default_max_depth, |depth| depth as usize);
        let is_truncated = self
            .stability
            .latest()
            .is_some_and(|latest| latest.nodes().any(|node| node.ancestors().count() >= limit));
        if is_truncated {
            return Some(format!(
                "the page source reaches the depth limit of {limit}, and may be cut there: raise `snapshotMaxDepth` under `settings:`{}",
                constants.max_depth_note
            ));
        }
        let took = self
            .source_timing
            .map(|(requested_at, took)| took.unwrap_or_else(|| requested_at.elapsed()))
            .filter(|took| *took >= SLOW_SOURCE)?;
        Some(format!(
            "the page source is slow ({}s or more): {} under `settings:`, or use a server locator, which needs none",
            took.as_secs(),
            constants.slow_source_fix
        ))
    }
}
