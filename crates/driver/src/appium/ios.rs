//! iOS, through the XCUITest driver and WebDriverAgent.

mod start;

use async_trait::async_trait;
use onelook_config::internal::{ErrorExt, TargetExt};
use onelook_source::internal::layers::Alert;
use onelook_source::{Node, Rect, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::app_build::AppBuild;
use super::os::{CrashLogFormat, MobileOs, OsConstants, Overlay, OverlayKind, ScreenOwner};
use super::session::{AppiumSession, if_supported};
use crate::input::InputError;
use crate::{Error, ErrorKind, Key, Obstacle, Result, Target};

const HOME_SCREEN: &str = "com.apple.springboard";
/// The height of the tallest iPhone status bar, in points.
const MAX_STATUS_BAR_HEIGHT: f64 = 62.0;
/// The width of a switch's toggle, in points.
const SWITCH_WIDTH: f64 = 50.0;
/// Labels of buttons that often come first in a navigation bar, but do not go back.
const NOT_BACK_LABELS: [&str; 6] = ["Cancel", "Close", "Done", "Edit", "Menu", "Select"];

pub(super) struct Ios;

const CONSTANTS: OsConstants = OsConstants {
    name: "iOS",
    automation: "XCUITest",
    crash_log_format: CrashLogFormat {
        logs: &["syslog", "crashlog"],
        first_line_markers: &[
            "Terminating app due to",
            "Fatal error: ",
            "Exception Type: ",
            "\"exception\" : ",
        ],
        detail_markers: &["Termination Reason: ", "\"termination\" : "],
        line_prefix: "",
        names_the_app: false,
    },
    startup_timeouts: &[("simulatorStartupTimeout", 600), ("wdaLaunchTimeout", 600)],
    app_capability: "bundleId",
    app_argument: "bundleId",
    build_argument: "app",
    link_argument: "bundleId",
    set_location: "setSimulatedLocation",
    reset_location: Some("resetSimulatedLocation"),
    default_max_depth: 50,
    max_depth_note: " (62 at most)",
    slow_source_fix: "set `pageSourceExcludedAttributes: visible`",
    attributes: &["type", "name", "label", "value", "enabled", "visible"],
    placeholder_attribute: "placeholderValue",
    source_tags: ["AppiumAUT", "XCUIElementTypeOther"],
};

#[async_trait]
impl MobileOs for Ios {
    fn constants(&self) -> &'static OsConstants {
        &CONSTANTS
    }

    fn capabilities(&self, target: &Target) -> Result<Value> {
        start::capabilities(target)
    }

    fn default_settings(&self) -> Vec<(&'static str, Value)> {
        // Without `respectSystemAlerts`, the page source shows the app as usable under a system alert.
        // `waitForIdleTimeout` is in seconds, and its default of 10 would use up a step's timeout on a screen that
        // never stops animating.
        vec![
            ("respectSystemAlerts", true.into()),
            ("waitForIdleTimeout", 2.into()),
        ]
    }

    /// Zero, because XCTest waits only for Core Animation, and misses what Flutter or a script moves.
    fn idle_timeout(&self, _: &Target) -> std::time::Duration {
        std::time::Duration::ZERO
    }

    fn launch_capability(&self, target: &Target) -> Option<(&'static str, Value)> {
        let has_own = ["launch_args", "launch_env"]
            .iter()
            .any(|key| target.settings().json(key).is_some());
        let (arguments, environment) = start::process_arguments(target);
        has_own.then(|| {
            (
                "processArguments",
                json!({"args": arguments, "env": environment}),
            )
        })
    }

    async fn identify_app(&self, session: &AppiumSession) -> Result<Option<String>> {
        let front = session.mobile("activeAppInfo", json!({})).await?;
        let id = front["bundleId"]
            .as_str()
            .filter(|id| !id.starts_with("com.apple."));
        let unknown = || {
            session
                .target
                .settings()
                .mistake("app", "the app is not in front, so give its `app_id` too")
        };
        Ok(Some(id.ok_or_else(unknown)?.to_owned()))
    }

    async fn launch(&self, session: &AppiumSession) -> Result<()> {
        // Not `activateApp`: WebDriverAgent reports the crash only of an app that it launched.
        session
            .mobile(
                "launchApp",
                start::launch_arguments(&session.target, session.app_id()?),
            )
            .await
            .map(drop)
    }

    async fn clear_data(&self, session: &AppiumSession) -> Result<()> {
        let app = json!({"bundleId": session.app_id()?});
        if !session.target.use_physical() {
            session.mobile("terminateApp", app.clone()).await?;
            session.mobile("clearApp", app).await?;
            // Apps keep credentials in the keychain, which `clearApp` leaves alone.
            return if_supported(session.mobile("clearKeychains", json!({})).await).map(drop);
        }
        // `mobile: clearApp` works only on a simulator. On an iPhone the app must be removed and installed again.
        let needs_build =
            || Error::unsupported("reset an app on an iPhone without an `app` to install again");
        let build = AppBuild::of(&session.target).ok_or_else(needs_build)?;
        if session.mobile("removeApp", app).await? == false {
            return Err(Error::new(
                ErrorKind::Refused,
                "the iPhone kept the app, and so its data",
            ));
        }
        session
            .mobile("installApp", json!({"app": build.name()}))
            .await
            .map(drop)
    }

    async fn grant(&self, session: &AppiumSession, permission: &str) -> Result<()> {
        if session.target.use_physical() {
            return Err(Error::unsupported(
                "grant a permission on an iPhone: accept the system's alert instead",
            ));
        }
        let access =
            json!({"bundleId": session.app_id()?, "access": {permission.to_lowercase(): "yes"}});
        session.mobile("setPermission", access).await.map(drop)
    }

    fn check_clipboard(&self, target: &Target) -> Result<()> {
        // An iPhone lets WebDriverAgent set the clipboard only from the foreground, and reports no error otherwise.
        if target.use_physical() {
            Err(Error::unsupported("set the clipboard on an iPhone"))
        } else {
            Ok(())
        }
    }

    fn screen_owner(&self, screen: &Snapshot, app_id: Option<&str>) -> ScreenOwner {
        let Some(app) = screen
            .nodes()
            .take(2)
            .find(|node| node.has_type("Application"))
        else {
            return ScreenOwner::App;
        };
        // Older versions of WebDriverAgent give no `bundleId`. There the home screen is known by its name.
        let is_blank = app
            .attribute("name")
            .is_some_and(|name| matches!(name, " " | "SpringBoard"));
        match (
            app.attribute("bundleId")
                .or(is_blank.then_some(HOME_SCREEN)),
            app_id,
        ) {
            (Some(shown), Some(own)) if shown != own => match (shown, Alert::on(screen)) {
                (HOME_SCREEN, None) => ScreenOwner::HomeScreen,
                (_, Some(alert)) => {
                    ScreenOwner::Other(format!("the system's alert {:?}", alert.title()))
                }
                _ => ScreenOwner::Other(shown.to_owned()),
            },
            _ => ScreenOwner::App,
        }
    }

    async fn full_source(&self, session: &AppiumSession) -> Result<Value> {
        session.mobile("source", json!({"format": "xml"})).await
    }

    fn locator_by_id(
        &self,
        unique: &dyn Fn(&str) -> Option<String>,
    ) -> Option<(&'static str, String)> {
        unique("name").map(|id| ("accessibility id", id))
    }

    fn strategy(&self, strategy: ServerStrategy) -> Option<&'static str> {
        match strategy {
            ServerStrategy::IosPredicate => Some("-ios predicate string"),
            ServerStrategy::IosClassChain => Some("-ios class chain"),
            _ => None,
        }
    }

    /// The XCUITest driver turns every error of a search into "no match" (`doNativeFind`), so a malformed locator would
    /// pass `I should not see`. The search is therefore repeated with "or a window" added, and must then match.
    async fn confirm_absence(
        &self,
        session: &AppiumSession,
        using: &str,
        value: &str,
    ) -> Result<()> {
        let (using, value) = match using {
            "-ios predicate string" => (
                using,
                format!("({value}) OR type == 'XCUIElementTypeWindow'"),
            ),
            "xpath" => (using, format!("{value} | //XCUIElementTypeWindow")),
            _ => ("class name", "XCUIElementTypeWindow".to_owned()),
        };
        if session.elements(using, &value).await?.is_empty() {
            return Err(Error::capture(
                "the search failed on the device: the locator is malformed, or WebDriverAgent is in trouble",
            ));
        }
        Ok(())
    }

    fn overlay_zones(&self, node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>) {
        // iOS itself keeps a navigation bar's content clear of the status bar.
        let is_placed_by_ios = node
            .ancestors()
            .any(|outer| outer.has_type("NavigationBar") || outer.has_type("StatusBar"));
        (
            Rect::new(0.0, 0.0, screen.width, MAX_STATUS_BAR_HEIGHT)
                .filter(|_| !is_placed_by_ios)
                .into_iter()
                .collect(),
            None,
        )
    }

    async fn overlays(&self, session: &AppiumSession, _: Node<'_>) -> Result<Vec<Overlay>> {
        let bar =
            &if_supported(session.mobile("deviceScreenInfo", json!({})).await)?["statusBarSize"];
        let size = bar["width"].as_f64().zip(bar["height"].as_f64());
        let area = size.and_then(|(width, height)| Rect::new(0.0, 0.0, width, height));
        Ok(area
            .map(|area| Overlay {
                kind: OverlayKind::StatusBar,
                area,
            })
            .into_iter()
            .collect())
    }

    fn has_hit_test(&self) -> bool {
        true
    }

    /// A switch more than three times as wide as it is tall spans its row, and only the toggle at its right end
    /// responds.
    fn untappable_area(&self, control: Node<'_>) -> Option<Rect> {
        let row = control
            .bounds()
            .filter(|it| control.has_type("Switch") && it.width > 3.0 * it.height)?;
        Rect::new(row.x, row.y, row.width - SWITCH_WIDTH, row.height)
    }

    fn back_button<'a>(&self, screen: &'a Snapshot, titles: &[String]) -> Option<Node<'a>> {
        let bars = screen
            .nodes()
            .filter(|node| node.has_type("NavigationBar") && node.is_visible());
        bars.rev().find_map(|bar| {
            let buttons = || {
                bar.descendants()
                    .filter(|node| node.is_visible() && node.role() == Some("button"))
            };
            let is_marked = |it: &Node<'_>| {
                it.identifier() == Some("BackButton") || it.name().as_deref() == Some("Back")
            };
            // Otherwise the first button counts if it touches the bar's left edge, or if it is in the left half and is
            // labelled with an earlier screen's title, such as "Lamps" on the screen opened from Lamps.
            let leads_back = |first: &Node<'_>| {
                let name = first.name().unwrap_or_default();
                let (frame, own) = (bar.bounds().unwrap_or(screen.viewport()?), first.bounds()?);
                let is_leading = own.centre().0 < frame.centre().0;
                Some(
                    (own.x <= frame.x + 1.0 && !NOT_BACK_LABELS.contains(&&*name))
                        || (is_leading && titles.contains(&name)),
                )
            };
            buttons().find(is_marked).or_else(|| {
                buttons()
                    .next()
                    .filter(|first| leads_back(first) == Some(true))
            })
        })
    }

    fn has_back_key(&self) -> bool {
        false
    }

    fn accepts_newlines(&self, field: Node<'_>) -> bool {
        field.has_type("TextView")
    }

    async fn replace_text(&self, session: &AppiumSession, element: &str, text: &str) -> Result<()> {
        session
            .webdriver
            .post(&format!("{element}/clear"), json!({}))
            .await?;
        if text.is_empty() {
            Ok(())
        } else {
            self.type_keys(session, element, text).await
        }
    }

    async fn type_keys(&self, session: &AppiumSession, element: &str, text: &str) -> Result<()> {
        session
            .webdriver
            .post(&format!("{element}/value"), json!({"text": text}))
            .await
            .map(drop)
    }

    fn slider_position(&self, share: f64) -> Option<String> {
        Some(format!("{share:.4}"))
    }

    async fn press(&self, session: &AppiumSession, key: &Key) -> Result<(), InputError> {
        let text = match key.stroke.name.as_str() {
            _ if !key.modifiers.is_empty() => {
                return Err(Error::unsupported("press a key combination on iOS").into());
            }
            button @ ("Home" | "VolumeUp" | "VolumeDown") => {
                return Ok(session
                    .mobile("pressButton", json!({"name": button.to_lowercase()}))
                    .await
                    .map(drop)?);
            }
            "Enter" | "Search" => "\n",
            "Tab" => "\t",
            "Backspace" => "\u{e003}",
            character if key.stroke.is_character() => character,
            other => {
                return Err(
                    Error::unsupported(format_args!("press {other} on this device")).into(),
                );
            }
        };
        let field = session
            .focused_element()
            .await?
            .ok_or(Obstacle::Unfocusable)?;
        self.type_keys(session, &field, text)
            .await
            .map_err(InputError::if_stale)
    }
}
