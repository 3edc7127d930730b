//! What a key of the config is, and how its value is checked.

mod table;

use onelook_source::text::duration;
use serde_json::{Map, Value as Json, json};

use crate::yaml::{self, Entry, Mistake, Value};
use table::{FILE, KEYS};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    File,
    Target,
    Device,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    Text,
    Flag,
    Time,
    Url,
    Size,
    /// A program and its arguments, split before their variables are filled in.
    Command,
    Word(&'static [&'static str]),
    List,
    Mapping,
    /// A mapping of names to text, where `1.10` is not `1.1` and `no` is not `false`.
    Texts,
    /// A mapping of these keys.
    Record(&'static [(&'static str, Takes)]),
    /// Lists of steps, under these names or any. Their variables are filled in as they run.
    Steps(&'static [&'static str]),
    /// A device's name, a size, or a mapping.
    Emulation,
    /// Holds further keys, which are checked apart.
    Section,
}

pub(crate) struct Key {
    pub name: &'static str,
    pub takes: Takes,
    levels: &'static [Level],
    /// The built-in backend that alone reads it.
    pub backend: Option<&'static str>,
    meaning: &'static str,
}

pub(crate) fn find(name: &str) -> Option<&'static Key> {
    KEYS.iter().find(|key| key.name == name)
}

fn at(level: Level) -> impl Iterator<Item = &'static Key> {
    KEYS.iter().filter(move |key| key.levels.contains(&level))
}

/// Checks the entries of one level, and gives those that are settings.
pub(crate) fn check(entries: &[Entry], level: Level) -> Result<Vec<&Entry>, Mistake> {
    let mut settings = Vec::new();
    for entry in entries {
        match find(&entry.key) {
            Some(key) if !key.levels.contains(&level) => {
                let place = if key.levels == FILE {
                    "at the top of the file"
                } else {
                    "directly under a target"
                };
                return Err((entry.line, format!("`{}` belongs {place}", key.name)));
            }
            Some(key) if key.takes == Takes::Section => {}
            Some(key) => {
                key.check_shape(entry)?;
                settings.push(entry);
            }
            None if level == Level::File && entry.is_extension() => {}
            None => return Err(entry.unknown(&at(level).map(|key| key.name).collect::<Vec<_>>())),
        }
    }
    Ok(settings)
}

impl Key {
    fn check_shape(&self, entry: &Entry) -> Result<(), Mistake> {
        let what = format!("`{}`", self.name);
        match (self.takes, &entry.node.value) {
            (Takes::Record(fields), _) => self.check_record(entry, fields),
            (Takes::Steps(names), _) => {
                let is_unknown = |it: &&Entry| !names.is_empty() && !names.contains(&&*it.key);
                entry
                    .node
                    .entries(&what)?
                    .iter()
                    .find(is_unknown)
                    .map_or(Ok(()), |it| Err(it.unknown(names)))
            }
            (Takes::Mapping | Takes::Texts, _) | (Takes::Emulation, Value::Map(_)) => {
                entry.node.entries(&what).map(drop)
            }
            (Takes::List, _) => entry
                .node
                .items()
                .iter()
                .try_for_each(|item| item.text(&what).map(drop)),
            _ => match entry.node.text(&what)? {
                text if text.contains("${") || text.is_empty() => Ok(()),
                text => self.check_text(text).map_err(|cause| (entry.line, cause)),
            },
        }
    }

