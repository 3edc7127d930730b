//! Finds the placeholders that no example fills. Unreported, `I should not see "<naem>"` would always pass.

use onelook_source::internal::text::nearest;

use super::model::Step;
use super::reader::Block;
use super::sentence::{Sentence, Token};

/// Each `<name>` in a step, and whether it is a whole argument or cell. One inside a longer text may be an HTML tag.
fn placeholders(step: &Step) -> Vec<(String, bool)> {
    let arguments = Sentence::parse(&step.text)
        .0
        .into_iter()
        .filter_map(|it| match it {
            Token::Quoted(text) => Some(text),
            Token::Word(_) => None,
        });
    let cells = step.table.iter().flatten().flatten();
    let wholes: Vec<String> = arguments.chain(cells.clone().cloned()).collect();
    let texts = [&step.text].into_iter().chain(&step.docstring).chain(cells);
    let names = texts.flat_map(|text| {
        text.split('<')
            .skip(1)
            .filter_map(|it| Some(it.split_once('>')?.0))
    });
    names
        .map(|name| (name.to_owned(), wholes.contains(&format!("<{name}>"))))
        .collect()
}

/// Finds a placeholder that stands in a background, or that misspells a column of `header`. The last `own` of the steps
/// are the outline's, and the others come from backgrounds.
pub(super) fn unfilled(steps: &[Step], own: usize, header: &[String]) -> Option<(usize, String)> {
    let (inherited, own) = steps.split_at(steps.len().saturating_sub(own));
    let in_background = inherited.iter().find_map(|step| {
        let (name, _) = placeholders(step)
            .into_iter()
            .find(|it| it.1 && header.contains(&it.0))?;
        Some((
            step.line,
            format!("`<{name}>` is not filled in, since examples do not reach a background"),
        ))
    });
    let all: Vec<_> = own
        .iter()
        .flat_map(|step| placeholders(step).into_iter().map(|it| (step.line, it)))
        .collect();
    let unused: Vec<&str> = header
        .iter()
        .filter(|name| all.iter().all(|(_, it)| it.0 != **name))
        .map(String::as_str)
        .collect();
    let squashed = |text: &str| text.to_lowercase().replace([' ', '_', '-'], "");
    let misspelt = all
        .iter()
        .filter(|(_, it)| !header.contains(&it.0))
        .find_map(|(line, (name, is_whole))| {
            let alike = header
                .iter()
                .find(|it| squashed(it) == squashed(name))
                .map(String::as_str);
            let near = || nearest(name, unused.iter().copied()).filter(|_| name.len() > 3);
            let meant = alike
                .or_else(near)
                .or(unused.first().copied().filter(|_| *is_whole))?;
            Some((
                *line,
                format!("the examples have no column for `<{name}>`: did you mean `<{meant}>`?"),
            ))
        });
    in_background.or(misspelt)
}

/// Finds a placeholder in an outline that has no `Examples:`.
pub(super) fn without_examples(block: &Block) -> Option<(usize, String)> {
    // In most languages only an outline's keyword has several words.
    let mut steps = block.steps.iter().filter(|_| block.keyword.contains(' '));
    steps.find_map(|step| {
        let (name, _) = placeholders(step).into_iter().next()?;
        Some((
            step.line,
            format!("`<{name}>` is not filled in, since this outline has no examples"),
        ))
    })
}
