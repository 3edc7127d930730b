//! Changes one locator in a page file, and leaves every other byte as it is.
//!
//! Each edit of the text is read back, and counts only if the file then says what it should and nothing else.

use std::path::Path;

use anyhow::{Context as _, Result};
use onelook::Platform;
use onelook::driver::files;
use onelook::driver::yaml::{self, Entry, Node};
use serde_json::{Value, json};

/// What a node says, whatever its spelling.
fn meaning(node: &Node) -> Value {
    match &node.value {
        yaml::Value::Null => Value::Null,
        yaml::Value::Scalar(text, _) => text.as_str().into(),
        yaml::Value::List(items) => items.iter().map(meaning).collect(),
        yaml::Value::Map(entries) => entries
            .iter()
            .map(|it| (it.key.clone(), meaning(&it.node)))
            .collect(),
    }
}

fn entry(node: &Node, is_wanted: impl Fn(&str) -> bool) -> Option<&Entry> {
    node.entries("").ok()?.iter().find(|it| is_wanted(&it.key))
}

/// Plain, in single quotes and in double quotes.
fn spellings(text: &str) -> [String; 3] {
    [
        text.into(),
        format!("'{}'", text.replace('\'', "''")),
        json!(text).to_string(),
    ]
}

/// The line with each spelling of `old` in turn replaced by each of `new`, in the same quotes first.
fn respelt(line: &str, old: &str, new: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (style, old) in spellings(old).iter().enumerate().rev() {
        for (at, _) in line.rmatch_indices(old) {
            let news = spellings(new).into_iter().cycle().skip(style).take(3);
            lines
                .extend(news.map(|new| format!("{}{new}{}", &line[..at], &line[at + old.len()..])));
        }
    }
    lines
}

/// The line of an element's shared locator, in each way of giving a platform its own beside that.
fn with_own(line: &str, is_mapping: bool, platform: Platform, new: &str) -> Vec<String> {
    let margin = &line[..line.len() - line.trim_start().len()];
    let (end, bare) = (
        if line.ends_with("\r\n") { "\r\n" } else { "\n" },
        line.trim_end_matches(['\r', '\n']),
    );
    let tail = &line[bare.len()..];
    let mut lines = Vec::new();
    for new in spellings(new) {
        if is_mapping {
            lines.push(format!("{margin}{platform}: {new}{end}{line}"));
            lines.push(line.replacen("locator:", &format!("{platform}: {new}, locator:"), 1));
        }
        for (at, _) in bare.match_indices(": ").filter(|_| !is_mapping) {
            let (key, shared) = (&bare[..at], bare[at + 1..].trim_start());
            lines.push(format!(
                "{key}:{end}{margin}  locator: {shared}{end}{margin}  {platform}: {new}{tail}"
            ));
        }
    }
    lines
}

pub(super) struct Edit<'a> {
    pub element: &'a str,
    pub platform: Platform,
    /// Whether a locator that platforms share may be replaced for all of them.
    pub suits_all: bool,
    pub new: &'a str,
}

impl Edit<'_> {
    fn applied(&self, path: &Path, text: &str) -> Option<String> {
        let parse = |text: &str| yaml::parse(path, &text.replace("\r\n", "\n")).ok();
        let root = parse(text)?;
        let element = entry(&entry(&root, |it| it == "elements")?.node, |it| {
            it.trim() == self.element
        })?;
        let own = entry(&element.node, |it| {
            Platform::from_name(it) == Some(self.platform)
        });
        let setting = own.or_else(|| entry(&element.node, |it| it == "locator"));
        let mut wanted = meaning(&root);
        let declared = wanted.get_mut("elements")?.get_mut(&element.key)?;
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let line = |number: usize| Some((number - 1, *lines.get(number.checked_sub(1)?)?));

        let (at, tries) = if own.is_some() || self.suits_all {
            let first = setting.unwrap_or(element).node.items().first()?;
            let value = match setting {
                Some(setting) => declared.get_mut(&setting.key)?,
                None => declared,
            };
            *(if value.is_array() {
                value.get_mut(0)?
            } else {
                value
            }) = self.new.into();
            let (at, line) = line(first.line)?;
            (at, respelt(line, first.text("").ok()?, self.new))
        } else {
            if setting.is_none() {
                *declared = json!({"locator": declared.take()});
            }
            declared[self.platform.as_str()] = self.new.into();
            let (at, line) = line(setting.unwrap_or(element).line)?;
            (
                at,
                with_own(line, setting.is_some(), self.platform, self.new),
            )
        };
        let mut texts = tries
            .into_iter()
            .map(|line| [lines[..at].concat(), line, lines[at + 1..].concat()].concat());
        texts.find(|text| parse(text).is_some_and(|it| meaning(&it) == wanted))
    }

    pub fn make(&self, path: &Path) -> Result<()> {
        let bytes = files::read(path)?;
        let text = onelook::source::decode::text(&bytes).ok();
        let edited = text.and_then(|it| self.applied(path, &it));
        let edited = edited.context("it is written in a way that cannot be changed alone, as with an anchor or over several lines")?;
        let wide =
            |unit: fn(u16) -> [u8; 2]| edited.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        let encoded = match &bytes[..] {
            [0xFF, 0xFE, ..] => [&bytes[..2], &wide(u16::to_le_bytes)].concat(),
            [0xFE, 0xFF, ..] => [&bytes[..2], &wide(u16::to_be_bytes)].concat(),
            [_, 0, ..] => wide(u16::to_le_bytes),
            [0, ..] => wide(u16::to_be_bytes),
            [0xEF, 0xBB, 0xBF, ..] => [&bytes[..3], edited.as_bytes()].concat(),
            _ => edited.into_bytes(),
        };
        Ok(files::write(path, &encoded)?)
    }
}
