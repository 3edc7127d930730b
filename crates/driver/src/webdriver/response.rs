//! Turns a server's error response, or a failed connection, into an error of the right kind.

use std::borrow::Cow;

use bytes::Bytes;
use http::StatusCode;
use onelook_config::internal::ErrorExt;
use onelook_host::http::is_loopback;
use onelook_source::internal::{decode, text};
use serde::de::IgnoredAny;
use serde_json::Value;
use url::Url;

use crate::{Error, ErrorKind, Result};

/// What drivers say, under a general code, when the browser or the device behind them is gone.
const SESSION_LOST_MESSAGES: [&str; 11] = [
    "not reachable",
    "disconnected",
    "tab crashed",
    "session deleted",
    "Failed to decode response from marionette",
    "without establishing a connection",
    "instrumentation process is not running",
    "socket hang up",
    "ECONNREFUSED",
    "ECONNRESET",
    "device offline",
];

/// Says that a proxy may be at fault, if one applies. The variable's value is left out, since it may hold a password.
fn proxy_advice(server: &Url) -> Option<String> {
    let names = [format!("{}_proxy", server.scheme()), "all_proxy".into()]
        .map(|it| [it.to_uppercase(), it]);
    let name = names
        .into_iter()
        .flatten()
        .find(|it| std::env::var(it).is_ok_and(|it| !it.is_empty()))?;
    let host = server.host_str().filter(|_| !is_loopback(server))?;
    Some(format!(
        ". {name} is set, so that may be the proxy's answer: to go around it, add {host} to NO_PROXY"
    ))
}

/// The error for a request that got no complete response.
pub(super) fn transport_error(server: &Url, error: &reqwest::Error) -> Error {
    let chain = std::iter::successors(Some(error as &dyn std::error::Error), |error| {
        error.source()
    });
    let cause = chain
        .skip(1)
        .last()
        .map(ToString::to_string)
        .unwrap_or_default();
    let cause = cause
        .split(" (os error")
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let proxy = proxy_advice(server).unwrap_or_default();
    let server = &server[..url::Position::AfterPath];
    Error::lost(if error.is_connect() {
        format!("cannot connect to {server}: {cause}{proxy}")
    } else if error.is_timeout() {
        format!("{server} did not answer in time")
    } else if error.is_decode() || error.is_body() {
        format!("the reply from {server} was cut off: {cause}")
    } else {
        format!("the connection to {server} dropped before the reply: {cause}")
    })
}

/// Gives the body of a successful response, repaired so that a strict JSON parser takes it, or else the error.
pub(super) fn check_response(status: StatusCode, body: Bytes) -> Result<Bytes> {
    let lossy = String::from_utf8_lossy(&body);
    let json = decode::repair_json(&lossy);
    if !json.trim_start().starts_with('{') || serde_json::from_str::<IgnoredAny>(&json).is_err() {
        return Err(not_webdriver(status, &json));
    }
    // Some proxies and old servers send an error with status 200.
    let may_be_error = json.contains("\"stacktrace\"") && json.contains("\"error\"");
    if status.is_success() && !may_be_error {
        let untouched = matches!((&lossy, &json), (Cow::Borrowed(_), Cow::Borrowed(_)));
        return Ok(if untouched {
            body.clone()
        } else {
            Bytes::from(json.into_owned())
        });
    }
    let reply: Value = serde_json::from_str(&json).unwrap_or_default();
    match reply["value"]["error"].as_str() {
        Some(code) => Err(webdriver_error(
            code,
            reply["value"]["message"].as_str().unwrap_or_default(),
        )),
        None if status.is_success() => Ok(Bytes::from(json.into_owned())),
        None => Err(not_webdriver(status, &json)),
    }
}

/// The error for a response that is not WebDriver's JSON, such as a proxy's error page.
fn not_webdriver(status: StatusCode, body: &str) -> Error {
    let title = body
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once("</title>"));
    let excerpt = text::shorten(&text::tidy(title.map_or(body, |(title, _)| title)), 120);
    Error::lost(match body.trim_start().chars().next() {
        None => format!("the server answered {status} with an empty body"),
        Some('<') => {
            format!("the server answered {status} with an HTML page, as a proxy does: {excerpt}")
        }
        Some('{') if status.is_success() => {
            format!("the server's reply is cut off or not JSON: {excerpt}")
        }
        _ => format!(
            "the server answered {status} with something other than WebDriver's JSON: {excerpt}"
        ),
    })
}

/// The error for a WebDriver error code and its message, without the stack trace and build details.
fn webdriver_error(code: &str, message: &str) -> Error {
    let noise = [
        "(Session info",
        "Stacktrace",
        "Build info",
        "System info",
        "Host info",
        "Driver info",
    ];
    let lines = message.lines().take_while(|line| {
        !noise
            .iter()
            .any(|start| line.trim_start().starts_with(start))
    });
    let message = text::shorten(&text::tidy(&lines.collect::<Vec<_>>().join(" ")), 600);
    let message = message
        .trim_start_matches("An unknown server-side error occurred while processing the command. ");
    let message = message.trim_start_matches("Original error: ");
    let kind = match code {
        "invalid session id" => ErrorKind::SessionLost,
        "unknown error"
            if SESSION_LOST_MESSAGES
                .iter()
                .any(|sign| message.contains(sign)) =>
        {
            ErrorKind::SessionLost
        }
        // WebDriverAgent says so of an app that it launched, under more than one code.
        _ if message.contains("is not running, possibly crashed") => {
            return Error::new(
                ErrorKind::AppGone,
                format!("the app has crashed: {message}"),
            )
            .with_code(code);
        }
        "unexpected alert open" => ErrorKind::Dialog,
        "unknown command" | "unknown method" | "unsupported operation" => ErrorKind::Unsupported,
        _ => ErrorKind::Refused,
    };
    let message = if message.starts_with(code) {
        message.to_owned()
    } else {
        format!("{code}: {message}")
    };
    let message = if kind == ErrorKind::SessionLost {
        format!("the session has ended: {message}")
    } else {
        message
    };
    Error::new(kind, message).with_code(code)
}
