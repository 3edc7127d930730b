//! Translates between the traffic log and the `Network`, `Fetch` and `Runtime` domains of DevTools.

use serde_json::{Value, json};

use crate::context_options::ContextOptions;
use crate::traffic::{NewRequest, RequestBody, ResourceKind, RouteDecision, TrafficLog};
use crate::web::channel::json::text;
use crate::web::channel::socket::SocketCommand;

/// The command that turns network events on. The limits, in bytes, keep the browser's store of bodies small enough not
/// to slow it.
pub(super) fn enable() -> (&'static str, Value) {
    let limits = json!({"maxTotalBufferSize": 16 << 20, "maxResourceBufferSize": 10 << 20, "maxPostDataSize": 1 << 20});
    ("Network.enable", limits)
}

fn header(request: &Value, name: &str) -> Option<String> {
    let mut all = request["headers"].as_object()?.iter();
    all.find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| text(value))
}

/// Continues a paused request with the target's headers. `Fetch.continueRequest` does not apply them to a redirect, so
/// they cannot leak to another origin.
pub(super) fn with_headers(context_options: &ContextOptions, paused: &Value) -> SocketCommand {
    let (request, mut parameters) = (
        &paused["request"],
        json!({"requestId": paused["requestId"]}),
    );
    if let Some(headers) = request["headers"]
        .as_object()
        .and_then(|own| context_options.merge_headers(&text(&request["url"]), own))
    {
        parameters["headers"] = headers;
    }
    SocketCommand::new(None, ("Fetch.continueRequest", parameters))
}

/// The command that continues, aborts or fulfills a paused request, as the routes decide.
pub(super) fn apply_routes(log: &TrafficLog, session: &str, paused: &Value) -> SocketCommand {
    let (request, id) = (&paused["request"], &paused["requestId"]);
    let command = |method, parameters| SocketCommand::new(Some(session), (method, parameters));
    match log.decide(&text(&request["method"]), &text(&request["url"]), |name| {
        header(request, name)
    }) {
        RouteDecision::Continue(delay) => SocketCommand {
            delay,
            ..command("Fetch.continueRequest", json!({"requestId": id}))
        },
        RouteDecision::Abort => command(
            "Fetch.failRequest",
            json!({"requestId": id, "errorReason": "InternetDisconnected"}),
        ),
        RouteDecision::Fulfill {
            status,
            phrase,
            headers,
            body,
        } => {
            let headers: Value = headers
                .iter()
                .map(|(name, value)| json!({"name": name, "value": value}))
                .collect();
            command(
                "Fetch.fulfillRequest",
                json!({"requestId": id, "responseCode": status, "responsePhrase": phrase, "responseHeaders": headers, "body": body}),
            )
        }
    }
}

/// A `Runtime.RemoteObject` as the console shows it, without an error's stack.
fn describe(value: &Value) -> String {
    let fields = value["preview"]["properties"]
        .as_array()
        .filter(|_| value["className"] == "Object");
    match (&value["value"], fields) {
        (Value::String(text), _) => text.clone(),
        (_, Some(fields)) => fields
            .iter()
            .map(|it| (text(&it["name"]), it["value"].clone()))
            .collect::<Value>()
            .to_string(),
        (Value::Null, _) => {
            let whole = value["description"]
                .as_str()
                .or(value["subtype"].as_str())
                .unwrap_or("undefined");
            whole.split("\n    at ").next().unwrap_or_default().into()
        }
        (other, _) => other.to_string(),
    }
}

fn record_request(log: &mut TrafficLog, id: &str, session: &str, details: &Value) {
    let request = &details["request"];
    let body = match request["postData"].as_str() {
        None if request["hasPostData"] == true => RequestBody::InBrowser(session.into(), id.into()),
        known => RequestBody::Text(known.unwrap_or_default().into()),
    };
    let kind = match details["type"].as_str() {
        Some("Script") => ResourceKind::Script,
        Some("Image" | "Font" | "Media" | "Stylesheet" | "Manifest") => ResourceKind::Asset,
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

/// Adds a network or console event to the log.
pub(super) fn record(log: &mut TrafficLog, event: &str, session: &str, details: &Value) {
    let id = details["requestId"].as_str().unwrap_or_default();
    match event {
        "Network.requestWillBeSent" => record_request(log, id, session, details),
        "Network.responseReceived" => log.respond(
            id,
            details["response"]["status"].as_u64().unwrap_or(0) as u16,
        ),
        "Network.loadingFinished" => log.finish(id, None),
        "Network.loadingFailed" => {
            let causes = [
                &details["corsErrorStatus"]["corsError"],
                &details["errorText"],
                &details["blockedReason"],
            ];
            log.finish(
                id,
                causes
                    .iter()
                    .find_map(|it| it.as_str().filter(|it| !it.is_empty())),
            );
        }
        "Runtime.consoleAPICalled" if details["type"] == "error" || details["type"] == "assert" => {
            let words: Vec<String> = details["args"]
                .as_array()
                .into_iter()
                .flatten()
                .map(describe)
                .collect();
            log.log_error(&words.join(" "), false);
        }
        "Runtime.consoleAPICalled" => log.log_debug(session, &details["args"][0]["value"]),
        "Runtime.exceptionThrown" => {
            let thrown = &details["exceptionDetails"];
            let message = thrown
                .get("exception")
                .map(|it| format!("Uncaught {}", describe(it)));
            log.log_error(&message.unwrap_or_else(|| text(&thrown["text"])), true);
        }
        _ => {}
    }
}
