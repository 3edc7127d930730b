//! Checks that the config's keys are known and in the right place, and that their values are valid.

use onelook_source::internal::text::parse_duration;

use super::definition::{ConfigKey, KeyLevel, ValueType};
use super::table::{FILE, find, keys_at};
use crate::yaml::{self, Entry, Mistake, Value};

/// Checks the entries of one level, and gives those that are settings.
pub(crate) fn check(entries: &[Entry], level: KeyLevel) -> Result<Vec<&Entry>, Mistake> {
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
            Some(key) if key.value_type == ValueType::Section => {}
            Some(key) => {
                key.check_shape(entry)?;
                settings.push(entry);
            }
            None if level == KeyLevel::File && entry.is_extension() => {}
            None => {
                return Err(entry.unknown(&keys_at(level).map(|key| key.name).collect::<Vec<_>>()));
            }
        }
    }
    Ok(settings)
}

impl ConfigKey {
    /// Checks a value as it is written. Text with a variable is left until the variable is expanded.
    fn check_shape(&self, entry: &Entry) -> Result<(), Mistake> {
        let what = format!("`{}`", self.name);
        match (self.value_type, &entry.node.value) {
            (ValueType::Record(fields), _) => self.check_record(entry, fields),
            (ValueType::Steps(names), _) => {
                let is_unknown = |it: &&Entry| !names.is_empty() && !names.contains(&&*it.key);
                entry
                    .node
                    .entries(&what)?
                    .iter()
                    .find(is_unknown)
                    .map_or(Ok(()), |it| Err(it.unknown(names)))
            }
            (ValueType::Mapping | ValueType::Texts, _) | (ValueType::Emulation, Value::Map(_)) => {
                entry.node.entries(&what).map(drop)
            }
            (ValueType::List, _) => entry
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

    fn check_record(&self, entry: &Entry, fields: &[(&str, ValueType)]) -> Result<(), Mistake> {
        let names: Vec<&str> = fields.iter().map(|(name, _)| *name).collect();
        let written = entry.node.entries(&format!("`{}`", self.name))?;
        written.iter().try_for_each(|it| {
            self.field(&it.key)
                .ok_or_else(|| it.unknown(&names))?
                .check_shape(it)
        })
    }

    /// Checks a single value that has no variables left in it.
    pub fn check_text(&self, text: &str) -> Result<(), String> {
        let name = self.name;
        match self.value_type {
            ValueType::Flag if yaml::boolean(text).is_none() => {
                Err(format!("`{name}` must be true or false, not `{text}`"))
            }
            ValueType::Duration => parse_duration(text)
                .map(drop)
                .map_err(|cause| format!("`{name}` {cause}")),
            ValueType::Size if parse_size(text).is_none() => Err(format!(
                "`{name}` must be a size such as 1280x800, not `{text}`"
            )),
            ValueType::OneOf(words) if !words.contains(&&*text.to_lowercase()) => {
                Err(yaml::unknown(name, text, words))
            }
            // The text is not repeated, since it may hold a password.
            ValueType::Url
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
}

/// Parses a size such as `1280x800`. Each side is from 1 to 20,000 pixels.
pub(crate) fn parse_size(text: &str) -> Option<(u32, u32)> {
    let (width, height) = text.split_once(['x', 'X', '×', ','])?;
    let side = |text: &str| {
        text.trim()
            .parse()
            .ok()
            .filter(|side| (1..=20_000).contains(side))
    };
    side(width).zip(side(height))
}
