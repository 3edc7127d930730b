//! An element as a page file or a derived page declares it, and where.

use std::fmt;
use std::sync::Arc;

use super::LocatorSet;

/// A line of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceLocation {
    /// The path, as messages show it.
    pub file: Arc<str>,
    /// Counted from 1.
    pub line: usize,
}

impl fmt::Display for SourceLocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

#[derive(Clone)]
pub(crate) struct Declaration {
    pub name: String,
    /// The page's name. It is `None` for a component that is used outside any page.
    pub page: Option<String>,
    pub location: SourceLocation,
    pub locators: LocatorSet,
    /// Whether what is typed into it is masked.
    pub is_secret: bool,
}