    pub fn field(&self, name: &str) -> Option<Self> {
        let Takes::Record(fields) = self.takes else {
            return None;
        };
        fields
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(name, takes)| Self {
                name,
                takes,
                ..*self
            })
    }

    fn check_record(&self, entry: &Entry, fields: &[(&str, Takes)]) -> Result<(), Mistake> {
        let names: Vec<&str> = fields.iter().map(|(name, _)| *name).collect();
        let written = entry.node.entries(&format!("`{}`", self.name))?;
        written.iter().try_for_each(|it| {
            self.field(&it.key)
                .ok_or_else(|| it.unknown(&names))?
                .check_shape(it)
        })
    }

    pub fn check_text(&self, text: &str) -> Result<(), String> {
        let name = self.name;
        match self.takes {
            Takes::Flag if yaml::boolean(text).is_none() => {
                Err(format!("`{name}` must be true or false, not `{text}`"))
            }
            Takes::Time => duration(text)
                .map(drop)
                .map_err(|cause| format!("`{name}` {cause}")),
            Takes::Size if size(text).is_none() => Err(format!(
                "`{name}` must be a size such as 1280x800, not `{text}`"
            )),
            Takes::Word(words) if !words.contains(&&*text.to_lowercase()) => {
                Err(yaml::unknown(name, text, words))
            }
            // The text is not repeated, since it may hold a password.
            Takes::Url
                if !url::Url::parse(text).is_ok_and(|url| {
                    if name == "base_url" {
                        !url.cannot_be_a_base()
                    } else {
                        matches!(url.scheme(), "http" | "https")
                    }
                }) =>
            {
                Err(format!(
                    "`{name}` must be a full URL, such as http://localhost:4444"
                ))
            }
            _ => Ok(()),
        }
    }

    fn schema(&self) -> Json {
        let variable = json!({"type": "string", "pattern": "\\$\\{"});
        let device = json!({"$ref": "#/definitions/device"});
        let steps = json!({"type": ["array", "string", "null"]});
        let mut schema = match self.takes {
            Takes::Text => json!({"type": ["string", "number"]}),
            Takes::Url | Takes::Size | Takes::Command => json!({"type": "string"}),
            Takes::Flag => json!({"type": ["boolean", "string"]}),
            Takes::Time => json!({"type": ["string", "number"], "examples": ["10s", "250ms"]}),
            Takes::Word(words) => {
                json!({"anyOf": [{"enum": words}, {"type": "string", "pattern": "[A-Z]"}, variable]})
            }
            Takes::List => json!({"type": ["array", "string"]}),
            Takes::Mapping => json!({"type": "object"}),
            Takes::Texts => {
                json!({"type": "object", "additionalProperties": {"type": ["string", "number", "boolean"]}})
            }
            Takes::Record(fields) => {
                let described = fields
                    .iter()
                    .filter_map(|(name, _)| Some((name.to_string(), self.field(name)?.schema())));
                json!({"type": "object", "additionalProperties": false, "properties": described.collect::<Map<_, _>>()})
            }
            Takes::Steps([]) => json!({"type": "object", "additionalProperties": steps}),
            Takes::Steps(names) => {
                let lists: Map<String, Json> = names
                    .iter()
                    .map(|name| (name.to_string(), steps.clone()))
                    .collect();
                json!({"type": "object", "additionalProperties": false, "properties": lists})
            }
            Takes::Emulation => json!({"type": ["string", "object"]}),
            Takes::Section if self.levels == FILE => {
                json!({"type": "object", "additionalProperties": {"$ref": "#/definitions/target"}})
            }
            Takes::Section => json!({"anyOf": [device, {"type": "array", "items": device}]}),
        };
        schema["description"] = self.meaning.into();
        schema
    }
}

pub(crate) fn size(text: &str) -> Option<(u32, u32)> {
    let (width, height) = text.split_once(['x', 'X', '×', ','])?;
    let side = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|side| (1..=20_000).contains(side))
    };
    side(width).zip(side(height))
}

pub(crate) fn schema() -> Json {
    let object = |level| {
        let properties: Map<String, Json> = at(level)
            .map(|key| (key.name.to_owned(), key.schema()))
            .collect();
        json!({"type": "object", "properties": properties, "additionalProperties": false})
    };
    let (mut file, mut target) = (object(Level::File), object(Level::Target));
    target["required"] = json!(["backend"]);
    file["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    file["title"] = "onelook config".into();
    file["required"] = json!(["targets"]);
    file["patternProperties"] = json!({"^(x-|\\.|\\$)": {}});
    file["definitions"] = json!({"target": target, "device": object(Level::Device)});
    file
}
