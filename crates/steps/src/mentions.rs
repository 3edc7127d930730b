//! What steps name and type, read without running them.

use std::collections::{BTreeMap, HashSet};

use anyhow::{Context as _, Result};
use onelook::driver::{Environment, Secrets, variables};
use onelook::internal::Flow;

use super::entry::Entry;
pub(crate) use super::entry::Work;
use super::flow::{DEEPEST, instantiate};
use super::kind::Kind;
use super::pattern::Argument;
use super::rows::{self, Shape};
use super::{Glossary, Meaning};
use crate::baseline::name::Form;
use crate::gherkin::sentence::Token;
use crate::gherkin::{Scenario, Step};

/// What a step says, by the kind of argument.
#[derive(Default)]
pub(crate) struct Mentions {
    /// Each element, and whether every step that names it can take many matches.
    pub elements: BTreeMap<String, bool>,
    /// Each element, and the text that is typed into it or expected of it.
    typed: Vec<(String, String)>,
    addresses: Vec<String>,
    pub pages: Vec<String>,
    pub baselines: Vec<(Form, String)>,
    /// Each element that a step works, and the most that this says of what it is.
    pub worked: BTreeMap<String, Work>,
    /// The files of the flows that are called.
    pub flow_files: Vec<String>,
    /// The names and values of the requests' headers, and their bodies.
    headers: Vec<(String, String)>,
    bodies: Vec<String>,
    /// The built-in steps themselves.
    pub(super) entries: Vec<&'static Entry>,
    /// Each flow that has been followed, with its arguments, and the flows that lead to the current step.
    followed: HashSet<Vec<String>>,
    callers: Vec<String>,
}

impl Mentions {
    pub fn follows_routes(&self) -> bool {
        self.entries
            .iter()
            .any(|it| matches!(it.action, super::entry::Action::GoToPage))
    }

    /// Whether a flow can tell anything new. Flows that call others many times would else take for ever.
    fn enters(&mut self, flow: &Flow, arguments: &[Argument], depth: usize) -> bool {
        const MOST_CALLS: usize = 200_000;
        let name = format!("{} {}", flow.place, flow.heading);
        self.callers.resize(depth, String::new());
        let call = [name.clone()]
            .into_iter()
            .chain(arguments.iter().map(|it| it.text.clone()));
        let is_new = depth < DEEPEST
            && !self.callers.contains(&name)
            && self.followed.len() < MOST_CALLS
            && self.followed.insert(call.collect());
        self.callers.push(name);
        is_new
    }

    pub fn only_as_many(&self, element: &str) -> bool {
        self.elements.get(element) == Some(&true)
    }

    fn add(&mut self, entry: &'static Entry, arguments: &[Argument], step: &Step) {
        let of =
            |is_wanted: fn(Kind) -> bool| arguments.iter().filter(move |it| is_wanted(it.kind));
        let pairs = table_pairs(entry, step).unwrap_or_default();
        let named = of(Kind::is_element).map(|it| (it.text.as_str(), it.kind == Kind::Elements));
        for (element, takes_many) in named.chain(
            pairs
                .iter()
                .map(|(element, _)| (*element, entry.table == Some(Shape::Elements))),
        ) {
            *self.elements.entry(element.to_owned()).or_insert(true) &= takes_many;
        }
        let typed = of(Kind::is_element).zip(of(|kind| kind == Kind::Typed));
        self.typed
            .extend(typed.map(|(element, typed)| (element.text.clone(), typed.text.clone())));
        let pasted =
            of(Kind::is_element).zip(step.docstring.iter().filter(|_| entry.takes_doc_string));
        self.typed
            .extend(pasted.map(|(element, text)| (element.text.clone(), text.clone())));
        if entry.table == Some(Shape::Fields) {
            self.typed.extend(
                pairs
                    .iter()
                    .map(|&(element, text)| (element.into(), text.into())),
            );
        }
        if entry.table == Some(Shape::Headers) {
            let written = step
                .table
                .as_deref()
                .and_then(|it| rows::headers(it).ok())
                .unwrap_or_default();
            self.headers.extend(
                written
                    .into_iter()
                    .map(|(name, value)| (name.into(), value.into())),
            );
            self.bodies.extend(step.docstring.clone());
        }
        let worked = match entry.table {
            Some(Shape::Fields) => pairs.iter().map(|it| it.0).collect(),
            _ => Vec::from_iter(of(Kind::is_element).next().map(|it| it.text.as_str())),
        };
        for (element, work) in worked.into_iter().filter_map(|it| Some((it, entry.work?))) {
            let known = self.worked.entry(element.into()).or_insert(work);
            *known = work.max(*known);
        }
        self.baselines
            .extend(arguments.iter().filter_map(|it| match it.kind {
                Kind::Baseline(form) => Some((form, it.text.clone())),
                _ => None,
            }));
        self.entries.push(entry);
        self.pages
            .extend(of(|kind| kind == Kind::Page).map(|it| it.text.clone()));
        self.addresses
            .extend(of(|kind| kind == Kind::Address).map(|it| it.text.clone()));
    }
}

