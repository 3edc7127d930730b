//! Locators: one syntax for steps, page files, `#[find]` and `query`.

mod clue;
mod role;
mod syntax;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use regex::Regex;

use crate::LocatorError;
use crate::query::{css::Css, xpath::XPath};
pub use clue::Clue;
pub(crate) use role::{RoleQuery, State};

/// A parsed locator, such as `Sign in`, `role=button[name="Save"]` or `css=tr >> has=Ada >> Delete`.
#[derive(Clone)]
pub struct Locator {
    source: Arc<str>,
    pub(crate) steps: Vec<(Arc<str>, Arc<Step>)>,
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

/// Text to look for: folded and in full, or a regular expression.
pub(crate) enum Pattern {
    Exact(String),
    Regex(Regex),
}

impl Pattern {
    pub fn matches(&self, tidy: &str) -> bool {
        let folded = crate::text::plain(tidy);
        match self {
            Self::Exact(wanted) => *wanted == folded,
            Self::Regex(regex) => {
                regex.is_match(tidy) || (folded != tidy && regex.is_match(&folded))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Text,
    Label,
    Placeholder,
    Id,
    TestId,
    AccessibilityId,
    Name,
}

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Above,
    Below,
    LeftOf,
    RightOf,
}

pub(crate) enum Step {
    /// Plain words, and whether to ignore case and marks even where some match has the very words.
    Words(String, bool),
    Field(Field, Pattern),
    Role(RoleQuery),
    Class(String),
    Type(String),
    Link(Pattern),
    Css(Css),
    XPath(XPath),
    Server(ServerStrategy, String),
    Nth(i64),
    Has(Locator),
    Beside(Side, Locator),
}

impl Step {
    /// Whether it narrows the matches so far, rather than looking inside them.
    pub fn is_filter(&self) -> bool {
        matches!(self, Self::Nth(_) | Self::Has(_) | Self::Beside(..))
    }
}

impl Locator {
    /// Parses a locator, and checks its CSS, XPath and regular expressions.
    pub fn parse(source: &str) -> Result<Self, LocatorError> {
        let steps = syntax::parse(source, 0).map_err(|reason| LocatorError::new(source, reason))?;
        Ok(Self {
            source: source.trim().into(),
            steps,
        })
    }

    /// Quotes `text` where needed, so that after a prefix such as `text=` it stands for itself.
    ///
    /// ```
    /// use onelook_source::Locator;
    /// assert_eq!(Locator::quote("Sign in"), "Sign in");
    /// assert_eq!(Locator::quote("A >> B"), r#""A >> B""#);
    /// ```
    pub fn quote(text: &str) -> String {
        syntax::quote_if_needed(text)
    }

    /// The locator as it was written.
    pub fn as_str(&self) -> &str {
        &self.source
    }

    /// The plain words that end it, if any do.
    #[doc(hidden)]
    pub fn final_words(&self) -> Option<&str> {
        match &*self.steps.last()?.1 {
            Step::Words(words, _) => Some(words),
            _ => None,
        }
    }

    /// The same locator, with the plain words that end it matched in every case, and whatever marks are around them.
    #[doc(hidden)]
    pub fn in_any_case(&self) -> Self {
        let mut lenient = self.clone();
        if let Some((_, step)) = lenient.steps.last_mut()
            && let Step::Words(words, _) = &**step
        {
            *step = Arc::new(Step::Words(words.clone(), true));
        }
        lenient
    }

    /// Whether its last search is for words that a person reads, which a label and its control can share.
    #[doc(hidden)]
    pub fn is_textual(&self) -> bool {
        let last = self
            .steps
            .iter()
            .map(|(_, step)| &**step)
            .rfind(|step| !step.is_filter());
        matches!(
            last,
            Some(Step::Words(..) | Step::Field(Field::Text | Field::Label, _))
        )
    }

    /// The strategy and its argument, if this is a server locator. Only `nth=` may follow one.
    pub fn as_server(&self) -> Option<(ServerStrategy, &str)> {
        match &*self.steps.first()?.1 {
            Step::Server(strategy, value) => Some((*strategy, value)),
            _ => None,
        }
    }

    /// Applies this locator's `nth=` filters to the matches of a server locator.
    #[doc(hidden)]
    pub fn narrow<T>(&self, mut matches: Vec<T>) -> Vec<T> {
        for (_, step) in &self.steps {
            if let Step::Nth(position) = **step {
                matches = nth(matches, position);
            }
        }
        matches
    }

    /// `self >> next`.
    pub fn then(&self, next: &str) -> Result<Self, LocatorError> {
        let source = format!("{self} >> {}", next.trim());
        let mut steps = self.steps.clone();
        syntax::append(&mut steps, next, 0).map_err(|reason| LocatorError::new(&source, reason))?;
        Ok(Self {
            source: source.into(),
            steps,
        })
    }

    /// For each `>>` part in turn: that part's text, and the locator that ends with it.
    #[doc(hidden)]
    pub fn stages(&self) -> impl Iterator<Item = (&str, Self)> {
        self.steps.iter().enumerate().map(|(last, (text, _))| {
            let steps = self.steps[..=last].to_vec();
            let source = steps
                .iter()
                .map(|(text, _)| &**text)
                .collect::<Vec<_>>()
                .join(" >> ");
            (
                &**text,
                Self {
                    source: source.into(),
                    steps,
                },
            )
        })
    }
}

/// Counts from 1, or back from -1.
pub(crate) fn nth<T>(matches: Vec<T>, position: i64) -> Vec<T> {
    let index = if position > 0 {
        position - 1
    } else {
        (matches.len() as i64).saturating_add(position)
    };
    usize::try_from(index)
        .ok()
        .and_then(|index| matches.into_iter().nth(index))
        .into_iter()
        .collect()
}

impl FromStr for Locator {
    type Err = LocatorError;

    fn from_str(source: &str) -> Result<Self, LocatorError> {
        Self::parse(source)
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

pub(crate) use syntax::quoted;
