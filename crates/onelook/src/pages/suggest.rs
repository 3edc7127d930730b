//! Suggests the elements for a screen's page file: those with a stable, unique locator, and each run of rows as a list.

use onelook_source::internal::PhraseExt;
use onelook_source::internal::text::{shorten, tidy};

use crate::find::{ElementName, suggested_name};
use crate::{Locator, Node, Snapshot};

/// How many siblings of one shape make a list. Two are often just a pair of panels or buttons.
const MIN_ROWS: usize = 3;

pub(super) struct Suggestion<'a> {
    pub name: String,
    /// The element or, for a list, its first row.
    pub node: Node<'a>,
    pub locator: String,
    pub is_list: bool,
}

fn is_by_id(locator: &str) -> bool {
    !locator.contains(" >> ") && (locator.starts_with("id=") || locator.starts_with("testid="))
}

fn is_by_position(locator: &str) -> bool {
    locator.starts_with("xpath=") || locator.contains("nth=") || locator.contains(">> has=")
}

/// Whether a locator is likely to match tomorrow too. An id is. A position is not, and nor is text with a digit or an
/// `@`, which is probably a count, a date, a price or an email address.
fn is_stable(locator: &str) -> bool {
    is_by_id(locator)
        || !(is_by_position(locator)
            || locator
                .replace("testid=", "")
                .replace("a11y=", "")
                .contains(|it: char| it.is_numeric() || it == '@'))
}

/// The node's best stable locator. Anything but a control prefers its id, since its text is content that may change.
fn stable_locator(node: Node<'_>) -> Option<String> {
    // A bare `role=button` is unique only until the page gets a second button.
    let is_unique_by_chance = |locator: &str| {
        node.is_control()
            && !node.is_editable()
            && locator.starts_with("role=")
            && !locator.contains(['[', ' '])
    };
    let all: Vec<String> = node
        .locators()
        .take(6)
        .filter(|it| is_stable(it) && !is_unique_by_chance(it))
        .collect();
    all.iter()
        .find(|it| is_by_id(it) && !node.is_control())
        .or(all.first())
        .cloned()
}

fn in_menu(node: Node<'_>) -> bool {
    node.ancestors().any(|outer| {
        matches!(
            outer.role(),
            Some(
                "navigation"
                    | "banner"
                    | "contentinfo"
                    | "toolbar"
                    | "tablist"
                    | "menu"
                    | "menubar"
            )
        )
    })
}

/// The children that are rows of data, if there are any.
fn rows_of(container: Node<'_>) -> Vec<Node<'_>> {
    let is_native_list = container.snapshot().url().is_none()
        && matches!(container.role(), Some("list" | "table" | "grid"));
    let is_row = |it: &Node<'_>| {
        it.is_visible()
            && (is_native_list
                || matches!(
                    it.role(),
                    Some("row" | "listitem" | "article" | "option" | "treeitem")
                ))
    };
    let mut rows: Vec<Node<'_>> = container.children().filter(is_row).collect();
    // A row with a field that no other row has belongs to a form that is laid out in rows, and is no data.
    let field = |row: &Node<'_>| {
        row.descendants()
            .find(|it| it.is_editable() && it.is_visible())
            .map(|it| it.name().or_else(|| it.placeholder().map(Into::into)))
    };
    let fields: Vec<_> = rows.iter().filter_map(field).collect();
    rows.retain(|row| {
        field(row).is_none_or(|own| fields.iter().filter(|it| **it == own).nth(1).is_some())
    });
    if rows.len() >= MIN_ROWS || container.tag() == "tbody" {
        return if rows.first().is_some_and(|it| in_menu(*it)) {
            Vec::new()
        } else {
            rows
        };
    }
    // Cards have no role, so they are recognised by sharing their class and the tags and classes inside them.
    fn shape(it: Node<'_>) -> (Option<&str>, Vec<(&str, Option<&str>)>) {
        (
            it.attribute("class"),
            it.descendants()
                .take(8)
                .map(|inner| (inner.tag(), inner.attribute("class")))
                .collect(),
        )
    }
    let is_card = |it: &Node<'_>| {
        it.is_visible()
            && it.attribute("class").is_some()
            && it.descendants().nth(2).is_some()
            && !it.descendants().any(Node::is_editable)
    };
    let Some(model) = container
        .children()
        .filter(is_card)
        .nth(1)
        .filter(|it| !in_menu(*it))
        .map(shape)
    else {
        return Vec::new();
    };
    let cards: Vec<Node<'_>> = container
        .children()
        .filter(|it| is_card(it) && shape(*it) == model)
        .collect();
    if cards.len() >= MIN_ROWS {
        cards
    } else {
        Vec::new()
    }
}

