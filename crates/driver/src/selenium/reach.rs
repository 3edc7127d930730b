//! Which channels a target's browser is asked for.

use onelook_config::Settings;
use serde_json::Value;

use super::browser::Browser;
use super::capabilities;
use crate::web::Reach;
use crate::{Capabilities, Result, Target};

const BIDI: &str = "webSocketUrl";

/// Whether it asks for nothing that a fresh context of the browser would lack.
fn suit_contexts(capabilities: &Capabilities, browser: &Browser) -> bool {
    let options = browser.options_key.and_then(|key| capabilities.get(key));
    options.is_some_and(|options| {
        let mut arguments = options["args"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        let names_a_profile = |it: &str| {
            it == "-P"
                || ["user-data-dir", "load-extension", "-profile"]
                    .iter()
                    .any(|sign| it.contains(sign))
        };
        [
            "mobileEmulation",
            "extensions",
            "debuggerAddress",
            "profile",
        ]
        .iter()
        .all(|key| options.get(key).is_none())
            && !arguments.any(names_a_profile)
    })
}

/// Whether two sessions would get in each other's way, through a folder or a port.
pub(super) fn excludes_a_second(capabilities: &Capabilities, settings: &Settings) -> bool {
    let options = Browser::of(settings)
        .options_key
        .and_then(|key| capabilities.get(key));
    options.is_some_and(|it| {
        ["user-data-dir", "debuggerAddress", "debugging-port"]
            .iter()
            .any(|sign| it.to_string().contains(sign))
    })
}

/// The capabilities of a session, and how it is then reached.
pub(super) fn plan(target: &Target) -> Result<(Capabilities, Reach)> {
    let (settings, server) = (target.settings(), target.settings().url("server_url"));
    let mut merged = Value::from(capabilities::of(settings, server.is_none())?);
    if let Some(shell) = super::shell::choose(settings)? {
        super::shell::adopt(&shell, &mut merged["goog:chromeOptions"]);
    }
    onelook_config::merge(&mut merged, target.capabilities().into());
    let (mut capabilities, browser): (Capabilities, _) = (
        serde_json::from_value(merged).unwrap_or_default(),
        Browser::of(settings),
    );
    let isolates = suit_contexts(&capabilities, browser);
    // Only the driver knows of another way to wait for a page.
    let waits_as_usual = capabilities
        .get("pageLoadStrategy")
        .is_none_or(|it| it == "normal");
    // A snap keeps the file that names the DevTools socket in a /tmp of its own.
    let is_out_of_sight = browser.is_chromium
        && browser
            .driver(settings)
            .is_ok_and(|it| it.is_some_and(|it| it.ends_with("chromium.chromedriver")));
    let devtools = settings.flag("devtools").unwrap_or(true)
        && waits_as_usual
        && !is_out_of_sight
        && browser.is_chromium
        && isolates
        && server.is_none();
    let wants_bidi =
        !devtools && waits_as_usual && settings.flag("bidi").unwrap_or(browser.speaks_bidi);
    let bidi = wants_bidi && *capabilities.entry(BIDI).or_insert(true.into()) == true;
    let options = browser.options_key.and_then(|key| capabilities.get(key));
    let emulates = options.is_some_and(|it| it.get("mobileEmulation").is_some());
    Ok((
        capabilities,
        Reach {
            emulates,
            devtools,
            bidi,
            isolates,
            is_headless: super::options::is_headless(settings),
            server,
            ..Reach::default()
        },
    ))
}

/// The capabilities to ask for next, if a server has refused these for their BiDi.
pub(super) fn without_bidi(
    capabilities: &Capabilities,
    refusal: &crate::Error,
) -> Option<Capabilities> {
    let (said, mut rest) = (refusal.to_string().to_lowercase(), capabilities.clone());
    rest.remove(BIDI)
        .filter(|_| said.contains("websocketurl") || said.contains("bidi"))
        .map(|_| rest)
}

/// Why a target's requests, console and clock are out of reach, if they are.
pub fn lack_of_events(target: &Target) -> Option<&'static str> {
    if target.backend() != "selenium" {
        return Some("only a desktop browser tells of its requests and console");
    }
    let is_plain = plan(target).is_ok_and(|(_, reach)| !reach.devtools && !reach.bidi);
    is_plain.then_some("it needs DevTools or BiDi, and this browser has only plain WebDriver")
}

/// Whether a second session of this target would be refused while the first is open.
pub fn has_one_seat(target: &Target) -> bool {
    Browser::of(target.settings()).has_one_seat && target.server_url().is_none()
}
