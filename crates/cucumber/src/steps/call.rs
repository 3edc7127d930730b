//! What a built-in step is given: the scenario's state, and its arguments with variables filled in.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context as _, Result, anyhow, bail};
use onelook::driver::variables;
use onelook::{Element, Locator, Session};

use super::kind::{Choice, Kind};
use super::pattern::Argument;

pub(super) const NO_DOC_STRING: &str = "this step needs a doc string under it";

/// What one scenario's steps share.
pub(crate) struct Context {
    pub session: Session,
    pub remembered: HashMap<String, String>,
    /// Where this scenario's files go.
    pub folder: PathBuf,
    /// The folder of its feature file.
    pub feature_folder: PathBuf,
    /// How many flows deep the current step is.
    pub depth: usize,
    /// The screenshots that the current step took.
    pub pictures: Vec<Vec<u8>>,
}

pub(crate) struct Call<'a> {
    pub context: &'a mut Context,
    pub arguments: &'a [Argument],
    pub table: Option<&'a [Vec<String>]>,
    pub doc_string: Option<&'a str>,
}

impl Context {
    fn lookup(&self, name: &str) -> Option<String> {
        let value = self
            .remembered
            .get(name)
            .cloned()
            .or_else(|| variables::from_environment(name));
        value.inspect(|value| self.session.target().secrets().add_if_named_so(name, value))
    }

    pub fn expand(&self, text: &str) -> Result<String> {
        variables::expand(text, |name| self.lookup(name)).map_err(|cause| anyhow!(cause))
    }

    /// Fills variables into a locator. A value stays text there, and cannot add to its syntax. Only a variable
    /// of the environment that stands alone may be a whole locator.
    fn expand_locator(&self, template: &str) -> Result<String> {
        let alone = template
            .strip_prefix("${")
            .and_then(|rest| rest.strip_suffix('}'))
            .filter(|name| !name.contains('}'));
        if !template.contains("${") || alone.is_some_and(|name| !self.remembered.contains_key(name))
        {
            return self.expand(template);
        }
        let parts = template.split(" >> ").map(|part| {
            if part.contains("${") {
                self.expand_part(part)
            } else {
                Ok(part.to_owned())
            }
        });
        Ok(parts.collect::<Result<Vec<_>>>()?.join(" >> "))
    }

    fn expand_part(&self, part: &str) -> Result<String> {
        let mut value = part;
        while let Some((_, rest)) = value.split_once('=').filter(|(name, _)| {
            name.chars()
                .all(|c| c.is_ascii_lowercase() || matches!(c, '-' | '1'))
        }) {
            value = rest;
        }
        let prefixes = &part[..part.len() - value.len()];
        let is = |names: &[&str]| {
            names
                .iter()
                .any(|name| prefixes.ends_with(&format!("{name}=")))
        };
        let is_xpath = is(&["xpath"]) || (value.trim_start_matches(['(', '.']).starts_with("//"));
        let is_code = is(&["css", "role", "predicate", "chain", "uiautomator"])
            || value.starts_with(['"', '\'']);
        if !is_xpath && !is_code && !value.starts_with('/') {
            return Ok(format!(
                "{prefixes}{}",
                Locator::quote(&self.expand(value)?)
            ));
        }
        let mut unsafe_in_xpath = None;
        let quote = value
            .chars()
            .find(|c| matches!(c, '"' | '\''))
            .unwrap_or('"');
        let escaped = variables::expand(part, |name| {
            let text = self.lookup(name)?;
            unsafe_in_xpath = unsafe_in_xpath
                .take()
                .or_else(|| (is_xpath && text.contains(quote)).then(|| name.to_owned()));
            Some(match (is_xpath, is_code) {
                (true, _) => text,
                (_, true) => text
                    .replace('\\', "\\\\")
                    .replace(quote, &format!("\\{quote}")),
                _ => regex::escape(&text).replace('/', "\\x2f"),
            })
        });
        if let Some(name) = unsafe_in_xpath {
            bail!(
                "the value of {name} has a {quote}, which XPath 1.0 cannot escape: use the other quotes around it"
            );
        }
        escaped.map_err(|cause| anyhow!(cause))
    }

    pub fn element(&self, template: &str) -> Result<Element> {
        Ok(self.session.element(&self.expand_locator(template)?))
    }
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

    /// Its other quoted arguments, from 0.
    pub fn text(&self, position: usize) -> Result<String> {
        self.context.expand(self.nth(position, Kind::is_text))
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
