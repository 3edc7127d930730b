//! Requests, cookies and the console, in BiDi's words.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::traffic::{Body, Decision, Journal, Purpose, Started};
use crate::web::channel::socket::{Order, text};

pub(super) fn from_bytes(bytes: &Value) -> String {
    match bytes["type"].as_str() {
        Some("base64") => String::from_utf8_lossy(
            &BASE64_STANDARD
                .decode(text(&bytes["value"]))
                .unwrap_or_default(),
        )
        .into_owned(),
        _ => text(&bytes["value"]),
    }
}

fn named(name: &str, value: &str) -> Value {
    json!({"name": name, "value": {"type": "string", "value": value}})
}

fn headers(request: &Value) -> impl Iterator<Item = (String, String)> {
    let all = request["headers"].as_array().into_iter().flatten();
    all.map(|it| (text(&it["name"]), from_bytes(&it["value"])))
}

fn header(request: &Value, name: &str) -> Option<String> {
    headers(request)
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, value)| value)
}

/// Answers a request that is held, or one that has slipped through and whose response is.
pub(super) fn release(journal: &Journal, request: &Value, going_on: &'static str) -> Order {
    let (address, parameters) = (
        text(&request["url"]),
        json!({"request": request["request"]}),
    );
    match journal.decide(&text(&request["method"]), &address, |name| {
        header(request, name)
    }) {
        Decision::Pass(delay) => Order {
            delay,
            ..Order::new(None, (going_on, parameters))
        },
        Decision::Fail => Order::new(None, ("network.failRequest", parameters)),
        Decision::Answer {
            status,
            phrase,
            headers,
            body,
        } => {
            let headers: Value = headers
                .iter()
                .map(|(name, value)| named(name, value))
                .collect();
            let reply = json!({"request": request["request"], "statusCode": status, "reasonPhrase": phrase, "headers": headers, "body": {"type": "base64", "value": body}});
            Order::new(None, ("network.provideResponse", reply))
        }
    }
}

fn start(journal: &mut Journal, id: &str, request: &Value) {
    let body = match request["goog:postData"].as_str() {
        None if request["bodySize"] != 0 || request["goog:hasPostData"] == true => {
            Body::Held(String::new(), text(&request["request"]))
        }
        known => Body::Text(known.unwrap_or_default().into()),
    };
    let purpose = match request["destination"].as_str() {
        Some("script") => Purpose::Script,
        Some("image" | "font" | "audio" | "video" | "style" | "manifest") => Purpose::Ornament,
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

fn log(journal: &mut Journal, entry: &Value) {
    let (said, is_uncaught) = (text(&entry["text"]), entry["type"] == "javascript");
    let words = entry["args"]
        .as_array()
        .and_then(|all| all.iter().map(describe).collect::<Option<Vec<_>>>());
    let said = match words {
        None if is_uncaught && !said.to_lowercase().starts_with("uncaught") => {
            format!("Uncaught {said}")
        }
        words => words.map_or(said, |it| it.join(" ")),
    };
    journal.log_error(&said, is_uncaught);
}

/// Says whether this is the first that has been heard of a request.
pub(super) fn note(journal: &mut Journal, event: &str, details: &Value) -> bool {
    let (request, status) = (
        &details["request"],
        details["response"]["status"].as_u64().unwrap_or(0) as u16,
    );
    let id = format!("{} {}", request["request"], details["redirectCount"]);
    // Chrome may tell of a response before its request, or instead of it.
    let is_new = request.is_object() && !journal.knows(&id);
    if is_new {
        start(journal, &id, request);
    }
    match event {
        "network.responseStarted" => journal.answer(&id, status),
        "network.responseCompleted" => {
            journal.answer(&id, status);
            journal.finish(&id, None);
        }
        "network.fetchError" => journal.finish(&id, details["errorText"].as_str()),
        "log.entryAdded" if details["level"] == "error" => log(journal, details),
        "log.entryAdded" => journal.log_debug(
            &text(&details["source"]["context"]),
            &details["args"][0]["value"],
        ),
        _ => {}
    }
    is_new
}

/// As WebDriver writes it.
pub(super) fn plain_cookie(cookie: &Value) -> Value {
    let kept = ["name", "domain", "path", "secure", "httpOnly", "expiry"];
    let mut plain: Value = kept
        .iter()
        .filter_map(|key| Some((*key, cookie.get(key)?.clone())))
        .collect();
    plain["value"] = from_bytes(&cookie["value"]).into();
    // A browser refuses `None` on a cookie that is not secure, though it says so of one that has no rule.
    let rule = match cookie["sameSite"].as_str() {
        Some("strict") => "Strict",
        Some("lax") => "Lax",
        Some("none") if cookie["secure"] == true => "None",
        _ => return plain,
    };
    plain["sameSite"] = rule.into();
    plain
}

pub(super) fn own_cookie(plain: &Value, address: &str) -> Value {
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
