//! The settings of one device: the file's, the target's and its own, with variables filled in.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Map, Value as Json};

use crate::keys::{self, Key, Takes};
use crate::yaml::{self, Entry, Mistake, Node, Value};
use crate::{Environment, Error, Secrets, variables};

#[derive(Clone)]
#[doc(hidden)]
pub struct Settings {
    file: Arc<Path>,
    environment: Environment,
    /// The device's line, for mistakes about what it lacks.
    line: usize,
    values: Vec<(&'static str, usize, Json)>,
}

impl Settings {
    /// Later layers win. Mappings are merged, and a value that is overridden needs no variable set.
    pub(crate) fn read(
        file: &Arc<Path>,
        line: usize,
        layers: &[&[Entry]],
        environment: &Environment,
        secrets: &Secrets,
    ) -> Result<Self, Mistake> {
        let fill = Filling {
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
                .filter(|key| !matches!(key.takes, Takes::Section | Takes::Steps(_)))
            else {
                continue;
            };
            let later = settings
                .values
                .iter()
                .position(|(name, ..)| *name == key.name);
            let is_merged = matches!(key.takes, Takes::Mapping | Takes::Texts | Takes::Record(_));
            if later.is_some() && !is_merged {
                continue;
            }
            let mut value = match (key.takes, &entry.node.value) {
                (_, Value::Null) if is_merged => continue,
                (Takes::Texts | Takes::Record(_), Value::Map(fields)) => {
                    let written = fields
                        .iter()
                        .map(|it| Ok((it.key.clone(), fill.field(key, it)?)));
                    Json::Object(written.collect::<Result<_, Mistake>>()?)
                }
                (Takes::Mapping, _) | (Takes::Emulation, Value::Map(_)) => {
                    json(key.name, &entry.node, fill)?
                }
                (Takes::List, _) => entry
                    .node
                    .items()
                    .iter()
                    .map(|item| fill.text(item))
                    .collect::<Result<_, _>>()?,
                _ => {
                    let text = fill.text(&entry.node)?.trim().to_owned();
                    // `${NAME:-}` leaves a key unset.
                    if text.is_empty() {
                        continue;
                    }
                    key.check_text(&text).map_err(|cause| (entry.line, cause))?;
                    if matches!(key.takes, Takes::Word(_)) {
                        text.to_lowercase().into()
                    } else {
                        text.into()
                    }
                }
            };
            secrets.add_from_json(key.name, &value);
            if let Some(at) = later {
                merge(&mut value, settings.values.remove(at).2);
            }
            settings.values.push((key.name, entry.line, value));
        }
        Ok(settings)
    }

    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }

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

    pub fn json(&self, key: &str) -> Option<&Json> {
        debug_assert!(keys::find(key).is_some(), "{key} is no config key");
        self.values
            .iter()
            .find(|(name, ..)| *name == key)
            .map(|(.., value)| value)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.json(key)?.as_str()
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        yaml::boolean(self.text(key)?)
    }

    pub fn duration(&self, key: &str) -> Option<Duration> {
        onelook_source::text::duration(self.text(key)?).ok()
    }

    pub fn size(&self, key: &str) -> Option<(u32, u32)> {
        keys::size(self.text(key)?)
    }

    pub fn url(&self, key: &str) -> Option<url::Url> {
        self.text(key)?.parse().ok()
    }

    pub fn path(&self, key: &str) -> Option<PathBuf> {
        let text = self.text(key)?;
        let in_home = text
            .strip_prefix("~/")
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        Some(in_home.unwrap_or_else(|| self.folder().join(text).components().collect()))
    }

    pub fn list(&self, key: &str) -> Vec<String> {
        let items = self
            .json(key)
            .and_then(Json::as_array)
            .into_iter()
            .flatten();
        items.filter_map(Json::as_str).map(str::to_owned).collect()
    }

    pub fn mapping(&self, key: &str) -> Map<String, Json> {
        self.json(key)
            .and_then(Json::as_object)
            .cloned()
            .unwrap_or_default()
    }
}

/// Merges mappings deeply. `args` lists add up, so that one more argument does not drop `--headless`.
pub fn merge(base: &mut Json, over: Json) {
    match (base, over) {
        (Json::Object(base), Json::Object(over)) => {
            for (key, value) in over {
                match (base.get_mut(&key), value) {
                    (Some(Json::Array(args)), Json::Array(more)) if key == "args" => {
                        args.extend(more)
                    }
                    (Some(existing), value) => merge(existing, value),
                    (None, value) => drop(base.insert(key, value)),
                }
            }
        }
        (base, over) => *base = over,
    }
}

#[derive(Clone, Copy)]
struct Filling<'a> {
    environment: &'a Environment,
    secrets: &'a Secrets,
}

impl Filling<'_> {
    fn expand(self, text: &str, line: usize) -> Result<String, Mistake> {
        let lookup = |name: &str| {
            self.environment
                .get(name)
                .inspect(|value| self.secrets.add_if_named_so(name, value))
        };
        variables::expand(text, lookup).map_err(|cause| (line, self.environment.explain(cause)))
    }

    fn text(self, node: &Node) -> Result<String, Mistake> {
        self.expand(node.text("this key")?, node.line)
    }

    fn field(self, record: &Key, entry: &Entry) -> Result<Json, Mistake> {
        let (key, at) = (record.field(&entry.key), |cause| (entry.line, cause));
        if key.as_ref().is_some_and(|key| key.takes == Takes::Command) {
            let words = variables::words(entry.node.text("`command`")?).map_err(at)?;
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

fn json(key: &str, node: &Node, fill: Filling<'_>) -> Result<Json, Mistake> {
    Ok(match &node.value {
        Value::Null => Json::Null,
        Value::List(items) => items
            .iter()
            .map(|item| json(key, item, fill))
            .collect::<Result<_, _>>()?,
        Value::Map(entries) => {
            let fields = entries
                .iter()
                .map(|entry| Ok((entry.key.clone(), json(&entry.key, &entry.node, fill)?)));
            Json::Object(fields.collect::<Result<_, Mistake>>()?)
        }
        // Servers want versions and ids as strings, and 18.10 is not 18.1.
        Value::Scalar(written, Some(Json::Number(_))) if is_textual(key, written) => {
            written.as_str().into()
        }
        Value::Scalar(_, Some(typed)) => typed.clone(),
        Value::Scalar(written, None) => {
            let text = fill.text(node)?;
            let numeric = key.ends_with("Port") || key.ends_with("Timeout");
            match serde_json::from_str(&text) {
                Ok(typed @ Json::Bool(_)) if written.starts_with("${") => typed,
                Ok(typed @ Json::Number(_)) if written.starts_with("${") && numeric => typed,
                _ => text.into(),
            }
        }
    })
}

fn is_textual(key: &str, written: &str) -> bool {
    let key = key.to_ascii_lowercase();
    key.ends_with("version")
        || key.ends_with("udid")
        || (written.starts_with('0') && !written.contains('.') && written != "0")
}
