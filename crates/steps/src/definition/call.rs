//! What a built-in step is given: the scenario's state, and its arguments with variables filled in.

use anyhow::{Context as _, Result};
use onelook::{Element, Session};

use super::argument::{Argument, ArgumentKind, Choice};
use crate::context::ScenarioContext;

pub(crate) const NO_DOC_STRING: &str = "this step needs a doc string under it";
pub(crate) const NO_TABLE: &str = "this step needs a table under it";

/// One call of a built-in step.
///
/// Elements, texts and numbers are each counted from 0 on their own. In `I type {typed} into {element}`, the arguments
/// are `text(0)` and `element(0)`.
pub(crate) struct StepCall<'a> {
    pub context: &'a mut ScenarioContext,
    pub arguments: &'a [Argument],
    pub table: Option<&'a [Vec<String>]>,
    pub doc_string: Option<&'a str>,
}

impl StepCall<'_> {
    pub fn session(&self) -> &Session {
        &self.context.session
    }

    fn nth(&self, position: usize, is_wanted: impl Fn(ArgumentKind) -> bool) -> &str {
        let mut wanted = self
            .arguments
            .iter()
            .filter(|argument| is_wanted(argument.kind));
        wanted.nth(position).map_or("", |argument| &argument.text)
    }

    /// An element argument.
    pub fn element(&self, position: usize) -> Result<Element> {
        self.context
            .element(self.nth(position, ArgumentKind::is_element))
    }

    /// In a step that ends "in the row of E with T", that row.
    pub fn row(&self) -> Result<Element> {
        Ok(self.element(1)?.items().with_text(&self.text(0)?))
    }

    /// In such a step, its first element, looked for inside that row.
    pub fn in_row(&self) -> Result<Element> {
        Ok(self.row()?.find_element(&self.element(0)?))
    }

    /// A quoted argument that is no element, with its variables filled in.
    pub fn text(&self, position: usize) -> Result<String> {
        self.context
            .expand(self.nth(position, ArgumentKind::is_text))
    }

    /// A text argument with its variables still in it, for a step that must escape their values.
    pub fn template(&self, position: usize) -> &str {
        self.nth(position, ArgumentKind::is_text)
    }

    /// A text argument as the path of a file beside the feature, or else beside the config.
    pub fn file(&self, position: usize) -> Result<std::path::PathBuf> {
        let name = self.text(position)?;
        let places = [
            &self.context.feature_folder,
            self.session().target().folder(),
        ]
        .map(|it| it.join(&name));
        let missing = || format!("there is no file `{name}` beside the feature or the config");
        places
            .into_iter()
            .find(|path| path.is_file())
            .with_context(missing)
    }

    pub fn number<T: std::str::FromStr>(&self, position: usize) -> Result<T> {
        let text = self
            .context
            .expand(self.nth(position, |kind| kind == ArgumentKind::Number))?;
        text.parse()
            .ok()
            .with_context(|| format!("`{text}` is not a number that this step can use"))
    }

    /// The value of the word that the step chose for a placeholder such as `{direction}`.
    pub fn chosen<T: Choice>(&self) -> Result<T> {
        let was_chosen = |word| {
            self.arguments
                .iter()
                .any(|it| it.kind == ArgumentKind::Choice && it.text == word)
        };
        let chosen = T::WORDS.iter().find(|(word, _)| was_chosen(*word));
        chosen
            .map(|(_, value)| value.clone())
            .context("this step offers no such choice")
    }

    /// The step's table, with its variables filled in.
    pub fn cells(&self) -> Result<Vec<Vec<String>>> {
        self.rows()?
            .iter()
            .map(|row| row.iter().map(|cell| self.context.expand(cell)).collect())
            .collect()
    }

    /// The step's doc string, with its variables filled in.
    pub fn doc_string(&self) -> Result<String> {
        self.context.expand(self.doc_string.context(NO_DOC_STRING)?)
    }

    /// The step's table as written.
    pub fn rows(&self) -> Result<&[Vec<String>]> {
        self.table.context(NO_TABLE)
    }
}
