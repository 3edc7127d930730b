//! Collects the elements, pages and texts that steps mention, following their flows and logins.

use std::collections::{BTreeMap, HashSet};

use anyhow::{Context as _, Result};
use onelook::Phrase;
use onelook::internal::baseline::BaselineKind;
use onelook::internal::{Flow, MentionedNames, PagesExt};
use onelook_source::internal::PhraseExt;

use crate::context::PHRASE_PREFIX;
use crate::definition::{
    Argument, ArgumentKind, BuiltInStep, NO_TABLE, StepAction, StepInteraction, TableShape, table,
};
use crate::gherkin::sentence::Token;
use crate::gherkin::{Scenario, Step};
use crate::registry::{MAX_FLOW_DEPTH, StepMatch, StepRegistry, instantiate};

/// How many distinct calls of flows are followed. Flows that each call the next several times with new arguments
/// make the calls grow exponentially.
const MAX_FOLLOWED_CALLS: usize = 200_000;

/// The arguments of some steps, by their kind. Variables in them are not filled in.
#[derive(Default)]
pub struct Mentions {
    /// Each element, and whether every step that names it can take many matches.
    pub elements: BTreeMap<String, bool>,
    /// Each element, and the text that is typed into it or expected of it.
    pub(super) typed: Vec<(String, String)>,
    pub(super) urls: Vec<String>,
    /// The names of pages.
    pub pages: Vec<String>,
    /// The kind and the name of each baseline.
    pub baselines: Vec<(BaselineKind, String)>,
    /// Each element that a step acts on, with the most specific interaction.
    pub interactions: BTreeMap<String, StepInteraction>,
    /// The files of the flows that are called.
    pub flow_files: Vec<String>,
    /// The name and the value of each header of a request.
    pub(super) headers: Vec<(String, String)>,
    /// The bodies of requests.
    pub(super) bodies: Vec<String>,
    /// The built-in steps that would run, in order.
    pub(super) built_in_steps: Vec<&'static BuiltInStep>,
    /// Each call that has been followed: the flow, and then its arguments.
    followed: HashSet<Vec<String>>,
    /// The flows that lead to the current step.
    callers: Vec<String>,
}

impl Mentions {
    /// Whether one of the steps is `I go to the "P" page`.
    pub fn follows_routes(&self) -> bool {
        self.built_in_steps
            .iter()
            .any(|it| matches!(it.action, StepAction::GoToPage))
    }

    /// Records a call of a flow, and returns whether to follow it. A recursive or repeated call adds nothing.
    fn enter_flow(&mut self, flow: &Flow, arguments: &[Argument], depth: usize) -> bool {
        let name = format!("{} {}", flow.location, flow.heading);
        self.callers.resize(depth, String::new());
        let call = [name.clone()]
            .into_iter()
            .chain(arguments.iter().map(|it| it.text.clone()));
        let is_new = depth < MAX_FLOW_DEPTH
            && !self.callers.contains(&name)
            && self.followed.len() < MAX_FOLLOWED_CALLS
            && self.followed.insert(call.collect());
        self.callers.push(name);
        is_new
    }

    /// Whether steps name the element, and each of them can take many matches.
    pub fn allows_many_matches(&self, element: &str) -> bool {
        self.elements.get(element) == Some(&true)
    }

    fn add(&mut self, built_in: &'static BuiltInStep, arguments: &[Argument], step: &Step) {
        let of = |is_wanted: fn(ArgumentKind) -> bool| {
            arguments.iter().filter(move |it| is_wanted(it.kind))
        };
        let pairs = table_pairs(built_in, step).unwrap_or_default();
        let named = of(ArgumentKind::is_element)
            .map(|it| (it.text.as_str(), it.kind == ArgumentKind::Elements));
        for (element, takes_many) in named.chain(
            pairs
                .iter()
                .map(|(element, _)| (*element, built_in.table == Some(TableShape::Elements))),
        ) {
            *self.elements.entry(element.to_owned()).or_insert(true) &= takes_many;
            // A phrase narrows what its texts match, so each of those may have many matches.
            for text in phrase_texts(element) {
                self.elements.entry(text).or_insert(true);
            }
        }
        let typed = of(ArgumentKind::is_element).zip(of(|kind| kind == ArgumentKind::Typed));
        self.typed
            .extend(typed.map(|(element, typed)| (element.text.clone(), typed.text.clone())));
        let pasted = of(ArgumentKind::is_element)
            .zip(step.docstring.iter().filter(|_| built_in.takes_doc_string));
        self.typed
            .extend(pasted.map(|(element, text)| (element.text.clone(), text.clone())));
        if built_in.table == Some(TableShape::Fields) {
            self.typed.extend(
                pairs
                    .iter()
                    .map(|&(element, text)| (element.into(), text.into())),
            );
        }
        if built_in.table == Some(TableShape::Headers) {
            let written = step
                .table
                .as_deref()
                .and_then(|it| table::headers(it).ok())
                .unwrap_or_default();
            self.headers.extend(
                written
                    .into_iter()
                    .map(|(name, value)| (name.into(), value.into())),
            );
            self.bodies.extend(step.docstring.clone());
        }
        let operated = match built_in.table {
            Some(TableShape::Fields) => pairs.iter().map(|it| it.0).collect(),
            _ => Vec::from_iter(
                of(ArgumentKind::is_element)
                    .next()
                    .map(|it| it.text.as_str()),
            ),
        };
        for (element, interaction) in operated
            .into_iter()
            .filter_map(|it| Some((it, built_in.interaction?)))
        {
            let known = self
                .interactions
                .entry(element.into())
                .or_insert(interaction);
            *known = interaction.max(*known);
        }
        self.baselines
            .extend(arguments.iter().filter_map(|it| match it.kind {
                ArgumentKind::Baseline(kind) => Some((kind, it.text.clone())),
                _ => None,
            }));
        self.built_in_steps.push(built_in);
        self.pages
            .extend(of(|kind| kind == ArgumentKind::Page).map(|it| it.text.clone()));
        self.urls
            .extend(of(|kind| kind == ArgumentKind::Url).map(|it| it.text.clone()));
    }
}

