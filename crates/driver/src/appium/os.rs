//! The [`MobileOs`] trait: all that differs between iOS and Android. `ios.rs` and `android.rs` implement it.

use std::fmt;
use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{Node, Rect, ServerStrategy, Snapshot};
use serde_json::Value;

use super::session::AppiumSession;
use crate::input::InputError;
use crate::{Key, Result, Target};

/// The differences that are only names and numbers.
pub(super) struct OsConstants {
    /// The values of `platformName` and `appium:automationName`.
    pub name: &'static str,
    pub automation: &'static str,
    /// The capabilities that limit a first boot, build or install, each with onelook's value in seconds. Appium's own
    /// defaults are too short for a cold machine.
    pub startup_timeouts: &'static [(&'static str, u64)],
    /// The capability in which the server reports the app's id.
    pub app_capability: &'static str,
    /// The names that `mobile:` commands give their arguments for the app's id, a build's path and a deep link's app.
    pub app_argument: &'static str,
    pub build_argument: &'static str,
    pub link_argument: &'static str,
    /// The `mobile:` commands that set a mock location and, where that is needed, drop it.
    pub set_location: &'static str,
    pub reset_location: Option<&'static str>,
    /// The driver's default for `snapshotMaxDepth`.
    pub default_max_depth: usize,
    /// Text appended to the hint about raising `snapshotMaxDepth`.
    pub max_depth_note: &'static str,
    /// The setting that the hint about a slow page source recommends.
    pub slow_source_fix: &'static str,
    /// The attributes to read for a server locator's match. The element's type must come first.
    pub attributes: &'static [&'static str],
    pub placeholder_attribute: &'static str,
    /// The root and container tags of the page source that is built for a server locator's matches.
    pub source_tags: [&'static str; 2],
    pub crash_log_format: CrashLogFormat,
}

/// How to recognise a crash report in the device's log.
pub(super) struct CrashLogFormat {
    /// The log types to request from Appium, in order.
    pub logs: &'static [&'static str],
    /// Text that marks the first line of a report. The line is shown from the marker on.
    pub first_line_markers: &'static [&'static str],
    /// Text that marks the later lines that are worth showing.
    pub detail_markers: &'static [&'static str],
    /// A prefix to strip from each line shown.
    pub line_prefix: &'static str,
    /// Whether each report names its app in its first three lines, so that those of others can be left out.
    pub names_the_app: bool,
}

/// Whose screen a snapshot shows.
pub(super) enum ScreenOwner {
    App,
    HomeScreen,
    /// Another app or a system alert, described for a message.
    Other(String),
    /// The system's dialog about a crash or a hang, described for a message.
    CrashDialog(String),
}

/// Something that covers part of the app but is not in its page source.
pub(super) struct Overlay {
    pub kind: OverlayKind,
    pub area: Rect,
}

/// What an [`Overlay`] is. It is displayed to follow "is covered by".
#[derive(PartialEq, Eq)]
pub(super) enum OverlayKind {
    StatusBar,
    NavigationBar,
    Keyboard,
    /// Any other window, with the package that owns it.
    Window(String),
}

impl fmt::Display for OverlayKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StatusBar => f.write_str("the status bar"),
            Self::NavigationBar => f.write_str("the system's navigation bar"),
            Self::Keyboard => f.write_str("the keyboard"),
            Self::Window(package) => write!(f, "a window of {package}"),
        }
    }
}

/// The behaviour of one mobile operating system and its Appium driver.
#[async_trait]
pub(super) trait MobileOs: Send + Sync {
    fn constants(&self) -> &'static OsConstants;

    fn capabilities(&self, target: &Target) -> Result<Value>;

    /// The Appium settings that onelook applies unless the config sets them.
    fn default_settings(&self) -> Vec<(&'static str, Value)>;

    /// How long the server waits for the screen to stop moving before it returns a page source. Zero if that wait
    /// misses some kinds of movement.
    fn idle_timeout(&self, target: &Target) -> Duration;

    /// The capability that carries `launch_args` and `launch_env` at the first start, if the target has any.
    fn launch_capability(&self, target: &Target) -> Option<(&'static str, Value)>;

    /// The id of the app that was just installed, where the session's capabilities do not report it.
    async fn identify_app(&self, session: &AppiumSession) -> Result<Option<String>>;

    /// Starts the app as the session did, or brings it to the front.
    async fn launch(&self, session: &AppiumSession) -> Result<()>;

    /// Leaves the app stopped, installed and without data.
    async fn clear_data(&self, session: &AppiumSession) -> Result<()>;

    async fn grant(&self, session: &AppiumSession, permission: &str) -> Result<()>;

    /// Fails if the clipboard cannot be set on this target.
    fn check_clipboard(&self, target: &Target) -> Result<()>;

    fn screen_owner(&self, screen: &Snapshot, app_id: Option<&str>) -> ScreenOwner;

    /// The page source with every attribute, whatever `pageSourceExcludedAttributes` says.
    async fn full_source(&self, session: &AppiumSession) -> Result<Value>;

    /// A strategy and value that find a node by id. `unique` gives an attribute's value if no other node shares it.
    fn locator_by_id(
        &self,
        unique: &dyn Fn(&str) -> Option<String>,
    ) -> Option<(&'static str, String)>;

    /// Appium's name for a platform-specific locator strategy, or `None` if it belongs to the other platform.
    fn strategy(&self, strategy: ServerStrategy) -> Option<&'static str>;

    /// Called after a search with no match. Fails if the empty result may be due to an error and not to absence.
    async fn confirm_absence(
        &self,
        session: &AppiumSession,
        using: &str,
        value: &str,
    ) -> Result<()>;

    /// The areas in which the system bars could be, and the area in which a keyboard that is missing from the page
    /// source could be. It sends no request.
    fn overlay_zones(&self, node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>);

    /// Asks the device for the overlays above the node's window.
    async fn overlays(&self, session: &AppiumSession, node: Node<'_>) -> Result<Vec<Overlay>>;

    /// Whether the device can report if a touch would reach an element.
    fn has_hit_test(&self) -> bool;

    /// The part of a control that ignores taps.
    fn untappable_area(&self, control: Node<'_>) -> Option<Rect>;

    /// The navigation bar's back button, on a system without a Back key. `titles` are those of earlier screens.
    fn back_button<'a>(&self, screen: &'a Snapshot, titles: &[String]) -> Option<Node<'a>>;

    fn has_back_key(&self) -> bool;

    /// Whether a line break can be typed into the field without acting as the Enter key.
    fn accepts_newlines(&self, field: Node<'_>) -> bool;

    /// Replaces what a focused field holds.
    async fn replace_text(&self, session: &AppiumSession, element: &str, text: &str) -> Result<()>;

    /// Types key by key, starting in the given field. If the app moves the focus, the remaining keys follow it.
    async fn type_keys(&self, session: &AppiumSession, element: &str, text: &str) -> Result<()>;

    /// The value to send for a slider at this share of its track, or `None` if the server takes no such value.
    fn slider_position(&self, share: f64) -> Option<String>;

    async fn press(&self, session: &AppiumSession, key: &Key) -> Result<(), InputError>;
}
