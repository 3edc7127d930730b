//! The parts of a locator that look for nodes inside a scope.

use super::{in_order, within};
use crate::arena::DOCUMENT;
use crate::locator::{Field, Pattern, RoleQuery, State, Step};
use crate::vocabulary::{native, web};
use crate::{Node, Platform, Snapshot};

/// Whether nested nodes can match this step through one label.
pub(super) fn can_repeat(snapshot: &Snapshot, step: &Step) -> bool {
    match step {
        Step::Words(..) | Step::Field(Field::Text | Field::Label, _) | Step::Link(_) => true,
        Step::Field(Field::AccessibilityId | Field::Name, _) => !snapshot.dialect().is_web(),
        // iOS fills a missing identifier with the label.
        Step::Field(Field::Id | Field::TestId, _) => {
            snapshot.dialect().platform() == Some(Platform::Ios)
        }
        Step::Role(query) => query.name.is_some(),
        _ => false,
    }
}

/// Text is inside the element that holds it, so `css=td >> Ada` finds the cell itself.
pub(super) fn matches_own_text(step: &Step) -> bool {
    matches!(step, Step::Words(..) | Step::Field(Field::Text, _))
}

/// What was typed into a field is not text to read, or a check for a search result would pass on the search
/// box. The exception is a native field with no other name whose "value" may be something else: its placeholder
/// on an older server, or on iOS a long text that cannot be edited.
pub(super) fn is_read(node: Node<'_>) -> bool {
    if node.is_web() {
        return true;
    }
    if node.is_editable() {
        let may_be_other = !native::tells_placeholders(node) || node.has_type("TextView");
        return may_be_other && native::label(node).is_none() && node.placeholder().is_none();
    }
    // Some toolkits repeat a field's content on a child.
    let field = node.ancestors().take(3).find(|outer| outer.is_editable());
    field.is_none_or(|field| is_read(field) || field.value() != native::own_text(node))
}

pub(super) fn select(snapshot: &Snapshot, scopes: &[u32], step: &Step) -> Result<Vec<u32>, String> {
    let (arena, indexes) = (snapshot.arena(), snapshot.indexes());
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
    let candidates = match step {
        Step::Words(words, any_case) => return Ok(by_words(snapshot, scopes, words, *any_case)),
        Step::XPath(xpath) => return xpath.select(arena, scopes).map(in_order),
        Step::Css(css) => css.select(snapshot, scopes),
        Step::Field(Field::Label, pattern) => in_order(by_label(snapshot, pattern)),
        Step::Field(field, pattern) => in_order(indexes.field(snapshot, *field).matching(pattern)),
        Step::Role(query) => by_role(snapshot, query, &range),
        Step::Type(name) => scan(&|node| node.has_type(name)),
        Step::Class(names) if snapshot.dialect().is_web() => scan(&|node| {
            let classes = node.attribute("class").unwrap_or_default();
            names
                .split(' ')
                .all(|name| classes.split_whitespace().any(|class| class == name))
        }),
        Step::Class(name) => {
            scan(&|node| node.has_type(name) || node.attribute("ClassName") == Some(name))
        }
        Step::Link(pattern) => {
            let mut links = indexes.field(snapshot, Field::Text).matching(pattern);
            links.retain(|&index| {
                arena.tag(index) == "a" || snapshot.at(index).role() == Some("link")
            });
            in_order(links)
        }
        Step::Server(..) => return Err("only a live target can answer a server locator".into()),
        Step::Nth(_) | Step::Has(_) | Step::Beside(..) => Vec::new(),
    };
    Ok(within(arena, scopes, candidates, matches_own_text(step)))
}

fn by_words(snapshot: &Snapshot, scopes: &[u32], words: &str, is_lenient: bool) -> Vec<u32> {
    let indexes = snapshot.indexes();
    let mut hits = indexes.field(snapshot, Field::Text).in_any_case(words);
    hits.retain(|&(index, _)| is_read(snapshot.at(index)));
    for column in [
        indexes.names(snapshot),
        indexes.field(snapshot, Field::Label),
        indexes.field(snapshot, Field::Placeholder),
    ] {
        hits.extend(column.in_any_case(words));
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
            within(snapshot.arena(), scopes, in_order(kept.collect()), true)
        };
        if is_lenient {
            keep(false)
        } else {
            or_else(keep(true), keep(false))
        }
    };
    let is_web = snapshot.dialect().is_web();
    let looser = || match is_web {
        true => indexes.bare_names(snapshot).in_any_case(words),
        false => indexes.merged_texts(snapshot).in_any_case(words),
    };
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

/// Where no label has the very words, the fields whose labels do without their marks.
fn by_label(snapshot: &Snapshot, pattern: &Pattern) -> Vec<u32> {
    let indexes = snapshot.indexes();
    let exact = indexes.field(snapshot, Field::Label).matching(pattern);
    if !exact.is_empty() || !snapshot.dialect().is_web() || matches!(pattern, Pattern::Regex(_)) {
        return exact;
    }
    let mut bare = indexes.bare_names(snapshot).matching(pattern);
    bare.retain(|&index| !web::name::labels(snapshot.at(index)).is_empty());
    bare
}

fn by_role(snapshot: &Snapshot, query: &RoleQuery, range: &std::ops::Range<u32>) -> Vec<u32> {
    /// Working out so few names is quicker than sifting all nodes that have this one.
    const FEW: usize = 4;
    let indexes = snapshot.indexes();
    let all = indexes.roles(snapshot).nodes(query.role);
    let with_role = &all
        [all.partition_point(|it| *it < range.start)..all.partition_point(|it| *it < range.end)];
    let mut nodes = match &query.name {
        None => with_role.to_vec(),
        Some(Pattern::Exact(name))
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

fn state_of(node: Node<'_>, state: State) -> Option<bool> {
    match state {
        State::Checked => node.checked(),
        State::Enabled => Some(node.is_enabled()),
        State::Selected => Some(node.is_selected()),
        State::Focused => Some(node.is_focused()),
        State::Visible => Some(node.is_visible()),
    }
}

fn level_of(node: Node<'_>) -> Option<u8> {
    node.attribute("aria-level")
        .or_else(|| node.tag().strip_prefix('h'))?
        .parse()
        .ok()
}
