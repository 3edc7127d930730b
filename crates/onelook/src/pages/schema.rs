//! The JSON Schema of a page file.

use serde_json::json;

pub(super) fn schema() -> serde_json::Value {
    let names = |meaning| json!({"description": meaning, "type": ["string", "array"], "items": {"type": "string"}});
    let locators = |scope| {
        names(format!(
            "The locator {scope}, or alternatives of which the first that matches wins."
        ))
    };
    let steps = |meaning| json!({"description": meaning, "type": "object", "additionalProperties": {"type": ["array", "string"]}});
    let element = json!({"type": "object", "additionalProperties": false, "properties": {
        "locator": locators("for every platform that has none of its own"),
        "web": locators("in a browser or a web view"),
        "ios": locators("on iOS"),
        "android": locators("on Android"),
        "secret": {"description": "Masks what is typed here.", "type": ["boolean", "string"]},
        "list": {"description": "It is meant to match many.", "type": ["boolean", "string"]},
        "timeout": {"description": "Its own deadline, such as 30s.", "type": ["string", "number"]},
    }});
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "onelook page",
        "type": "object",
        "anyOf": [
            {"required": ["page"]},
            {"required": ["flows"], "propertyNames": {"pattern": "^(flows$|x-|\\.|\\$)"}},
        ],
        "additionalProperties": false,
        "patternProperties": {"^(x-|\\.|\\$)": {}},
        "properties": {
            "page": {"description": "The page's name in steps.", "type": "string"},
            "url": {"description": "The address or deep link that leads straight here.", "type": "string"},
            "platforms": names("The platforms that have this page, unless all do: web, ios, android.".into()),
            "ready": names("The page is showing when all of these elements are visible.".into()),
            "elements": {
                "description": "The elements, by name.",
                "type": "object",
                "additionalProperties": {"anyOf": [locators("on every platform"), element]},
            },
            "flows": steps("New steps, made of steps. {name} takes an argument."),
            "dismiss": {
                "description": "The steps that get rid of this page, whenever it keeps a step from going on.",
                "type": ["array", "string"],
            },
            "routes": steps("For each other page, the steps that lead there."),
        },
    })
}
