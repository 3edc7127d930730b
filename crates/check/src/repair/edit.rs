//! Changes one locator in a page file, and leaves every other byte as it is.
//!
//! Writing the YAML anew would lose comments and layout. So several edits of one line are tried, and each result is
//! parsed. The first that has exactly the intended content is taken.

use std::path::Path;

use onelook::Platform;
use onelook::internal::SourceLocation;
use onelook_config::internal::files;
use onelook_config::internal::yaml::{self, Entry, Node};
use onelook_source::internal::decode;
use serde_json::{Value, json};

/// Why an edit was not made. Its text follows "is left, since".
#[derive(Debug, thiserror::Error)]
pub(super) enum EditError {
    #[error("it is declared in Rust")]
    DeclaredInRust,
    #[error(
        "it is written in a way that cannot be changed alone, as with an anchor or over several lines"
    )]
    UnsupportedSyntax,
    #[error(transparent)]
    File(#[from] onelook_config::Error),
}

/// A node's content, without its quoting, layout and line numbers.
fn content(node: &Node) -> Value {
    match &node.value {
        yaml::Value::Null => Value::Null,
        yaml::Value::Scalar(text, _) => text.as_str().into(),
        yaml::Value::List(items) => items.iter().map(content).collect(),
        yaml::Value::Map(entries) => entries
            .iter()
            .map(|it| (it.key.clone(), content(&it.node)))
            .collect(),
    }
}

fn find_entry(node: &Node, is_wanted: impl Fn(&str) -> bool) -> Option<&Entry> {
    node.entries("").ok()?.iter().find(|it| is_wanted(&it.key))
}

/// The text as a YAML scalar: plain, in single quotes and in double quotes.
fn quotings(text: &str) -> [String; 3] {
    [
        text.into(),
        format!("'{}'", text.replace('\'', "''")),
        json!(text).to_string(),
    ]
}

/// Every way to replace `old` with `new` in the line. Those that keep the style of quotes come first.
fn replacements(line: &str, old: &str, new: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (style, old) in quotings(old).iter().enumerate().rev() {
        for (at, _) in line.rmatch_indices(old) {
            let (before, after) = (&line[..at], &line[at + old.len()..]);
            let quoted = quotings(new).into_iter().cycle().skip(style).take(3);
            lines.extend(quoted.map(|new| format!("{before}{new}{after}")));
        }
    }
    lines
}

/// Every way to give a platform its own locator beside the shared one on this line.
///
/// If the element is a mapping, the line has its `locator:`, and the new key goes above that or into the same braces.
/// Otherwise the line is `name: shared`, which becomes a mapping.
fn additions(line: &str, is_mapping: bool, platform: Platform, new: &str) -> Vec<String> {
    let indent = &line[..line.len() - line.trim_start().len()];
    let newline = if line.ends_with("\r\n") { "\r\n" } else { "\n" };
    let text = line.trim_end_matches(['\r', '\n']);
    let line_end = &line[text.len()..];
    let mut lines = Vec::new();
    for new in quotings(new) {
        if is_mapping {
            lines.push(format!("{indent}{platform}: {new}{newline}{line}"));
            lines.push(line.replacen("locator:", &format!("{platform}: {new}, locator:"), 1));
            continue;
        }
        for (at, _) in text.match_indices(": ") {
            let (key, shared) = (&text[..at], text[at + 1..].trim_start());
            lines.push(format!(
                "{key}:{newline}{indent}  locator: {shared}{newline}{indent}  {platform}: {new}{line_end}"
            ));
        }
    }
    lines
}

/// Encodes the text as the original file was: in UTF-8 or UTF-16, and with its byte order mark if it had one.
fn encode_like(original: &[u8], text: String) -> Vec<u8> {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    match original {
        [0xFF, 0xFE, ..] => [&original[..2], &utf16(u16::to_le_bytes)].concat(),
        [0xFE, 0xFF, ..] => [&original[..2], &utf16(u16::to_be_bytes)].concat(),
        [_, 0, ..] => utf16(u16::to_le_bytes),
        [0, ..] => utf16(u16::to_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => [&original[..3], text.as_bytes()].concat(),
        _ => text.into_bytes(),
    }
}

/// A new first locator for one element on one platform.
pub(super) struct LocatorEdit<'a> {
    pub element: &'a str,
    pub platform: Platform,
    /// Whether a locator that platforms share may be replaced for all of them. If not, this platform gets its own.
    pub may_replace_shared: bool,
    pub new: &'a str,
}

impl LocatorEdit<'_> {
    /// The file's text after the edit, or `None` if no change of one line gives the intended content.
    fn edited(&self, path: &Path, text: &str) -> Option<String> {
        let parse = |text: &str| yaml::parse(path, &text.replace("\r\n", "\n")).ok();
        let root = parse(text)?;
        let elements = find_entry(&root, |key| key == "elements")?;
        let element = find_entry(&elements.node, |key| key.trim() == self.element)?;
        let platform_entry = find_entry(&element.node, |key| {
            Platform::from_name(key) == Some(self.platform)
        });
        // `None` if the element is written as `name: locator`.
        let entry = platform_entry.or_else(|| find_entry(&element.node, |key| key == "locator"));
        let mut intended = content(&root);
        let declaration = intended.get_mut("elements")?.get_mut(&element.key)?;
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let line_at = |number: usize| {
            let index = number.checked_sub(1)?;
            Some((index, *lines.get(index)?))
        };

        let (index, new_lines) = if platform_entry.is_some() || self.may_replace_shared {
            let first = entry.unwrap_or(element).node.items().first()?;
            let mut value = match entry {
                Some(entry) => declaration.get_mut(&entry.key)?,
                None => declaration,
            };
            if value.is_array() {
                value = value.get_mut(0)?;
            }
            *value = self.new.into();
            let (index, line) = line_at(first.line)?;
            (index, replacements(line, first.text("").ok()?, self.new))
        } else {
            if entry.is_none() {
                *declaration = json!({"locator": declaration.take()});
            }
            declaration[self.platform.as_str()] = self.new.into();
            let (index, line) = line_at(entry.unwrap_or(element).line)?;
            (
                index,
                additions(line, entry.is_some(), self.platform, self.new),
            )
        };
        let mut texts = new_lines
            .into_iter()
            .map(|line| [lines[..index].concat(), line, lines[index + 1..].concat()].concat());
        texts.find(|text| parse(text).is_some_and(|root| content(&root) == intended))
    }

    /// Rewrites the file in which the element is declared.
    pub fn apply(&self, declared_at: &SourceLocation) -> Result<(), EditError> {
        if declared_at.file.ends_with(".rs") {
            return Err(EditError::DeclaredInRust);
        }
        let path = Path::new(&*declared_at.file);
        let original = files::read(path)?;
        let edited = decode::text(&original)
            .ok()
            .and_then(|text| self.edited(path, &text))
            .ok_or(EditError::UnsupportedSyntax)?;
        Ok(files::write(path, &encode_like(&original, edited))?)
    }
}
