//! Steps: what each sentence means, and running it.

mod actions;
pub(crate) mod call;
mod custom;
mod pattern;
pub(crate) mod sentence;
pub(crate) mod table;

use anyhow::{Result, bail};

use crate::gherkin::{Scenario, Step};
use call::{Call, Context};
pub(crate) use custom::{Custom, guarded};
use pattern::Argument;
use sentence::Sentence;
use table::{BuiltIn, STEPS};

pub(crate) enum Meaning {
    /// A step of the user's own, which goes before a built-in one of the same wording.
    Custom,
    BuiltIn(&'static BuiltIn, Vec<Argument>),
}

/// Every step that a suite knows.
pub(crate) struct Glossary<W> {
    pub custom: Custom<W>,
}

/// The error of a step that has no definition.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Undefined(pub String);

impl<W> Glossary<W> {
    pub fn meaning(&self, step: &Step, sentence: &Sentence) -> Option<Meaning> {
        if self.custom.defines(step) {
            return Some(Meaning::Custom);
        }
        STEPS
            .iter()
            .find_map(|built_in| Some(Meaning::BuiltIn(built_in, built_in.pattern.matches(sentence)?)))
    }

    pub fn defines(&self, step: &Step) -> bool {
        self.meaning(step, &Sentence::parse(&step.text)).is_some()
    }

    pub fn undefined(&self, sentence: &Sentence) -> Undefined {
        let skeleton = sentence.skeleton();
        let examples = STEPS.iter().map(|built_in| built_in.pattern.example(sentence));
        let likeness = |example: &Sentence| {
            let other = example.skeleton();
            strsim::sorensen_dice(&skeleton, &other)
                + strsim::normalized_damerau_levenshtein(&skeleton, &other)
        };
        let nearest =
            examples.map(|example| (likeness(&example), example)).min_by(|a, b| b.0.total_cmp(&a.0));
        let nearest = nearest.map(|(_, example)| format!("\n  did you mean: {example}")).unwrap_or_default();
        Undefined(format!("undefined step: {sentence}{nearest}"))
    }

    /// What would let a scenario pass without doing what it says, and the line of that.
    pub fn hollow(&self, scenario: &Scenario) -> Option<(usize, String)> {
        let swallowed = scenario.description.iter().find(|(_, line)| {
            let texts = [Some(line.as_str()), line.split_once(' ').map(|(_, rest)| rest)];
            let steps = texts.into_iter().flatten().map(|text| Step::bare(text, 0));
            steps.into_iter().any(|step| self.defines(&step))
        });
        match swallowed {
            Some((line, text)) => Some((
                *line,
                format!(
                    "`{text}` is read as a description and never runs: start it with Given, When or Then"
                ),
            )),
            None => scenario.steps.is_empty().then(|| (scenario.line, "this scenario has no steps".into())),
        }
    }

    pub async fn run(
        &self,
        step: &Step,
        sentence: &Sentence,
        context: &mut Context,
        world: &mut W,
    ) -> Result<()> {
        match self.meaning(step, sentence) {
            None => Err(self.undefined(sentence).into()),
            Some(Meaning::Custom) => self.custom.run(step, &context.session, world).await,
            Some(Meaning::BuiltIn(built_in, arguments)) => {
                if step.docstring.is_some() || (step.table.is_some() && !built_in.takes_table()) {
                    bail!("this step would ignore the table or doc string under it");
                }
                (built_in.run)(Call { context, arguments: &arguments, table: step.table.as_deref() }).await
            }
        }
    }
}
