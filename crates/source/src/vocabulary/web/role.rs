//! Roles of HTML elements, after the HTML accessibility mappings.

use super::state::input_type;
use crate::Node;
use crate::arena::flag;
use crate::vocabulary::known_role;

pub(crate) fn of(node: Node<'_>) -> Option<&'static str> {
    let declared = node
        .attribute("role")
        .and_then(|roles| roles.split_whitespace().find_map(known_role));
    match declared {
        // What can take the focus keeps its role, whatever the author says.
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
        .any(|name| node.filled(name).is_some())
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
        "select" if is_list(node) => "listbox",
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

fn is_list(select: Node<'_>) -> bool {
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
        _ if node.filled("list").is_some() => "combobox",
        "search" => "searchbox",
        _ => "textbox",
    })
}

fn header_cell(node: Node<'_>) -> &'static str {
    let beside_data = || {
        node.parent()
            .is_some_and(|row| row.children().any(|cell| cell.tag() == "td"))
    };
    let in_head = || node.ancestors().take(2).any(|outer| outer.tag() == "thead");
    match node.attribute("scope") {
        Some("row" | "rowgroup") => "rowheader",
        None if !in_head() && beside_data() => "rowheader",
        _ => "columnheader",
    }
}
