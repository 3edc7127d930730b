//! iOS, through the XCUITest driver and WebDriverAgent.

mod start;

use async_trait::async_trait;
use onelook_source::widgets::Alert;
use onelook_source::{Node, Rect, ServerStrategy, Snapshot};
use serde_json::{Value, json};

use super::build::Build;
use super::remote::{Remote, if_supported};
use super::system::{Facts, Front, Overlay, System};
use crate::input::Halt;
use crate::{Error, ErrorKind, Key, Obstacle, Result, Target};

const HOME_SCREEN: &str = "com.apple.springboard";
/// The tallest status bar, and the width of a switch, in points.
const STATUS_BAR: f64 = 62.0;
const SWITCH: f64 = 50.0;
/// What stands first in a navigation bar without leading back.
const NOT_BACK: [&str; 6] = ["Cancel", "Close", "Done", "Edit", "Menu", "Select"];

pub(super) struct Ios;

const FACTS: Facts = Facts {
    name: "iOS",
    automation: "XCUITest",
    crash_signs: super::system::CrashSigns {
        logs: &["syslog", "crashlog"],
        starts: &[
            "Terminating app due to",
            "Fatal error: ",
            "Exception Type: ",
            "\"exception\" : ",
        ],
        details: &["Termination Reason: ", "\"termination\" : "],
        tag: "",
        names_the_app: false,
    },
    start_limits: &[("simulatorStartupTimeout", 600), ("wdaLaunchTimeout", 600)],
    app_capability: "bundleId",
    app_argument: "bundleId",
    build_argument: "app",
    link_argument: "bundleId",
    set_location: "setSimulatedLocation",
    reset_location: Some("resetSimulatedLocation"),
    default_depth: 50,
    depth_remark: " (62 at most)",
    remedy_for_slowness: "set `pageSourceExcludedAttributes: visible`",
    attributes: &["type", "name", "label", "value", "enabled", "visible"],
    placeholder_attribute: "placeholderValue",
    source_tags: ["AppiumAUT", "XCUIElementTypeOther"],
};

#[async_trait]
impl System for Ios {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn capabilities(&self, target: &Target) -> Result<Value> {
        start::capabilities(target)
    }

    fn default_settings(&self) -> Vec<(&'static str, Value)> {
        // Otherwise the app under a system alert looks usable, and one that never rests uses up a step's deadline.
        vec![
            ("respectSystemAlerts", true.into()),
            ("waitForIdleTimeout", 2.into()),
        ]
    }

