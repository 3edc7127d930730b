//! Breaks a tie between suitable matches, only where a person would not hesitate.

use onelook_source::Kind;
use onelook_source::internal::NodeExt;
use onelook_source::internal::collections::row_of;
use onelook_source::internal::content::{in_document_order, outwards, prefer};
use onelook_source::internal::controls::{Control, switch_in_row};
use onelook_source::internal::text::{caseless, fold, has_phrase};

use crate::Node;

/// Attributes in which two links to one place may differ.
const PRESENTATIONAL: [&str; 9] = [
    "id",
    "class",
    "style",
    "title",
    "role",
    "rel",
    "tabindex",
    "accesskey",
    "data-testid",
];

fn control_around(node: Node<'_>) -> Node<'_> {
    Control::around(node).map_or(node, Control::node)
}

/// What a person would tap for these native matches.
///
/// The caption of a switch stands for the switch. A row whose icon and text are both named "Wi-Fi" counts once, as
/// its text.
pub(super) fn native_tap_targets<'a>(matches: &[Node<'a>]) -> Vec<Node<'a>> {
    let matches = in_document_order(
        matches
            .iter()
            .map(|node| switch_in_row(*node).unwrap_or(*node))
            .collect(),
    );
    let row = matches.first().and_then(|first| {
        first
            .ancestors()
            .find(|row| row.is_control() && matches.iter().all(|it| row.contains(*it)))
    });
    let texts: Vec<Node<'a>> = matches
        .iter()
        .copied()
        .filter(|node| node.role() == Some("text"))
        .collect();
    let has_no_title = |node: &Node<'_>| {
        node.role() == Some("text") || node.checked().is_some() || node.text().is_none()
    };
    if row.is_some() && texts.len() == 1 && matches.iter().all(has_no_title) {
        texts
    } else {
        matches
    }
}

/// What has a control's role beats what only looks pressable, and the matches in one control count once.
pub(super) fn marked_controls(matches: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let mut matches = prefer(matches, |it| control_around(it).is_control());
    matches.dedup_by_key(|it| control_around(*it).id());
    matches
}

/// Those that show the words, as text, a label or a placeholder. The button "Close" beats a cross of that name.
pub(super) fn with_drawn_words<'a>(matches: Vec<Node<'a>>, words: &str) -> Vec<Node<'a>> {
    let has_them = |text: &str| has_phrase(&caseless(&fold(text)), &caseless(words));
    let shows_them = |node: Node<'_>| {
        let labels = node.labels().into_iter().filter(|it| it.is_visible());
        let own = Some(node).filter(|it| onelook_source::internal::content::has_words(*it));
        let mut texts = own
            .into_iter()
            .chain(labels)
            .filter_map(|it| it.rendered_text().or_else(|| it.text()));
        node.placeholder().is_some_and(has_them) || texts.any(|it| has_them(&it))
    };
    prefer(matches, shows_them)
}

/// The button of the form that has the focus. With no `<form>`, that is the one button nearest to the focused field,
/// provided that its rivals are no buttons.
pub(super) fn of_the_focused_form(matches: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let screen = matches[0].snapshot();
    let holds_a_value = |it: &Node<'_>| Control::of(*it).is_some_and(Control::takes_a_value);
    let Some(field) = screen
        .nodes()
        .find(|it| it.is_focused() && holds_a_value(it))
    else {
        return matches;
    };
    let is_button = |it: Node<'_>| Control::around(it).is_some_and(|it| it.kind() == Kind::Button);
    let form = field
        .ancestors()
        .find(|it| it.role() == Some("form"))
        .or_else(|| {
            let mut buttons = matches.iter().filter(|it| is_button(**it));
            let only = buttons
                .next()
                .filter(|_| buttons.next().is_none() && field.is_editable())?;
            let group = field
                .ancestors()
                .find(|outer| matches.iter().any(|it| outer.contains(*it)))?;
            let holds_a_rival = matches.iter().any(|it| it != only && group.contains(*it));
            (!holds_a_rival).then_some(group)
        });
    // A form may hold a whole list, with such a button in each row.
    let is_its_button = |it: Node<'_>| {
        is_button(it) && form.is_some_and(|form| form.contains(it)) && !row_of(it).is_an_entry()
    };
    prefer(matches.clone(), is_its_button)
}

/// Where a press leads: the URL of a link, or the form that a button submits.
fn destination(control: Node<'_>) -> Option<String> {
    if let Some(url) = control.attribute("href") {
        let is_a_script = url.is_empty()
            || url.starts_with("javascript:")
            || (url.starts_with('#') && !url.starts_with("#/") && !url.starts_with("#!"));
        return (!is_a_script).then(|| url.to_owned());
    }
    let submits = match (control.tag(), control.attribute("type")) {
        ("button", kind) => kind.is_none_or(|it| it == "submit"),
        (tag, kind) => tag == "input" && kind == Some("submit"),
    };
    let form = outwards(control).find(|it| it.tag() == "form")?;
    (submits && !row_of(control).is_an_entry()).then(|| format!("{:?}", form.id()))
}

/// One of several twins that lead to the same place, such as a link above and below a list.
pub(super) fn with_one_destination(mut matches: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let first = control_around(matches[0]);
    let is_its_twin = |other: Node<'_>| {
        let mut own = first
            .attributes()
            .filter(|(name, _)| !PRESENTATIONAL.contains(name) && !name.starts_with("aria-"));
        destination(other) == destination(first)
            && own.all(|(name, value)| other.attribute(name).is_none_or(|it| it == value))
            && ["name", "formaction", "target", "onclick"]
                .iter()
                .all(|name| other.attribute(name) == first.attribute(name))
    };
    // Two buttons in a row that send the same form look like a mistake. One above the fields and one below them do not.
    let last = control_around(matches[matches.len() - 1]);
    let mut between = first
        .snapshot()
        .nodes()
        .filter(|it| it.id() > first.id() && it.id() < last.id());
    let are_apart = first.attribute("href").is_some()
        || between.any(|it| it.is_visible() && Control::of(it).is_some_and(Control::takes_a_value));
    if are_apart
        && destination(first).is_some()
        && matches.iter().all(|it| is_its_twin(control_around(*it)))
    {
        matches.truncate(1);
    }
    matches
}
