//! What differs between iOS and Android. `ios.rs` and `android.rs` answer it, and the rest is shared.

use std::time::Duration;

use async_trait::async_trait;
use onelook_source::{Node, Rect, ServerStrategy, Snapshot};
use serde_json::Value;

use super::remote::Remote;
use crate::input::Halt;
use crate::{Key, Result, Target};

/// The differences that are only names and numbers.
pub(super) struct Facts {
    pub name: &'static str,
    pub automation: &'static str,
    /// The capabilities that limit a first boot, build or install, each with the seconds that onelook gives it.
    pub start_limits: &'static [(&'static str, u64)],
    /// The capability in which the server reports the app's id.
    pub app_capability: &'static str,
    /// What `mobile:` commands call the app's id, a build's path, and the app that a deep link is for.
    pub app_argument: &'static str,
    pub build_argument: &'static str,
    pub link_argument: &'static str,
    pub set_location: &'static str,
    pub reset_location: Option<&'static str>,
    pub default_depth: usize,
    /// What follows the advice to raise the depth, and the advice for a slow page source.
    pub depth_remark: &'static str,
    pub remedy_for_slowness: &'static str,
    /// The attributes that describe a live element, its type first, and the one for a field's placeholder.
    pub attributes: &'static [&'static str],
    pub placeholder_attribute: &'static str,
    /// The tags around a page source of our own making.
    pub source_tags: [&'static str; 2],
    pub crash_signs: CrashSigns,
}

/// Where a system's log tells of a crash.
pub(super) struct CrashSigns {
    /// Appium's names for the logs.
    pub logs: &'static [&'static str],
    /// What the first line of such a report holds, from which on it is shown.
    pub starts: &'static [&'static str],
    /// The same, for the later lines that say something.
    pub details: &'static [&'static str],
    /// What stands before each of those, and is left out.
    pub tag: &'static str,
    /// Whether each report names its app in its first three lines, so that those of others can be left out.
    pub names_the_app: bool,
}

/// Whose screen a page source shows.
pub(super) enum Front {
    App,
    Home,
    /// Another app's, or the system's own alert.
    Other(String),
    /// The system's dialog about a crash or a hang, and what it means.
    Trouble(String),
}

/// Something over the app that its page source leaves out.
pub(super) struct Overlay {
    pub name: String,
    pub area: Rect,
    pub is_keyboard: bool,
}

pub(super) const STATUS_BAR: &str = "the status bar";

#[async_trait]
pub(super) trait System: Send + Sync {
    fn facts(&self) -> &'static Facts;

    fn capabilities(&self, target: &Target) -> Result<Value>;

    /// The Appium settings that hold unless the config has others.
    fn default_settings(&self) -> Vec<(&'static str, Value)>;

    /// How long a page source waits for everything on the screen to stop. Zero where it misses some movement.
    fn idle_limit(&self, target: &Target) -> Duration;

    /// The capability that carries `launch_args` and `launch_env` at the first start, if the target has any.
    fn launch_capability(&self, target: &Target) -> Option<(&'static str, Value)>;

    /// The id of the app that was just installed, where the server keeps that to itself.
    async fn identify_app(&self, remote: &Remote) -> Result<Option<String>>;

    /// Starts the app as the session did, or brings it to the front.
    async fn launch(&self, remote: &Remote) -> Result<()>;

    /// Leaves the app stopped, installed and without data.
    async fn wipe(&self, remote: &Remote) -> Result<()>;

    async fn grant(&self, remote: &Remote, permission: &str) -> Result<()>;

    fn check_clipboard(&self, target: &Target) -> Result<()>;

    fn front(&self, screen: &Snapshot, app_id: Option<&str>) -> Front;

    /// The page source with nothing left out.
    async fn full_source(&self, remote: &Remote) -> Result<Value>;

    /// How the server can find the node by an id, given a test for an attribute that no other node shares.
    fn search_for(&self, unique: &dyn Fn(&str) -> Option<String>)
    -> Option<(&'static str, String)>;

    fn strategy(&self, strategy: ServerStrategy) -> Option<&'static str>;

    /// Sees to it that a search with no match really means that there is none.
    async fn confirm_absence(&self, remote: &Remote, using: &str, value: &str) -> Result<()>;

    /// The parts of the screen that the system's bars may take, and that its keyboard may if that is left out.
    fn overlay_zones(&self, node: Node<'_>, screen: Rect) -> (Vec<Rect>, Option<Rect>);

    async fn overlays(&self, remote: &Remote, node: Node<'_>) -> Result<Vec<Overlay>>;

    /// Whether the device itself can be asked if a touch gets to an element.
    fn has_hit_test(&self) -> bool;

    /// The part of a control that ignores taps.
    fn dead_area(&self, control: Node<'_>) -> Option<Rect>;

    /// The button that leads back, or `None` where there is a key for that. `titles` are those of earlier screens.
    fn back_button<'a>(&self, screen: &'a Snapshot, titles: &[String]) -> Option<Node<'a>>;

    fn has_back_key(&self) -> bool;

    fn takes_lines(&self, field: Node<'_>) -> bool;

    /// Replaces what a focused field holds.
    async fn replace_text(&self, remote: &Remote, element: &str, text: &str) -> Result<()>;

    /// Types as a keyboard does, so that the text follows the focus from the given field on.
    async fn type_keys(&self, remote: &Remote, element: &str, text: &str) -> Result<()>;

    /// What the server takes as a slider's value for a share of its track, if it takes one.
    fn slider_position(&self, share: f64) -> Option<String>;

    async fn press(&self, remote: &Remote, key: &Key) -> Result<(), Halt>;
}
