//! What a driver can be told to do beyond input.

use std::path::Path;
use std::time::Duration;

use onelook_source::Node;
use serde_json::Value;

use crate::Direction;
use crate::traffic::{Filter, Rule};

/// How a device is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    /// Upright.
    Portrait,
    /// On its side.
    Landscape,
}

/// A command for [`Driver::command`](crate::Driver::command). It gives `null` unless it says otherwise.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Command<'a> {
    /// Opens an address, which may be relative to the base URL, or a deep link.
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
    /// Scrolls a native container by part of its size, as a finger moving that way does. Gives `false` if no
    /// finger can reach it.
    ScrollPage(Direction, Node<'a>),
    /// Scrolls a native node towards the free middle of its list. Gives whether there was a way to.
    ScrollClear(Node<'a>),
    /// Scrolls the lists of a web page on, or those in one popup of it. The flag starts a search anew. Gives whether
    /// any moved.
    Explore(Option<Node<'a>>, bool),
    /// Gives the full address that a relative one stands for.
    Resolve(&'a str),
    /// Gives the cookies that the browser would send to an address, as WebDriver writes them.
    CookiesFor(&'a str),
    /// Stores cookies, written in that way, as if they came from this address.
    StoreCookies(&'a str, &'a [Value]),
    /// Gives the browser's cookies and the page's address and storage, for `Resume`.
    Remember,
    /// Takes up what `Remember` gave, in a browser that has just been reset.
    Resume(&'a Value),
    /// Moves the downloads that have finished into a folder, and gives their paths.
    CollectDownloads(&'a Path),
    /// Has the requests that a rule matches obey it, until the next reset.
    #[doc(hidden)]
    Intercept(&'a Rule),
    /// Gives a [`Sent`](crate::traffic::Sent), once all that the browser has to tell has been heard.
    #[doc(hidden)]
    Requests(&'a Filter),
    /// Gives the body of the latest request that matches, or `null` if it is no longer to be had.
    #[doc(hidden)]
    RequestBody(&'a Filter),
    /// Gives the [`Errors`](crate::traffic::Errors) since the last reset.
    #[doc(hidden)]
    ConsoleErrors,
    /// Has every page's clock go on from this many milliseconds since 1970, until the next reset.
    #[doc(hidden)]
    SetClock(i64),
    /// Has every page tell what a person does in it, until the next reset.
    #[doc(hidden)]
    Record,
    /// Gives what they have told since the last time, or `null` once no window is left.
    #[doc(hidden)]
    Recorded,
    /// Stops a web page's animations and hides its caret, or with `false` lets them go on. Gives what is still
    /// `loading`, and the page's `density`.
    #[doc(hidden)]
    Still(bool),
    /// Gives the height of the status bar over this native screen, or `null`.
    #[doc(hidden)]
    StatusBar(Node<'a>),
    /// Gives the lines of the device's log that tell why the app crashed.
    #[doc(hidden)]
    CrashLog,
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
            Self::Intercept(_) => "change the network",
            Self::Requests(_) | Self::RequestBody(_) => "see requests",
            Self::ConsoleErrors => "see the console",
            Self::SetClock(_) => "set the time",
            Self::Record | Self::Recorded => "record",
            Self::Still(_) => "stop a page's animations",
            Self::StatusBar(_) => "measure the status bar",
            Self::CrashLog => "read a device's log",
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
        }
    }
}
