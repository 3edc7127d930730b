//! Converts cookies between WebDriver's format (WebDriver, "Cookies"), which the rest of onelook uses, and those of
//! DevTools and BiDi.

use serde_json::{Value, json};

use super::json::bidi_bytes;

/// Reads a `Network.Cookie`. A session cookie has an `expires` of -1.
pub(super) fn from_devtools(cookie: &Value) -> Value {
    let kept = [
        "name", "value", "domain", "path", "secure", "httpOnly", "sameSite",
    ];
    let mut plain: Value = kept
        .iter()
        .filter_map(|key| Some((*key, cookie.get(key)?.clone())))
        .collect();
    if let Some(expiry) = cookie["expires"].as_f64().filter(|it| *it > 0.0) {
        plain["expiry"] = (expiry as u64).into();
    }
    plain
}

/// Writes a `Network.CookieParam`. A cookie without a domain belongs to the URL's host.
pub(super) fn for_devtools(cookie: &Value, address: &str) -> Value {
    let mut own = cookie.clone();
    if let Some(expiry) = own.as_object_mut().and_then(|it| it.remove("expiry")) {
        own["expires"] = expiry;
    }
    if own.get("domain").is_none() {
        own["url"] = address.into();
    }
    own
}

/// Reads a `network.Cookie`.
pub(super) fn from_bidi(cookie: &Value) -> Value {
    let kept = ["name", "domain", "path", "secure", "httpOnly", "expiry"];
    let mut plain: Value = kept
        .iter()
        .filter_map(|key| Some((*key, cookie.get(key)?.clone())))
        .collect();
    plain["value"] = bidi_bytes(&cookie["value"]).into();
    // Browsers report `none` for a cookie without `SameSite`, but refuse to store `None` without `Secure`.
    let rule = match cookie["sameSite"].as_str() {
        Some("strict") => "Strict",
        Some("lax") => "Lax",
        Some("none") if cookie["secure"] == true => "None",
        _ => return plain,
    };
    plain["sameSite"] = rule.into();
    plain
}

/// Writes a `storage.PartialCookie`, which requires a domain.
pub(super) fn for_bidi(plain: &Value, address: &str) -> Value {
    let mut cookie = plain.clone();
    cookie["value"] = json!({"type": "string", "value": plain["value"]});
    if plain.get("domain").is_none() {
        cookie["domain"] = url::Url::parse(address)
            .ok()
            .and_then(|it| it.host_str().map(str::to_owned))
            .into();
    }
    if let Some(rule) = plain["sameSite"].as_str() {
        cookie["sameSite"] = rule.to_lowercase().into();
    }
    cookie
}
