//! The commands that a driver runs beyond input, such as navigation, alerts and the app's lifecycle.

use std::panic::RefUnwindSafe;
use std::path::Path;
use std::time::Duration;

use async_trait::async_trait;
use onelook_source::Node;
use serde_json::Value;

use super::Driver;
use crate::ability::Operation;
use crate::{Direction, Result};

/// How a device is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    /// Upright.
    Portrait,
    /// On its side.
    Landscape,
}

/// A command for [`Driver::command`]. It gives `null` unless it says otherwise.
///
/// This enum is frozen, and gains no more variants. A new ability is a typed trait, such as [`Clock`](crate::Clock),
/// that a driver offers through a method of its own.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Command<'a> {
    /// Opens a URL, which may be relative to the base URL, or a deep link.
    Open(&'a str),
    /// Goes back.
    Back,
    /// Reloads the page.
    Reload,
    /// Gives the text of the open alert, or `null` if there is none.
    AlertText,
    /// Accepts the open alert, after typing the text into a prompt. Gives `false` if it cannot be reached yet.
    AcceptAlert(Option<&'a str>),
    /// Dismisses the open alert. Gives `false` if it cannot be reached yet.
    DismissAlert,
    /// Taps the button of this name in a native alert. Gives `false` if it cannot be reached yet.
    AlertButton(&'a str),
    /// Switches to a window not visited before. Gives whether there was one.
    SwitchToNewWindow,
    /// Switches to the window that the session began in.
    SwitchToFirstWindow,
    /// Switches to the window with this handle.
    SwitchToWindow(&'a str),
    /// Gives the handles of the windows.
    Windows,
    /// Closes the window, and returns to the one before it.
    CloseWindow,
    /// Runs the body of a script with arguments, and gives its result.
    Script(&'a str, &'a [Value]),
    /// Gives the WebDriver reference to a node, for use in scripts and raw commands.
    ElementReference(Node<'a>),
    /// Gives a unique locator for a WebDriver element reference.
    ElementLocator(&'a Value),
    /// Gives a node's value in full, where the page source may have cut it.
    FullValue(Node<'a>),
    /// Gives whether a node has the focus, where the page source does not say.
    HasFocus(Node<'a>),
    /// Sends a WebDriver command: the method, the path below the session, and the body. Gives its value.
    Raw(&'a str, &'a str, Option<&'a Value>),
    /// Scrolls a native container by part of its size, as a finger moving in that direction does. Gives `false` if no
    /// part of it can be touched.
    ScrollPage(Direction, Node<'a>),
    /// Scrolls a native node towards the middle of its list, where nothing covers it. Gives whether it could.
    ScrollClear(Node<'a>),
    /// Scrolls a web page's lists one step further, to search for an element that is rendered only once it is near the
    /// view. With a node, it scrolls only the lists in that popup. The flag is `true` for the first step of a search.
    /// Gives whether any list moved.
    #[doc(alias = "ScrollToSearch")]
    Explore(Option<Node<'a>>, bool),
    /// Gives the absolute URL for one that may be relative to the base URL.
    Resolve(&'a str),
    /// Gives the cookies that the browser would send to a URL, as WebDriver's cookie objects.
    CookiesFor(&'a str),
    /// Stores WebDriver cookie objects as if a response from this URL had set them.
    StoreCookies(&'a str, &'a [Value]),
    /// Saves the storage state: gives the browser's cookies with the page's URL and storage, for [`Command::Resume`].
    #[doc(alias = "SaveStorageState")]
    Remember,
    /// Restores the storage state that [`Command::Remember`] gave, in a browser that has just been reset.
    #[doc(alias = "RestoreStorageState")]
    Resume(&'a Value),
    /// Moves the downloads that have finished into a folder, and gives their paths.
    CollectDownloads(&'a Path),
    /// Starts the app, or brings it to the front.
    LaunchApp,
    /// Stops the app.
    CloseApp,
    /// Wipes the app's data and starts it.
    ResetApp,
    /// Sends the app to the background, and brings it back after this long.
    Background(Duration),
    /// Turns the device.
    Rotate(Orientation),
    /// Hides the keyboard, if it shows.
    HideKeyboard,
    /// Switches to the app's web view. Gives whether it has one yet.
    SwitchToWebView,
    /// Switches back to the native views.
    SwitchToNative,
    /// Sets the latitude and longitude.
    SetLocation(f64, f64),
    /// Grants a permission to the app.
    GrantPermission(&'a str),
    /// Sets the clipboard's text.
    SetClipboard(&'a str),
    /// Carries a call to a typed ability through a driver that only wraps another. Treat it as any unknown command.
    #[doc(hidden)]
    CallAbility(&'a dyn ForwardedCall),
}

/// What [`Command::CallAbility`] carries. Its bounds keep the auto traits that `Command` was released with.
#[async_trait]
pub trait ForwardedCall: Sync + RefUnwindSafe {
    /// What the call does.
    fn operation(&self) -> Operation;

    /// Makes the call and keeps its result for the caller. Gives `false` if this driver lacks the ability too.
    async fn run(&self, driver: &mut (dyn Driver + 'static)) -> Result<bool>;
}

impl Command<'_> {
    /// What the command does, worded to follow "cannot". It never repeats an argument.
    pub fn describe(&self) -> &'static str {
        match self {
            Self::Open(_) => "open an address",
            Self::Back => "go back",
            Self::Reload => "reload",
            Self::AlertText | Self::AcceptAlert(_) | Self::DismissAlert | Self::AlertButton(_) => {
                "handle an alert"
            }
            Self::SwitchToNewWindow
            | Self::SwitchToFirstWindow
            | Self::SwitchToWindow(_)
            | Self::Windows => "switch windows",
            Self::CloseWindow => "close a window",
            Self::Script(..) => "run a script",
            Self::ElementReference(_) | Self::ElementLocator(_) => {
                "pass elements to and from scripts"
            }
            Self::FullValue(_) | Self::HasFocus(_) => "read an element live",
            Self::Raw(..) => "send a raw command",
            Self::ScrollPage(..) | Self::ScrollClear(_) => "scroll a native list",
            Self::Explore(..) => "scroll a web page",
            Self::Resolve(_) => "resolve a relative address",
            Self::CookiesFor(_) | Self::StoreCookies(..) => "use cookies",
            Self::Remember | Self::Resume(_) => "keep a sign-in",
            Self::CollectDownloads(_) => "see downloads",
            Self::LaunchApp => "launch an app",
            Self::CloseApp => "close an app",
            Self::ResetApp => "reset an app",
            Self::Background(_) => "send an app to the background",
            Self::Rotate(_) => "rotate",
            Self::HideKeyboard => "hide the keyboard",
            Self::SwitchToWebView | Self::SwitchToNative => "switch between native and web views",
            Self::SetLocation(..) => "set the location",
            Self::GrantPermission(_) => "grant a permission",
            Self::SetClipboard(_) => "set the clipboard",
            Self::CallAbility(call) => call.operation().describe(),
        }
    }
}
