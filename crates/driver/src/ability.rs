//! What a driver may offer beyond [`Command`](crate::Command), as one small trait for each ability.
//!
//! [`Clock`], [`Console`] and [`DeviceInfo`] are public. The others are exported only from `internal`, since their
//! types follow the built-in web backend.

use async_trait::async_trait;
use onelook_source::Node;

use crate::Result;
pub(crate) use crate::traffic::RecordedEvent;
use crate::traffic::{ConsoleErrors, MatchedRequests, RequestFilter, Route};

/// Sets the time that the app sees. A driver offers it through [`Driver::clock`](crate::Driver::clock).
#[async_trait]
pub trait Clock: Send {
    /// Makes the app's clock run on from this many milliseconds since 1970, in every page, until the next reset.
    async fn set_time(&mut self, unix_ms: i64) -> Result<()>;
}

/// Reads the app's console. A driver offers it through [`Driver::console`](crate::Driver::console).
#[async_trait]
pub trait Console: Send {
    /// The errors that were logged or thrown since the last reset, including any whose events were still on their way.
    async fn errors(&mut self) -> Result<ConsoleErrors>;
}

/// Facts about a phone or tablet. A driver offers them through [`Driver::device_info`](crate::Driver::device_info).
#[async_trait]
pub trait DeviceInfo: Send {
    /// The height of the status bar, in the units of the snapshot whose root is `screen`. It is `None` if no bar shows
    /// or its height is unknown. Screenshot baselines leave the bar out, since its clock changes.
    async fn status_bar_height(&mut self, screen: Node<'_>) -> Result<Option<f64>>;

    /// The lines of the device's log that say why the app crashed, if there are any.
    async fn crash_log(&mut self) -> Result<Vec<String>>;
}

/// The abilities that are not public. Each is `None` unless a driver offers it.
pub trait InternalAbilities: Send {
    /// Routes and lists requests.
    fn network(&mut self) -> Option<&mut dyn Network> {
        None
    }

    /// Records what a person does.
    fn recorder(&mut self) -> Option<&mut dyn Recorder> {
        None
    }

    /// Stops animations for a screenshot.
    fn animations(&mut self) -> Option<&mut dyn Animations> {
        None
    }
}

/// Routes and lists the requests of a scenario's pages.
#[async_trait]
pub trait Network: Send {
    /// Applies a route to the requests that it matches, until the next reset. Of several that match, the last wins.
    async fn route(&mut self, route: &Route) -> Result<()>;

    /// The requests since the last reset that match, including any whose events were still on their way.
    async fn requests(&mut self, filter: &RequestFilter) -> Result<MatchedRequests>;

    /// The body of the latest request that matches, unless it has been dropped.
    async fn request_body(&mut self, filter: &RequestFilter) -> Result<Option<String>>;
}

/// Records what a person does in a browser, for `onelook record`.
#[async_trait]
pub trait Recorder: Send {
    /// Starts recording in every page, until the next reset.
    async fn start_recording(&mut self) -> Result<()>;

    /// The events since the last call. It is `None` once every window has closed and no event is left.
    async fn take_recorded(&mut self) -> Result<Option<Vec<RecordedEvent>>>;
}

/// Stops a web page's animations, so that its screenshots can be compared.
#[async_trait]
pub trait Animations: Send {
    /// Stops the animations and hides the caret. Calling it again also stops those that have started since.
    async fn stop_animations(&mut self) -> Result<StoppedPage>;

    /// Lets the endless animations run again, and shows the caret.
    async fn resume_animations(&mut self) -> Result<()>;
}

/// The state of a page whose animations have been stopped.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StoppedPage {
    /// The images in view and the fonts that are still loading.
    pub loading: Vec<String>,
    /// `None` if the visual viewport is panned, so that the page's coordinates do not match the screenshot's.
    pub scale: Option<PageScale>,
}

/// How a page's CSS pixels map to the pixels of its screenshot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageScale {
    /// `window.devicePixelRatio`.
    pub device_pixel_ratio: f64,
    /// The pinch zoom, `visualViewport.scale`.
    pub zoom: f64,
    /// The width and height of the visual viewport, in CSS pixels.
    pub viewport: (f64, f64),
}

/// What a call to one of these traits does, for the message when it is unsupported or hangs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// [`Network::route`].
    Route,
    /// [`Network::requests`] and [`Network::request_body`].
    ReadRequests,
    /// [`Console::errors`].
    ReadConsole,
    /// [`Clock::set_time`].
    SetClock,
    /// Both methods of [`Recorder`].
    Record,
    /// Both methods of [`Animations`].
    StopAnimations,
    /// [`DeviceInfo::status_bar_height`].
    MeasureStatusBar,
    /// [`DeviceInfo::crash_log`].
    ReadCrashLog,
}

impl Operation {
    /// What it does, worded to follow "cannot".
    pub fn describe(self) -> &'static str {
        match self {
            Self::Route => "change the network",
            Self::ReadRequests => "see requests",
            Self::ReadConsole => "see the console",
            Self::SetClock => "set the time",
            Self::Record => "record",
            Self::StopAnimations => "stop a page's animations",
            Self::MeasureStatusBar => "measure the status bar",
            Self::ReadCrashLog => "read a device's log",
        }
    }
}
