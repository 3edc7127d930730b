//! Builds a browser's capabilities from its settings, and refuses settings that it cannot honour.

use onelook_config::internal::{Settings, TargetExt, merge_json};
use onelook_host::request::target_headers;
use serde_json::json;

use super::browser::Browser;
use crate::web::ChannelOptions;
use crate::{Capabilities, Result, Target};

/// The capabilities for a browser's settings. `local` says that onelook starts the driver, so that this machine's
/// programs are the ones to use.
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
    // One entry such as `--a --b` is two arguments.
    let lines = settings.list("args");
    let parts = lines.iter().flat_map(|line| line.split(" --").enumerate());
    let arguments: Vec<String> = parts
        .map(|(at, part)| format!("{}{}", if at > 0 { "--" } else { "" }, part.trim_end()))
        .collect();
    merge_json(&mut options, json!({"args": arguments}));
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
    // By default, a driver dismisses a dialog at the next command.
    capabilities.insert("unhandledPromptBehavior".into(), "ignore".into());
    capabilities.extend(browser.options_key.map(|key| (key.into(), options)));
    Ok(capabilities)
}

/// Refuses the [`ContextOptions`](crate::context_options::ContextOptions) that this browser cannot be given over these
/// channels.
pub(super) fn check_context_options(target: &Target, channels: &ChannelOptions) -> Result<()> {
    let (settings, browser) = (target.settings(), Browser::of(target.settings()));
    let refuse = |keys: &[&str], is_refused: bool, cause: &str| match keys
        .iter()
        .find(|key| settings.json(key).is_some())
    {
        Some(key) if is_refused => Err(settings.mistake(key, format!("`{key}` {cause}"))),
        _ => Ok(()),
    };
    let credentials = ["headers", "basic_auth"];
    target_headers(target)?;
    refuse(
        &[
            "headers",
            "basic_auth",
            "locale",
            "timezone",
            "color_scheme",
        ],
        !browser.supports_context_options,
        "is unsupported in this browser",
    )?;
    refuse(
        &credentials,
        !target.has_base_url(),
        "goes to the base URL's origin, so the target needs a `base_url`",
    )?;
    refuse(
        &credentials,
        browser.is_chromium && !channels.devtools,
        "is unsupported without DevTools in this browser, which could not keep it from other origins",
    )?;
    refuse(
        &["locale", "timezone"],
        !browser.is_chromium && target.server_url().is_some() && !channels.bidi,
        "is unsupported in this browser behind a `server_url` without BiDi",
    )
}
