//! What native attributes mean. Each platform's quirks end here.

pub(crate) mod layout;
pub(crate) mod role;
pub(crate) mod spoken;

use crate::arena::Arena;
use crate::{Dialect, Node, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Apple,
    Android,
    Windows,
    Other,
}

pub(crate) fn family(arena: &Arena) -> Family {
    match arena.dialect {
        Dialect::XcuiTest | Dialect::WdaJson | Dialect::UiAutomation | Dialect::Mac2 => {
            Family::Apple
        }
        Dialect::UiAutomator2 | Dialect::UiAutomatorDump | Dialect::Espresso => Family::Android,
        Dialect::Windows => Family::Windows,
        Dialect::Web | Dialect::Html | Dialect::Xml => Family::Other,
    }
}

/// Dialects write `true`, `True` or `1`.
pub(crate) fn truth(value: &str) -> Option<bool> {
    match value {
        "true" | "True" | "1" => Some(true),
        "false" | "False" | "0" => Some(false),
        _ => None,
    }
}

pub(super) fn any_true(node: Node<'_>, names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| node.attribute(name).and_then(truth) == Some(true))
}

fn first_filled<'a>(node: Node<'a>, names: &[&str]) -> Option<&'a str> {
    names.iter().find_map(|name| node.filled(name))
}

/// Servers write a missing attribute as `null`. Drawn text keeps the word, since an app that shows it has a bug.
fn first_given<'a>(node: Node<'a>, names: &[&str]) -> Option<&'a str> {
    names
        .iter()
        .find_map(|name| node.filled(name).filter(|value| *value != "null"))
}

pub(super) fn has_trait(node: Node<'_>, wanted: &str) -> bool {
    node.attribute("traits")
        .is_some_and(|traits| traits.split(',').any(|name| name.trim() == wanted))
}

fn type_in(arena: &Arena, index: u32) -> &str {
    let declared = match family(arena) {
        Family::Apple => arena.attribute(index, "type"),
        // The tag is a mangled copy: `$` and other characters that XML forbids are replaced there.
        Family::Android => arena.attribute(index, "class"),
        Family::Windows | Family::Other => None,
    };
    declared
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| arena.tag(index))
}

pub(crate) fn type_name(node: Node<'_>) -> &str {
    type_in(node.arena(), node.index)
}

pub(crate) fn short_type(name: &str) -> &str {
    let unprefixed = name
        .strip_prefix("XCUIElementType")
        .or_else(|| name.strip_prefix("UIA"));
    unprefixed.unwrap_or_else(|| name.rsplit('.').next().unwrap_or(name))
}

pub(crate) fn has_type(node: Node<'_>, wanted: &str) -> bool {
    let name = type_name(node);
    [name, node.tag(), short_type(name)]
        .iter()
        .any(|form| form.eq_ignore_ascii_case(wanted))
}

pub(crate) fn is_scroller(arena: &Arena, index: u32) -> bool {
    match family(arena) {
        Family::Apple => {
            let kind = short_type(arena.tag(index));
            matches!(
                kind,
                "ScrollView" | "Table" | "TableView" | "CollectionView" | "WebView"
            )
        }
        Family::Android => arena.attribute(index, "scrollable") == Some("true"),
        Family::Windows | Family::Other => false,
    }
}

/// Whether nothing is drawn beyond its edge. A web view reports its whole page, and may not call itself scrollable.
pub(crate) fn clips(arena: &Arena, index: u32) -> bool {
    let tag = arena.tag(index);
    is_scroller(arena, index)
        || (if tag == "node" {
            type_in(arena, index)
        } else {
            tag
        })
        .ends_with("WebView")
}

pub(crate) fn identifier(node: Node<'_>) -> Option<&str> {
    match (family(node.arena()), node.arena().dialect) {
        (_, Dialect::Mac2) => node.filled("identifier"),
        // Only the JSON tells an identifier from the label that stands in for a missing one.
        (_, Dialect::WdaJson) => node.filled("rawIdentifier"),
        (Family::Apple, _) => first_given(node, &["name"]),
        (Family::Android, _) => first_given(node, &["resource-id"]),
        (Family::Windows, _) => node.filled("AutomationId"),
        (Family::Other, _) => node.filled("id"),
    }
}

