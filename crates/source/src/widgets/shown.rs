//! The text and the value that a person reads in a control.

use super::{choice, is_hidden_editor};
use crate::Node;
use crate::text::tidy;

/// The text of the options that are chosen in a `<select>`.
pub fn chosen_text(list: Node<'_>) -> Option<String> {
    let chosen = list
        .descendants()
        .filter(|option| option.tag() == "option" && option.is_selected());
    (list.tag() == "select").then(|| chosen.filter_map(Node::text).collect::<Vec<_>>().join(", "))
}

/// What a cell that has no words shows: its fields' content, or the names of its pictures.
fn in_wordless_cell(cell: Node<'_>) -> Option<String> {
    let said = |part: Node<'_>| match part.value().filter(|_| part.is_editable()) {
        Some(value) => Some(value.to_owned()),
        None if part.role() == Some("img") => part.name(),
        None if part.is_control()
            || part
                .children()
                .any(|inner| inner.role() == Some("img") && inner.name().is_some()) =>
        {
            None
        }
        None => part
            .filled("aria-label")
            .or(part.filled("title"))
            .map(Into::into)
            .or_else(|| part.text().filter(|_| part.children().next().is_none())),
    };
    let is_cell = matches!(
        cell.role(),
        Some("cell" | "gridcell" | "rowheader" | "columnheader")
    );
    is_cell.then(|| {
        cell.descendants()
            .filter(|it| it.is_laid_out())
            .filter_map(said)
            .collect::<Vec<_>>()
            .join(" ")
    })
}

/// What a person reads in it. On the web a field's content is no part of its text, but on a device it is.
pub fn shown_text(node: Node<'_>) -> String {
    let holds_text = matches!(node.tag(), "input" | "textarea") && node.checked().is_none();
    let value = node.value().filter(|_| holds_text).map(str::to_owned);
    // A list box shows all its options.
    let chosen = || chosen_text(node).filter(|_| node.role() != Some("listbox"));
    let text = || node.text().filter(|text| !text.trim().is_empty());
    tidy(
        &value
            .or_else(chosen)
            .or_else(text)
            .or_else(|| in_wordless_cell(node))
            .unwrap_or_default(),
    )
}

/// The lines of a rich or code editor, without the blank ones that paragraphs leave between them.
fn editor_text(editor: Node<'_>) -> String {
    let text = editor
        .text()
        .unwrap_or_default()
        .replace('\u{a0}', " ")
        .replace(['\u{200b}', '\u{feff}'], "");
    text.lines()
        .filter(|line| !line.trim().is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

/// The choice that is drawn over an empty field for searching, while a hidden one beside it holds that choice.
fn drawn_over(field: Node<'_>) -> Option<String> {
    let widget = field
        .parent()
        .filter(|_| field.is_editable() && field.value() == Some(""))?;
    choice::hidden_field(widget)?
        .value()
        .filter(|it| !it.is_empty())?;
    let area = field.bounds()?;
    let is_over = |it: &Node<'_>| {
        let is_text = it.is_visible() && it.role().is_none() && it.tag() != "label";
        is_text
            && it
                .bounds()
                .is_some_and(|own| own.intersection(area) == Some(own))
    };
    let is_its_name = |words: &String| field.name().as_ref() == Some(words);
    widget
        .children()
        .filter(is_over)
        .find_map(Node::words)
        .filter(|it| !is_its_name(it))
}

/// The choices of a hidden `<select>`, which the widget that follows it draws beside an empty field for searching.
fn drawn_beside(field: Node<'_>) -> Option<String> {
    field
        .value()
        .filter(|it| it.is_empty() && field.is_editable())?;
    field.ancestors().take(3).find_map(|widget| {
        let earlier = widget.parent()?.children().take_while(|it| *it != widget);
        let list = earlier.last().filter(|it| !it.is_laid_out())?;
        let (chosen, drawn) = (chosen_text(list)?, widget.words()?);
        chosen
            .split(", ")
            .all(|it| drawn.contains(it))
            .then_some(chosen)
    })
}

/// What a web widget holds where its own `value` does not say, in each form that a person would give. The first is
/// the plainest.
pub fn shown_values(control: Node<'_>) -> Vec<String> {
    let is_native_field = matches!(control.tag(), "input" | "textarea" | "select");
    match control.role() {
        _ if !control.is_web() || control.tag() == "select" => Vec::new(),
        _ if is_hidden_editor(control) => {
            let editor = control.ancestors().take(3).find(|it| it.words().is_some());
            // Its gutter has a number for each line.
            let lines = |text: String| {
                text.lines()
                    .filter(|it| it.trim().parse::<u32>().is_err())
                    .collect::<Vec<_>>()
                    .join("\n")
            };
            vec![editor.map(editor_text).map(lines).unwrap_or_default()]
        }
        Some("slider" | "spinbutton") => control
            .value()
            .into_iter()
            .chain(control.filled("aria-valuetext"))
            .map(Into::into)
            .collect(),
        // Closed, it shows its choice and no options.
        Some("listbox") if control.attribute("aria-expanded") == Some("false") => {
            vec![shown_text(control)]
        }
        role if matches!(role, Some("listbox" | "radiogroup" | "group"))
            || choice::is_always_open(control) =>
        {
            let is_chosen = |it: &Node<'_>| it.is_selected() || it.checked() == Some(true);
            vec![
                choice::options(control)
                    .into_iter()
                    .filter(is_chosen)
                    .map(choice::title)
                    .collect::<Vec<_>>()
                    .join(", "),
            ]
        }
        None if choice::opens_a_list(control) => {
            let chosen = choice::hidden_field(control).and_then(chosen_text);
            vec![chosen.unwrap_or_else(|| choice::shown_choices(control).join(", "))]
        }
        _ if choice::opens_a_list(control)
            && control.attribute("list").is_none()
            && control.value().is_none_or(str::is_empty) =>
        {
            vec![choice::shown_choices(control).join(", ")]
        }
        _ if control.is_editable() && !is_native_field => vec![editor_text(control)],
        _ => drawn_over(control)
            .or_else(|| drawn_beside(control))
            .into_iter()
            .collect(),
    }
}
