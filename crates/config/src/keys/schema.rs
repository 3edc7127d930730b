//! The JSON Schema of the config, made from the table of keys.

use serde_json::{Map, Value as Json, json};

use super::definition::{ConfigKey, KeyLevel, ValueType};
use super::table::{FILE, keys_at};

/// The schema of the whole file.
pub(crate) fn schema() -> Json {
    let object = |level| {
        let properties: Map<String, Json> = keys_at(level)
            .map(|key| (key.name.to_owned(), key.schema()))
            .collect();
        json!({"type": "object", "properties": properties, "additionalProperties": false})
    };
    let (mut file, mut target) = (object(KeyLevel::File), object(KeyLevel::Target));
    target["required"] = json!(["backend"]);
    file["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    file["title"] = "onelook config".into();
    file["required"] = json!(["targets"]);
    file["patternProperties"] = json!({"^(x-|\\.|\\$)": {}});
    file["definitions"] = json!({"target": target, "device": object(KeyLevel::Device)});
    file
}

impl ConfigKey {
    fn schema(&self) -> Json {
        let variable = json!({"type": "string", "pattern": "\\$\\{"});
        let device = json!({"$ref": "#/definitions/device"});
        let steps = json!({"type": ["array", "string", "null"]});
        let mut schema = match self.value_type {
            ValueType::Text => json!({"type": ["string", "number"]}),
            ValueType::Url | ValueType::Size | ValueType::Command => json!({"type": "string"}),
            ValueType::Flag => json!({"type": ["boolean", "string"]}),
            ValueType::Duration => {
                json!({"type": ["string", "number"], "examples": ["10s", "250ms"]})
            }
            ValueType::OneOf(words) => {
                json!({"anyOf": [{"enum": words}, {"type": "string", "pattern": "[A-Z]"}, variable]})
            }
            ValueType::List => json!({"type": ["array", "string"]}),
            ValueType::Mapping => json!({"type": "object"}),
            ValueType::Texts => {
                json!({"type": "object", "additionalProperties": {"type": ["string", "number", "boolean"]}})
            }
            ValueType::Record(fields) => {
                let described = fields
                    .iter()
                    .filter_map(|(name, _)| Some((name.to_string(), self.field(name)?.schema())));
                json!({"type": "object", "additionalProperties": false, "properties": described.collect::<Map<_, _>>()})
            }
            ValueType::Steps([]) => json!({"type": "object", "additionalProperties": steps}),
            ValueType::Steps(names) => {
                let lists: Map<String, Json> = names
                    .iter()
                    .map(|name| (name.to_string(), steps.clone()))
                    .collect();
                json!({"type": "object", "additionalProperties": false, "properties": lists})
            }
            ValueType::Emulation => json!({"type": ["string", "object"]}),
            ValueType::Section if self.levels == FILE => {
                json!({"type": "object", "additionalProperties": {"$ref": "#/definitions/target"}})
            }
            ValueType::Section => json!({"anyOf": [device, {"type": "array", "items": device}]}),
        };
        schema["description"] = self.description.into();
        schema
    }
}
