//! Answers the parts of a locator that search inside a scope.

use super::indexes::QueryIndexes;
use super::locator::{ElementState, LocatorPart, RoleQuery, TextProperty};
use super::node_set::{in_document_order, within};
use super::pattern::TextPattern;
use crate::naming::accessible_name;
use crate::semantics::native;
use crate::tree::{DOCUMENT, Node, Snapshot};

/// Whether the part can match the scope itself. Text is inside the element that holds it, so `css=td >> Ada` finds the
/// cell.
pub(super) fn matches_own_text(part: &LocatorPart) -> bool {
    matches!(
        part,
        LocatorPart::Words(..) | LocatorPart::Property(TextProperty::Text, _)
    )
}

/// Whether the node's text counts as text on the screen. What was typed into a field does not, or a check for a search
/// result would pass on the search box.
///
/// The exception is a native field with no label or placeholder, whose value may not have been typed: an older server
/// reports a placeholder there, and an iOS `TextView` may be read-only text.
pub(super) fn is_readable_text(node: Node<'_>) -> bool {
    if node.is_web() {
        return true;
    }
    if node.is_editable() {
        let may_be_other = !native::reports_placeholders(node) || node.has_type("TextView");
        return may_be_other && native::label(node).is_none() && node.placeholder().is_none();
    }
    // Some toolkits repeat a field's content on a child.
    let field = node.ancestors().find(|outer| outer.is_editable());
    field.is_none_or(|field| is_readable_text(field) || field.value() != native::own_text(node))
}

/// The matches of one part inside any of the scopes, in document order.
pub(super) fn select(
    snapshot: &Snapshot,
    scopes: &[u32],
    part: &LocatorPart,
) -> Result<Vec<u32>, String> {
    let (arena, indexes) = (snapshot.arena(), QueryIndexes::of(snapshot));
    let range = match scopes {
        &[scope] if arena.assigned.is_empty() => scope..arena.slot(scope).end,
        _ => DOCUMENT..arena.slot(DOCUMENT).end,
    };
    let scan = |test: &dyn Fn(Node<'_>) -> bool| {
        arena
            .elements_in(range.clone())
            .filter(|&index| test(snapshot.at(index)))
            .collect()
    };
    let candidates = match part {
        LocatorPart::Words(words, any_case) => {
            return Ok(by_words(snapshot, scopes, words, *any_case));
        }
        LocatorPart::XPath(xpath) => return xpath.select(arena, scopes).map(in_document_order),
        LocatorPart::Css(css) => css.select(snapshot, scopes),
        LocatorPart::Property(TextProperty::Label, pattern) => {
            in_document_order(by_label(snapshot, pattern))
        }
        LocatorPart::Property(property, pattern) => {
            in_document_order(pattern.find_in(indexes.property(snapshot, *property)))
        }
        LocatorPart::Role(query) => by_role(snapshot, query, &range),
        LocatorPart::Type(name) => scan(&|node| node.has_type(name)),
        LocatorPart::Class(names) if snapshot.dialect().is_web() => scan(&|node| {
            let classes = node.attribute("class").unwrap_or_default();
            names
                .split(' ')
                .all(|name| classes.split_whitespace().any(|class| class == name))
        }),
        LocatorPart::Class(name) => {
            scan(&|node| node.has_type(name) || node.attribute("ClassName") == Some(name))
        }
        LocatorPart::Link(pattern) => {
            let mut links = pattern.find_in(indexes.property(snapshot, TextProperty::Text));
            links.retain(|&index| {
                arena.tag(index) == "a" || snapshot.at(index).role() == Some("link")
            });
            in_document_order(links)
        }
        LocatorPart::Server(..) => {
            return Err("only a live target can answer a server locator".into());
        }
        LocatorPart::Nth(_)
        | LocatorPart::Has(_)
        | LocatorPart::Relative(..)
        | LocatorPart::Phrase(..) => Vec::new(),
    };
    Ok(within(arena, scopes, candidates, matches_own_text(part)))
}