/// A locator that matches all the rows, and at most two other visible nodes.
fn list_locator(rows: &[Node<'_>]) -> Option<String> {
    let first = *rows.first()?;
    let class = first
        .attribute("class")
        .filter(|_| first.snapshot().url().is_some())
        .and_then(|it| it.split_whitespace().next());
    let kinds: Vec<String> = [
        first
            .test_id()
            .map(|id| format!("testid={}", Locator::quote(id))),
        first
            .identifier()
            .map(|id| format!("id={}", Locator::quote(id.rsplit('/').next().unwrap_or(id)))),
        first.role().map(|role| format!("role={role}")),
        class.map(|class| format!("css=.{class}")),
    ]
    .into_iter()
    .flatten()
    .collect();
    let scopes = first
        .ancestors()
        .filter_map(stable_locator)
        .filter(|it| !it.contains("text="));
    let scoped = scopes.flat_map(|scope| {
        kinds
            .iter()
            .cloned()
            .chain(["xpath=./*".into()])
            .map(move |kind| format!("{scope} >> {kind}"))
    });
    scoped.chain(kinds.clone()).find(|locator| {
        let found = Locator::parse(locator)
            .and_then(|it| first.snapshot().find_all(&it))
            .unwrap_or_default();
        found.iter().filter(|it| it.is_visible()).count() <= rows.len() + 2
            && rows.iter().all(|row| found.contains(row))
    })
}

/// Up to five lower-case words to name a node by: a control's label, or the id of anything else.
fn words_for(node: Node<'_>, locator: &str) -> String {
    let id = node
        .test_id()
        .or(node.identifier())
        .filter(|_| is_by_id(locator) || node.is_control());
    let id = id.map(|id| id.rsplit('/').next().unwrap_or(id).to_owned());
    let said = || {
        node.name()
            .or_else(|| node.placeholder().map(Into::into))
            .or_else(|| node.text())
    };
    let words = if node.is_control() {
        said().or(id)
    } else {
        id.or_else(said)
    }
    .unwrap_or_default();
    let words = words
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), " ");
    let mut words: Vec<&str> = words
        .split_whitespace()
        .filter(|it| !it.starts_with(char::is_numeric))
        .take(5)
        .collect();
    words.dedup();
    shorten(&tidy(&words.join(" ")), 40)
}

/// The first of `save`, `save button`, `save 2`, `save 3` and so on that is not taken.
fn unused_name(words: String, kind: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let base = if words.is_empty() {
        kind.to_owned()
    } else {
        words
    };
    let with_kind = (!base.split(' ').any(|it| it == kind)).then(|| format!("{base} {kind}"));
    let mut names = [base.clone()]
        .into_iter()
        .chain(with_kind)
        .chain((2..).map(|n| format!("{base} {n}")));
    names
        .find(|name| !is_taken(name))
        .unwrap_or_else(|| base.clone())
}

