//! Flows: steps made of steps.

use anyhow::{Context as _, Result, ensure};
use onelook::internal::{Flow, FlowStep};

use super::Glossary;
use super::context::Context;
use super::pattern::Argument;
use crate::gherkin::Step;
use crate::gherkin::sentence::{Sentence, Token};

/// Far more than anyone nests on purpose.
pub(super) const DEEPEST: usize = 32;

/// Replaces each `{name}` in one pass.
fn fill(mut text: &str, arguments: &[Argument], value: impl Fn(&Argument) -> String) -> String {
    let mut filled = String::new();
    while let Some((before, after)) = text.split_once('{') {
        let named = arguments.iter().find_map(|argument| {
            Some((
                argument,
                after.strip_prefix(&argument.name)?.strip_prefix('}')?,
            ))
        });
        let (replacement, rest) = named
            .filter(|_| !before.ends_with('$'))
            .map_or(("{".into(), after), |(argument, rest)| {
                (value(argument), rest)
            });
        filled.extend([before, &replacement]);
        text = rest;
    }
    filled + text
}

/// A flow's step with the caller's arguments in it. `embed` gives what stands for an argument that is only a
/// part of a longer text.
pub(super) fn instantiate(
    template: &FlowStep,
    arguments: &[Argument],
    embed: &dyn Fn(&Argument) -> String,
) -> Step {
    let whole = |text: &str| {
        arguments.iter().find(|argument| {
            text.strip_prefix('{').and_then(|it| it.strip_suffix('}')) == Some(&argument.name)
        })
    };
    let text = |text: &str| {
        whole(text).map_or_else(
            || fill(text, arguments, embed),
            |argument| argument.text.clone(),
        )
    };
    let joined = fill(&template.text, arguments, |argument| {
        format!("{{{}}}", argument.name.replace(' ', "\u{1}"))
    });
    let tokens = Sentence::parse(&joined)
        .0
        .into_iter()
        .map(|token| match token {
            Token::Quoted(quoted) => Token::Quoted(text(&quoted.replace('\u{1}', " "))),
            Token::Word(word) => match whole(word.replace('\u{1}', " ").trim_end_matches(',')) {
                Some(argument) if argument.text.parse::<f64>().is_ok() => {
                    Token::Word(argument.text.clone())
                }
                Some(argument) => Token::Quoted(argument.text.clone()),
                None => Token::Word(word),
            },
        });
    let sentence = Sentence(tokens.collect());
    let table = template.table.as_ref().map(|rows| {
        rows.iter()
            .map(|row| row.iter().map(|cell| text(cell)).collect())
            .collect()
    });
    let mut step = Step::bare(&sentence.to_string(), template.place.line).saying(sentence);
    step.table = table;
    step.docstring = template
        .doc_string
        .as_deref()
        .map(|it| fill(it, arguments, embed));
    step
}

impl<W> Glossary<W> {
    pub(super) async fn run_flow(
        &self,
        flow: &Flow,
        arguments: &[Argument],
        context: &mut Context,
        world: &mut W,
    ) -> Result<()> {
        ensure!(
            context.depth < DEEPEST,
            "{}: `{}` calls itself",
            flow.place,
            flow.heading
        );
        let depth = context.depth;
        // Inside a longer text an argument goes in as a variable, and so stays text in a locator too.
        let variable = |argument: &Argument| format!("{} of flow {depth}", argument.name);
        for argument in arguments {
            let value = context.expand(&argument.text)?;
            context.remembered.insert(variable(argument), value);
        }
        context.depth += 1;
        let mut outcome = Ok(());
        for template in &flow.steps {
            let mut step = instantiate(template, arguments, &|argument| {
                format!("${{{}}}", variable(argument))
            });
            if self.custom.defines(&step) {
                // A user's own step gets text, not our variables.
                step = instantiate(template, arguments, &|argument| argument.text.clone());
            }
            outcome = Box::pin(self.run(&step, context, world))
                .await
                .with_context(|| format!("in: {}: {}", template.place, template.text));
            if outcome.is_err() {
                break;
            }
        }
        context.depth = depth;
        outcome
    }
}

/// The cause first, and under it the flows that led there, innermost first.
pub(crate) fn describe(error: &anyhow::Error) -> String {
    let (places, causes): (Vec<String>, Vec<String>) = error
        .chain()
        .map(ToString::to_string)
        .partition(|link| link.starts_with("in: "));
    let cause = causes.join(": ");
    let (first, rest) = cause
        .split_once('\n')
        .map_or((cause.as_str(), String::new()), |(first, rest)| {
            (first, format!("\n{rest}"))
        });
    format!(
        "{first}{}{rest}",
        places
            .iter()
            .rev()
            .map(|place| format!("\n  {place}"))
            .collect::<String>()
    )
}