/// Matches plain words against each node's whole text, name, label and placeholder.
///
/// The first of these with a visible match wins: the same case, any case, and then the aliases, such as "Email" for
/// "Email *". If none has one, the first with a hidden match wins. `is_lenient` ignores case from the start, and on the
/// web includes the aliases too.
fn by_words(snapshot: &Snapshot, scopes: &[u32], words: &str, is_lenient: bool) -> Vec<u32> {
    let indexes = QueryIndexes::of(snapshot);
    let mut hits = indexes
        .property(snapshot, TextProperty::Text)
        .in_any_case(words);
    hits.retain(|&(index, _)| is_readable_text(snapshot.at(index)));
    for index in [
        indexes.names(snapshot),
        indexes.property(snapshot, TextProperty::Label),
        indexes.property(snapshot, TextProperty::Placeholder),
    ] {
        hits.extend(index.in_any_case(words));
    }
    let shows = |nodes: &[u32]| nodes.iter().any(|&index| snapshot.at(index).is_visible());
    // A hidden match must not mask a visible one that is less exact.
    let or_else = |exact: Vec<u32>, looser: Vec<u32>| {
        if exact.is_empty() || (!shows(&exact) && shows(&looser)) {
            looser
        } else {
            exact
        }
    };
    let best = |hits: Vec<(u32, bool)>| {
        let keep = |same_case_only: bool| {
            let kept = hits
                .iter()
                .filter(|(_, same_case)| *same_case || !same_case_only)
                .map(|hit| hit.0);
            within(
                snapshot.arena(),
                scopes,
                in_document_order(kept.collect()),
                true,
            )
        };
        if is_lenient {
            keep(false)
        } else {
            or_else(keep(true), keep(false))
        }
    };
    let is_web = snapshot.dialect().is_web();
    let looser = || indexes.aliases(snapshot).in_any_case(words);
    if is_web && is_lenient {
        return best([hits, looser()].concat());
    }
    let whole = best(hits);
    if shows(&whole) {
        whole
    } else {
        or_else(whole, best(looser()))
    }
}

/// The nodes with this label. If a web page has none, then the fields that have it once its decoration is stripped.
fn by_label(snapshot: &Snapshot, pattern: &TextPattern) -> Vec<u32> {
    let indexes = QueryIndexes::of(snapshot);
    let exact = pattern.find_in(indexes.property(snapshot, TextProperty::Label));
    if !exact.is_empty() || !snapshot.dialect().is_web() || matches!(pattern, TextPattern::Regex(_))
    {
        return exact;
    }
    let mut undecorated = pattern.find_in(indexes.aliases(snapshot));
    undecorated.retain(|&index| !accessible_name::labels(snapshot.at(index)).is_empty());
    undecorated
}

/// The nodes in `range` with the role, and with the name, level and states that are asked for.
fn by_role(snapshot: &Snapshot, query: &RoleQuery, range: &std::ops::Range<u32>) -> Vec<u32> {
    /// Up to this many nodes in a scope, computing their names is quicker than going through the index of all names.
    const FEW: usize = 4;
    let indexes = QueryIndexes::of(snapshot);
    let all = indexes.with_role(snapshot, query.role);
    let with_role = &all
        [all.partition_point(|it| *it < range.start)..all.partition_point(|it| *it < range.end)];
    let mut nodes = match &query.name {
        None => with_role.to_vec(),
        Some(TextPattern::Exact(name))
            if !name.is_empty() && (with_role.len() > FEW || with_role.len() == all.len()) =>
        {
            let mut named = indexes.names(snapshot).exact(name);
            named.retain(|index| with_role.binary_search(index).is_ok());
            named
        }
        Some(pattern) => {
            let named =
                |index: &u32| pattern.matches(&snapshot.at(*index).name().unwrap_or_default());
            with_role.iter().copied().filter(named).collect()
        }
    };
    if query.level.is_some() || !query.states.is_empty() {
        nodes.retain(|&index| {
            let node = snapshot.at(index);
            query
                .states
                .iter()
                .all(|&(state, wanted)| state_of(node, state) == Some(wanted))
                && query
                    .level
                    .is_none_or(|level| level_of(node) == Some(level))
        });
    }
    nodes
}

fn state_of(node: Node<'_>, state: ElementState) -> Option<bool> {
    match state {
        ElementState::Checked => node.checked(),
        ElementState::Enabled => Some(node.is_enabled()),
        ElementState::Selected => Some(node.is_selected()),
        ElementState::Focused => Some(node.is_focused()),
        ElementState::Visible => Some(node.is_visible()),
    }
}

/// A heading's level, from `aria-level` or from its tag.
fn level_of(node: Node<'_>) -> Option<u8> {
    node.attribute("aria-level")
        .or_else(|| node.tag().strip_prefix('h'))?
        .parse()
        .ok()
}
