//! The step registry, which finds the definition of a step.
//!
//! `analysis` and `execute` add the methods that inspect and run steps.

mod config_flows;
mod flow_index;
mod flow_step;

use onelook::internal::{Flow, PagesExt};
use onelook::{Pages, Phrase};

use crate::built_in;
use crate::context::PHRASE_PREFIX;
use crate::definition::{Argument, BuiltInStep, Phrases, StepPattern, lowercase_words};
use crate::gherkin::Step;
use crate::gherkin::sentence::Sentence;
use crate::rust_steps::RustSteps;
pub use config_flows::{ConfigFlows, HookPoint};
use flow_index::FlowIndex;
pub(crate) use flow_step::{MAX_FLOW_DEPTH, instantiate};

/// The definition that a step matches, with its arguments. They are tried in this order, so a user's own step or flow
/// can replace a built-in step.
pub(crate) enum StepMatch<'a> {
    Rust,
    Flow(&'a Flow, Vec<Argument>),
    BuiltIn(&'static BuiltInStep, Vec<Argument>),
}

impl StepMatch<'_> {
    /// The mistake of a step that has a table or a doc string which its definition does not read.
    pub fn unread_input(&self, step: &Step) -> Option<&'static str> {
        let (takes_table, takes_doc_string) = match self {
            Self::Rust => (true, true),
            Self::Flow(..) => (false, false),
            Self::BuiltIn(built_in, _) => (built_in.table.is_some(), built_in.takes_doc_string),
        };
        let is_unread = (step.docstring.is_some() && !takes_doc_string)
            || (step.table.is_some() && !takes_table);
        is_unread.then_some("this step would ignore the table or doc string under it")
    }
}

/// Every step that a suite knows: the user's Rust steps for the world `W`, the flows, and the built-in steps.
pub struct StepRegistry<W> {
    pub(crate) rust_steps: RustSteps<W>,
    /// The page objects, which also define the flows.
    pub pages: Pages,
    /// The logins and hooks of the config.
    pub config_flows: ConfigFlows,
    /// Whether steps are refused that run code or read files outside the project, as they are for a coding agent.
    pub is_confined: bool,
    pub(crate) flows: Vec<(StepPattern, Flow)>,
    pub(crate) flow_index: FlowIndex,
}

impl<W> StepRegistry<W> {
    /// A registry that is not confined.
    pub fn new(rust_steps: RustSteps<W>, pages: Pages, config_flows: ConfigFlows) -> Self {
        let flows: Vec<_> = pages
            .flows()
            .map(|flow| (StepPattern::from_flow_heading(&flow.heading), flow.clone()))
            .collect();
        Self {
            rust_steps,
            pages,
            config_flows,
            is_confined: false,
            flow_index: FlowIndex::new(flows.iter().map(|it| it.0.index_key())),
            flows,
        }
    }

    pub(crate) fn find(&self, step: &Step) -> Option<StepMatch<'_>> {
        if self.rust_steps.defines(step) {
            return Some(StepMatch::Rust);
        }
        let sentence = step.sentence();
        // Of two flows that match, the one with fewer parameters wins: `I pay by card` beats `I pay by {method}`.
        let candidates = self.flow_index.candidates(lowercase_words(&sentence));
        let flows = candidates
            .into_iter()
            .map(|at| &self.flows[at])
            .filter_map(|(pattern, flow)| Some((flow, pattern.matches(&sentence)?)));
        let flow = flows
            .min_by_key(|(_, arguments)| arguments.len())
            .map(|(flow, arguments)| StepMatch::Flow(flow, arguments));
        // A step that matches as it stands wins over one that matches with a phrase in it.
        let built_in = |phrases| {
            built_in::all().find_map(|it| {
                Some(StepMatch::BuiltIn(
                    it,
                    it.pattern.matches_with(&sentence, phrases)?,
                ))
            })
        };
        flow.or_else(|| built_in(Phrases::Refused))
            .or_else(|| built_in(Phrases::Valid))
    }

    /// Whether the step has a definition.
    pub fn defines(&self, step: &Step) -> bool {
        self.find(step).is_some()
    }

    /// The patterns of the flows, and then of the built-in steps.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &StepPattern> {
        let of_flows = self.flows.iter().map(|(pattern, _)| pattern);
        of_flows.chain(built_in::all().map(|built_in| &built_in.pattern))
    }

    /// Says that the step is undefined, and suggests the most similar one.
    pub fn undefined_message(&self, step: &Step) -> String {
        let sentence = step.sentence();
        let similarity = |example: &Sentence| {
            let (ours, theirs) = (sentence.skeleton(), example.skeleton());
            strsim::sorensen_dice(&ours, &theirs)
                + strsim::normalized_damerau_levenshtein(&ours, &theirs)
        };
        let with_any_phrase =
            built_in::all().filter_map(|it| it.pattern.matches_with(&sentence, Phrases::Unchecked));
        // The step with the most words of its own leaves the least to the phrase.
        let phrases = with_any_phrase
            .flatten()
            .filter_map(|it| Some(it.text.strip_prefix(PHRASE_PREFIX)?.to_owned()));
        let slips = phrases.filter_map(|it| Some((it.len(), it.parse::<Phrase>().err()?)));
        let slip = slips
            .min_by_key(|it| it.0)
            .map(|(_, error)| format!("\n  as a phrase: {}", error.reason()));
        let examples = self
            .patterns()
            .map(|pattern| pattern.example(&sentence))
            .map(|example| (similarity(&example), example));
        let nearest = examples
            .min_by(|a, b| b.0.total_cmp(&a.0))
            .map(|(_, example)| format!("\n  did you mean: {example}"));
        format!(
            "undefined step: {}{}{}",
            step.text,
            nearest.unwrap_or_default(),
            slip.unwrap_or_default()
        )
    }
}