    /// XCTest waits for Core Animation, and not for what Flutter or a script moves.
    fn idle_limit(&self, _: &Target) -> std::time::Duration {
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

    async fn identify_app(&self, remote: &Remote) -> Result<Option<String>> {
        let front = remote.mobile("activeAppInfo", json!({})).await?;
        let id = front["bundleId"]
            .as_str()
            .filter(|id| !id.starts_with("com.apple."));
        let unknown = || {
            remote
                .target
                .settings()
                .mistake("app", "the app is not in front, so give its `app_id` too")
        };
        Ok(Some(id.ok_or_else(unknown)?.to_owned()))
    }

    async fn launch(&self, remote: &Remote) -> Result<()> {
        // WebDriverAgent notices a crash only of an app that it launched, and not of one that it activated.
        remote
            .mobile(
                "launchApp",
                start::launch_arguments(&remote.target, remote.app_id()?),
            )
            .await
            .map(drop)
    }

    async fn wipe(&self, remote: &Remote) -> Result<()> {
        let app = json!({"bundleId": remote.app_id()?});
        if !remote.target.use_physical() {
            remote.mobile("terminateApp", app.clone()).await?;
            remote.mobile("clearApp", app).await?;
            // A sign-in is kept there, outside the app's own folder.
            return if_supported(remote.mobile("clearKeychains", json!({})).await).map(drop);
        }
        // An iPhone lets go of an app's data only with the app.
        let needs_build =
            || Error::unsupported("reset an app on an iPhone without an `app` to install again");
        let build = Build::of(&remote.target).ok_or_else(needs_build)?;
        if remote.mobile("removeApp", app).await? == false {
            return Err(Error::new(
                ErrorKind::Refused,
                "the iPhone kept the app, and so its data",
            ));
        }
        remote
            .mobile("installApp", json!({"app": build.name()}))
            .await
            .map(drop)
    }

    async fn grant(&self, remote: &Remote, permission: &str) -> Result<()> {
        if remote.target.use_physical() {
            return Err(Error::unsupported(
                "grant a permission on an iPhone: accept the system's alert instead",
            ));
        }
        let access =
            json!({"bundleId": remote.app_id()?, "access": {permission.to_lowercase(): "yes"}});
        remote.mobile("setPermission", access).await.map(drop)
    }

    fn check_clipboard(&self, target: &Target) -> Result<()> {
        // iOS ignores the request from an agent in the background, and reports no error.
        if target.use_physical() {
            Err(Error::unsupported("set the clipboard on an iPhone"))
        } else {
            Ok(())
        }
    }

    fn front(&self, screen: &Snapshot, app_id: Option<&str>) -> Front {
        let Some(app) = screen
            .nodes()
            .take(2)
            .find(|node| node.has_type("Application"))
        else {
            return Front::App;
        };
        // Older agents give no id, and the home screen a blank name.
        let is_blank = app
            .attribute("name")
            .is_some_and(|name| matches!(name, " " | "SpringBoard"));
        match (
            app.attribute("bundleId")
                .or(is_blank.then_some(HOME_SCREEN)),
            app_id,
        ) {
            (Some(shown), Some(own)) if shown != own => match (shown, Alert::on(screen)) {
                (HOME_SCREEN, None) => Front::Home,
                (_, Some(alert)) => Front::Other(format!("the system's alert {:?}", alert.title())),
                _ => Front::Other(shown.to_owned()),
            },
            _ => Front::App,
        }
    }

    async fn full_source(&self, remote: &Remote) -> Result<Value> {
        remote.mobile("source", json!({"format": "xml"})).await
    }

    fn search_for(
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

    /// The driver turns every error in a find into "no match". So the same search is made again with something added
    /// that must be found.
    async fn confirm_absence(&self, remote: &Remote, using: &str, value: &str) -> Result<()> {
        let (using, value) = match using {
            "-ios predicate string" => (
                using,
                format!("({value}) OR type == 'XCUIElementTypeWindow'"),
            ),
            "xpath" => (using, format!("{value} | //XCUIElementTypeWindow")),
            _ => ("class name", "XCUIElementTypeWindow".to_owned()),
        };
        if remote.elements(using, &value).await?.is_empty() {
            return Err(Error::capture(
                "the search failed on the device: the locator is malformed, or WebDriverAgent is in trouble",
            ));
        }
        Ok(())
    }

    fn overlay_zones(&self, node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>) {
        let is_placed_by_ios = node
            .ancestors()
            .any(|outer| outer.has_type("NavigationBar") || outer.has_type("StatusBar"));
        (
            Rect::new(0.0, 0.0, screen.width, STATUS_BAR)
                .filter(|_| !is_placed_by_ios)
                .into_iter()
                .collect(),
            None,
        )
    }

    async fn overlays(&self, remote: &Remote, _: Node<'_>) -> Result<Vec<Overlay>> {
        let bar =
            &if_supported(remote.mobile("deviceScreenInfo", json!({})).await)?["statusBarSize"];
        let size = bar["width"].as_f64().zip(bar["height"].as_f64());
        let area = size.and_then(|(width, height)| Rect::new(0.0, 0.0, width, height));
        Ok(area
            .map(|area| Overlay {
                name: super::system::STATUS_BAR.into(),
                area,
                is_keyboard: false,
            })
            .into_iter()
            .collect())
    }

    fn has_hit_test(&self) -> bool {
        true
    }

    /// A switch that spans its row has its toggle at the far end.
    fn dead_area(&self, control: Node<'_>) -> Option<Rect> {
        let row = control
            .bounds()
            .filter(|it| control.has_type("Switch") && it.width > 3.0 * it.height)?;
        Rect::new(row.x, row.y, row.width - SWITCH, row.height)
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
            // Only the back button touches the bar's edge, and only it carries an earlier screen's title.
            let leads_back = |first: &Node<'_>| {
                let name = first.name().unwrap_or_default();
                let (frame, own) = (bar.bounds().unwrap_or(screen.viewport()?), first.bounds()?);
                let is_leading = own.centre().0 < frame.centre().0;
                Some(
                    (own.x <= frame.x + 1.0 && !NOT_BACK.contains(&&*name))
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

    fn takes_lines(&self, field: Node<'_>) -> bool {
        field.has_type("TextView")
    }

    async fn replace_text(&self, remote: &Remote, element: &str, text: &str) -> Result<()> {
        remote
            .wire
            .post(&format!("{element}/clear"), json!({}))
            .await?;
        if text.is_empty() {
            Ok(())
        } else {
            self.type_keys(remote, element, text).await
        }
    }

    async fn type_keys(&self, remote: &Remote, element: &str, text: &str) -> Result<()> {
        remote
            .wire
            .post(&format!("{element}/value"), json!({"text": text}))
            .await
            .map(drop)
    }

    fn slider_position(&self, share: f64) -> Option<String> {
        Some(format!("{share:.4}"))
    }

    async fn press(&self, remote: &Remote, key: &Key) -> Result<(), Halt> {
        let text = match key.stroke.name.as_str() {
            _ if !key.modifiers.is_empty() => {
                return Err(Error::unsupported("press a key combination on iOS").into());
            }
            button @ ("Home" | "VolumeUp" | "VolumeDown") => {
                return Ok(remote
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
        let field = remote
            .focused_element()
            .await?
            .ok_or(Obstacle::Unfocusable)?;
        self.type_keys(remote, &field, text)
            .await
            .map_err(Halt::if_stale)
    }
}
