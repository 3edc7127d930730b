//! What a built-in step is given: the scenario's state, and its arguments with variables filled in.

use anyhow::{Context as _, Result};
use onelook::{Element, Session};

use super::context::Context;
use super::kind::{Choice, Kind};
use super::pattern::Argument;

pub(super) const NO_DOC_STRING: &str = "this step needs a doc string under it";

pub(crate) struct Call<'a> {
    pub context: &'a mut Context,
    pub arguments: &'a [Argument],
    pub table: Option<&'a [Vec<String>]>,
    pub doc_string: Option<&'a str>,
}

impl Call<'_> {
    pub fn session(&self) -> &Session {
        &self.context.session
    }

    fn nth(&self, position: usize, is_wanted: impl Fn(Kind) -> bool) -> &str {
        let mut wanted = self
            .arguments
            .iter()
            .filter(|argument| is_wanted(argument.kind));
        wanted.nth(position).map_or("", |argument| &argument.text)
    }

    /// The step's elements, from 0.
    pub fn element(&self, position: usize) -> Result<Element> {
        self.context.element(self.nth(position, Kind::is_element))
    }

    /// In a step that ends "in the row of E with T", that row.
    pub fn row(&self) -> Result<Element> {
        Ok(self.element(1)?.items().with_text(&self.text(0)?))
    }

    /// That step's first element, in its row.
    pub fn in_row(&self) -> Result<Element> {
        Ok(self.row()?.find_element(&self.element(0)?))
    }

    /// Its other quoted arguments, from 0.
    pub fn text(&self, position: usize) -> Result<String> {
        self.context.expand(self.nth(position, Kind::is_text))
    }

    /// One of those with its variables still in it, for a step that fills them in in its own way.
    pub fn template(&self, position: usize) -> &str {
        self.nth(position, Kind::is_text)
    }

    /// One of those as a file beside the feature or the config.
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
            .expand(self.nth(position, |kind| kind == Kind::Number))?;
        text.parse()
            .ok()
            .with_context(|| format!("`{text}` is not a number that this step can use"))
    }

    /// What the step chose, where it had a choice of this type.
    pub fn chosen<T: Choice>(&self) -> Result<T> {
        let is_said = |word| {
            self.arguments
                .iter()
                .any(|it| it.kind == Kind::Choice && it.text == word)
        };
        let chosen = T::WORDS.iter().find(|(word, _)| is_said(*word));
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

    pub fn rows(&self) -> Result<&[Vec<String>]> {
        self.table.context("this step needs a table under it")
    }
}
