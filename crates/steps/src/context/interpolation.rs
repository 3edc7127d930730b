//! Fills `${NAME}` variables into texts and locators.

use anyhow::{Result, anyhow, bail};
use onelook::internal::{PagesExt, SessionExt};
use onelook::{Element, Locator, Pages, Phrase};
use onelook_config::internal::variables::{self, VariableError};
use onelook_config::internal::{SecretsExt, TargetExt};
use onelook_source::internal::PhraseExt;

use super::ScenarioContext;

/// What makes an element's argument a phrase.
pub(crate) const PHRASE_PREFIX: &str = "phrase=";

impl ScenarioContext {
    fn user_variable(&self, name: &str) -> Option<String> {
        self.variables
            .get(name)
            .cloned()
            .or_else(|| self.session.target().environment().get(name))
    }

    /// The value of a variable: the scenario's, the environment's, or else a built-in one. A value whose name is that
    /// of a secret is masked from then on.
    pub(crate) fn lookup(&self, name: &str) -> Option<String> {
        let value = self
            .user_variable(name)
            .or_else(|| self.built_in_variables.get(name)?.ok());
        // In `response.token.expires`, only the last word decides whether the value is a secret.
        let last_word = name.rsplit('.').next().unwrap_or(name);
        value.inspect(|value| {
            self.session
                .target()
                .secrets()
                .add_from_variable(last_word, value)
        })
    }

    /// Says why a variable is missing: where a path such as `response.items.3` ends, or what is wrong with `.env`.
    fn explain(&self, error: VariableError) -> anyhow::Error {
        let VariableError::NotSet(name) = &error else {
            return anyhow!(error.to_string());
        };
        match self.built_in_variables.get(name) {
            Some(Err(why)) => anyhow!(why),
            _ => anyhow!(
                self.session
                    .target()
                    .environment()
                    .explain(error.to_string())
            ),
        }
    }

    pub(crate) fn expand(&self, text: &str) -> Result<String> {
        self.expand_as(text, |_, value| value)
    }

    /// Fills in variables, with each value escaped by `encode`, which is also given the text before it.
    pub(crate) fn expand_as(
        &self,
        text: &str,
        encode: impl Fn(&str, String) -> String,
    ) -> Result<String> {
        variables::expand_as(text, |name| self.lookup(name), encode)
            .map_err(|error| self.explain(error))
    }

    /// Fills variables into a locator. A value stays text there and cannot add syntax: a remembered `css=a` finds those
    /// very words. The exception is a variable of the environment that stands alone, which may be a whole locator.
    fn expand_locator(&self, template: &str) -> Result<String> {
        let whole_variable = template
            .strip_prefix("${")
            .and_then(|rest| rest.strip_suffix('}'))
            .filter(|name| !name.contains('}'));
        if !template.contains("${")
            || whole_variable.is_some_and(|name| {
                !self.variables.contains_key(name)
                    && (self.user_variable(name).is_some()
                        || self
                            .built_in_variables
                            .get(name.split(":-").next().unwrap_or(name))
                            .is_none())
            })
        {
            return self.expand(template);
        }
        let parts = template.split(" >> ").map(|part| {
            if part.contains("${") {
                self.expand_locator_part(part)
            } else {
                Ok(part.to_owned())
            }
        });
        Ok(parts.collect::<Result<Vec<_>>>()?.join(" >> "))
    }

    /// Fills in one part of a chain, escaping values to suit plain text, CSS and its like, XPath or a regular
    /// expression.
    fn expand_locator_part(&self, part: &str) -> Result<String> {
        // Skips prefixes such as `label=` and `below=text=`.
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
        escaped.map_err(|error| self.explain(error))
    }

    /// The element of a phrase, with variables filled into each of its texts.
    fn described(&self, mut phrase: Phrase, written: Option<&str>) -> Result<Element> {
        for text in phrase.texts_mut() {
            *text = self.expand_locator(text)?;
        }
        Ok(self.session.described(&phrase, written))
    }

    /// The element that an argument names: a phrase, one of the current page's, or else a locator.
    pub(crate) fn element(&self, template: &str) -> Result<Element> {
        match template.strip_prefix(PHRASE_PREFIX) {
            Some(phrase) => self.described(phrase.parse()?, None),
            None => Ok(self.session.element(&self.expand_locator(template)?)),
        }
    }

    /// The element that a cell of a step's table names. A cell has no quotes around it, so it takes a phrase as it is.
    pub(crate) fn element_in_cell(&self, cell: &str) -> Result<Element> {
        match phrase_in_cell(cell, &self.session.pages()) {
            Some(phrase) => self.described(phrase, Some(cell)),
            None => self.element(cell),
        }
    }
}

/// The phrase that a cell is, unless a page has an element of that name.
pub(crate) fn phrase_in_cell(cell: &str, pages: &Pages) -> Option<Phrase> {
    Phrase::written_bare(cell).filter(|_| pages.elements_named(cell).next().is_none())
}
