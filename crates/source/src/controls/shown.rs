//! The text and the value that a person reads in a control.

use super::dropdown;
use super::replacement::{drawn_after, is_hidden_editor};
use crate::strings::tidy;
use crate::tree::Node;

/// The texts of a `<select>`'s selected options, joined by commas. It is `None` for any other element.
pub fn selected_option_text(list: Node<'_>) -> Option<String> {
    let chosen = list
        .descendants()
        .filter(|option| option.tag() == "option" && option.is_selected());
    (list.tag() == "select").then(|| chosen.filter_map(Node::text).collect::<Vec<_>>().join(", "))
}

/// What a table cell with no text shows: the values of its fields, or the names of its images and icons.
fn textless_cell_content(cell: Node<'_>) -> Option<String> {
    let content_of = |part: Node<'_>| match part.value().filter(|_| part.is_editable()) {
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
            .non_blank("aria-label")
            .or(part.non_blank("title"))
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
            .filter_map(content_of)
            .collect::<Vec<_>>()
            .join(" ")
    })
}

/// What a person reads in the element: a field's value, a dropdown's selected options, or else its text.
pub fn shown_text(node: Node<'_>) -> String {
    let holds_text = matches!(node.tag(), "input" | "textarea") && node.checked().is_none();
    let value = node.value().filter(|_| holds_text).map(str::to_owned);
    // A list box shows all its options.
    let chosen = || selected_option_text(node).filter(|_| node.role() != Some("listbox"));
    let text = || node.text().filter(|text| !text.trim().is_empty());
    tidy(
        &value
            .or_else(chosen)
            .or_else(text)
            .or_else(|| textless_cell_content(node))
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

/// The choice that a widget draws over its empty search field, while a hidden field beside that holds the value.
fn choice_drawn_over(field: Node<'_>) -> Option<String> {
    let widget = field
        .parent()
        .filter(|_| field.is_editable() && field.value() == Some(""))?;
    dropdown::hidden_field(widget)?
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
        .find_map(Node::rendered_text)
        .filter(|it| !is_its_name(it))
}

/// The selected options of a hidden `<select>`, if the widget after it draws them all beside this empty search field.
fn choice_drawn_beside(field: Node<'_>) -> Option<String> {
    field
        .value()
        .filter(|it| it.is_empty() && field.is_editable())?;
    let screen = field.snapshot();
    let mut lists = screen
        .nodes()
        .take_while(|it| *it != field)
        .filter(|it| it.tag() == "select" && !it.is_laid_out());
    lists.find_map(|list| {
        let widget = drawn_after(list).filter(|it| it.contains(field))?;
        let (chosen, drawn) = (selected_option_text(list)?, widget.rendered_text()?);
        chosen
            .split(", ")
            .all(|it| drawn.contains(it))
            .then_some(chosen)
    })
}

/// What a web widget shows as its value, where its own `value` does not say, in each form that a test might expect.
///
/// The plainest form is first: a slider gives `3`, and then its `aria-valuetext` of `Medium`.
pub fn shown_values(control: Node<'_>) -> Vec<String> {
    let is_native_field = matches!(control.tag(), "input" | "textarea" | "select");
    match control.role() {
        _ if !control.is_web() || control.tag() == "select" => Vec::new(),
        _ if is_hidden_editor(control) => {
            // An empty editor has no text, and the form around it is not its text.
            let is_its_own = |outer: &Node<'_>| {
                !outer.descendants().any(|it| {
                    it != control && it.is_visible() && (it.is_control() || it.tag() == "label")
                })
            };
            let mut around = control.ancestors().take_while(is_its_own);
            let editor = around.find(|it| it.rendered_text().is_some());
            // Lines that are only a number are the editor's line numbers.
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
            .chain(control.non_blank("aria-valuetext"))
            .map(Into::into)
            .collect(),
        // A collapsed list box shows its choice, and no options.
        Some("listbox") if control.attribute("aria-expanded") == Some("false") => {
            vec![shown_text(control)]
        }
        role if matches!(role, Some("listbox" | "radiogroup" | "group"))
            || dropdown::is_always_open(control) =>
        {
            let is_chosen = |it: &Node<'_>| it.is_selected() || it.checked() == Some(true);
            vec![
                dropdown::options(control)
                    .into_iter()
                    .filter(is_chosen)
                    .map(dropdown::option_text)
                    .collect::<Vec<_>>()
                    .join(", "),
            ]
        }
        None if dropdown::is_dropdown(control) => {
            let chosen = dropdown::hidden_field(control).and_then(selected_option_text);
            vec![chosen.unwrap_or_else(|| dropdown::shown_choices(control).join(", "))]
        }
        _ if dropdown::is_dropdown(control)
            && control.attribute("list").is_none()
            && control.value().is_none_or(str::is_empty) =>
        {
            vec![dropdown::shown_choices(control).join(", ")]
        }
        _ if control.is_editable() && !is_native_field => vec![editor_text(control)],
        _ => choice_drawn_over(control)
            .or_else(|| choice_drawn_beside(control))
            .into_iter()
            .collect(),
    }
}
