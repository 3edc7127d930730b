//! Android, through the UiAutomator2 driver.

mod permissions;
mod start;
mod windows;

use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{Node, Rect, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::os::{CrashLogFormat, MobileOs, OsConstants, Overlay, ScreenOwner};
use super::session::AppiumSession;
use crate::input::InputError;
use crate::key::Stroke;
use crate::webdriver::actions;
use crate::{Error, ErrorKind, Key, Result, Target};

pub(super) struct Android;

/// onelook's default for `waitForIdleTimeout`: long enough for a screen transition, short against a step's timeout.
const IDLE_TIMEOUT_MS: u64 = 1000;

const CONSTANTS: OsConstants = OsConstants {
    name: "Android",
    automation: "UiAutomator2",
    crash_log_format: CrashLogFormat {
        logs: &["logcat"],
        first_line_markers: &["FATAL EXCEPTION", "Fatal signal", "ANR in"],
        detail_markers: &["AndroidRuntime: ", "Abort message: ", "Reason: "],
        line_prefix: "AndroidRuntime: ",
        names_the_app: true,
    },
    startup_timeouts: &[
        ("avdLaunchTimeout", 600),
        ("avdReadyTimeout", 600),
        ("androidInstallTimeout", 300),
        ("uiautomator2ServerInstallTimeout", 180),
        ("uiautomator2ServerLaunchTimeout", 180),
        ("adbExecTimeout", 120),
    ],
    app_capability: "appPackage",
    app_argument: "appId",
    build_argument: "appPath",
    link_argument: "package",
    set_location: "setGeolocation",
    reset_location: None,
    default_max_depth: 70,
    max_depth_note: "",
    slow_source_fix: "lower `waitForIdleTimeout`",
    attributes: &[
        "class",
        "text",
        "content-desc",
        "resource-id",
        "enabled",
        "displayed",
        "checkable",
        "checked",
        "password",
        "focused",
    ],
    placeholder_attribute: "hint",
    source_tags: ["hierarchy", "android.view.View"],
};

#[async_trait]
impl MobileOs for Android {
    fn constants(&self) -> &'static OsConstants {
        &CONSTANTS
    }

    fn capabilities(&self, target: &Target) -> Result<Value> {
        start::capabilities(target)
    }

    fn default_settings(&self) -> Vec<(&'static str, Value)> {
        // Both default to 10 s ("Settings API" in the UiAutomator2 driver's README). One request would block for that
        // long on a screen that never stops animating, or on a search with no match.
        vec![
            ("waitForIdleTimeout", IDLE_TIMEOUT_MS.into()),
            ("waitForSelectorTimeout", 1000.into()),
        ]
    }

    fn idle_timeout(&self, target: &Target) -> Duration {
        let set = super::options::setting(target, "waitForIdleTimeout");
        Duration::from_millis(set.map_or(IDLE_TIMEOUT_MS, |it| it.as_u64().unwrap_or_default()))
    }

    fn launch_capability(&self, target: &Target) -> Option<(&'static str, Value)> {
        let arguments = start::intent_arguments(target);
        (!arguments.is_empty()).then(|| ("optionalIntentArguments", arguments.into()))
    }

    async fn identify_app(&self, _: &AppiumSession) -> Result<Option<String>> {
        Ok(None)
    }

    async fn launch(&self, session: &AppiumSession) -> Result<()> {
        start::launch(session).await
    }

    async fn clear_data(&self, session: &AppiumSession) -> Result<()> {
        let app = json!({"appId": session.app_id()?});
        session.mobile("terminateApp", app.clone()).await?;
        session.mobile("clearApp", app).await.map(drop)
    }

    async fn grant(&self, session: &AppiumSession, permission: &str) -> Result<()> {
        permissions::grant(session, permission).await
    }

    fn check_clipboard(&self, _: &Target) -> Result<()> {
        Ok(())
    }

    fn screen_owner(&self, screen: &Snapshot, app_id: Option<&str>) -> ScreenOwner {
        windows::screen_owner(screen, app_id)
    }

    async fn full_source(&self, session: &AppiumSession) -> Result<Value> {
        session.webdriver.get("source").await
    }

    fn locator_by_id(
        &self,
        unique: &dyn Fn(&str) -> Option<String>,
    ) -> Option<(&'static str, String)> {
        match unique("resource-id") {
            Some(id) if id.contains(":id/") => Some(("id", id)),
            // The server prefixes a bare id, such as a Compose test tag, with `<package>:id/` and then finds nothing
            // (see `disableIdLocatorAutocompletion` in the driver's README). A UiSelector is taken literally.
            Some(id) if !id.contains(['"', '\\']) => Some((
                "-android uiautomator",
                format!("new UiSelector().resourceId(\"{id}\")"),
            )),
            _ => unique("content-desc").map(|id| ("accessibility id", id)),
        }
    }

    fn strategy(&self, strategy: ServerStrategy) -> Option<&'static str> {
        (strategy == ServerStrategy::AndroidUiAutomator).then_some("-android uiautomator")
    }

    /// `queryAppState` reports a hung app as in the foreground, so this looks for the system's crash dialog.
    async fn confirm_absence(&self, session: &AppiumSession, _: &str, _: &str) -> Result<()> {
        match session.elements("id", "android:id/aerr_close").await?[..] {
            [] => Ok(()),
            _ => Err(Error::new(
                ErrorKind::AppGone,
                "Android says that an app has crashed or is not responding",
            )),
        }
    }

    fn overlay_zones(&self, node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>) {
        windows::overlay_zones(node, screen)
    }

    async fn overlays(&self, session: &AppiumSession, node: Node<'_>) -> Result<Vec<Overlay>> {
        windows::overlays(session, node).await
    }

    fn has_hit_test(&self) -> bool {
        false
    }

    fn untappable_area(&self, _: Node<'_>) -> Option<Rect> {
        None
    }

    fn back_button<'a>(&self, _: &'a Snapshot, _: &[String]) -> Option<Node<'a>> {
        None
    }

    fn has_back_key(&self) -> bool {
        true
    }

    fn accepts_newlines(&self, _: Node<'_>) -> bool {
        true
    }

    async fn replace_text(&self, session: &AppiumSession, element: &str, text: &str) -> Result<()> {
        if text.is_empty() {
            return session
                .webdriver
                .post(&format!("{element}/clear"), json!({}))
                .await
                .map(drop);
        }
        // `mobile: replaceElementValue` treats a final backslash and `n` as the Enter key (see the driver's README), so
        // the `n` is sent separately.
        let (most, last) = text.split_at(text.len() - usize::from(text.ends_with("\\n")));
        let id = element.trim_start_matches("element/").replace("%2F", "/");
        session
            .mobile(
                "replaceElementValue",
                json!({"elementId": id, "text": most}),
            )
            .await?;
        if !last.is_empty() {
            session
                .webdriver
                .post(&format!("{element}/value"), json!({"text": last}))
                .await?;
        }
        Ok(())
    }

    /// Sends key actions, because UiAutomator2's Element Send Keys sets the text without pressing any key.
    async fn type_keys(&self, session: &AppiumSession, _: &str, text: &str) -> Result<()> {
        let keys: Vec<Key> = text
            .chars()
            .map(Stroke::character)
            .map(Key::alone)
            .collect();
        session
            .webdriver
            .post("actions", actions::keys(&keys))
            .await
            .map(drop)
    }

    /// UiAutomator2 takes a value in the slider's own units and does not report the range, so a share cannot be sent.
    fn slider_position(&self, _: f64) -> Option<String> {
        None
    }

    async fn press(&self, session: &AppiumSession, key: &Key) -> Result<(), InputError> {
        let unknown =
            || Error::unsupported(format_args!("press {} on this device", key.stroke.name));
        // The values of `META_SHIFT_ON` and its siblings in `android.view.KeyEvent`.
        let bits = [
            ("Shift", 0x1),
            ("Alt", 0x2),
            ("Control", 0x1000),
            ("Meta", 0x10000),
        ];
        let held = bits
            .iter()
            .filter(|(name, _)| key.modifiers.iter().any(|it| it.name == *name));
        let state = held.map(|(_, bit)| bit).sum::<u32>()
            | u32::from(key.stroke.webdriver.is_ascii_uppercase());
        let pressed =
            json!({"keycode": key.stroke.android.ok_or_else(unknown)?, "metastate": state});
        Ok(session.mobile("pressKey", pressed).await.map(drop)?)
    }
}
