//! Plans a session: its capabilities, and whether DevTools or BiDi is used beside WebDriver.

use onelook_config::internal::{Settings, TargetExt, merge_json};
use serde_json::Value;

use super::browser::Browser;
use super::{capabilities, headless_shell, options};
use crate::web::ChannelOptions;
use crate::{Capabilities, Error, Result, Target};

/// The capability that asks for a BiDi socket.
const BIDI_CAPABILITY: &str = "webSocketUrl";

/// Whether a fresh browser context can isolate each scenario. It cannot if the capabilities ask for something that a
/// new context lacks, such as a profile, an extension or mobile emulation.
fn can_use_contexts(capabilities: &Capabilities, browser: &Browser) -> bool {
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

/// Whether two sessions would clash, because the capabilities fix a profile folder or a debugging port.
pub(super) fn forbids_second_session(capabilities: &Capabilities, settings: &Settings) -> bool {
    let options = Browser::of(settings)
        .options_key
        .and_then(|key| capabilities.get(key));
    options.is_some_and(|it| {
        ["user-data-dir", "debuggerAddress", "debugging-port"]
            .iter()
            .any(|sign| it.to_string().contains(sign))
    })
}

/// The capabilities of a session, and the channels to open to it.
pub(super) fn plan_session(target: &Target) -> Result<(Capabilities, ChannelOptions)> {
    let (settings, server) = (target.settings(), target.settings().url("server_url"));
    let mut merged = Value::from(capabilities::of(settings, server.is_none())?);
    if let Some(shell) = headless_shell::choose(settings)? {
        headless_shell::apply(&shell, &mut merged["goog:chromeOptions"]);
    }
    merge_json(&mut merged, target.capabilities().into());
    let (mut capabilities, browser): (Capabilities, _) = (
        serde_json::from_value(merged).unwrap_or_default(),
        Browser::of(settings),
    );
    let can_isolate = can_use_contexts(&capabilities, browser);
    // Only WebDriver's own navigation honours another `pageLoadStrategy`.
    let has_normal_page_load = capabilities
        .get("pageLoadStrategy")
        .is_none_or(|it| it == "normal");
    // A snap keeps the file that names the DevTools socket in a /tmp of its own.
    let is_snap = browser.is_chromium
        && browser
            .driver(settings)
            .is_ok_and(|it| it.is_some_and(|it| it.ends_with("chromium.chromedriver")));
    let devtools = settings.flag("devtools").unwrap_or(true)
        && has_normal_page_load
        && !is_snap
        && browser.is_chromium
        && can_isolate
        && server.is_none();
    let wants_bidi =
        !devtools && has_normal_page_load && settings.flag("bidi").unwrap_or(browser.supports_bidi);
    let bidi = wants_bidi && *capabilities.entry(BIDI_CAPABILITY).or_insert(true.into()) == true;
    let options = browser.options_key.and_then(|key| capabilities.get(key));
    let emulates = options.is_some_and(|it| it.get("mobileEmulation").is_some());
    Ok((
        capabilities,
        ChannelOptions {
            emulates_device: emulates,
            devtools,
            bidi,
            can_isolate,
            is_headless: options::is_headless(settings),
            server,
            ..ChannelOptions::default()
        },
    ))
}

/// The capabilities to ask for next, if a server has refused these for their BiDi.
pub(super) fn without_bidi(capabilities: &Capabilities, refusal: &Error) -> Option<Capabilities> {
    let (message, mut rest) = (refusal.to_string().to_lowercase(), capabilities.clone());
    rest.remove(BIDI_CAPABILITY)
        .filter(|_| message.contains("websocketurl") || message.contains("bidi"))
        .map(|_| rest)
}

/// Why a target's requests, console and clock are out of reach, if they are.
pub fn why_no_network_events(target: &Target) -> Option<&'static str> {
    if target.backend() != "selenium" {
        return Some("only a desktop browser tells of its requests and console");
    }
    let is_plain =
        plan_session(target).is_ok_and(|(_, channels)| !channels.devtools && !channels.bidi);
    is_plain.then_some("it needs DevTools or BiDi, and this browser has only plain WebDriver")
}

/// Whether a second session of this target would be refused while the first is open.
pub fn allows_one_session(target: &Target) -> bool {
    Browser::of(target.settings()).allows_one_session && target.server_url().is_none()
}
