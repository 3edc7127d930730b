//! The roles of HTML elements, following the W3C's HTML Accessibility API Mappings (HTML-AAM).

use super::state::input_type;
use crate::semantics::aria::known_role;
use crate::tree::{Node, flag};

/// The first known role in the `role` attribute, or else the one that the tag implies.
pub(crate) fn of(node: Node<'_>) -> Option<&'static str> {
    let declared = node
        .attribute("role")
        .and_then(|roles| roles.split_whitespace().find_map(known_role));
    match declared {
        // A focusable element ignores `role="none"`: see WAI-ARIA's "Presentational Roles Conflict Resolution".
        Some("none") if is_focusable(node) => implicit(node),
        Some("none" | "generic") => None,
        Some(role) => Some(role),
        None => implicit(node),
    }
}

fn is_focusable(node: Node<'_>) -> bool {
    matches!(node.tag(), "a" | "button" | "input" | "select" | "textarea")
        || node.attribute("tabindex").is_some()
}

fn has_own_name(node: Node<'_>) -> bool {
    ["aria-label", "aria-labelledby", "title"]
        .iter()
        .any(|name| node.non_blank(name).is_some())
}

fn implicit(node: Node<'_>) -> Option<&'static str> {
    let in_section = || {
        node.ancestors().any(|outer| {
            matches!(
                outer.tag(),
                "article" | "aside" | "main" | "nav" | "section"
            )
        })
    };
    Some(match node.tag() {
        "a" | "area" if node.attribute("href").is_some() => "link",
        "input" => return input(node),
        custom if node.has(flag::TOGGLE) => ["radio", "switch"]
            .into_iter()
            .find(|it| custom.contains(it))
            .unwrap_or("checkbox"),
        "select" if is_list_box(node) => "listbox",
        "select" => "combobox",
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => "heading",
        "img" if node.attribute("alt") != Some("") || has_own_name(node) => "img",
        "svg" => "img",
        "header" if !in_section() => "banner",
        "footer" if !in_section() => "contentinfo",
        "section" if has_own_name(node) => "region",
        "th" => header_cell(node),
        "td" => "cell",
        "tr" => "row",
        "thead" | "tbody" | "tfoot" => "rowgroup",
        "ul" | "ol" | "menu" => "list",
        "li" => "listitem",
        "textarea" => "textbox",
        "datalist" => "listbox",
        "address" | "details" | "fieldset" | "hgroup" | "optgroup" => "group",
        "aside" => "complementary",
        "nav" => "navigation",
        "dd" => "definition",
        "dt" | "dfn" => "term",
        "del" | "s" => "deletion",
        "ins" => "insertion",
        "em" => "emphasis",
        "hr" => "separator",
        "output" => "status",
        "p" => "paragraph",
        "progress" => "progressbar",
        "sub" => "subscript",
        "sup" => "superscript",
        same @ ("article" | "blockquote" | "button" | "caption" | "code" | "dialog" | "figure"
        | "form" | "main" | "mark" | "math" | "meter" | "option" | "search" | "strong"
        | "table" | "time") => {
            return known_role(same);
        }
        _ => return None,
    })
}

fn is_list_box(select: Node<'_>) -> bool {
    let rows = select
        .attribute("size")
        .and_then(|size| size.parse::<u32>().ok());
    select.attribute("multiple").is_some() || rows.is_some_and(|rows| rows > 1)
}

fn input(node: Node<'_>) -> Option<&'static str> {
    Some(match input_type(node)? {
        "button" | "submit" | "reset" | "image" | "file" => "button",
        "checkbox" => "checkbox",
        "radio" => "radio",
        "range" => "slider",
        "number" => "spinbutton",
        "hidden" | "color" => return None,
        _ if node.non_blank("list").is_some() => "combobox",
        "search" => "searchbox",
        _ => "textbox",
    })
}

/// A `<th>` heads its row if its `scope` says so, or if it has none and stands beside a `<td>` outside `<thead>`.
fn header_cell(node: Node<'_>) -> &'static str {
    let beside_data = || {
        node.parent()
            .is_some_and(|row| row.children().any(|cell| cell.tag() == "td"))
    };
    let in_head = || {
        let mut in_table = node.ancestors().take_while(|outer| outer.tag() != "table");
        in_table.any(|outer| outer.tag() == "thead")
    };
    match node.attribute("scope") {
        Some("row" | "rowgroup") => "rowheader",
        None if !in_head() && beside_data() => "rowheader",
        _ => "columnheader",
    }
}
