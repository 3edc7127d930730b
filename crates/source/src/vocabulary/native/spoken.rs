//! What toolkits write for screen readers, and which part of it a person sees.
//!
//! Flutter joins a widget's texts with line breaks. React Native and SwiftUI join them with commas, along with
//! roles and states.

use std::borrow::Cow;

use super::{Family, family, is_field, label, own_text, placeholder};
use crate::Node;
use crate::vocabulary::web::marks;

/// React Native's names for the roles that iOS has no trait for.
const ROLES: [(&str, &str); 10] = [
    ("checkbox", "checkbox"),
    ("radio button", "radio"),
    ("radio group", "radiogroup"),
    ("switch", "switch"),
    ("combo box", "combobox"),
    ("menu item", "menuitem"),
    ("progress bar", "progressbar"),
    ("spin button", "spinbutton"),
    ("tab", "tab"),
    ("tab list", "tablist"),
];
/// In bytes. Longer text is prose.
const LONGEST_NAME: usize = 80;
/// Room for two lines, in iOS's points.
const LOWEST_CARD: f64 = 56.0;
const CHECK_STATES: [&str; 3] = ["checked", "unchecked", "mixed"];
const OTHER_WORDS: [&str; 8] = [
    "expanded",
    "collapsed",
    "busy",
    "selected",
    "disabled",
    "button",
    "link",
    "heading",
];

fn value_parts(node: Node<'_>) -> impl Iterator<Item = &str> {
    node.attribute("value")
        .into_iter()
        .flat_map(|value| value.split(", "))
}

/// The role that an iOS value starts with, as in `checkbox, unchecked`.
pub(super) fn role_in_value(node: Node<'_>) -> Option<&'static str> {
    let first = value_parts(node).next()?;
    let named = ROLES
        .iter()
        .find(|(word, _)| *word == first)
        .map(|(_, role)| *role);
    named.or_else(|| CHECK_STATES.contains(&first).then_some("checkbox"))
}

pub(crate) fn has_state_in_value(node: Node<'_>, state: &str) -> bool {
    value_parts(node).any(|part| part == state)
}

/// `Tab 2 of 3`, or `2 of 3`.
fn is_position(part: &str) -> bool {
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    let words: Vec<&str> = part.split_whitespace().collect();
    matches!(words[..], ["Tab" | "tab", at, "of", all] | [at, "of", all] if is_number(at) && is_number(all))
}

/// A label without the position of its tab, which is spoken and not drawn.
pub(crate) fn as_drawn(label: &str) -> Cow<'_, str> {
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

/// Whether what follows a control's name in its label only tells of it: a role, a state, a count or its choice.
fn is_about(node: Node<'_>, part: &str) -> bool {
    let word = part.to_lowercase();
    let is_known = ROLES.iter().any(|(role, _)| *role == word)
        || CHECK_STATES
            .iter()
            .chain(&OTHER_WORDS)
            .any(|known| *known == word);
    // A description may hold a count. Drawn text that does, such as a date, is one text.
    let is_described = family(node.arena()) == Family::Apple || own_text(node).is_none();
    is_known
        || is_position(part)
        || (node.is_control()
            && is_described
            && part.starts_with(|first: char| first.is_ascii_digit()))
        || node
            .descendants()
            .any(|inner| own_text(inner) == Some(part))
}

/// What else a person would call the node: each text that was merged into its label, and its words without marks.
pub(crate) fn merged_texts(node: Node<'_>) -> Vec<String> {
    let mut texts = parts_of_label(node);
    let written = own_text(node).filter(|_| !is_field(node));
    for text in [label(node), written, placeholder(node)]
        .into_iter()
        .flatten()
    {
        texts.extend(without_icons(text));
        let first = text.lines().next().filter(|it| it.len() <= LONGEST_NAME);
        texts.extend(first.and_then(marks::bare).filter(|bare| bare != text));
    }
    texts
}

/// The words beside the characters of an icon font, if it has any of those.
fn without_icons(text: &str) -> Option<String> {
    let is_icon = |it: char| matches!(it, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..);
    let words = text.contains(is_icon).then(|| text.replace(is_icon, ""))?;
    let words = words.trim_matches(|it: char| it == ',' || it.is_whitespace());
    (!words.is_empty()).then(|| words.to_owned())
}

fn parts_of_label(node: Node<'_>) -> Vec<String> {
    let Some(label) = label(node) else {
        return Vec::new();
    };
    if label.contains('\n') {
        return as_drawn(label).lines().map(str::to_owned).collect();
    }
    // iOS joins the texts of a card with commas. A sentence goes on in small letters.
    let is_card =
        node.has_type("Other") && node.bounds().is_some_and(|it| it.height >= LOWEST_CARD);
    let is_apart =
        |part: &str| is_about(node, part) || (is_card && !part.starts_with(char::is_lowercase));
    let name = label
        .split_once(", ")
        .filter(|(_, rest)| rest.split(", ").all(is_apart));
    name.map(|(name, _)| name.to_owned()).into_iter().collect()
}

/// What the badge on an iOS tab shows. Its value is `3 items`, where a selected tab with no badge has `1`.
pub(crate) fn badge(node: Node<'_>) -> Option<&str> {
    let is_tab = || {
        node.has_type("Button")
            && node
                .ancestors()
                .take(4)
                .any(|outer| outer.has_type("TabBar"))
    };
    let value = node
        .filled("value")
        .filter(|value| !matches!(*value, "0" | "1") && is_tab())?;
    let is_count = value.starts_with(|first: char| first.is_ascii_digit());
    if is_count {
        value.split_whitespace().next()
    } else {
        Some(value)
    }
}
