//! Reads a native node's type, id, label and placeholder from whichever attributes its dialect keeps them in.

use crate::tree::{Arena, Dialect, Node};

/// A group of dialects that share their attributes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PlatformFamily {
    Apple,
    Android,
    Windows,
    Other,
}

pub(crate) fn family(arena: &Arena) -> PlatformFamily {
    match arena.dialect {
        Dialect::XcuiTest | Dialect::WdaJson | Dialect::UiAutomation | Dialect::Mac2 => {
            PlatformFamily::Apple
        }
        Dialect::UiAutomator2 | Dialect::UiAutomatorDump | Dialect::Espresso => {
            PlatformFamily::Android
        }
        Dialect::Windows => PlatformFamily::Windows,
        Dialect::Web | Dialect::Html | Dialect::Xml => PlatformFamily::Other,
    }
}

/// Parses a boolean, which dialects write as `true`, `True` or `1`.
pub(crate) fn parse_bool(value: &str) -> Option<bool> {
    match value {
        "true" | "True" | "1" => Some(true),
        "false" | "False" | "0" => Some(false),
        _ => None,
    }
}

pub(super) fn any_true(node: Node<'_>, names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| node.attribute(name).and_then(parse_bool) == Some(true))
}

pub(super) fn first_non_blank<'a>(node: Node<'a>, names: &[&str]) -> Option<&'a str> {
    names.iter().find_map(|name| node.non_blank(name))
}

/// The first of these attributes that is neither blank nor `null`, which servers write for a missing one.
fn first_non_null<'a>(node: Node<'a>, names: &[&str]) -> Option<&'a str> {
    names
        .iter()
        .find_map(|name| node.non_blank(name).filter(|value| *value != "null"))
}

/// Whether an iOS node has this accessibility trait, such as `Selected`.
pub(super) fn has_trait(node: Node<'_>, wanted: &str) -> bool {
    node.attribute("traits")
        .is_some_and(|traits| traits.split(',').any(|name| name.trim() == wanted))
}

fn type_at(arena: &Arena, index: u32) -> &str {
    let declared = match family(arena) {
        PlatformFamily::Apple => arena.attribute(index, "type"),
        // The tag is a mangled copy: `$` and other characters that XML forbids are replaced there.
        PlatformFamily::Android => arena.attribute(index, "class"),
        PlatformFamily::Windows | PlatformFamily::Other => None,
    };
    declared
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| arena.tag(index))
}

pub(crate) fn type_name(node: Node<'_>) -> &str {
    type_at(node.arena(), node.index)
}

/// A type without its prefix or package: `Button` for `XCUIElementTypeButton` and `android.widget.Button`.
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

pub(crate) fn is_scroll_container(arena: &Arena, index: u32) -> bool {
    match family(arena) {
        PlatformFamily::Apple => {
            let kind = short_type(arena.tag(index));
            matches!(
                kind,
                "ScrollView" | "Table" | "TableView" | "CollectionView" | "WebView"
            )
        }
        PlatformFamily::Android => arena.attribute(index, "scrollable") == Some("true"),
        PlatformFamily::Windows | PlatformFamily::Other => false,
    }
}

/// Whether its content is cut off at its edge, as in a scroll container. A web view counts even if it is not marked as
/// scrollable, since it reports its whole page.
pub(crate) fn clips_content(arena: &Arena, index: u32) -> bool {
    let tag = arena.tag(index);
    is_scroll_container(arena, index)
        || (if tag == "node" {
            type_at(arena, index)
        } else {
            tag
        })
        .ends_with("WebView")
}

pub(crate) fn identifier(node: Node<'_>) -> Option<&str> {
    match (family(node.arena()), node.arena().dialect) {
        (_, Dialect::Mac2) => node.non_blank("identifier"),
        // Only the JSON tells an identifier from the label that stands in for a missing one.
        (_, Dialect::WdaJson) => node.non_blank("rawIdentifier"),
        (PlatformFamily::Apple, _) => first_non_null(node, &["name"]),
        (PlatformFamily::Android, _) => first_non_null(node, &["resource-id"]),
        (PlatformFamily::Windows, _) => node.non_blank("AutomationId"),
        (PlatformFamily::Other, _) => node.non_blank("id"),
    }
}

/// An Android resource-id without its package.
pub(crate) fn short_id(id: &str) -> &str {
    id.split_once(":id/").map_or(id, |(_, name)| name)
}

/// What Appium's `accessibility id` strategy matches.
pub(crate) fn accessibility_id(node: Node<'_>) -> Option<&str> {
    match family(node.arena()) {
        PlatformFamily::Apple => first_non_null(node, &["name", "identifier"]),
        PlatformFamily::Android => first_non_null(node, &["content-desc"]),
        PlatformFamily::Windows | PlatformFamily::Other => identifier(node),
    }
}

/// The accessibility label: `label` on iOS and `content-desc` on Android.
pub(crate) fn label(node: Node<'_>) -> Option<&str> {
    match family(node.arena()) {
        PlatformFamily::Apple if node.has_type("NavigationBar") => {
            first_non_null(node, &["label", "name"])
        }
        PlatformFamily::Apple => first_non_null(node, &["label", "title"]),
        PlatformFamily::Android => first_non_null(node, &["content-desc"]),
        PlatformFamily::Windows => node.non_blank("Name"),
        PlatformFamily::Other => first_non_blank(node, &["label", "name", "title"]),
    }
}

/// Whether an Android field's `text` is really its hint.
pub(super) fn shows_hint(node: Node<'_>) -> bool {
    match (
        node.arena().dialect,
        node.attribute("showing-hint").and_then(parse_bool),
    ) {
        // Espresso's `hint` says whether `text` is the hint.
        (Dialect::Espresso, _) => any_true(node, &["hint"]),
        (_, Some(showing)) => showing,
        _ => {
            first_non_null(node, &["hint"]).is_some_and(|hint| node.attribute("text") == Some(hint))
        }
    }
}

pub(crate) fn placeholder(node: Node<'_>) -> Option<&str> {
    match family(node.arena()) {
        PlatformFamily::Apple => first_non_null(node, &["placeholderValue"]),
        PlatformFamily::Android => {
            let hint = first_non_null(node, &["hint"])
                .filter(|_| node.arena().dialect != Dialect::Espresso);
            hint.or_else(|| node.non_blank("text").filter(|_| shows_hint(node)))
        }
        PlatformFamily::Windows | PlatformFamily::Other => node.non_blank("placeholder"),
    }
}

/// Whether the source distinguishes an empty field's placeholder from its content. Older servers do not.
pub(crate) fn reports_placeholders(node: Node<'_>) -> bool {
    ["showing-hint", "hint", "placeholderValue", "traits"]
        .iter()
        .any(|name| node.attribute(name).is_some())
}
