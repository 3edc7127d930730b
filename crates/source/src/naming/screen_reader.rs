//! Recovers the drawn texts from the labels that native toolkits write for screen readers.
//!
//! Flutter joins a widget's texts with line breaks. React Native and SwiftUI join them with commas, along with roles
//! and states.

use std::borrow::Cow;

use super::decoration::strip_decoration;
use crate::semantics::native::react_native::{CHECK_STATES, ROLES};
use crate::semantics::native::{PlatformFamily, family, is_field, label, own_text, placeholder};
use crate::tree::Node;

/// In bytes. Longer text is prose, and is not searched for decoration.
const MAX_NAME_BYTES: usize = 80;
/// In iOS's points. A view this tall has room for two lines, so its label may join several texts.
const MIN_CARD_HEIGHT: f64 = 56.0;
/// Other words that toolkits append to a label.
const STATES_AND_TRAITS: [&str; 8] = [
    "expanded",
    "collapsed",
    "busy",
    "selected",
    "disabled",
    "button",
    "link",
    "heading",
];

/// Whether it has the form `Tab 2 of 3` or `2 of 3`.
fn is_position(part: &str) -> bool {
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    let words: Vec<&str> = part.split_whitespace().collect();
    matches!(words[..], ["Tab" | "tab", at, "of", all] | [at, "of", all] if is_number(at) && is_number(all))
}

/// The label without a tab's position, which is spoken and not drawn: `Orders, tab, 2 of 3` gives `Orders`.
pub(crate) fn without_tab_position(label: &str) -> Cow<'_, str> {
    let is_spoken = |line: &str| line.starts_with("Tab ") && is_position(line);
    match label.rsplit_once(", tab, ") {
        Some((name, position)) if is_position(position) => name.into(),
        _ if label.contains('\n') && label.lines().any(is_spoken) => label
            .lines()
            .filter(|line| !is_spoken(line))
            .collect::<Vec<_>>()
            .join("\n")
            .into(),
        _ => label.into(),
    }
}

/// Whether a part that follows the name in a label only describes the control: a role, a state, a count, or the text of
/// a child. In `Basket, 3 items` it does, and in `Yes, delete it` it does not.
fn is_annotation(node: Node<'_>, part: &str) -> bool {
    let word = part.to_lowercase();
    let is_known = ROLES.iter().any(|(role, _)| *role == word)
        || CHECK_STATES
            .iter()
            .chain(&STATES_AND_TRAITS)
            .any(|known| *known == word);
    // A part that starts with a digit is a count only in a label. In drawn text, such as a date, it belongs to the
    // name.
    let is_described = family(node.arena()) == PlatformFamily::Apple || own_text(node).is_none();
    is_known
        || is_position(part)
        || (node.is_control()
            && is_described
            && part.starts_with(|first: char| first.is_ascii_digit()))
        || node
            .descendants()
            .any(|inner| own_text(inner) == Some(part))
}

/// The other names of a native node: the texts that were merged into its label, and its words without icons or
/// decoration.
pub(crate) fn aliases(node: Node<'_>) -> Vec<String> {
    let mut texts = parts_of_label(node);
    let written = own_text(node).filter(|_| !is_field(node));
    for text in [label(node), written, placeholder(node)]
        .into_iter()
        .flatten()
    {
        texts.extend(without_icons(text));
        let first = text.lines().next().filter(|it| it.len() <= MAX_NAME_BYTES);
        texts.extend(first.and_then(strip_decoration).filter(|bare| bare != text));
    }
    texts
}

/// The text without an icon font's private-use characters, if it has any.
fn without_icons(text: &str) -> Option<String> {
    let is_icon = |it: char| matches!(it, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..);
    let words = text.contains(is_icon).then(|| text.replace(is_icon, ""))?;
    let words = words.trim_matches(|it: char| it == ',' || it.is_whitespace());
    (!words.is_empty()).then(|| words.to_owned())
}

/// Each line of a label that has several. Otherwise the part before its first comma, if all the rest is separate from
/// it.
fn parts_of_label(node: Node<'_>) -> Vec<String> {
    let Some(label) = label(node) else {
        return Vec::new();
    };
    if label.contains('\n') {
        return without_tab_position(label)
            .lines()
            .map(str::to_owned)
            .collect();
    }
    // iOS joins the texts of a card with commas, as in `Oak shelf, £40.00`. A part that starts in lower case continues
    // a sentence instead.
    let is_card =
        node.has_type("Other") && node.bounds().is_some_and(|it| it.height >= MIN_CARD_HEIGHT);
    let is_separate = |part: &str| {
        is_annotation(node, part) || (is_card && !part.starts_with(char::is_lowercase))
    };
    let name = label
        .split_once(", ")
        .filter(|(_, rest)| rest.split(", ").all(is_separate));
    name.map(|(name, _)| name.to_owned()).into_iter().collect()
}

/// What the badge on an iOS tab shows. Its value is `3 items`, where a selected tab with no badge has `1`.
pub(crate) fn badge(node: Node<'_>) -> Option<&str> {
    let is_tab =
        || node.has_type("Button") && node.ancestors().any(|outer| outer.has_type("TabBar"));
    let value = node
        .non_blank("value")
        .filter(|value| !matches!(*value, "0" | "1") && is_tab())?;
    let is_count = value.starts_with(|first: char| first.is_ascii_digit());
    if is_count {
        value.split_whitespace().next()
    } else {
        Some(value)
    }
}
