//! The parts of a failure, as data, and the one place that renders them as text.

use std::fmt;

use onelook_config::Secrets;
use onelook_source::Node;

/// An element that a failed step may have meant: one of several matches, or a near match where nothing matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    description: String,
    locator: String,
    /// What a failure offers for it, which is a phrase where one singles it out.
    offered: String,
}

impl Candidate {
    pub(crate) fn new(node: Node<'_>, offered: Option<String>) -> Self {
        Self {
            description: node.to_string(),
            locator: node.locator(),
            offered: offered.unwrap_or_else(|| node.locator()),
        }
    }

    pub(crate) fn described_as(self, description: String) -> Self {
        Self {
            description,
            ..self
        }
    }

    /// The element as messages describe it, such as `button "Save"`.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// A locator that matches only this element on the screen that the step was judged on.
    pub fn locator(&self) -> &str {
        &self.locator
    }
}

/// The two values of a comparison that failed.
#[derive(Clone)]
pub(crate) struct ComparedValues {
    pub expected: String,
    /// `None` if the element lacks the property.
    pub actual: Option<String>,
}

/// One line of evidence or advice, below the first line of a failure.
#[derive(Clone)]
pub(crate) enum Detail {
    /// One of several elements that match.
    Match(Candidate),
    /// An element that nearly matches, and how it differs.
    Nearest {
        candidate: Candidate,
        difference: String,
    },
    /// What to change in the test.
    Fix(String),
    /// The driver's advice, such as that the tree was cut at a depth limit.
    Hint(String),
    /// The driver's line about a failed request or a console error. It has its own label.
    Diagnostic(String),
    /// Any other evidence, rendered as `label: text`.
    Labelled { label: &'static str, text: String },
    /// A line with no label.
    Line(String),
}

impl Detail {
    pub fn labelled(label: &'static str, text: impl Into<String>) -> Self {
        Self::Labelled {
            label,
            text: text.into(),
        }
    }

    pub fn candidate(&self) -> Option<&Candidate> {
        match self {
            Self::Match(candidate) | Self::Nearest { candidate, .. } => Some(candidate),
            _ => None,
        }
    }

    fn texts_mut(&mut self) -> Vec<&mut String> {
        match self {
            Self::Match(candidate) => vec![
                &mut candidate.description,
                &mut candidate.locator,
                &mut candidate.offered,
            ],
            Self::Nearest {
                candidate,
                difference,
            } => vec![
                &mut candidate.description,
                &mut candidate.locator,
                &mut candidate.offered,
                difference,
            ],
            Self::Fix(text)
            | Self::Hint(text)
            | Self::Diagnostic(text)
            | Self::Labelled { text, .. }
            | Self::Line(text) => vec![text],
        }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Match(it) => write!(f, "match: {} at `{}`", it.description, it.offered),
            Self::Nearest {
                candidate,
                difference,
            } => write!(f, "nearest: {} ({difference})", candidate.description),
            Self::Fix(text) => write!(f, "fix: {text}"),
            Self::Hint(text) => write!(f, "hint: {text}"),
            Self::Labelled { label, text } => write!(f, "{label}: {text}"),
            Self::Diagnostic(text) | Self::Line(text) => f.write_str(text),
        }
    }
}

/// All that a failure says. It renders as `expected {goal}, but {cause}`, and then one indented line for each detail.
#[derive(Clone, Default)]
pub(crate) struct Explanation {
    /// What a wait was for, such as `to tap "Save"`. A failure outside a wait has only a cause.
    pub goal: Option<String>,
    pub cause: String,
    /// Not rendered, since the goal and the cause already quote them.
    pub values: Option<ComparedValues>,
    pub details: Vec<Detail>,
}

impl Explanation {
    pub fn mask(&mut self, secrets: &Secrets) {
        let values = self
            .values
            .iter_mut()
            .flat_map(|it| [&mut it.expected].into_iter().chain(&mut it.actual));
        let details = self.details.iter_mut().flat_map(Detail::texts_mut);
        let summary = self.goal.iter_mut().chain([&mut self.cause]);
        for text in summary.chain(values).chain(details) {
            *text = secrets.mask(text);
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(goal) = &self.goal {
            write!(f, "expected {goal}, but ")?;
        }
        f.write_str(&self.cause)?;
        self.details
            .iter()
            .try_for_each(|detail| write!(f, "\n  {detail}"))
    }
}
