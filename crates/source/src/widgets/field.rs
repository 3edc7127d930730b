//! Which web control some words name, and what stands in for one that is hidden.

use crate::Node;

/// How far out from its words a field's group may be.
const GROUP_DEPTH: usize = 4;

/// Whether it is the tiny or invisible field in which a code editor takes its keys.
pub fn is_hidden_editor(field: Node<'_>) -> bool {
    let is_tiny = field
        .bounds()
        .is_some_and(|it| it.width < 3.0 || it.height < 3.0);
    let takes_keys =
        field.tag() == "textarea" || (field.role() == Some("textbox") && !field.is_editable());
    takes_keys
        && field.bounds().is_some()
        && (is_tiny || !field.is_visible() || !field.is_editable())
}

fn is_usable(node: Node<'_>) -> bool {
    (node.is_laid_out() || is_hidden_editor(node)) && node.attribute("aria-hidden") != Some("true")
}

/// The outermost usable nodes in a group that pass the test.
fn members<'a>(group: Node<'a>, suits: &impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    let mut found: Vec<Node<'a>> = Vec::new();
    for node in group
        .descendants()
        .filter(|it| suits(*it) && is_usable(*it))
    {
        if !found.last().is_some_and(|outer| outer.contains(node)) {
            found.push(node);
        }
    }
    found
}

fn is_label(node: Node<'_>) -> bool {
    matches!(node.tag(), "label" | "dt" | "th")
}

fn is_heading(node: Node<'_>) -> bool {
    node.tag() == "legend" || node.role() == Some("heading")
}

/// A list may refer only to the choice that it shows, which is no name.
fn is_labelled_from_outside(field: Node<'_>) -> bool {
    let ids: Vec<&str> = field
        .attribute("aria-labelledby")
        .unwrap_or_default()
        .split_whitespace()
        .collect();
    let is_referred_to = |it: &Node<'_>| it.identifier().is_some_and(|id| ids.contains(&id));
    !ids.is_empty()
        && field
            .snapshot()
            .nodes()
            .filter(is_referred_to)
            .any(|it| !field.contains(it))
}

/// The box that holds these words and then one group of radio buttons, with no role to say so.
pub fn radios_named_by(words: Node<'_>) -> Option<Node<'_>> {
    if !words.is_web() || words.labelled_control().is_some() {
        return None;
    }
    let (group, fields) = words
        .ancestors()
        .take(GROUP_DEPTH)
        .map(|it| {
            (
                it,
                members(it, &|it| it.is_editable() || it.checked().is_some()),
            )
        })
        .find(|(_, all)| !all.is_empty())?;
    let [_, .., last] = fields[..] else {
        return None;
    };
    let is_other_title = |it: Node<'_>| {
        let is_between = it.id() > words.id() && it.id() < last.id() && !words.contains(it);
        is_between
            && it.children().next().is_none()
            && it.words().is_some()
            && it.labelled_control().is_none()
    };
    let are_radios = fields
        .iter()
        .all(|it| it.role() == Some("radio") && it.id() > words.id());
    (are_radios && !group.descendants().any(is_other_title)).then_some(group)
}

/// The control that these words name though no `<label>` ties them to it: by `aria-labelledby`, or as the one in
/// their group.
pub fn field_named_by<'a>(words: Node<'a>, suits: impl Fn(Node<'a>) -> bool) -> Option<Node<'a>> {
    let around = || [words].into_iter().chain(words.ancestors().take(2));
    if !words.is_web() || around().any(|it| it.is_control()) {
        return None;
    }
    let ids: Vec<&str> = around().filter_map(Node::identifier).collect();
    let refers = |it: &Node<'_>| {
        it.attribute("aria-labelledby")
            .is_some_and(|all| all.split(' ').any(|id| ids.contains(&id)))
    };
    let mut referring = words
        .snapshot()
        .nodes()
        .filter(refers)
        .filter(|it| suits(*it) && is_usable(*it));
    if let Some(named) = referring.next() {
        return Some(named);
    }
    let title = around()
        .find(|it| is_label(*it) || is_heading(*it))
        .unwrap_or(words);
    if let Some(group) = title
        .parent()
        .filter(|it| title.tag() == "legend" && suits(*it))
    {
        return Some(group);
    }
    if title.labelled_control().is_some() {
        return None;
    }
    let is_field = |it: Node<'a>| {
        suits(it) || it.is_editable() || it.checked().is_some() || it.tag() == "select"
    };
    let (group, fields) = title
        .ancestors()
        .take(GROUP_DEPTH)
        .map(|it| (it, members(it, &is_field)))
        .find(|(_, all)| !all.is_empty())?;
    let next_title = |it: &Node<'_>| {
        it.id() > title.id()
            && !title.contains(*it)
            && (is_heading(*it) || (is_label(*it) && !is_heading(title)))
    };
    let end = group
        .descendants()
        .filter(|it| it.is_visible())
        .find(next_title);
    let own: Vec<Node<'a>> = match fields[..] {
        // A box is as often before its words.
        [only] if only.checked().is_some() && end.is_none() => vec![only],
        _ => fields
            .into_iter()
            .filter(|it| it.id() > title.id() && end.is_none_or(|end| it.id() < end.id()))
            .collect(),
    };
    let field = match own[..] {
        [only] => only,
        // A slider may have a box for its number.
        [slider, number] | [number, slider]
            if slider.role() == Some("slider") && number.role() == Some("spinbutton") =>
        {
            number
        }
        _ => return None,
    };
    let has_other_name = !field.labels().is_empty() || is_labelled_from_outside(field);
    let is_between = |it: &Node<'_>| {
        it.id() > title.id() && it.id() < field.id() && !title.contains(*it) && !it.contains(field)
    };
    // Plain text names a field only from right beside it.
    let is_beside = || {
        field
            .name()
            .is_none_or(|name| Some(&*name) == field.placeholder())
            && group.descendants().filter(is_between).all(|it| {
                it.words()
                    .is_none_or(|words| !words.contains(char::is_alphabetic))
            })
    };
    let is_named = if is_heading(title) {
        group.tag() != "body" || is_beside()
    } else {
        !has_other_name && (is_label(title) || is_beside())
    };
    (is_named && suits(field)).then_some(field)
}

/// The widget that is drawn in the place of a hidden `<select>` or `<textarea>`, or else the control itself.
pub fn stand_in<'a>(control: Node<'a>) -> Node<'a> {
    let is_list = control.tag() == "select";
    let is_small = control
        .bounds()
        .is_none_or(|it| it.width < 3.0 || it.height < 3.0);
    if !(is_list || control.tag() == "textarea") || (is_usable(control) && !(is_list && is_small)) {
        return control;
    }
    let suits = |it: Node<'a>| {
        let opens = it.role() == Some("combobox") || it.attribute("aria-haspopup").is_some();
        it != control
            && it
                .labels()
                .iter()
                .all(|label| label.labelled_control() != Some(it) || !label.is_visible() || is_list)
            && if is_list {
                opens && it.tag() != "select"
            } else {
                it.is_editable() && it.tag() != "input"
            }
    };
    let around = control.ancestors().take(2).find(|outer| suits(*outer));
    let next = control.parent().and_then(|outer| {
        outer
            .children()
            .find(|it| it.id() > control.id() && it.is_laid_out())
    });
    let beside = || {
        next.and_then(|next| {
            Some(next)
                .filter(|it| suits(*it))
                .or_else(|| members(next, &suits).first().copied())
        })
    };
    around.or_else(beside).unwrap_or(control)
}
