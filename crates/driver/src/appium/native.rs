//! A native screen, read through its page source.

use std::time::{Duration, Instant};

use onelook_source::{ParseErrorKind, Snapshot};
use serde_json::{Value, json};

use crate::wire::Wire;
use crate::{Error, ErrorKind, Result, Target};

const SLOW_SOURCE: Duration = Duration::from_secs(2);
const RESTORING: Duration = Duration::from_secs(5);

pub(super) struct Native {
    pub wire: Wire,
    pub target: Target,
    /// The orientation from before a scenario turned the device.
    pub first_orientation: Option<Value>,
    /// Whether a scenario has set the location on iOS.
    pub has_false_location: bool,
    /// The id of the app that an iOS build turned out to hold.
    pub found_app_id: Option<String>,
    latest: Option<Snapshot>,
    /// When the last page source was asked for, and how long it took if it came.
    timing: Option<(Instant, Option<Duration>)>,
}

/// A refusal to read the screen is often passing, and is never an empty screen.
pub(super) fn as_capture(error: Error) -> Error {
    if error.kind() == ErrorKind::Refused { Error::capture(error) } else { error }
}

impl Native {
    pub fn new(wire: Wire, target: &Target) -> Self {
        Self {
            wire,
            target: target.clone(),
            first_orientation: None,
            has_false_location: false,
            found_app_id: None,
            latest: None,
            timing: None,
        }
    }

    pub fn is_android(&self) -> bool {
        self.target.settings().text("platform") == Some("android")
    }

    /// Appium reads the id from the build where the config gives only that.
    pub fn app_id(&self) -> Result<&str> {
        let reported = self
            .wire
            .capability(if self.is_android() { "appPackage" } else { "bundleId" })
            .and_then(Value::as_str);
        let settings = self.target.settings();
        settings
            .text("app_id")
            .or(reported)
            .or(self.found_app_id.as_deref())
            .ok_or_else(|| settings.mistake("app_id", "this step needs the target to have an `app_id`"))
    }

    pub async fn mobile(&self, method: &str, arguments: Value) -> Result<Value> {
        self.wire.execute(&format!("mobile: {method}"), json!([arguments])).await
    }

    pub async fn quit(&mut self) -> Result<()> {
        // A device that has stopped answering must not keep the session from ending.
        let _ = tokio::time::timeout(RESTORING, self.restore_location()).await;
        self.wire.quit().await
    }

    pub async fn snapshot(&mut self) -> Result<Snapshot> {
        let asked = Instant::now();
        self.timing = Some((asked, None));
        let source = self.wire.get("source").await;
        self.timing = Some((asked, Some(asked.elapsed())));
        let source = source.map_err(as_capture)?;
        let snapshot =
            Snapshot::parse(source.as_str().unwrap_or_default()).map_err(|error| match error.kind() {
                ParseErrorKind::TooLarge => Error::new(ErrorKind::Unsupported, error.to_string()),
                _ => Error::capture(error),
            })?;
        // A proxy's error page can arrive inside a well-formed reply.
        if snapshot.dialect().platform() == Some(onelook_source::Platform::Web) {
            return Err(Error::capture("the page source is HTML, not a native tree"));
        }
        Ok(self.latest.insert(snapshot).clone())
    }

    pub fn hint(&self) -> Option<String> {
        let configured =
            self.target.settings().mapping("settings").get("snapshotMaxDepth").and_then(Value::as_u64);
        let limit = configured.unwrap_or(if self.is_android() { 70 } else { 50 }) as usize;
        let is_cut = self
            .latest
            .as_ref()
            .is_some_and(|latest| latest.nodes().any(|node| node.ancestors().count() >= limit));
        if is_cut {
            let most = if self.is_android() { "" } else { " (62 at most)" };
            return Some(format!(
                "the page source reaches the depth limit of {limit}, and may be cut there: raise `snapshotMaxDepth` under `settings:`{most}"
            ));
        }
        let took = self
            .timing
            .map(|(asked, took)| took.unwrap_or_else(|| asked.elapsed()))
            .filter(|took| *took >= SLOW_SOURCE)?;
        let remedy = if self.is_android() {
            "lower `waitForIdleTimeout`"
        } else {
            "set `pageSourceExcludedAttributes: visible`"
        };
        Some(format!(
            "the page source is slow ({}s or more): {remedy} under `settings:`, or use a server locator, which needs none",
            took.as_secs()
        ))
    }
}
