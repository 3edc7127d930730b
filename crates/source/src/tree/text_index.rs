//! An index from one kind of text, such as labels, to the nodes that have it.

use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

use super::arena::Span;
use crate::strings::{caseless, plain, tidy};

/// Texts with more characters share one bucket. They are mostly those of containers, and hashing each would take
/// quadratic time.
const MAX_HASHED_CHARS: usize = 300;

/// Finds nodes by their whole text, in the same case or in any.
#[derive(Default)]
pub(crate) struct TextIndex {
    /// Tidy text. The spans of nested nodes may overlap in it.
    buffer: String,
    /// Sorted by the hash of the text without its case, and then by node.
    entries: Vec<(u64, u32, Span)>,
}

/// The bucket for a text, which does not depend on its case or typography.
fn key(text: &str) -> u64 {
    // The length is measured after folding, so that two spellings of one text share a bucket.
    let is_long = |text: &str| text.chars().nth(MAX_HASHED_CHARS).is_some();
    if text.len() > 16 * MAX_HASHED_CHARS || is_long(&plain(text)) {
        0
    } else {
        FxBuildHasher.hash_one(caseless(text))
    }
}

impl TextIndex {
    /// Indexes stretches of a text that is already tidy.
    pub fn from_spans(buffer: String, spans: impl Iterator<Item = (u32, Span)>) -> Self {
        let filled = spans.filter(|(_, span)| span.start < span.end);
        let mut entries: Vec<_> = filled
            .map(|(node, span)| (key(&buffer[span.range()]), node, span))
            .collect();
        entries.sort_unstable_by_key(|&(hash, node, _)| (hash, node));
        Self { buffer, entries }
    }

    /// Indexes each text under its node. A node may have several.
    pub fn new<T: AsRef<str>>(texts: impl Iterator<Item = (u32, T)>) -> Self {
        let (mut buffer, mut spans) = (String::new(), Vec::new());
        for (node, text) in texts {
            let start = buffer.len();
            buffer += &tidy(text.as_ref());
            spans.push((node, Span::new(start, buffer.len())));
        }
        Self::from_spans(buffer, spans.into_iter())
    }

    pub fn all(&self) -> impl Iterator<Item = (u32, &str)> {
        self.entries
            .iter()
            .map(|(_, node, span)| (*node, &self.buffer[span.range()]))
    }

    fn bucket(&self, text: &str) -> impl Iterator<Item = (u32, &str)> {
        let hash = key(text);
        let from = &self.entries[self.entries.partition_point(|entry| entry.0 < hash)..];
        from.iter()
            .take_while(move |entry| entry.0 == hash)
            .map(|(_, node, span)| (*node, &self.buffer[span.range()]))
    }

    /// The nodes whose text is exactly `folded`, in document order.
    pub fn exact(&self, folded: &str) -> Vec<u32> {
        let mut nodes: Vec<u32> = self
            .bucket(folded)
            .filter(|(_, text)| plain(text) == folded)
            .map(|hit| hit.0)
            .collect();
        nodes.dedup();
        nodes
    }

    /// The nodes whose text is `folded` in any case, each with whether the case is the same.
    pub fn in_any_case(&self, folded: &str) -> Vec<(u32, bool)> {
        let wanted = caseless(folded);
        let alike = |text: &str| {
            text == folded || (text.len() <= 16 * folded.len() && caseless(text) == wanted)
        };
        self.bucket(folded)
            .filter(|(_, text)| alike(text))
            .map(|(node, text)| (node, plain(text) == folded))
            .collect()
    }
}
