//! Features, scenarios and steps. Blob reports hold these as JSON, so their field names are a file format.

use std::sync::Arc;

use cucumber::gherkin::StepType;
use serde::{Deserialize, Serialize};

use super::sentence::Sentence;

/// The heading of a feature file.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Feature {
    /// The file, as messages show it.
    pub path: String,
    /// `Feature`, in the language of the file.
    pub keyword: String,
    /// The text after the keyword.
    pub name: String,
    /// The line of the heading, from 1.
    pub line: usize,
    /// Its tags, each with its `@`.
    pub tags: Vec<String>,
}

/// A scenario as it runs: one row of an outline, with its backgrounds before it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Scenario {
    /// The feature that it belongs to.
    pub feature: Arc<Feature>,
    /// Such as `Scenario` or `Scenario Outline`, in the language of the file.
    pub keyword: String,
    /// The text after the keyword, with the values of its example row filled in.
    pub name: String,
    /// The line of its example row, or else of its heading.
    pub line: usize,
    /// The other lines that select it in `FILE:LINE`: its body, and the headings around it.
    #[serde(skip)]
    pub selected_by: Vec<std::ops::RangeInclusive<usize>>,
    /// Its tags, each with its `@`, the inherited ones first.
    pub tags: Vec<String>,
    /// The steps of its backgrounds, and then its own.
    pub steps: Vec<Step>,
    /// The description lines of the scenario and its backgrounds, with their numbers. Gherkin reads a first step with a
    /// misspelt keyword as description.
    #[serde(skip)]
    pub description: Vec<(usize, String)>,
    /// The line and the message of a mistake that Gherkin accepts but that changes what runs, such as a `<placeholder>`
    /// that no example fills.
    #[serde(skip)]
    pub mistake: Option<(usize, String)>,
    /// Whether Cucumber sees no scenario here. It stands for lines that may have been meant as one, such as a feature's
    /// description or an outline with no rows, so that a mistake in them can be reported.
    #[serde(skip)]
    pub is_synthetic: bool,
    /// Which repetition of the scenario this is, from 0.
    pub repeat: usize,
}

impl Scenario {
    /// A scenario of one step that belongs to no file.
    pub(crate) fn with_step(step: Step) -> Self {
        Self {
            steps: vec![step],
            ..Self::default()
        }
    }

    fn repeat_suffix(repeat: usize) -> String {
        if repeat == 0 {
            String::new()
        } else {
            format!(" (repeat {})", repeat + 1)
        }
    }

    /// A copy for one repetition. From the second on, its name ends like ` (repeat 2)`.
    pub fn repeated(&self, repeat: usize) -> Self {
        Self {
            name: self.name.clone() + Self::repeat_suffix(repeat).as_str(),
            repeat,
            ..self.clone()
        }
    }

    /// Its name without the suffix of a repetition.
    pub fn original_name(&self) -> &str {
        self.name
            .strip_suffix(&Self::repeat_suffix(self.repeat))
            .unwrap_or(&self.name)
    }

    /// Its `FILE:LINE`.
    pub fn location(&self) -> String {
        format!("{}:{}", self.feature.path, self.line)
    }
}

/// One step of a scenario or a flow.
#[derive(Clone, Serialize, Deserialize)]
pub struct Step {
    /// The keyword as written, such as `And`. It is empty for the step of a flow.
    pub keyword: String,
    /// Given, When or Then. `And` and `But` take the kind of the step before.
    #[serde(skip, default = "default_kind")]
    pub(crate) kind: StepType,
    /// The text after the keyword.
    pub text: String,
    /// Its line, from 1.
    pub line: usize,
    /// The doc string under it, without its delimiters and indentation.
    pub docstring: Option<String>,
    /// The rows of the data table under it.
    pub table: Option<Vec<Vec<String>>>,
    /// The tokens of a flow's step. They are kept because an argument with quotes in it may not parse back from `text`.
    #[serde(skip)]
    sentence: Option<Sentence>,
}

fn default_kind() -> StepType {
    StepType::Given
}

impl Step {
    /// A step with no keyword, as a flow has them.
    pub(crate) fn bare(text: &str, line: usize) -> Self {
        let (keyword, docstring, table, sentence) = Default::default();
        Self {
            keyword,
            kind: StepType::Given,
            text: text.to_owned(),
            line,
            docstring,
            table,
            sentence,
        }
    }

    pub(crate) fn with_sentence(self, sentence: Sentence) -> Self {
        Self {
            sentence: Some(sentence),
            ..self
        }
    }

    /// Its words and quoted arguments.
    pub(crate) fn sentence(&self) -> Sentence {
        self.sentence
            .clone()
            .unwrap_or_else(|| Sentence::parse(&self.text))
    }
}