/// An Android resource-id without its package.
pub(crate) fn short_id(id: &str) -> &str {
    id.split_once(":id/").map_or(id, |(_, name)| name)
}

/// What Appium's `accessibility id` strategy matches.
pub(crate) fn accessibility_id(node: Node<'_>) -> Option<&str> {
    match family(node.arena()) {
        Family::Apple => first_given(node, &["name", "identifier"]),
        Family::Android => first_given(node, &["content-desc"]),
        Family::Windows | Family::Other => identifier(node),
    }
}

pub(crate) fn label(node: Node<'_>) -> Option<&str> {
    match family(node.arena()) {
        Family::Apple if node.has_type("NavigationBar") => first_given(node, &["label", "name"]),
        Family::Apple => first_given(node, &["label", "title"]),
        Family::Android => first_given(node, &["content-desc"]),
        Family::Windows => node.filled("Name"),
        Family::Other => first_filled(node, &["label", "name", "title"]),
    }
}

pub(crate) fn is_field(node: Node<'_>) -> bool {
    matches!(node.role(), Some("textbox" | "searchbox"))
}

pub(crate) fn is_password(node: Node<'_>) -> bool {
    node.has_type("SecureTextField") || any_true(node, &["password", "IsPassword"])
}

pub(crate) fn is_tappable(node: Node<'_>) -> bool {
    any_true(node, &["clickable"])
        || (family(node.arena()) == Family::Apple && node.role() == Some("listitem"))
}

fn shows_hint(node: Node<'_>) -> bool {
    match (
        node.arena().dialect,
        node.attribute("showing-hint").and_then(truth),
    ) {
        // Espresso's `hint` says whether `text` is the hint.
        (Dialect::Espresso, _) => any_true(node, &["hint"]),
        (_, Some(showing)) => showing,
        _ => first_given(node, &["hint"]).is_some_and(|hint| node.attribute("text") == Some(hint)),
    }
}

pub(crate) fn placeholder(node: Node<'_>) -> Option<&str> {
    match family(node.arena()) {
        Family::Apple => first_given(node, &["placeholderValue"]),
        Family::Android => {
            let hint =
                first_given(node, &["hint"]).filter(|_| node.arena().dialect != Dialect::Espresso);
            hint.or_else(|| node.filled("text").filter(|_| shows_hint(node)))
        }
        Family::Windows | Family::Other => node.filled("placeholder"),
    }
}

/// Whether the source tells an empty field's placeholder from its content, which older servers do not.
pub(crate) fn tells_placeholders(node: Node<'_>) -> bool {
    ["showing-hint", "hint", "placeholderValue", "traits"]
        .iter()
        .any(|name| node.attribute(name).is_some())
}

pub(crate) fn value(node: Node<'_>) -> Option<&str> {
    let held = match family(node.arena()) {
        // WebDriverAgent reports the placeholder as the value of an empty field.
        Family::Apple => node
            .attribute("value")
            .filter(|&value| Some(value) != placeholder(node)),
        Family::Android => match node.role() {
            Some("textbox" | "searchbox" | "slider" | "progressbar") => {
                node.attribute("text").filter(|_| !shows_hint(node))
            }
            Some("spinbutton") => node
                .children()
                .find(|inner| is_field(*inner))
                .and_then(value),
            Some("combobox") => [node]
                .into_iter()
                .chain(node.descendants())
                .find_map(|n| n.filled("text")),
            _ => None,
        },
        Family::Windows => first_filled(node, &["Value", "Value.Value"]),
        Family::Other => node.attribute("value"),
    };
    held.or_else(|| is_field(node).then_some(""))
}

