//! One kind of text, such as labels, for all the nodes that have it, indexed for lookup.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::arena::Span;
use crate::locator::Pattern;
use crate::text::{caseless, plain, tidy};

/// Longer texts share one bucket. They are mostly containers, and hashing each would be quadratic.
const LONGEST_HASHED: usize = 300;

#[derive(Default)]
pub(crate) struct Column {
    /// Tidy text. The spans of nested nodes may overlap in it.
    buffer: String,
    /// Sorted by the hash of the text without its case, and then by node.
    entries: Vec<(u64, u32, Span)>,
}

fn key(text: &str) -> u64 {
    // Each length is that of the text as it is compared, so that both spellings of one text share a bucket.
    let is_long = |text: &str| text.chars().nth(LONGEST_HASHED).is_some();
    if text.len() > 16 * LONGEST_HASHED || is_long(&plain(text)) {
        0
    } else {
        FxBuildHasher.hash_one(caseless(text))
    }
}

impl Column {
    pub fn over(buffer: String, spans: impl Iterator<Item = (u32, Span)>) -> Self {
        let filled = spans.filter(|(_, span)| span.start < span.end);
        let mut entries: Vec<_> = filled
            .map(|(node, span)| (key(&buffer[span.range()]), node, span))
            .collect();
        entries.sort_unstable_by_key(|&(hash, node, _)| (hash, node));
        Self { buffer, entries }
    }

    pub fn of<T: AsRef<str>>(texts: impl Iterator<Item = (u32, T)>) -> Self {
        let (mut buffer, mut spans) = (String::new(), Vec::new());
        for (node, text) in texts {
            let start = buffer.len();
            buffer += &tidy(text.as_ref());
            spans.push((node, Span::new(start, buffer.len())));
        }
        Self::over(buffer, spans.into_iter())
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

    pub fn matching(&self, pattern: &Pattern) -> Vec<u32> {
        match pattern {
            Pattern::Exact(folded) => self.exact(folded),
            Pattern::Regex(_) => self
                .all()
                .filter(|(_, text)| pattern.matches(text))
                .map(|hit| hit.0)
                .collect(),
        }
    }
}
