//! Android, through the UiAutomator2 driver.

mod permissions;
mod start;
mod windows;

use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{Node, Rect, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::remote::Remote;
use super::system::{Facts, Front, Overlay, System};
use crate::input::Halt;
use crate::key::Stroke;
use crate::wire::actions;
use crate::{Error, ErrorKind, Key, Result, Target};

pub(super) struct Android;

const IDLE_LIMIT_MS: u64 = 1000;

const FACTS: Facts = Facts {
    name: "Android",
    automation: "UiAutomator2",
    crash_signs: super::system::CrashSigns {
        logs: &["logcat"],
        starts: &["FATAL EXCEPTION", "Fatal signal", "ANR in"],
        details: &["AndroidRuntime: ", "Abort message: ", "Reason: "],
        tag: "AndroidRuntime: ",
        names_the_app: true,
    },
    start_limits: &[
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
    default_depth: 70,
    depth_remark: "",
    remedy_for_slowness: "lower `waitForIdleTimeout`",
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
impl System for Android {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn capabilities(&self, target: &Target) -> Result<Value> {
        start::capabilities(target)
    }

    fn default_settings(&self) -> Vec<(&'static str, Value)> {
        // Each is 10 s inside one request, on a screen that never rests or for a match that is not there.
        vec![
            ("waitForIdleTimeout", IDLE_LIMIT_MS.into()),
            ("waitForSelectorTimeout", 1000.into()),
        ]
    }

    fn idle_limit(&self, target: &Target) -> Duration {
        let set = super::options::setting(target, "waitForIdleTimeout");
        Duration::from_millis(set.map_or(IDLE_LIMIT_MS, |it| it.as_u64().unwrap_or_default()))
    }

    fn launch_capability(&self, target: &Target) -> Option<(&'static str, Value)> {
        let arguments = start::intent_arguments(target);
        (!arguments.is_empty()).then(|| ("optionalIntentArguments", arguments.into()))
    }

    async fn identify_app(&self, _: &Remote) -> Result<Option<String>> {
        Ok(None)
    }

    async fn launch(&self, remote: &Remote) -> Result<()> {
        start::launch(remote).await
    }

    async fn wipe(&self, remote: &Remote) -> Result<()> {
        let app = json!({"appId": remote.app_id()?});
        remote.mobile("terminateApp", app.clone()).await?;
        remote.mobile("clearApp", app).await.map(drop)
    }

    async fn grant(&self, remote: &Remote, permission: &str) -> Result<()> {
        permissions::grant(remote, permission).await
    }

    fn check_clipboard(&self, _: &Target) -> Result<()> {
        Ok(())
    }

    fn front(&self, screen: &Snapshot, app_id: Option<&str>) -> Front {
        windows::front(screen, app_id)
    }

    async fn full_source(&self, remote: &Remote) -> Result<Value> {
        remote.wire.get("source").await
    }

    fn search_for(
        &self,
        unique: &dyn Fn(&str) -> Option<String>,
    ) -> Option<(&'static str, String)> {
        match unique("resource-id") {
            Some(id) if id.contains(":id/") => Some(("id", id)),
            // The server would put the package before a bare id, such as a Compose test tag.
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

    /// An app that hangs still counts as being in front.
    async fn confirm_absence(&self, remote: &Remote, _: &str, _: &str) -> Result<()> {
        match remote.elements("id", "android:id/aerr_close").await?[..] {
            [] => Ok(()),
            _ => Err(Error::new(
                ErrorKind::AppGone,
                "Android says that an app has crashed or is not responding",
            )),
        }
    }

    fn overlay_zones(&self, node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>) {
        windows::zones(node, screen)
    }

    async fn overlays(&self, remote: &Remote, node: Node<'_>) -> Result<Vec<Overlay>> {
        windows::overlays(remote, node).await
    }

    fn has_hit_test(&self) -> bool {
        false
    }

    fn dead_area(&self, _: Node<'_>) -> Option<Rect> {
        None
    }

    fn back_button<'a>(&self, _: &'a Snapshot, _: &[String]) -> Option<Node<'a>> {
        None
    }

    fn has_back_key(&self) -> bool {
        true
    }

    fn takes_lines(&self, _: Node<'_>) -> bool {
        true
    }

    async fn replace_text(&self, remote: &Remote, element: &str, text: &str) -> Result<()> {
        if text.is_empty() {
            return remote
                .wire
                .post(&format!("{element}/clear"), json!({}))
                .await
                .map(drop);
        }
        // The server takes a final backslash and "n" for the Enter key, so they are sent apart.
        let (most, last) = text.split_at(text.len() - usize::from(text.ends_with("\\n")));
        let id = element.trim_start_matches("element/").replace("%2F", "/");
        remote
            .mobile(
                "replaceElementValue",
                json!({"elementId": id, "text": most}),
            )
            .await?;
        if !last.is_empty() {
            remote
                .wire
                .post(&format!("{element}/value"), json!({"text": last}))
                .await?;
        }
        Ok(())
    }

    /// An element's own route sets its text, and presses nothing.
    async fn type_keys(&self, remote: &Remote, _: &str, text: &str) -> Result<()> {
        let keys: Vec<Key> = text
            .chars()
            .map(Stroke::character)
            .map(Key::alone)
            .collect();
        remote
            .wire
            .post("actions", actions::keys(&keys))
            .await
            .map(drop)
    }

    /// The server takes a slider's own number, and does not tell its range.
    fn slider_position(&self, _: f64) -> Option<String> {
        None
    }

    async fn press(&self, remote: &Remote, key: &Key) -> Result<(), Halt> {
        let unknown =
            || Error::unsupported(format_args!("press {} on this device", key.stroke.name));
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
        Ok(remote.mobile("pressKey", pressed).await.map(drop)?)
    }
}