/// The quoted texts of an argument or a cell that is a phrase, the element's own words first.
pub(super) fn phrase_texts(element: &str) -> Vec<String> {
    let phrase = match element.strip_prefix(PHRASE_PREFIX) {
        Some(phrase) => phrase.parse().ok(),
        None => Phrase::written_bare(element),
    };
    phrase.map_or_else(Vec::new, |mut it| {
        it.texts_mut().into_iter().map(|it| it.clone()).collect()
    })
}

/// Whether a text has no variable and no parameter of a flow, so that its value is known before a run.
pub(super) fn is_literal(text: &str) -> bool {
    !text.contains('{')
}

/// The element and the value in each row of a step's table.
pub(super) fn table_pairs<'a>(
    built_in: &BuiltInStep,
    step: &'a Step,
) -> Result<Vec<(&'a str, &'a str)>> {
    let Some(shape) = built_in
        .table
        .filter(|_| !built_in.is_optional || step.table.is_some())
    else {
        return Ok(Vec::new());
    };
    let rows = step.table.as_deref().context(NO_TABLE)?;
    match shape {
        TableShape::Fields => table::fields(rows),
        TableShape::Headers => table::headers(rows).map(|_| Vec::new()),
        TableShape::Elements => Ok(table::elements(rows)?
            .into_iter()
            .map(|it| (it, ""))
            .collect()),
        TableShape::Cells => Ok(Vec::new()),
        TableShape::Checks => {
            let pairs = table::checks(rows)?
                .into_iter()
                .map(|[element, property, value]| {
                    if is_literal(property) && is_literal(value) {
                        table::expectation(property, value.to_owned())?;
                    }
                    Ok((element, value))
                });
            pairs.collect()
        }
    }
}

impl<W> StepRegistry<W> {
    /// Adds what the step mentions, through any flows that it calls.
    pub fn add_step_mentions(&self, step: &Step, mentions: &mut Mentions) {
        self.visit_step(step, mentions, 0);
    }

    /// Adds what the steps of a flow without parameters mention, such as those of a hook.
    pub fn add_flow_mentions(&self, flow: &Flow, mentions: &mut Mentions) {
        self.visit_flow(flow, mentions, 0);
    }

    fn visit_step(&self, step: &Step, mentions: &mut Mentions, depth: usize) {
        match self.find(step) {
            Some(StepMatch::Flow(flow, arguments))
                if mentions.enter_flow(flow, &arguments, depth) =>
            {
                mentions.flow_files.push(flow.location.file.to_string());
                for template in &flow.steps {
                    self.visit_step(
                        &instantiate(template, &arguments, &|argument| argument.text.clone()),
                        mentions,
                        depth + 1,
                    );
                }
            }
            Some(StepMatch::BuiltIn(built_in, arguments)) => {
                let named = arguments.iter().filter(|it| it.kind == ArgumentKind::Login);
                for login in named.filter_map(|it| self.config_flows.login(&it.text).ok()) {
                    if mentions.enter_flow(login, &[], depth) {
                        self.visit_flow(login, mentions, depth + 1);
                    }
                }
                mentions.add(built_in, &arguments, step);
            }
            // An undefined step is printed too. Either argument may be a secret field, and the other its text.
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

    fn visit_flow(&self, flow: &Flow, mentions: &mut Mentions, depth: usize) {
        for template in &flow.steps {
            self.visit_step(
                &instantiate(template, &[], &|_| String::new()),
                mentions,
                depth,
            );
        }
    }

    /// The flows that no step calls by their heading: routes, dismissals, logins and hooks.
    pub(super) fn implicit_flows(&self) -> impl Iterator<Item = &Flow> {
        self.pages
            .iter()
            .flat_map(|page| page.routes.iter().chain(&page.dismiss))
            .chain(self.config_flows.all())
    }

    /// All that these scenarios mention, and all that routes, dismissals, logins and hooks do.
    pub fn mentions(&self, scenarios: &[Scenario]) -> Mentions {
        let mut mentions = Mentions::default();
        self.implicit_flows()
            .for_each(|flow| self.add_flow_mentions(flow, &mut mentions));
        scenarios
            .iter()
            .flat_map(|scenario| &scenario.steps)
            .for_each(|step| self.add_step_mentions(step, &mut mentions));
        mentions
    }

    /// The pages and elements that a scenario names, or `None` if no page is an interruption. An interruption that the
    /// scenario deals with itself is not dismissed for it.
    pub fn mentioned_names(&self, scenario: &Scenario) -> Option<MentionedNames> {
        self.pages.iter().find(|page| page.dismiss.is_some())?;
        let mut mentions = Mentions::default();
        scenario
            .steps
            .iter()
            .for_each(|step| self.add_step_mentions(step, &mut mentions));
        Some(MentionedNames {
            pages: mentions.pages,
            elements: mentions.elements.into_keys().collect(),
        })
    }
}