/// Until it runs, there is no telling what a variable or a flow's parameter holds.
pub(super) fn is_fixed(text: &str) -> bool {
    !text.contains('{')
}

/// The element and the value in each row of a step's table.
pub(super) fn table_pairs<'a>(entry: &Entry, step: &'a Step) -> Result<Vec<(&'a str, &'a str)>> {
    let Some(shape) = entry
        .table
        .filter(|_| !entry.is_optional || step.table.is_some())
    else {
        return Ok(Vec::new());
    };
    let table = step
        .table
        .as_deref()
        .context("this step needs a table under it")?;
    match shape {
        Shape::Fields => rows::fields(table),
        Shape::Headers => rows::headers(table).map(|_| Vec::new()),
        Shape::Elements => Ok(rows::elements(table)?
            .into_iter()
            .map(|it| (it, ""))
            .collect()),
        Shape::Cells => Ok(Vec::new()),
        Shape::Checks => {
            let pairs = rows::checks(table)?
                .into_iter()
                .map(|[element, property, value]| {
                    if is_fixed(property) && is_fixed(value) {
                        rows::expectation(property, value.to_owned())?;
                    }
                    Ok((element, value))
                });
            pairs.collect()
        }
    }
}

impl<W> Glossary<W> {
    /// Adds what the step mentions, through any flows.
    pub fn gather(&self, step: &Step, mentions: &mut Mentions, depth: usize) {
        match self.meaning(step) {
            Some(Meaning::Flow(flow, arguments)) if mentions.enters(flow, &arguments, depth) => {
                mentions.flow_files.push(flow.place.file.to_string());
                for template in &flow.steps {
                    self.gather(
                        &instantiate(template, &arguments, &|argument| argument.text.clone()),
                        mentions,
                        depth + 1,
                    );
                }
            }
            Some(Meaning::BuiltIn(entry, arguments)) => {
                let named = arguments.iter().filter(|it| it.kind == Kind::Login);
                for login in named.filter_map(|it| self.routines.login(&it.text).ok()) {
                    if mentions.enters(login, &[], depth) {
                        self.gather_flow(login, mentions, depth + 1);
                    }
                }
                mentions.add(entry, &arguments, step);
            }
            // There is no telling which argument of an undefined step is the field, and which its text.
            None => {
                let quoted = step.sentence().0.into_iter().filter_map(|it| match it {
                    Token::Quoted(text) => Some(text),
                    Token::Word(_) => None,
                });
                if let [first, second] = &quoted.collect::<Vec<_>>()[..] {
                    mentions.typed.extend([
                        (first.clone(), second.clone()),
                        (second.clone(), first.clone()),
                    ]);
                }
            }
            _ => {}
        }
    }

    pub fn gather_flow(&self, flow: &Flow, mentions: &mut Mentions, depth: usize) {
        for template in &flow.steps {
            self.gather(
                &instantiate(template, &[], &|_| String::new()),
                mentions,
                depth,
            );
        }
    }

    /// The steps that run without being called by their words: routes, dismissals, logins and hooks.
    pub(super) fn unworded_flows(&self) -> impl Iterator<Item = &Flow> {
        self.pages
            .iter()
            .flat_map(|page| page.routes.iter().chain(&page.dismiss))
            .chain(self.routines.all())
    }

    /// All that these scenarios and those steps mention.
    pub fn mentions(&self, scenarios: &[Scenario]) -> Mentions {
        let mut mentions = Mentions::default();
        self.unworded_flows()
            .for_each(|flow| self.gather_flow(flow, &mut mentions, 0));
        scenarios
            .iter()
            .flat_map(|scenario| &scenario.steps)
            .for_each(|step| self.gather(step, &mut mentions, 0));
        mentions
    }

    /// Notes secrets before anything is printed, since a step that never runs is still reported.
    pub fn note_secrets(
        &self,
        scenarios: &[Scenario],
        secrets: &Secrets,
        environment: &Environment,
    ) {
        let mentions = self.mentions(scenarios);
        let is_secret = |element: &str| {
            Secrets::is_secret_field(element)
                || self.pages.elements_named(element).any(|it| it.is_secret())
        };
        for (_, text) in mentions
            .typed
            .iter()
            .filter(|(element, _)| is_secret(element))
        {
            secrets.add(&variables::expand(text, |name| environment.get(name)).unwrap_or_default());
            // The default in `${PASSWORD:-default}` is written in the step itself.
            secrets.add(&variables::expand(text, |_| None).unwrap_or_default());
        }
        for (name, value) in mentions.headers.iter().filter(|(_, value)| is_fixed(value)) {
            secrets.add_from_header(name, value);
        }
        let bodies = mentions.bodies.iter().filter_map(|it| {
            variables::expand(it, |name| environment.get(name).or(Some(String::new()))).ok()
        });
        bodies
            .filter_map(|it| serde_json::from_str(&it).ok())
            .for_each(|json| secrets.add_from_json("", &json));
        mentions
            .addresses
            .iter()
            .for_each(|address| secrets.add_from_url(address));
    }
}
