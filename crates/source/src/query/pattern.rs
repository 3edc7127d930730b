//! The text that a part of a locator looks for.

use regex::Regex;

use crate::strings::plain;
use crate::tree::TextIndex;

/// A whole text in its folded form, or a regular expression.
pub(crate) enum TextPattern {
    Exact(String),
    Regex(Regex),
}

impl TextPattern {
    /// Whether tidy text matches. A regular expression may match its typography either as it is or folded.
    pub fn matches(&self, tidy: &str) -> bool {
        let folded = plain(tidy);
        match self {
            Self::Exact(wanted) => *wanted == folded,
            Self::Regex(regex) => {
                regex.is_match(tidy) || (folded != tidy && regex.is_match(&folded))
            }
        }
    }

    /// The nodes of the index whose text matches, in no particular order.
    pub fn find_in(&self, index: &TextIndex) -> Vec<u32> {
        match self {
            Self::Exact(folded) => index.exact(folded),
            Self::Regex(_) => index
                .all()
                .filter(|(_, text)| self.matches(text))
                .map(|hit| hit.0)
                .collect(),
        }
    }
}
