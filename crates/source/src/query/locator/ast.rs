//! A locator once it is parsed: a chain of parts.

use std::fmt;
use std::sync::Arc;

use super::phrase::Phrase;
use crate::query::css::Css;
use crate::query::pattern::TextPattern;
use crate::query::xpath::XPath;

/// A parsed locator, such as `Sign in`, `role=button[name="Save"]` or `css=tr >> has=Ada >> Delete`.
#[derive(Clone)]
pub struct Locator {
    pub(super) source: Arc<str>,
    /// Each part between `>>`, as it was written and as it was parsed.
    pub(crate) parts: Vec<(Arc<str>, Arc<LocatorPart>)>,
}

/// How a server locator is looked up by the WebDriver or Appium server.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServerStrategy {
    /// `ios-predicate=`
    IosPredicate,
    /// `ios-class-chain=`
    IosClassChain,
    /// `android-uiautomator=`
    AndroidUiAutomator,
    /// `server-id=`
    Id,
    /// `server-xpath=`
    XPath,
}

/// The kinds of text that a prefix such as `label=` or `id=` compares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TextProperty {
    Text,
    Label,
    Placeholder,
    Id,
    TestId,
    AccessibilityId,
    Name,
}

/// Where an element lies in relation to another.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Above,
    Below,
    LeftOf,
    RightOf,
}

/// A state that `role=` can ask for, as in `[checked]`.
#[derive(Clone, Copy)]
pub(crate) enum ElementState {
    Checked,
    Enabled,
    Selected,
    Focused,
    Visible,
}

/// A parsed `role=`.
pub(crate) struct RoleQuery {
    pub role: &'static str,
    pub name: Option<TextPattern>,
    pub level: Option<u8>,
    pub states: Vec<(ElementState, bool)>,
}

/// One part of a locator. It either searches inside the matches so far, or filters them.
pub(crate) enum LocatorPart {
    /// Plain words with no prefix. The flag ignores case and decoration even where some element matches exactly.
    Words(String, bool),
    Property(TextProperty, TextPattern),
    Role(RoleQuery),
    Class(String),
    Type(String),
    Link(TextPattern),
    Css(Css),
    XPath(XPath),
    Server(ServerStrategy, String),
    /// A phrase, which stands alone. Where it was written with no prefix, it has that text too, which wins if the screen
    /// shows those very words.
    Phrase(Phrase, Option<String>),
    /// A position, from 1 or back from -1.
    Nth(i64),
    /// Keeps the matches that contain a match of this locator.
    Has(Locator),
    /// Keeps the matches that lie on this side of a match of this locator.
    Relative(Side, Locator),
}

impl LocatorPart {
    /// Whether it narrows the matches so far, rather than looking inside them.
    pub fn is_filter(&self) -> bool {
        matches!(self, Self::Nth(_) | Self::Has(_) | Self::Relative(..))
    }
}

impl Locator {
    /// The locator as it was written.
    pub fn as_str(&self) -> &str {
        &self.source
    }

    /// The strategy and its argument, if this is a server locator. Only `nth=` may follow one.
    pub fn as_server(&self) -> Option<(ServerStrategy, &str)> {
        match &*self.parts.first()?.1 {
            LocatorPart::Server(strategy, value) => Some((*strategy, value)),
            _ => None,
        }
    }
}

impl PartialEq for Locator {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Eq for Locator {}

impl fmt::Display for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

impl fmt::Debug for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Locator({:?})", self.source)
    }
}
