//! Feature files, read as Cucumber defines them and expanded to the scenarios that run.
//!
//! The `gherkin` crate knows the keywords of every language, but misreads doc strings, tables and
//! descriptions, and takes quadratic time over a long file. So it is handed one line at a time.

mod keywords;
mod outline;
mod placeholders;
mod reader;
pub(crate) mod sentence;

use std::path::Path;
use std::sync::Arc;

pub(crate) use cucumber::gherkin::StepType;
use onelook::driver::{self, files};
use serde::{Deserialize, Serialize};

use sentence::Sentence;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Feature {
    /// The file, as messages show it.
    pub path: String,
    pub keyword: String,
    pub name: String,
    pub line: usize,
    pub tags: Vec<String>,
}

/// A scenario as it runs: one row of an outline, with its backgrounds before it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Scenario {
    pub feature: Arc<Feature>,
    pub keyword: String,
    pub name: String,
    /// The line of its example row, or else of its heading.
    pub line: usize,
    /// The other ranges of lines that select it.
    #[serde(skip)]
    pub selected_by: Vec<std::ops::RangeInclusive<usize>>,
    /// With their `@`, inherited ones first.
    pub tags: Vec<String>,
    pub steps: Vec<Step>,
    /// Its own and its backgrounds' description lines, where a step with a misspelt keyword ends up.
    #[serde(skip)]
    pub description: Vec<(usize, String)>,
    /// What would make it run otherwise than it is written, and the line of that.
    #[serde(skip)]
    pub flaw: Option<(usize, String)>,
    /// Whether it is no scenario to Cucumber, and only stands for lines that may have been meant as one.
    #[serde(skip)]
    pub is_stray: bool,
    /// Which of its runs this is, from 0.
    pub repeat: usize,
}

impl Scenario {
    /// One that stands in no file.
    pub fn of(step: Step) -> Self {
        Self {
            steps: vec![step],
            ..Self::default()
        }
    }

    fn mark(repeat: usize) -> String {
        if repeat == 0 {
            String::new()
        } else {
            format!(" (repeat {})", repeat + 1)
        }
    }

    pub fn repeated(&self, repeat: usize) -> Self {
        Self {
            name: self.name.clone() + Self::mark(repeat).as_str(),
            repeat,
            ..self.clone()
        }
    }

    /// Its name as its file has it.
    pub fn written_name(&self) -> &str {
        self.name
            .strip_suffix(&Self::mark(self.repeat))
            .unwrap_or(&self.name)
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.feature.path, self.line)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Step {
    pub keyword: String,
    #[serde(skip, default = "any_kind")]
    pub kind: StepType,
    pub text: String,
    pub line: usize,
    pub docstring: Option<String>,
    pub table: Option<Vec<Vec<String>>>,
    /// The words and arguments of a flow's step, which need not survive being written out as text.
    #[serde(skip)]
    sentence: Option<Sentence>,
}

fn any_kind() -> StepType {
    StepType::Given
}

pub(crate) fn load(path: &Path) -> driver::Result<Vec<Scenario>> {
    let text = files::read_text(path)?;
    let document =
        reader::read(&text).map_err(|(line, cause)| driver::Error::in_file(path, line, cause))?;
    Ok(outline::expand(&files::shown(path), &document))
}

impl Step {
    /// A step with no keyword, as a flow has them.
    pub fn bare(text: &str, line: usize) -> Self {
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

    pub fn saying(self, sentence: Sentence) -> Self {
        Self {
            sentence: Some(sentence),
            ..self
        }
    }

    pub fn sentence(&self) -> Sentence {
        self.sentence
            .clone()
            .unwrap_or_else(|| Sentence::parse(&self.text))
    }
}

/// One step as it stands in a feature after its keyword, with its table or doc string.
pub(crate) fn step(written: &str) -> Result<Step, String> {
    let mut blocks = reader::read(&format!("Feature: x\nScenario: x\n* {written}\n"))
        .map_err(|(_, cause)| cause)?;
    match &mut blocks[..] {
        [_, only] if only.steps.len() == 1 => Ok(only.steps.remove(0)),
        _ => Err("this is not one step".into()),
    }
}

/// A feature file's text with one more scenario at its end. Each step comes with the keyword that it has in English.
#[doc(hidden)]
pub fn with_scenario(
    old: Option<&str>,
    title: &str,
    name: &str,
    steps: &[(&str, String)],
) -> Result<String, String> {
    let read =
        |text: &str| reader::read(text).map_err(|(line, cause)| format!("line {line}: {cause}"));
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let blocks = read(old.unwrap_or_default())?;
    let mut text = old
        .map(|it| format!("{}\n", it.trim_end()))
        .filter(|it| it.len() > 1)
        .unwrap_or_default();
    if blocks.is_empty() {
        text += &format!("Feature: {}\n", one_line(title));
    }
    let is_english = blocks.first().is_none_or(|it| it.keyword == "Feature");
    let own = blocks
        .windows(2)
        .find(|it| {
            it[0].heading == keywords::Heading::Scenario
                && it[1].heading != keywords::Heading::Examples
        })
        .map(|it| &it[0]);
    let own = own
        .or(blocks
            .last()
            .filter(|it| it.heading == keywords::Heading::Scenario))
        .filter(|_| !is_english);
    text += &format!(
        "\n  {}: {}\n",
        own.map_or("Scenario", |it| &it.keyword),
        one_line(name)
    );
    for (position, (keyword, step)) in steps.iter().enumerate() {
        let repeats = position > 0 && steps[position - 1].0 == *keyword;
        let keyword = if !is_english {
            "*"
        } else if repeats {
            "And"
        } else {
            keyword
        };
        text += &format!(
            "    {keyword} {}\n",
            step.trim_end().replace('\n', "\n      ")
        );
    }
    match read(&text)?.last() {
        Some(last)
            if last.heading == keywords::Heading::Scenario && last.steps.len() == steps.len() =>
        {
            Ok(text)
        }
        _ => Err("a scenario cannot be added to it".into()),
    }
}
