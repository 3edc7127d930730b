//! The part of a screenshot baseline's file name that says where it was taken.
//!
//! Each browser and system draws text in its own way, so none can share a screenshot with another.

use onelook_config::internal::{TargetExt, files};

use crate::{Platform, Result, Session};

/// The operating system of a desktop browser. A local one shares ours, and one behind a server is asked.
async fn browser_system(session: &Session) -> Result<&'static str> {
    if session.target().server_url().is_none() {
        return Ok(std::env::consts::OS);
    }
    let reply = session.script("return navigator.platform", &[]).await?;
    Ok(
        match reply.json().and_then(|it| it.as_str()).unwrap_or_default() {
            name if name.starts_with("Win") => "windows",
            name if name.starts_with("Mac") => "macos",
            _ => "linux",
        },
    )
}

/// The target's name, browser and system without repeats, such as `web-chrome-linux`, `ios` or `ios-physical`.
pub(super) async fn of(session: &Session) -> Result<String> {
    let (target, settings) = (session.target(), session.target().settings());
    let browser = settings
        .text("browser")
        .or((!target.is_device()).then_some("chrome"));
    let system = match (target.is_device(), target.platform()) {
        (false, _) => browser_system(session).await?,
        (true, Platform::Web) => settings.text("platform").unwrap_or("device"),
        (true, platform) => platform.as_str(),
    };
    let physical = (target.is_device() && target.use_physical()).then_some("physical");
    let words = [Some(target.name()), browser, Some(system), physical]
        .into_iter()
        .flatten();
    let mut words: Vec<String> = words.map(|it| files::slug(it).to_lowercase()).collect();
    words.dedup();
    Ok(words.join("-"))
}
