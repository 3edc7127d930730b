//! The name by which a locator asks for its element. Repair uses it to find that element again after a rename.

use super::ast::{Locator, LocatorPart, TextProperty};
use crate::query::pattern::TextPattern;

/// The name in the last part of a locator.
pub struct TargetName {
    /// The name itself, such as `Save` for `role=button[name="Save"]`.
    pub text: String,
    /// Whether it is an id of any kind, and not words that a person reads.
    pub is_id: bool,
    /// Whether it is a label or a placeholder.
    pub is_label: bool,
    /// The role that the locator also asks for.
    pub role: Option<&'static str>,
}

impl Locator {
    /// The name in its last part. It is `None` where that is a filter, a regular expression or a path.
    pub(crate) fn target_name(&self) -> Option<TargetName> {
        let (source, part) = self.parts.last()?;
        let words = |text: &str| TargetName {
            text: text.to_owned(),
            is_id: false,
            is_label: false,
            role: None,
        };
        Some(match &**part {
            LocatorPart::Words(text, _) => words(text),
            LocatorPart::Property(property, TextPattern::Exact(text)) => TargetName {
                is_id: !matches!(
                    property,
                    TextProperty::Text | TextProperty::Label | TextProperty::Placeholder
                ),
                is_label: matches!(property, TextProperty::Label | TextProperty::Placeholder),
                ..words(text)
            },
            LocatorPart::Role(query) if query.states.is_empty() && query.level.is_none() => {
                match &query.name {
                    Some(TextPattern::Exact(name)) => TargetName {
                        role: Some(query.role),
                        ..words(name)
                    },
                    _ => return None,
                }
            }
            LocatorPart::Css(_) => {
                let id = source.trim_start_matches("css=").strip_prefix('#')?;
                let is_plain = id
                    .chars()
                    .all(|it| it.is_alphanumeric() || matches!(it, '-' | '_'));
                is_plain.then(|| TargetName {
                    is_id: true,
                    ..words(id)
                })?
            }
            _ => return None,
        })
    }
}
