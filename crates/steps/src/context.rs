//! What one scenario's steps share, and how its variables are filled in.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, anyhow, bail};
use onelook::driver::variables;
use onelook::internal::Addressed;
use onelook::{Element, Locator, Session};
use serde_json::Value;

use super::downloads::Downloads;
use super::results::Results;
use super::traffic::Conditions;
use crate::baseline::Baselines;

/// What each login has left in one worker's browser. It is never written anywhere.
pub(crate) type SignIns = Rc<RefCell<HashMap<String, Value>>>;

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
    pub baselines: Rc<Baselines>,
    /// The expected picture, the actual one and their difference, after a step has failed on them.
    pub comparison: Option<[Vec<u8>; 3]>,
    pub sign_ins: SignIns,
    pub downloads: Downloads,
    pub conditions: Conditions,
    /// What the scenario speaks of, unless interruptions are to be left alone.
    pub addressed: Option<Addressed>,
    /// The names of the screenshots so far, by their slugs.
    pub(super) screenshots: HashMap<String, Vec<String>>,
    pub(super) dismissals: usize,
    /// The rows that the current step finished before an interruption, which it must not repeat.
    pub(super) rows_done: usize,
    pub(super) is_signed_in: bool,
    pub(super) results: Results,
    /// The cookies of each origin, where there is no browser to keep them.
    pub(super) jar: HashMap<String, Vec<Value>>,
}

impl Context {
    pub fn new(session: Session, folder: PathBuf, feature_folder: PathBuf) -> Self {
        Self {
            baselines: Rc::new(Baselines::of(session.target(), false)),
            comparison: None,
            session,
            folder,
            feature_folder,
            remembered: HashMap::new(),
            depth: 0,
            pictures: Vec::new(),
            sign_ins: SignIns::default(),
            downloads: Downloads::default(),
            conditions: Conditions::default(),
            addressed: None,
            screenshots: HashMap::new(),
            dismissals: 0,
            rows_done: 0,
            is_signed_in: false,
            results: Results::new(),
            jar: HashMap::new(),
        }
    }

    fn own(&self, name: &str) -> Option<String> {
        self.remembered
            .get(name)
            .cloned()
            .or_else(|| self.session.target().environment().get(name))
    }

    /// A variable of the user's beats a built-in one.
    pub(super) fn lookup(&self, name: &str) -> Option<String> {
        let value = self.own(name).or_else(|| self.results.get(name)?.ok());
        // In `response.token.expires`, only the last word says what the value is.
        let called = name.rsplit('.').next().unwrap_or(name);
        value.inspect(|value| {
            self.session
                .target()
                .secrets()
                .add_if_named_so(called, value)
        })
    }

    /// Says why a variable is missing, where `cause` names a path into a reply or a result.
    fn explain(&self, cause: String) -> anyhow::Error {
        let name = cause
            .strip_prefix("the variable ")
            .and_then(|it| it.strip_suffix(" is not set"));
        match name.map(|name| self.results.get(name)) {
            Some(Some(Err(why))) => anyhow!(why),
            Some(_) => anyhow!(self.session.target().environment().explain(cause)),
            None => anyhow!(cause),
        }
    }

    pub fn expand(&self, text: &str) -> Result<String> {
        self.expand_as(text, |_, value| value)
    }

    /// `encode` writes each value to suit the text before it.
    pub(super) fn expand_as(
        &self,
        text: &str,
        encode: impl Fn(&str, String) -> String,
    ) -> Result<String> {
        variables::expand_as(text, |name| self.lookup(name), encode)
            .map_err(|cause| self.explain(cause))
    }

    /// Fills variables into a locator. A value stays text there, and cannot add to its syntax. Only a variable
    /// of the environment that stands alone may be a whole locator.
    fn expand_locator(&self, template: &str) -> Result<String> {
        let alone = template
            .strip_prefix("${")
            .and_then(|rest| rest.strip_suffix('}'))
            .filter(|name| !name.contains('}'));
        if !template.contains("${")
            || alone.is_some_and(|name| {
                !self.remembered.contains_key(name)
                    && (self.own(name).is_some()
                        || self
                            .results
                            .get(name.split(":-").next().unwrap_or(name))
                            .is_none())
            })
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
        escaped.map_err(|cause| self.explain(cause))
    }

    pub fn element(&self, template: &str) -> Result<Element> {
        Ok(self.session.element(&self.expand_locator(template)?))
    }
}
