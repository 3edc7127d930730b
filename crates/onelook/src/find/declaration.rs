//! An element as a page declares it.

use std::fmt;
use std::sync::Arc;

use super::Selector;

/// A line of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// As messages show it.
    pub file: Arc<str>,
    /// From 1.
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

#[derive(Clone)]
pub(crate) struct Declaration {
    pub name: String,
    /// A component that lies in no page's element has none.
    pub page: Option<String>,
    pub place: Place,
    pub selector: Selector,
    pub is_secret: bool,
}
