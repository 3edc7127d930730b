//! The settings of one device: the file's, the target's and its own, with variables filled in.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use onelook_source::internal::text::parse_duration;
use serde_json::{Map, Value as Json};

use crate::environment::Environment;
use crate::error::{ConfigReason, Error, Result};
use crate::keys::{self, ConfigKey, ValueType};
use crate::secrets::{Secrets, SecretsExt};
use crate::variables::{self, VariableError};
use crate::yaml::{self, Entry, Mistake, Node, Value};

/// The config's values for one device. Each getter gives `None` or nothing for a key that is not set.
#[derive(Clone)]
pub struct Settings {
    file: Arc<Path>,
    environment: Environment,
    /// The device's line, where a missing key is reported.
    line: usize,
    /// Each key with its line and value.
    values: Vec<(&'static str, usize, Json)>,
}

impl Settings {
    /// Reads `layers`, of which later ones win. Mappings are merged. A value that is overridden is never expanded, so
    /// its variables need not be set.
    pub(crate) fn read(
        file: &Arc<Path>,
        line: usize,
        layers: &[&[Entry]],
        environment: &Environment,
        secrets: &Secrets,
    ) -> Result<Self> {
        let expander = Expander {
            file,
            environment,
            secrets,
        };
        let mut settings = Self {
            environment: environment.clone(),
            file: file.clone(),
            line,
            values: Vec::new(),
        };
        for entry in layers.iter().rev().flat_map(|layer| layer.iter()) {
            let Some(key) = keys::find(&entry.key)
                .filter(|key| !matches!(key.value_type, ValueType::Section | ValueType::Steps(_)))
            else {
                continue;
            };
            let later = settings
                .values
                .iter()
                .position(|(name, ..)| *name == key.name);
            let is_merged = matches!(
                key.value_type,
                ValueType::Mapping | ValueType::Texts | ValueType::Record(_)
            );
            if later.is_some() && !is_merged {
                continue;
            }
            let mut value = match (key.value_type, &entry.node.value) {
                (_, Value::Null) if is_merged => continue,
                (ValueType::Texts | ValueType::Record(_), Value::Map(fields)) => {
                    let written = fields
                        .iter()
                        .map(|it| Ok((it.key.clone(), expander.field(key, it)?)));
                    Json::Object(written.collect::<Result<_>>()?)
                }
                (ValueType::Mapping, _) | (ValueType::Emulation, Value::Map(_)) => {
                    to_json(key.name, &entry.node, expander)?
                }
                (ValueType::List, _) => entry
                    .node
                    .items()
                    .iter()
                    .map(|item| expander.text(item))
                    .collect::<Result<_, _>>()?,
                _ => {
                    let text = expander.text(&entry.node)?.trim().to_owned();
                    // `${NAME:-}` leaves a key unset.
                    if text.is_empty() {
                        continue;
                    }
                    key.check_text(&text)
                        .map_err(|cause| Error::in_file(file, entry.line, cause))?;
                    if matches!(key.value_type, ValueType::OneOf(_)) {
                        text.to_lowercase().into()
                    } else {
                        text.into()
                    }
                }
            };
            secrets.add_from_json(key.name, &value);
            if let Some(at) = later {
                merge_json(&mut value, settings.values.remove(at).2);
            }
            settings.values.push((key.name, entry.line, value));
        }
        Ok(settings)
    }

    /// The project's variables.
    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// The folder of the config file.
    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }

    /// Overrides a key.
    pub(crate) fn set(&mut self, key: &'static str, value: &str) {
        self.values.insert(0, (key, self.line, value.into()));
    }

    /// An error on the key's line, or on the device's where the key is missing.
    pub fn mistake(&self, key: &str, cause: impl std::fmt::Display) -> Error {
        let line = self
            .values
            .iter()
            .find(|(name, ..)| *name == key)
            .map_or(self.line, |(_, line, _)| *line);
        Error::in_file(&self.file, line, cause)
    }

    /// A key that is set although only another built-in backend reads it, and that backend.
    pub fn foreign_key(&self, backend: &str) -> Option<(&'static str, &'static str)> {
        let owners = self
            .values
            .iter()
            .filter_map(|(name, ..)| Some((*name, keys::find(name)?.backend?)));
        owners.rev().find(|(_, owner)| *owner != backend)
    }

    /// A key's value. Every single value is a string here, even a flag or a duration.
    pub fn json(&self, key: &str) -> Option<&Json> {
        debug_assert!(keys::find(key).is_some(), "{key} is no config key");
        self.values
            .iter()
            .find(|(name, ..)| *name == key)
            .map(|(.., value)| value)
    }

