//! Lenient readers for the JSON that browsers send. A value of the wrong type reads as empty.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

pub(super) fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

pub(in crate::web) fn list(value: &Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

/// Reads a string or base64 data as text (WebDriver BiDi, "The network.BytesValue Type").
pub(super) fn bidi_bytes(bytes: &Value) -> String {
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