/// The text that the node itself draws.
pub(crate) fn own_text(node: Node<'_>) -> Option<&str> {
    if is_field(node) {
        return value(node).filter(|value| !value.is_empty());
    }
    match (family(node.arena()), node.role()) {
        (Family::Apple, Some("text" | "heading")) => {
            first_filled(node, &["label", "value", "title"])
        }
        (Family::Apple, Some("img" | "application" | "slider" | "scrollbar")) => None,
        (Family::Apple, Some("combobox")) => first_filled(node, &["value", "label"]),
        (Family::Apple, _) => label(node),
        (Family::Android, _) => {
            let draws_text = || {
                ["Text", "Button"]
                    .iter()
                    .any(|kind| type_name(node).contains(kind))
            };
            node.filled("text")
                .filter(|text| !shows_hint(node) && (*text != "null" || draws_text()))
        }
        (Family::Windows, _) => node.filled("Name"),
        (Family::Other, _) => node.filled("text").or_else(|| {
            let arena = node.arena();
            let texts = arena
                .children(node.index)
                .filter(|&child| arena.slot(child).kind == crate::arena::Kind::Text);
            texts
                .map(|child| arena.content(child).trim())
                .find(|content| !content.is_empty())
        }),
    }
}

/// Joins what `read` finds on the node, or else on the outermost descendants for which it finds anything.
fn gather<'a>(node: Node<'a>, read: impl Fn(Node<'a>) -> Option<&'a str>) -> Vec<&'a str> {
    let (mut parts, mut resume) = (Vec::new(), node.index);
    for inner in [node].into_iter().chain(node.descendants()) {
        let shown = inner.is_visible() || !node.is_visible();
        if let Some(part) = (inner.index >= resume && shown)
            .then(|| read(inner))
            .flatten()
        {
            parts.push(part);
            resume = inner.arena().slot(inner.index).end;
        }
    }
    parts
}

/// Flutter draws its text itself, and exposes it only as a description.
pub(crate) fn described_text(node: Node<'_>) -> Option<&str> {
    label(node).filter(|_| node.has_type("View") || node.has_type("Button"))
}

pub(crate) fn text(node: Node<'_>) -> String {
    let drawn = gather(node, |inner| {
        own_text(inner).filter(|_| inner == node || !is_field(inner))
    });
    let whole = if drawn.is_empty() {
        described_text(node).unwrap_or_default().into()
    } else {
        drawn.join("\n")
    };
    spoken::as_drawn(&whole).into_owned()
}

pub(crate) fn name(node: Node<'_>) -> String {
    let own = |node| {
        label(node).or_else(|| {
            if is_field(node) {
                placeholder(node)
            } else {
                own_text(node)
            }
        })
    };
    // In Compose and in list rows, the words sit on children of the node that takes the tap.
    let name = if node.is_control() {
        gather(node, own).join(" ")
    } else {
        own(node).unwrap_or_default().into()
    };
    text::tidy(&name)
}

pub(crate) fn checked(node: Node<'_>) -> Option<bool> {
    let checkable =
        node.role().is_some_and(super::is_checkable_role) || any_true(node, &["checkable"]);
    checkable.then(|| match family(node.arena()) {
        Family::Apple => {
            any_true(node, &["value"])
                || spoken::has_state_in_value(node, "checked")
                || (node.role() == Some("radio") && has_trait(node, "Selected"))
        }
        Family::Windows => node.attribute("ToggleState") == Some("On") || is_selected(node),
        Family::Android | Family::Other => any_true(node, &["checked"]),
    })
}

pub(crate) fn is_selected(node: Node<'_>) -> bool {
    // Older WebDriverAgents have no traits, and mark a selected button only by its value.
    let by_value = family(node.arena()) == Family::Apple
        && matches!(node.role(), Some("button" | "tab"))
        && node.attribute("value") == Some("1");
    by_value || has_trait(node, "Selected") || any_true(node, &["selected", "IsSelected"])
}

pub(crate) fn is_focused(node: Node<'_>) -> bool {
    any_true(
        node,
        &[
            "focused",
            "isFocused",
            "HasKeyboardFocus",
            "HasKeyboardfocus",
        ],
    )
}