/// The elements to declare for a screen. `taken` has the names that the page uses already.
pub(super) fn elements<'a>(screen: &'a Snapshot, taken: &[&str]) -> Vec<Suggestion<'a>> {
    let (mut suggestions, mut rows) = (Vec::<Suggestion<'a>>::new(), Vec::<Node<'a>>::new());
    let add = |suggestions: &mut Vec<Suggestion<'a>>, words, kind: &str, node, locator, is_list| {
        let name = unused_name(words, kind, |name| {
            taken.contains(&name) || suggestions.iter().any(|it| it.name == name)
        });
        suggestions.push(Suggestion {
            name,
            node,
            locator,
            is_list,
        });
    };
    let keyboard = screen.nodes().find(|it| it.has_type("Keyboard"));
    let shown = || {
        screen
            .nodes()
            .filter(|it| it.is_visible() && !keyboard.is_some_and(|keys| keys.contains(*it)))
    };
    for node in shown() {
        if rows.iter().any(|row| row.contains(node)) {
            continue;
        }
        let is_content = matches!(
            node.role(),
            Some(
                "text"
                    | "paragraph"
                    | "status"
                    | "alert"
                    | "list"
                    | "table"
                    | "grid"
                    | "definition"
            )
        );
        let locator = match node.is_control() || node.role() == Some("heading") {
            true => stable_locator(node).or_else(|| {
                let name = suggested_name(node);
                let is_steady = matches!(&name, ElementName::Phrase(it) if !it.has_ordinal())
                    && is_stable(&name.in_page_file());
                (is_steady || node.is_editable()).then(|| name.in_page_file())
            }),
            false => (is_content && (node.identifier().is_some() || node.test_id().is_some()))
                .then(|| stable_locator(node))
                .flatten()
                .filter(|it| is_by_id(it)),
        };
        if let Some(locator) = locator {
            let kind = node.role().unwrap_or("element");
            let words = words_for(node, &locator);
            let words = if kind == "heading" && !is_by_id(&locator) {
                format!("{} heading", words.trim_end_matches("heading").trim())
                    .trim()
                    .to_owned()
            } else {
                words
            };
            add(&mut suggestions, words, kind, node, locator, false);
        }
        let own = rows_of(node);
        if let Some(locator) = list_locator(&own) {
            let outer = suggestions.iter().rfind(|it| {
                !it.is_list && it.node.contains(node) && it.node.role() != Some("heading")
            });
            let words = outer
                .map(|it| format!("{} rows", it.name))
                .unwrap_or_default();
            add(&mut suggestions, words, "rows", own[0], locator, true);
        }
        rows.extend(own);
    }
    if suggestions
        .iter()
        .all(|it| it.is_list || !is_stable(&it.locator))
    {
        // The page needs a `ready` element. Take text outside the rows, or else any node with a stable locator, or else
        // the last visible node.
        let is_text = |it: &Node<'_>| {
            it.children().next().is_none()
                && it.text().is_some()
                && !rows.iter().any(|row| row.contains(*it))
        };
        let stable = |it: Node<'a>| Some((it, stable_locator(it)?));
        let found = shown()
            .filter(is_text)
            .find_map(stable)
            .or_else(|| shown().rev().find_map(stable))
            .or_else(|| shown().next_back().map(|it| (it, it.locator())));
        if let Some((node, locator)) = found {
            add(
                &mut suggestions,
                words_for(node, &locator),
                node.role().unwrap_or("content"),
                node,
                locator,
                false,
            );
        }
    }
    suggestions
}

/// The one or two elements that best identify the page, whatever data it shows. Fields and headings come first, and
/// menus and status messages last.
pub(super) fn ready_elements<'c, 'a>(suggestions: &'c [Suggestion<'a>]) -> Vec<&'c Suggestion<'a>> {
    let rank = |it: &Suggestion<'_>| match it.node.role() {
        _ if it.node.is_editable() => 0,
        // A heading with a comma or a colon, such as "Hello, Ada", probably holds data.
        Some("heading") if is_by_id(&it.locator) || !it.locator.contains([',', ':']) => 0,
        Some("status" | "alert" | "switch") => 4,
        Some("button") => 1,
        _ if is_by_id(&it.locator) => 2,
        _ => 3,
    };
    let mut all: Vec<_> = suggestions.iter().filter(|it| !it.is_list).collect();
    all.sort_by_key(|it| {
        (
            !is_stable(&it.locator),
            in_menu(it.node) && it.node.role() != Some("heading"),
            rank(it),
        )
    });
    let stable = all.iter().filter(|it| is_stable(&it.locator)).count();
    all.truncate(stable.clamp(1, 2));
    all
}
