//! Chooses what a page file for a screen should name: what is steady and unique, and each run of rows as one list.

use onelook_source::text::{shorten, tidy};

use crate::{Locator, Node, Snapshot};

/// Fewer siblings of one shape are no list.
const FEWEST_ROWS: usize = 3;

pub(super) struct Chosen<'a> {
    pub name: String,
    /// The first row, for a list.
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

/// A count, a date, a price or an address in it will be another tomorrow.
fn is_steady(locator: &str) -> bool {
    is_by_id(locator)
        || !(is_by_position(locator)
            || locator
                .replace("testid=", "")
                .replace("a11y=", "")
                .contains(|it: char| it.is_numeric() || it == '@'))
}

/// What a text says changes, and what a control is called does not.
fn steady_locator(node: Node<'_>) -> Option<String> {
    // A control with no name is "the button" only until there is a second.
    let is_by_luck = |locator: &str| {
        node.is_control()
            && !node.is_editable()
            && locator.starts_with("role=")
            && !locator.contains(['[', ' '])
    };
    let all: Vec<String> = node
        .locators()
        .take(6)
        .filter(|it| is_steady(it) && !is_by_luck(it))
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
fn rows_of(holder: Node<'_>) -> Vec<Node<'_>> {
    let is_native_list = holder.snapshot().url().is_none()
        && matches!(holder.role(), Some("list" | "table" | "grid"));
    let is_row = |it: &Node<'_>| {
        it.is_visible()
            && (is_native_list
                || matches!(
                    it.role(),
                    Some("row" | "listitem" | "article" | "option" | "treeitem")
                ))
    };
    let mut rows: Vec<Node<'_>> = holder.children().filter(is_row).collect();
    // A form that is laid out in rows has another field in each.
    let field = |row: &Node<'_>| {
        row.descendants()
            .find(|it| it.is_editable() && it.is_visible())
            .map(|it| it.name().or_else(|| it.placeholder().map(Into::into)))
    };
    let fields: Vec<_> = rows.iter().filter_map(field).collect();
    rows.retain(|row| {
        field(row).is_none_or(|own| fields.iter().filter(|it| **it == own).nth(1).is_some())
    });
    if rows.len() >= FEWEST_ROWS || holder.tag() == "tbody" {
        return if rows.first().is_some_and(|it| in_menu(*it)) {
            Vec::new()
        } else {
            rows
        };
    }
    // Cards with no role are known by a class and a shape that they share.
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
    let Some(model) = holder
        .children()
        .filter(is_card)
        .nth(1)
        .filter(|it| !in_menu(*it))
        .map(shape)
    else {
        return Vec::new();
    };
    let cards: Vec<Node<'_>> = holder
        .children()
        .filter(|it| is_card(it) && shape(*it) == model)
        .collect();
    if cards.len() >= FEWEST_ROWS {
        cards
    } else {
        Vec::new()
    }
}

/// A locator that has all the rows, and little else.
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
        .take(4)
        .filter_map(steady_locator)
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

fn free_name(words: String, kind: &str, is_taken: impl Fn(&str) -> bool) -> String {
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

/// `taken` has the names that the page has already.
pub(super) fn elements<'a>(screen: &'a Snapshot, taken: &[&str]) -> Vec<Chosen<'a>> {
    let (mut chosen, mut rows) = (Vec::<Chosen<'a>>::new(), Vec::<Node<'a>>::new());
    let add = |chosen: &mut Vec<Chosen<'a>>, words, kind: &str, node, locator, is_list| {
        let name = free_name(words, kind, |name| {
            taken.contains(&name) || chosen.iter().any(|it| it.name == name)
        });
        chosen.push(Chosen {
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
            true => steady_locator(node).or_else(|| node.is_editable().then(|| node.locator())),
            false => (is_content && (node.identifier().is_some() || node.test_id().is_some()))
                .then(|| steady_locator(node))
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
            add(&mut chosen, words, kind, node, locator, false);
        }
        let own = rows_of(node);
        if let Some(locator) = list_locator(&own) {
            let outer = chosen.iter().rfind(|it| {
                !it.is_list && it.node.contains(node) && it.node.role() != Some("heading")
            });
            let words = outer
                .map(|it| format!("{} rows", it.name))
                .unwrap_or_default();
            add(&mut chosen, words, "rows", own[0], locator, true);
        }
        rows.extend(own);
    }
    if chosen
        .iter()
        .all(|it| it.is_list || !is_steady(&it.locator))
    {
        // Something has to tell that the page is showing: words outside the rows, any steady thing, or anything at all.
        let says = |it: &Node<'_>| {
            it.children().next().is_none()
                && it.text().is_some()
                && !rows.iter().any(|row| row.contains(*it))
        };
        let steady = |it: Node<'a>| Some((it, steady_locator(it)?));
        let found = shown()
            .filter(says)
            .find_map(steady)
            .or_else(|| shown().rev().find_map(steady))
            .or_else(|| shown().next_back().map(|it| (it, it.locator())));
        if let Some((node, locator)) = found {
            add(
                &mut chosen,
                words_for(node, &locator),
                node.role().unwrap_or("content"),
                node,
                locator,
                false,
            );
        }
    }
    chosen
}

/// The two that best tell this page from others, and are there however it is filled.
pub(super) fn landmarks<'c, 'a>(chosen: &'c [Chosen<'a>]) -> Vec<&'c Chosen<'a>> {
    let rank = |it: &Chosen<'_>| match it.node.role() {
        _ if it.node.is_editable() => 0,
        // "Hello, Ada" is one person's.
        Some("heading") if is_by_id(&it.locator) || !it.locator.contains([',', ':']) => 0,
        Some("status" | "alert" | "switch") => 4,
        Some("button") => 1,
        _ if is_by_id(&it.locator) => 2,
        _ => 3,
    };
    let mut all: Vec<_> = chosen.iter().filter(|it| !it.is_list).collect();
    all.sort_by_key(|it| {
        (
            !is_steady(&it.locator),
            in_menu(it.node) && it.node.role() != Some("heading"),
            rank(it),
        )
    });
    let steady = all.iter().filter(|it| is_steady(&it.locator)).count();
    all.truncate(steady.clamp(1, 2));
    all
}
