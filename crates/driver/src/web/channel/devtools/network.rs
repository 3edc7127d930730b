//! Requests and the console, in DevTools' words.

use serde_json::{Value, json};

use crate::profile::Profile;
use crate::traffic::{Body, Decision, Journal, Purpose, Started};
use crate::web::channel::socket::{Order, text};

/// The browser keeps bodies for us to ask for, and this is little enough not to slow it.
pub(super) fn listen() -> (&'static str, Value) {
    let limits = json!({"maxTotalBufferSize": 16 << 20, "maxResourceBufferSize": 10 << 20, "maxPostDataSize": 1 << 20});
    ("Network.enable", limits)
}

fn header(request: &Value, name: &str) -> Option<String> {
    let mut all = request["headers"].as_object()?.iter();
    all.find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| text(value))
}

/// Lets a held request go on. What is added holds for one hop, so a redirect takes none of it along.
pub(super) fn with_headers(profile: &Profile, held: &Value) -> Order {
    let (request, mut parameters) = (&held["request"], json!({"requestId": held["requestId"]}));
    if let Some(headers) = request["headers"]
        .as_object()
        .and_then(|own| profile.added_to(&text(&request["url"]), own))
    {
        parameters["headers"] = headers;
    }
    Order::new(None, ("Fetch.continueRequest", parameters))
}

pub(super) fn by_the_rules(journal: &Journal, session: &str, held: &Value) -> Order {
    let (request, id) = (&held["request"], &held["requestId"]);
    let order = |method, parameters| Order::new(Some(session), (method, parameters));
    match journal.decide(&text(&request["method"]), &text(&request["url"]), |name| {
        header(request, name)
    }) {
        Decision::Pass(delay) => Order {
            delay,
            ..order("Fetch.continueRequest", json!({"requestId": id}))
        },
        Decision::Fail => order(
            "Fetch.failRequest",
            json!({"requestId": id, "errorReason": "InternetDisconnected"}),
        ),
        Decision::Answer {
            status,
            phrase,
            headers,
            body,
        } => {
            let headers: Value = headers
                .iter()
                .map(|(name, value)| json!({"name": name, "value": value}))
                .collect();
            order(
                "Fetch.fulfillRequest",
                json!({"requestId": id, "responseCode": status, "responsePhrase": phrase, "responseHeaders": headers, "body": body}),
            )
        }
    }
}

/// A value as the console shows it, less an error's stack.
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

fn start(journal: &mut Journal, id: &str, session: &str, details: &Value) {
    let request = &details["request"];
    let body = match request["postData"].as_str() {
        None if request["hasPostData"] == true => Body::Held(session.into(), id.into()),
        known => Body::Text(known.unwrap_or_default().into()),
    };
    let purpose = match details["type"].as_str() {
        Some("Script") => Purpose::Script,
        Some("Image" | "Font" | "Media" | "Stylesheet" | "Manifest") => Purpose::Ornament,
        _ => Purpose::Data,
    };
    let (method, address) = (&text(&request["method"]), &text(&request["url"]));
    journal.start(
        id,
        Started {
            method,
            address,
            purpose,
            body,
            authorization: header(request, "authorization"),
        },
    );
}

pub(super) fn note(journal: &mut Journal, event: &str, session: &str, details: &Value) {
    let id = details["requestId"].as_str().unwrap_or_default();
    match event {
        "Network.requestWillBeSent" => start(journal, id, session, details),
        "Network.responseReceived" => journal.answer(
            id,
            details["response"]["status"].as_u64().unwrap_or(0) as u16,
        ),
        "Network.loadingFinished" => journal.finish(id, None),
        "Network.loadingFailed" => {
            let causes = [
                &details["corsErrorStatus"]["corsError"],
                &details["errorText"],
                &details["blockedReason"],
            ];
            journal.finish(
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
            journal.log_error(&words.join(" "), false);
        }
        "Runtime.consoleAPICalled" => journal.log_debug(session, &details["args"][0]["value"]),
        "Runtime.exceptionThrown" => {
            let thrown = &details["exceptionDetails"];
            let said = thrown
                .get("exception")
                .map(|it| format!("Uncaught {}", describe(it)));
            journal.log_error(&said.unwrap_or_else(|| text(&thrown["text"])), true);
        }
        _ => {}
    }
}
