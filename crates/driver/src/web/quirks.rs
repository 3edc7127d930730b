//! How browsers differ, each difference with its reason. Nothing else asks which browser it has.

use std::time::Duration;

use serde_json::Value;

use crate::wire::Wire;

#[derive(Clone, Copy)]
pub(super) struct Quirks {
    /// How long its driver may take to notice a navigation, after which it waits for the next page itself.
    pub notices_navigation_in: Option<Duration>,
    /// It starts a script's navigation from a timer, and tells the page only after a further round trip.
    pub navigates_late: bool,
    /// A screenshot is the last frame that it drew, which may be older than the page.
    pub pictures_lag: bool,
    /// Its error page is a bare sentence at `about:blank`.
    pub has_bare_error_page: bool,
    /// It does not route input into a frame of another origin, so input is sent from inside that.
    pub input_stops_at_frames: bool,
    /// Its driver cannot enter a frame of another origin.
    pub lacks_foreign_frames: bool,
    /// Its driver answers `null` where there is no alert, as others do for one without text.
    pub has_no_empty_alerts: bool,
    /// Its driver's mouse cannot start the browser's own drag and drop.
    pub mouse_starts_no_drag: bool,
    /// Its BiDi now and then fails to hold a redirected request, which can then be caught only by its response.
    pub redirects_slip_through: bool,
    /// Its BiDi never answers for a pop-up whose page kept the blank one's `window`, until DevTools names that again.
    pub forgets_popups: bool,
    /// Its BiDi lets a new process run before it listens there, so the first requests of one may go unheard.
    pub listens_late: bool,
    pub extension: Extension,
    pub select_all: &'static str,
}

/// The command beyond the standard with which its driver can run a script before a page's own.
#[derive(Clone, Copy)]
pub(super) enum Extension {
    None,
    /// It passes DevTools commands on, at this path.
    Relay(&'static str),
    AddOn,
}

const STANDARD: Quirks = Quirks {
    notices_navigation_in: None,
    navigates_late: false,
    pictures_lag: false,
    has_bare_error_page: false,
    input_stops_at_frames: false,
    lacks_foreign_frames: false,
    has_no_empty_alerts: false,
    mouse_starts_no_drag: true,
    redirects_slip_through: false,
    forgets_popups: false,
    listens_late: false,
    extension: Extension::None,
    select_all: "Control+A",
};
const CHROMIUM: Quirks = Quirks {
    notices_navigation_in: Some(Duration::from_secs(1)),
    mouse_starts_no_drag: false,
    redirects_slip_through: true,
    listens_late: true,
    forgets_popups: true,
    extension: Extension::Relay("goog/cdp/execute"),
    ..STANDARD
};
const EDGE: Quirks = Quirks {
    extension: Extension::Relay("ms/cdp/execute"),
    ..CHROMIUM
};
const FIREFOX: Quirks = Quirks {
    input_stops_at_frames: true,
    extension: Extension::AddOn,
    ..STANDARD
};
/// WebKitGTK, and Safari on a desktop.
const WEBKIT: Quirks = Quirks {
    notices_navigation_in: Some(Duration::from_secs(5)),
    navigates_late: true,
    pictures_lag: true,
    has_bare_error_page: true,
    ..STANDARD
};
/// Safari and web views behind the XCUITest driver.
const IOS: Quirks = Quirks {
    lacks_foreign_frames: true,
    has_no_empty_alerts: true,
    ..STANDARD
};

/// The first row whose capability the session reports holds, if it has that value or none is given.
const BY_CAPABILITY: [(&str, Option<&str>, Quirks); 6] = [
    ("platformName", Some("ios"), IOS),
    ("goog:chromeOptions", None, CHROMIUM),
    ("ms:edgeOptions", None, EDGE),
    ("browserName", Some("firefox"), FIREFOX),
    ("browserName", Some("MiniBrowser"), WEBKIT),
    ("browserName", Some("safari"), WEBKIT),
];

impl Quirks {
    pub fn of(session: &Wire) -> Self {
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
