//! The differences between browsers and between their drivers. No other module of `web` asks which browser it has.

use std::time::Duration;

use serde_json::Value;

use crate::webdriver::WebDriverSession;

/// How one browser departs from the standards, or from the others.
#[derive(Clone, Copy)]
pub(super) struct Quirks {
    /// How long its driver may take to notice a navigation. After that the driver waits for the new page itself
    /// (WebDriver, "wait for navigation to complete"). `None` if it may never notice.
    pub navigation_notice_delay: Option<Duration>,
    /// WebKit starts a script's navigation from a timer, so the page sees signs of it only a round trip later.
    pub navigates_late: bool,
    /// WebKit's screenshot is the last frame that it drew, which may be older than the DOM.
    pub screenshots_lag: bool,
    /// WebKit's error page is one sentence at `about:blank`.
    pub has_bare_error_page: bool,
    /// Firefox does not route input into a cross-origin frame, so the input must be sent from inside that frame.
    pub input_stops_at_frames: bool,
    /// The XCUITest driver cannot enter a cross-origin frame.
    pub lacks_cross_origin_frames: bool,
    /// Its driver answers `null` where there is no alert, instead of the "no such alert" error (WebDriver, "Get Alert
    /// Text"). For other drivers that means an alert without text.
    pub has_no_empty_alerts: bool,
    /// Its driver's pointer actions cannot start native drag and drop (HTML, "Drag and drop").
    pub lacks_native_drag: bool,
    /// Chromium's BiDi sometimes fails to pause a redirected request at `beforeRequestSent`. A route can then apply
    /// only at `responseStarted`.
    pub misses_redirects: bool,
    /// Chromium's BiDi loses the realm of a pop-up whose page reused the `window` of its initial `about:blank`. It then
    /// runs no script there until DevTools announces the realm again.
    pub loses_popup_realms: bool,
    /// Chromium's BiDi lets a worker, a pop-up or another site's frame run before it subscribes to that target's
    /// events, so their first requests may go unreported.
    pub misses_new_processes: bool,
    pub extension: VendorExtension,
    /// The shortcut that selects all text on the browser's operating system.
    pub select_all: &'static str,
}

/// The non-standard WebDriver command with which a driver can run a script before a page's own.
#[derive(Clone, Copy)]
pub(super) enum VendorExtension {
    None,
    /// The driver forwards DevTools commands that are posted to this path.
    DevToolsRelay(&'static str),
    /// geckodriver can install a temporary add-on.
    AddOn,
}

const STANDARD: Quirks = Quirks {
    navigation_notice_delay: None,
    navigates_late: false,
    screenshots_lag: false,
    has_bare_error_page: false,
    input_stops_at_frames: false,
    lacks_cross_origin_frames: false,
    has_no_empty_alerts: false,
    lacks_native_drag: true,
    misses_redirects: false,
    loses_popup_realms: false,
    misses_new_processes: false,
    extension: VendorExtension::None,
    select_all: "Control+A",
};
const CHROMIUM: Quirks = Quirks {
    navigation_notice_delay: Some(Duration::from_secs(1)),
    lacks_native_drag: false,
    misses_redirects: true,
    misses_new_processes: true,
    loses_popup_realms: true,
    extension: VendorExtension::DevToolsRelay("goog/cdp/execute"),
    ..STANDARD
};
const EDGE: Quirks = Quirks {
    extension: VendorExtension::DevToolsRelay("ms/cdp/execute"),
    ..CHROMIUM
};
const FIREFOX: Quirks = Quirks {
    input_stops_at_frames: true,
    extension: VendorExtension::AddOn,
    ..STANDARD
};
/// WebKitGTK, and Safari on a desktop.
const WEBKIT: Quirks = Quirks {
    navigation_notice_delay: Some(Duration::from_secs(5)),
    navigates_late: true,
    screenshots_lag: true,
    has_bare_error_page: true,
    ..STANDARD
};
/// Safari and web views behind the XCUITest driver.
const IOS: Quirks = Quirks {
    lacks_cross_origin_frames: true,
    has_no_empty_alerts: true,
    ..STANDARD
};

/// A capability's name, its value or `None` for any, and the quirks. The first row that matches the session applies.
const BY_CAPABILITY: [(&str, Option<&str>, Quirks); 6] = [
    ("platformName", Some("ios"), IOS),
    ("goog:chromeOptions", None, CHROMIUM),
    ("ms:edgeOptions", None, EDGE),
    ("browserName", Some("firefox"), FIREFOX),
    ("browserName", Some("MiniBrowser"), WEBKIT),
    ("browserName", Some("safari"), WEBKIT),
];

impl Quirks {
    pub fn of(session: &WebDriverSession) -> Self {
        let is = |value: &Value, wanted: &str| {
            value
                .as_str()
                .is_some_and(|it| it.eq_ignore_ascii_case(wanted))
        };
        let fits = |(name, wanted, _): &(&str, Option<&str>, Self)| {
            session
                .capability(name)
                .is_some_and(|value| wanted.is_none_or(|wanted| is(value, wanted)))
        };
        let quirks = BY_CAPABILITY
            .into_iter()
            .find(fits)
            .map_or(STANDARD, |(.., quirks)| quirks);
        let system = session
            .capability("platformName")
            .and_then(Value::as_str)
            .unwrap_or_default();
        let is_mac = system.to_lowercase().starts_with("mac");
        if is_mac {
            Self {
                select_all: "Meta+A",
                ..quirks
            }
        } else {
            quirks
        }
    }
}
