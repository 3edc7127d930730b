//! What a locator says of its element, for finding that again after a rename.

use super::{Field, Locator, Pattern, Step};

/// The name in the last part of a locator.
#[doc(hidden)]
pub struct Clue {
    pub text: String,
    /// Whether it is an id of any kind, and not words that a person reads.
    pub is_id: bool,
    /// Whether it is a label or a placeholder.
    pub is_label: bool,
    pub role: Option<&'static str>,
}

impl Locator {
    /// Gives nothing where the last part is a filter, a pattern or a path.
    #[doc(hidden)]
    pub fn clue(&self) -> Option<Clue> {
        let (source, step) = self.steps.last()?;
        let words = |text: &str| Clue {
            text: text.to_owned(),
            is_id: false,
            is_label: false,
            role: None,
        };
        Some(match &**step {
            Step::Words(text, _) => words(text),
            Step::Field(field, Pattern::Exact(text)) => Clue {
                is_id: !matches!(field, Field::Text | Field::Label | Field::Placeholder),
                is_label: matches!(field, Field::Label | Field::Placeholder),
                ..words(text)
            },
            Step::Role(query) if query.states.is_empty() && query.level.is_none() => {
                match &query.name {
                    Some(Pattern::Exact(name)) => Clue {
                        role: Some(query.role),
                        ..words(name)
                    },
                    _ => return None,
                }
            }
            Step::Css(_) => {
                let id = source.trim_start_matches("css=").strip_prefix('#')?;
                let is_plain = id
                    .chars()
                    .all(|it| it.is_alphanumeric() || matches!(it, '-' | '_'));
                is_plain.then(|| Clue {
                    is_id: true,
                    ..words(id)
                })?
            }
            _ => return None,
        })
    }
}