    /// A single value.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.json(key)?.as_str()
    }

    /// A boolean.
    pub fn flag(&self, key: &str) -> Option<bool> {
        yaml::boolean(self.text(key)?)
    }

    /// A duration, written as `10s` or `250ms`.
    pub fn duration(&self, key: &str) -> Option<Duration> {
        parse_duration(self.text(key)?).ok()
    }

    /// A width and a height, written as `1280x800`.
    pub fn size(&self, key: &str) -> Option<(u32, u32)> {
        keys::parse_size(self.text(key)?)
    }

    /// A URL.
    pub fn url(&self, key: &str) -> Option<url::Url> {
        self.text(key)?.parse().ok()
    }

    /// A path, relative to the config's folder. `~/` is the home folder.
    pub fn path(&self, key: &str) -> Option<PathBuf> {
        let text = self.text(key)?;
        let in_home = text
            .strip_prefix("~/")
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        Some(in_home.unwrap_or_else(|| self.folder().join(text).components().collect()))
    }

    /// A list of strings.
    pub fn list(&self, key: &str) -> Vec<String> {
        let items = self
            .json(key)
            .and_then(Json::as_array)
            .into_iter()
            .flatten();
        items.filter_map(Json::as_str).map(str::to_owned).collect()
    }

    /// A mapping.
    pub fn mapping(&self, key: &str) -> Map<String, Json> {
        self.json(key)
            .and_then(Json::as_object)
            .cloned()
            .unwrap_or_default()
    }
}

/// Merges mappings deeply. `args` lists add up, so that one more argument does not drop `--headless`.
pub fn merge_json(base: &mut Json, over: Json) {
    match (base, over) {
        (Json::Object(base), Json::Object(over)) => {
            for (key, value) in over {
                match (base.get_mut(&key), value) {
                    (Some(Json::Array(args)), Json::Array(more)) if key == "args" => {
                        args.extend(more)
                    }
                    (Some(existing), value) => merge_json(existing, value),
                    (None, value) => drop(base.insert(key, value)),
                }
            }
        }
        (base, over) => *base = over,
    }
}

/// Expands the variables in values, and notes those that are secrets.
#[derive(Clone, Copy)]
struct Expander<'a> {
    file: &'a Path,
    environment: &'a Environment,
    secrets: &'a Secrets,
}

impl Expander<'_> {
    fn error(self, (line, cause): Mistake) -> Error {
        Error::in_file(self.file, line, cause)
    }

    fn expand(self, text: &str, line: usize) -> Result<String> {
        let lookup = |name: &str| {
            self.environment
                .get(name)
                .inspect(|value| self.secrets.add_from_variable(name, value))
        };
        variables::expand(text, lookup).map_err(|cause| {
            let error = self.error((line, self.environment.explain(cause.to_string())));
            match cause {
                VariableError::NotSet(_) => error.with_reason(ConfigReason::UnsetVariable),
                VariableError::Unclosed => error,
            }
        })
    }

    fn text(self, node: &Node) -> Result<String> {
        let written = node.text("this key").map_err(|it| self.error(it))?;
        self.expand(written, node.line)
    }

    /// The value of one field of `record`. A command is split first, so that a variable with spaces stays one argument.
    fn field(self, record: &ConfigKey, entry: &Entry) -> Result<Json> {
        let key = record.field(&entry.key);
        let at = |cause| self.error((entry.line, cause));
        if key
            .as_ref()
            .is_some_and(|key| key.value_type == ValueType::Command)
        {
            let written = entry.node.text("`command`").map_err(|it| self.error(it))?;
            let words = variables::split_command(written).map_err(at)?;
            if let Some(word) = words
                .iter()
                .find(|it| ["&&", "||", "|", ">", "&", ";"].contains(&it.as_str()))
            {
                return Err(at(format!(
                    "no shell reads this command, so for `{word}` write: sh -c '…'"
                )));
            }
            return words
                .iter()
                .map(|word| self.expand(word, entry.line))
                .collect();
        }
        let text = self.text(&entry.node)?;
        key.map_or(Ok(()), |key| key.check_text(&text))
            .map_err(at)?;
        Ok(text.into())
    }
}

/// Converts a free-form value, such as `capabilities`. A variable that holds `true` or `false` gives a boolean, and one
/// that holds a number gives a number under a key such as `systemPort` or `newCommandTimeout`.
fn to_json(key: &str, node: &Node, expander: Expander<'_>) -> Result<Json> {
    Ok(match &node.value {
        Value::Null => Json::Null,
        Value::List(items) => items
            .iter()
            .map(|item| to_json(key, item, expander))
            .collect::<Result<_, _>>()?,
        Value::Map(entries) => {
            let fields = entries.iter().map(|entry| {
                Ok((
                    entry.key.clone(),
                    to_json(&entry.key, &entry.node, expander)?,
                ))
            });
            Json::Object(fields.collect::<Result<_>>()?)
        }
        // Servers want versions and ids as strings, and 18.10 is not 18.1.
        Value::Scalar(written, Some(Json::Number(_))) if is_textual(key, written) => {
            written.as_str().into()
        }
        Value::Scalar(_, Some(typed)) => typed.clone(),
        Value::Scalar(written, None) => {
            let text = expander.text(node)?;
            let numeric = key.ends_with("Port") || key.ends_with("Timeout");
            match serde_json::from_str(&text) {
                Ok(typed @ Json::Bool(_)) if written.starts_with("${") => typed,
                Ok(typed @ Json::Number(_)) if written.starts_with("${") && numeric => typed,
                _ => text.into(),
            }
        }
    })
}

/// Whether a number must stay a string: a version, a device id, or digits with a leading zero.
fn is_textual(key: &str, written: &str) -> bool {
    let key = key.to_ascii_lowercase();
    key.ends_with("version")
        || key.ends_with("udid")
        || (written.starts_with('0') && !written.contains('.') && written != "0")
}
