//! Steps: what each sentence means, and running it.

mod built_in;
mod call;
mod confine;
pub(crate) mod context;
mod custom;
pub(crate) mod desk;
mod downloads;
mod encode;
mod entry;
mod flow;
mod interruptions;
mod kind;
pub(crate) mod listing;
pub(crate) mod mentions;
mod navigation;
mod pattern;
mod request;
mod results;
mod review;
mod routines;
mod rows;
mod sign_in;
mod support;
mod traffic;
mod wordings;

use anyhow::{Context as _, Result, bail};
use onelook::Pages;
use onelook::internal::Flow;

use crate::gherkin::sentence::Sentence;
use crate::gherkin::{Scenario, Step};
use context::Context;
pub use custom::session;
pub(crate) use custom::{Custom, guarded, panic_message, quieten_panics_in_steps};
use entry::Entry;
pub(crate) use flow::describe;
use pattern::{Argument, Pattern};
pub(crate) use routines::{Moment, Routines};

/// In the order in which they are tried, so that a user's own step can replace a built-in one.
enum Meaning<'a> {
    Custom,
    Flow(&'a Flow, Vec<Argument>),
    BuiltIn(&'static Entry, Vec<Argument>),
}

/// Every step that a suite knows.
pub(crate) struct Glossary<W> {
    custom: Custom<W>,
    pub pages: Pages,
    pub routines: Routines,
    /// Whether the steps come from someone who may run no code and read no file outside the project.
    pub is_confined: bool,
    flows: Vec<(Pattern, Flow)>,
    wordings: wordings::Wordings,
}

/// The error of a step that has no definition.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Undefined(pub String);

impl<W> Glossary<W> {
    pub fn new(custom: Custom<W>, pages: Pages, routines: Routines) -> Self {
        let flows: Vec<_> = pages
            .flows()
            .map(|flow| (Pattern::of_flow(&flow.heading), flow.clone()))
            .collect();
        Self {
            custom,
            pages,
            routines,
            is_confined: false,
            wordings: wordings::Wordings::of(flows.iter().map(|it| it.0.wording())),
            flows,
        }
    }

    fn meaning(&self, step: &Step) -> Option<Meaning<'_>> {
        if self.custom.defines(step) {
            return Some(Meaning::Custom);
        }
        let sentence = step.sentence();
        // Of two flows that fit, the one with fewer parameters spells more out.
        let fitting = self.wordings.fitting(pattern::words_of(&sentence));
        let flows = fitting
            .into_iter()
            .map(|at| &self.flows[at])
            .filter_map(|(pattern, flow)| Some((flow, pattern.matches(&sentence)?)));
        let flow = flows
            .min_by_key(|(_, arguments)| arguments.len())
            .map(|(flow, arguments)| Meaning::Flow(flow, arguments));
        flow.or_else(|| {
            built_in::all().find_map(|built_in| {
                Some(Meaning::BuiltIn(
                    built_in,
                    built_in.pattern.matches(&sentence)?,
                ))
            })
        })
    }

    pub fn defines(&self, step: &Step) -> bool {
        self.meaning(step).is_some()
    }

    pub fn undefined(&self, step: &Step) -> Undefined {
        let sentence = step.sentence();
        let patterns = self
            .flows
            .iter()
            .map(|(pattern, _)| pattern)
            .chain(built_in::all().map(|built_in| &built_in.pattern));
        let likeness = |example: &Sentence| {
            let (ours, theirs) = (sentence.skeleton(), example.skeleton());
            strsim::sorensen_dice(&ours, &theirs)
                + strsim::normalized_damerau_levenshtein(&ours, &theirs)
        };
        let examples = patterns
            .map(|pattern| pattern.example(&sentence))
            .map(|example| (likeness(&example), example));
        let nearest = examples
            .min_by(|a, b| b.0.total_cmp(&a.0))
            .map(|(_, example)| format!("\n  did you mean: {example}"));
        Undefined(format!(
            "undefined step: {}{}",
            step.text,
            nearest.unwrap_or_default()
        ))
    }

    /// What would let a scenario pass without doing what it says, and the line of that.
    pub fn hollow(&self, scenario: &Scenario) -> Option<(usize, String)> {
        if scenario.flaw.is_some() {
            return scenario.flaw.clone();
        }
        let swallowed = scenario.description.iter().find(|(_, line)| {
            let texts = [
                Some(line.as_str()),
                line.split_once(' ').map(|(_, rest)| rest),
            ];
            texts
                .into_iter()
                .flatten()
                .any(|text| self.defines(&Step::bare(text, 0)))
        });
        match swallowed {
            Some((line, text)) if scenario.is_stray => Some((
                *line,
                format!(
                    "`{text}` is read as a description and never runs: it needs a heading such as `Scenario:` above it"
                ),
            )),
            Some((line, text)) => Some((
                *line,
                format!(
                    "`{text}` is read as a description and never runs: start it with Given, When or Then"
                ),
            )),
            None => (scenario.steps.is_empty() && !scenario.is_stray)
                .then(|| (scenario.line, "this scenario has no steps".into())),
        }
    }

    /// Leaves out the descriptions that are only that.
    pub fn without_prose(&self, mut scenarios: Vec<Scenario>) -> Vec<Scenario> {
        scenarios.retain(|it| !it.is_stray || self.hollow(it).is_some());
        scenarios
    }

    pub async fn run(&self, step: &Step, context: &mut Context, world: &mut W) -> Result<()> {
        let meaning = self.meaning(step).ok_or_else(|| self.undefined(step))?;
        if let Some(cause) = ignored_input(&meaning, step) {
            bail!(cause);
        }
        match meaning {
            Meaning::Custom => self.custom.run(step, &context.session, world).await,
            Meaning::Flow(flow, arguments) => self.run_flow(flow, &arguments, context, world).await,
            Meaning::BuiltIn(entry, arguments) => {
                self.run_built_in(entry, &arguments, step, context, world)
                    .await
            }
        }
    }

    /// Runs one of the config's hooks. Those that tidy up go on after a step that fails.
    pub async fn run_hook(
        &self,
        moment: Moment,
        context: &mut Context,
        world: &mut W,
    ) -> Result<()> {
        let Some(hook) = self.routines.hook(moment) else {
            return Ok(());
        };
        let mut outcome = Ok(());
        for step in &hook.steps {
            if outcome.is_ok() || matches!(moment, Moment::AfterScenario | Moment::AfterRun) {
                let alone = Flow {
                    steps: vec![step.clone()],
                    ..hook.clone()
                };
                outcome = outcome.and(self.run_flow(&alone, &[], context, world).await);
            }
        }
        outcome.with_context(|| format!("the hook {} failed", moment.key()))
    }
}

fn ignored_input(meaning: &Meaning<'_>, step: &Step) -> Option<&'static str> {
    let takes_table = matches!(meaning, Meaning::BuiltIn(built_in, _) if built_in.table.is_some());
    let takes_text = matches!(meaning, Meaning::BuiltIn(built_in, _) if built_in.takes_doc_string);
    let ignores = !matches!(meaning, Meaning::Custom)
        && ((step.docstring.is_some() && !takes_text) || (step.table.is_some() && !takes_table));
    ignores.then_some("this step would ignore the table or doc string under it")
}
