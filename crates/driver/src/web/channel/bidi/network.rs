//! Translates between the traffic log and BiDi's `network` and `log` modules.

use serde_json::{Value, json};

use crate::traffic::{NewRequest, RequestBody, ResourceKind, RouteDecision, TrafficLog};
use crate::web::channel::json::{bidi_bytes, text};
use crate::web::channel::socket::SocketCommand;

fn header_entry(name: &str, value: &str) -> Value {
    json!({"name": name, "value": {"type": "string", "value": value}})
}

fn headers(request: &Value) -> impl Iterator<Item = (String, String)> {
    let all = request["headers"].as_array().into_iter().flatten();
    all.map(|it| (text(&it["name"]), bidi_bytes(&it["value"])))
}

fn header(request: &Value, name: &str) -> Option<String> {
    headers(request)
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| value)
}

/// The command that continues, aborts or fulfills a paused request, as the routes decide. `continue_method` depends on
/// whether the request or its response was paused.
pub(super) fn apply_routes(
    log: &TrafficLog,
    request: &Value,
    continue_method: &'static str,
) -> SocketCommand {
    let (url, parameters) = (
        text(&request["url"]),
        json!({"request": request["request"]}),
    );
    match log.decide(&text(&request["method"]), &url, |name| {
        header(request, name)
    }) {
        RouteDecision::Continue(delay) => SocketCommand {
            delay,
            ..SocketCommand::new(None, (continue_method, parameters))
        },
        RouteDecision::Abort => SocketCommand::new(None, ("network.failRequest", parameters)),
        RouteDecision::Fulfill {
            status,
            phrase,
            headers,
            body,
        } => {
            let headers: Value = headers
                .iter()
                .map(|(name, value)| header_entry(name, value))
                .collect();
            let reply = json!({"request": request["request"], "statusCode": status, "reasonPhrase": phrase, "headers": headers, "body": {"type": "base64", "value": body}});
            SocketCommand::new(None, ("network.provideResponse", reply))
        }
    }
}

fn record_request(log: &mut TrafficLog, id: &str, request: &Value) {
    let body = match request["goog:postData"].as_str() {
        None if request["bodySize"] != 0 || request["goog:hasPostData"] == true => {
            RequestBody::InBrowser(String::new(), text(&request["request"]))
        }
        known => RequestBody::Text(known.unwrap_or_default().into()),
    };
    // These are the values of a request's "destination" in the Fetch standard.
    let kind = match request["destination"].as_str() {
        Some("script") => ResourceKind::Script,
        Some("image" | "font" | "audio" | "video" | "style" | "manifest") => ResourceKind::Asset,
        _ => ResourceKind::Data,
    };
    let (method, url) = (&text(&request["method"]), &text(&request["url"]));
    log.start(
        id,
        NewRequest {
            method,
            url,
            kind,
            body,
            authorization: header(request, "authorization"),
        },
    );
}

/// A logged value, with a plain object's fields one level deep.
fn describe(logged: &Value) -> Option<String> {
    let field = |pair: &Value| {
        Some((pair[0].as_str()?.to_owned(), pair[1]["value"].clone()))
            .filter(|(_, it)| !it.is_array())
    };
    match (logged["type"].as_str()?, &logged["value"]) {
        ("object", Value::Array(fields)) => Some(
            fields
                .iter()
                .filter_map(field)
                .collect::<Value>()
                .to_string(),
        ),
        ("string", value) => Some(text(value)),
        ("number" | "boolean", value) => Some(value.to_string()),
        _ => None,
    }
}

fn record_error(log: &mut TrafficLog, entry: &Value) {
    let (message, is_uncaught) = (text(&entry["text"]), entry["type"] == "javascript");
    let words = entry["args"]
        .as_array()
        .and_then(|all| all.iter().map(describe).collect::<Option<Vec<_>>>());
    let message = match words {
        None if is_uncaught && !message.to_lowercase().starts_with("uncaught") => {
            format!("Uncaught {message}")
        }
        words => words.map_or(message, |it| it.join(" ")),
    };
    log.log_error(&message, is_uncaught);
}

/// Adds a network or console event to the log. Says whether it is the first event of its request.
pub(super) fn record(log: &mut TrafficLog, event: &str, details: &Value) -> bool {
    let (request, status) = (
        &details["request"],
        details["response"]["status"].as_u64().unwrap_or(0) as u16,
    );
    let id = format!("{} {}", request["request"], details["redirectCount"]);
    // Chrome may report a response before its request, or without it.
    let is_new = request.is_object() && !log.knows(&id);
    if is_new {
        record_request(log, &id, request);
    }
    match event {
        "network.responseStarted" => log.respond(&id, status),
        "network.responseCompleted" => {
            log.respond(&id, status);
            log.finish(&id, None);
        }
        "network.fetchError" => log.finish(&id, details["errorText"].as_str()),
        "log.entryAdded" if details["level"] == "error" => record_error(log, details),
        "log.entryAdded" => log.log_debug(
            &text(&details["source"]["context"]),
            &details["args"][0]["value"],
        ),
        _ => {}
    }
    is_new
}
