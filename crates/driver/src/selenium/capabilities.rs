//! The capabilities that a browser's settings stand for.

use serde_json::json;

use super::browser::Browser;
use crate::{Capabilities, Result};
use onelook_config::{Settings, merge};

/// `local` says that we start the driver, so that this machine's programs are the ones to use.
pub(crate) fn of(settings: &Settings, local: bool) -> Result<Capabilities> {
    let browser = Browser::of(settings);
    if settings.json("emulate").is_some() && !browser.is_chromium {
        return Err(settings.mistake("emulate", "only chrome and edge can `emulate`"));
    }
    if settings.json("emulate").is_some() && settings.json("viewport").is_some() {
        return Err(settings.mistake(
            "viewport",
            "`emulate` sets the page's size, so leave `viewport` out",
        ));
    }
    let mut options = (browser.options)(settings)?;
    // Several written on one line are several.
    let lines = settings.list("args");
    let parts = lines.iter().flat_map(|line| line.split(" --").enumerate());
    let arguments: Vec<String> = parts
        .map(|(at, part)| format!("{}{}", if at > 0 { "--" } else { "" }, part.trim_end()))
        .collect();
    merge(&mut options, json!({"args": arguments}));
    let program = if local {
        browser
            .program(settings)
            .ok()
            .flatten()
            .or(settings.path("browser_path"))
    } else {
        None
    };
    if let Some(program) = program
        .map(|path| path.to_string_lossy().into_owned())
        .or(settings.text("browser_path").map(Into::into))
    {
        options["binary"] = program.into();
    }
    let mut capabilities = Capabilities::new();
    capabilities.insert("browserName".into(), browser.name.into());
    // Left to itself, a driver closes a dialog at the next look at the page.
    capabilities.insert("unhandledPromptBehavior".into(), "ignore".into());
    capabilities.extend(browser.options_key.map(|key| (key.into(), options)));
    Ok(capabilities)
}

/// Refuses the keys of a [`Profile`](crate::profile::Profile) that this browser could not be given.
pub(super) fn check_profile(target: &crate::Target, reach: &crate::web::Reach) -> Result<()> {
    let (settings, browser) = (target.settings(), Browser::of(target.settings()));
    let refuse = |keys: &[&str], is_refused: bool, cause: &str| match keys
        .iter()
        .find(|key| settings.json(key).is_some())
    {
        Some(key) if is_refused => Err(settings.mistake(key, format!("`{key}` {cause}"))),
        _ => Ok(()),
    };
    let credentials = ["headers", "basic_auth"];
    crate::profile::headers(target)?;
    refuse(
        &[
            "headers",
            "basic_auth",
            "locale",
            "timezone",
            "color_scheme",
        ],
        !browser.takes_a_profile,
        "is unsupported in this browser",
    )?;
    refuse(
        &credentials,
        !target.has_base_url(),
        "goes to the base URL's origin, so the target needs a `base_url`",
    )?;
    refuse(
        &credentials,
        browser.is_chromium && !reach.devtools,
        "is unsupported without DevTools in this browser, which could not keep it from other origins",
    )?;
    refuse(
        &["locale", "timezone"],
        !browser.is_chromium && target.server_url().is_some() && !reach.bidi,
        "is unsupported in this browser behind a `server_url` without BiDi",
    )
}
