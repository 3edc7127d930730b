//! Turns the template of a flow's step into a step, by filling in the caller's arguments.

use onelook::internal::FlowStep;

use crate::definition::Argument;
use crate::gherkin::Step;
use crate::gherkin::sentence::{Sentence, Token};

/// How many flows deep a step may be. Nobody nests so many on purpose, so it is taken for endless recursion.
pub(crate) const MAX_FLOW_DEPTH: usize = 32;

/// Replaces each `{name}` in one pass. A `${name}` is a variable, and stays.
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

/// A flow's step with the caller's arguments in it.
///
/// A parameter that is a whole argument or cell, as in `I tap "{button}"`, becomes the caller's text. For one inside a
/// longer text, as in `I tap "Delete {item}"`, `embed` gives the replacement.
pub(crate) fn instantiate(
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
    // A parameter's name may have spaces, which must not split it, so U+0001 stands in for them.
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
    let mut step =
        Step::bare(&sentence.to_string(), template.location.line).with_sentence(sentence);
    step.table = table;
    step.docstring = template
        .doc_string
        .as_deref()
        .map(|it| fill(it, arguments, embed));
    step
}
