//! Finds the web control that a text names without a `<label>`, and the widget that replaces a hidden control.

use crate::tree::Node;

/// In CSS pixels. Widgets shrink a real field to a pixel or two to hide it, so a smaller side counts as hidden.
const MIN_VISIBLE_SIDE: f64 = 3.0;

/// How many ancestors of a text are searched for its field. Farther out, a field is unlikely to belong to it.
const MAX_GROUP_LEVELS: usize = 4;

/// Whether it is the tiny or invisible field in which a code editor takes its keys.
pub fn is_hidden_editor(field: Node<'_>) -> bool {
    let is_tiny = field
        .bounds()
        .is_some_and(|it| it.width < MIN_VISIBLE_SIDE || it.height < MIN_VISIBLE_SIDE);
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

/// Whether `aria-labelledby` names an element outside the field. A dropdown may refer only to the choice that it shows,
/// which is not a name.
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

/// The element that holds this text and then two or more radio buttons, where no role marks it as a group. It must hold
/// no other field, and no other text between them but the buttons' labels.
pub fn radios_named_by(words: Node<'_>) -> Option<Node<'_>> {
    if !words.is_web() || words.labelled_control().is_some() {
        return None;
    }
    let (group, fields) = words
        .ancestors()
        .take(MAX_GROUP_LEVELS)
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
            && it.rendered_text().is_some()
            && it.labelled_control().is_none()
    };
    let are_radios = fields
        .iter()
        .all(|it| it.role() == Some("radio") && it.id() > words.id());
    (are_radios && !group.descendants().any(is_other_title)).then_some(group)
}

/// The control that this text names though no `<label>` ties them, among those that `suits` accepts.
///
/// It is the one whose `aria-labelledby` refers to the text, or the `<fieldset>` of a legend. Otherwise it is the only
/// field between the text and the next label or heading, in the nearest ancestor that has any field. For example,
/// "Email" names the input in `<div><span>Email</span><input></div>`.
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
        .take(MAX_GROUP_LEVELS)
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
        // A lone checkbox may stand before its text. Any other field must follow it.
        [only] if only.checked().is_some() && end.is_none() => vec![only],
        _ => fields
            .into_iter()
            .filter(|it| it.id() > title.id() && end.is_none_or(|end| it.id() < end.id()))
            .collect(),
    };
    let field = match own[..] {
        [only] => only,
        // A slider with a number field beside it is one control, and the number field takes the value.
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
    // Text that is not a label or a heading names a field only if that has no name, and no other words lie between
    // them.
    let is_beside = || {
        field
            .name()
            .is_none_or(|name| Some(&*name) == field.placeholder())
            && group.descendants().filter(is_between).all(|it| {
                it.rendered_text()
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

/// The widget that is drawn in place of a hidden `<select>` or `<textarea>`, or else the control itself. The widget is
/// one of its two nearest ancestors, or is in its next sibling that is laid out.
pub fn visible_replacement<'a>(control: Node<'a>) -> Node<'a> {
    let is_list = control.tag() == "select";
    let is_small = control
        .bounds()
        .is_none_or(|it| it.width < MIN_VISIBLE_SIDE || it.height < MIN_VISIBLE_SIDE);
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
