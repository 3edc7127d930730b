//! Regions: the bars of a page, and the part of it that a title heads.

use crate::collections::{self, Header};
use crate::content::{
    are_side_by_side, branches, extent, groups_around, has_own_words, heading_around, is_boxed,
    is_title, neighbours, outermost, outermost_wrapper, outwards, part_count, parts, parts_after,
    parts_in, unwrapped, with_wrappers,
};
use crate::layers::layer_of;
use crate::semantics::web::labels::by_id;
use crate::thresholds::{
    EDGE_SLACK, MAX_BAR_THICKNESS, MAX_CAPTION_GAP, MIN_BAR_LENGTH, MIN_SIDEBAR_HEIGHT,
};
use crate::tree::{Node, Rect, Snapshot};

/// A bar along an edge of the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bar {
    Header,
    Footer,
    Sidebar,
}

/// The boxes at the top or the bottom of the page that run across it. After the outermost, each must be drawn as a box
/// and be close to the one before, as a row of tabs under a logo does.
fn strips(screen: &Snapshot, viewport: Rect, is_top: bool) -> Vec<Node<'_>> {
    let is_strip = |it: &Node<'_>| {
        part_count(*it) > 0
            && layer_of(*it).is_none()
            && extent(*it).is_some_and(|it| {
                it.width >= MIN_BAR_LENGTH * viewport.width
                    && it.height <= MAX_BAR_THICKNESS * viewport.height
            })
    };
    let mut all: Vec<_> = outermost(screen.nodes().filter(is_strip))
        .into_iter()
        .filter_map(|it| Some((it, extent(it)?)))
        .collect();
    let inwards = |it: Rect| {
        if is_top {
            (it.y, it.bottom())
        } else {
            (-it.bottom(), -it.y)
        }
    };
    all.sort_by(|a, b| inwards(a.1).0.total_cmp(&inwards(b.1).0));
    let lies_further_out = |strip: Rect| {
        let boxes = parts(screen)
            .filter(|it| layer_of(*it).is_none())
            .filter_map(extent);
        boxes
            .filter(|it| crate::content::share_a_column(*it, strip))
            .any(|it| inwards(it).1 <= inwards(strip).0 + EDGE_SLACK)
    };
    // A bar that is fixed to the screen stays while the content scrolls past it.
    let is_at_the_edge = |it: Rect| (inwards(it).0 - inwards(viewport).0).abs() <= EDGE_SLACK;
    let first = all
        .iter()
        .position(|(node, it)| !lies_further_out(*it) || (is_at_the_edge(*it) && is_boxed(*node)));
    let bars = &all[first.unwrap_or(all.len())..];
    let touches = |pair: &[(Node<'_>, Rect)]| {
        is_boxed(pair[1].0) && inwards(pair[1].1).0 - inwards(pair[0].1).1 <= pair[1].1.height / 2.0
    };
    let length = bars.windows(2).take_while(|it| touches(it)).count() + 1;
    bars.iter()
        .take(length)
        .map(|it| it.0)
        .filter(|it| part_count(*it) < part_count(screen.root()))
        .collect()
}

/// The narrow, tall boxes with nothing further out beside them. One of several columns of one width is none.
fn side_columns(screen: &Snapshot, viewport: Rect) -> Vec<Node<'_>> {
    let is_narrow = |it: &Node<'_>| {
        part_count(*it) > 1
            && extent(*it).is_some_and(|it| it.width <= MAX_BAR_THICKNESS * viewport.width)
    };
    let is_sidebar = |node: &Node<'_>| {
        let Some(own) = extent(*node) else {
            return false;
        };
        let has_one_side_free = |counts: fn(Node<'_>) -> bool| {
            let beside = || {
                parts(screen)
                    .filter(|it| !node.contains(*it) && layer_of(*it).is_none() && counts(*it))
                    .filter_map(extent)
                    .filter(|it| it.y < own.bottom() && own.y < it.bottom())
            };
            beside().any(|it| it.centre().0 < own.x)
                != beside().any(|it| it.centre().0 > own.right())
        };
        let has_a_twin = neighbours(*node)
            .filter(|it| are_side_by_side(*node, *it))
            .filter_map(extent)
            .any(|it| (it.width - own.width).abs() <= EDGE_SLACK);
        let is_navigation = with_wrappers(unwrapped(*node))
            .any(|it| it.role() == Some("navigation"))
            && has_several_entries(*node);
        (own.height >= MIN_SIDEBAR_HEIGHT * viewport.height || is_navigation)
            // A rail of icons, or a handle that folds the bar, may lie further out.
            && (has_one_side_free(|_| true) || has_one_side_free(has_own_words))
            && !has_a_twin
            && layer_of(*node).is_none()
    };
    outermost(screen.nodes().filter(is_narrow))
        .into_iter()
        .filter(is_sidebar)
        .collect()
}

fn has_several_entries(node: Node<'_>) -> bool {
    branches(node)
        .windows(2)
        .any(|it| !are_side_by_side(it[0], it[1]))
}

/// The elements that make up a bar: those that have its role, and those that are drawn where it belongs.
pub(crate) fn bar(screen: &Snapshot, bar: Bar) -> Vec<Node<'_>> {
    let role = match bar {
        Bar::Header => "banner",
        Bar::Footer => "contentinfo",
        Bar::Sidebar => "complementary",
    };
    let has_role =
        |it: &Node<'_>| it.role() == Some(role) && it.is_visible() && layer_of(*it).is_none();
    let marked: Vec<_> = screen.nodes().filter(has_role).collect();
    let drawn = screen.viewport().map(|viewport| match bar {
        Bar::Sidebar => side_columns(screen, viewport),
        _ if !marked.is_empty() => Vec::new(),
        _ => strips(screen, viewport, bar == Bar::Header),
    });
    outermost(
        crate::content::in_document_order([marked, drawn.unwrap_or_default()].concat()).into_iter(),
    )
}

/// A heading's level, where 1 is the highest.
fn level(heading: Node<'_>) -> u8 {
    let written = heading
        .attribute("aria-level")
        .or_else(|| heading.tag().strip_prefix('h'));
    written.and_then(|it| it.parse().ok()).unwrap_or(u8::MAX)
}

/// Whether this part is a title of the same rank as `title` or a higher one, and so ends its region.
fn is_peer(title: Node<'_>, part: Node<'_>) -> bool {
    let make = |it: Node<'_>| {
        let words = parts_in(it).find(|it| has_own_words(*it)).unwrap_or(it);
        (
            words.tag().to_owned(),
            words.attribute("class").map(str::to_owned),
            is_title(words),
            extent(words).map(|it| it.height as i64),
        )
    };
    if title.contains(part)
        || !has_own_words(part)
        || are_side_by_side(title, part)
            && outermost_wrapper(title)
                .parent()
                .is_some_and(|it| it.contains(part))
    {
        return false;
    }
    match (heading_around(title), heading_around(part)) {
        (Some(own), Some(other)) => other.role() == own.role() && level(other) <= level(own),
        (Some(_), None) => false,
        (None, Some(other)) => {
            other.role() == Some("heading")
                && extent(other)
                    .zip(extent(title))
                    .is_none_or(|(a, b)| a.height >= b.height)
        }
        // Where plain text serves as a title, nothing tells the next title from the content.
        (None, None) => {
            is_title(title) && make(part) == make(title) && collections::table_of(part).is_none()
        }
    }
}

/// Whether a box holds more than the title and a line or two that go with it.
fn is_more_than_a_title_bar(outer: Node<'_>, title: Node<'_>) -> bool {
    let sizes = extent(outer).zip(extent(title));
    let is_short = sizes.is_some_and(|(outer, title)| {
        outer.bottom() - title.bottom() <= MAX_CAPTION_GAP * title.height
    });
    let has_more = parts_in(outer)
        .any(|it| it.id() > title.id() && !title.contains(it) && !are_side_by_side(title, it));
    has_more
        && !(is_short
            && groups_around(outer).next().is_some_and(|it| {
                is_boxed(it)
                    && parts_in(it).next() == parts_in(outer).next()
                    && extent(it)
                        .zip(extent(outer))
                        .is_some_and(|(a, b)| a.width - b.width <= 2.0 * EDGE_SLACK)
            }))
}

/// The panel that a tab shows.
fn panel_of(tab: Node<'_>) -> Option<Node<'_>> {
    let controlled = tab.attribute("aria-controls").and_then(|id| by_id(tab, id));
    let labelled = || {
        let id = tab.identifier()?;
        let mut all = tab.snapshot().nodes();
        all.find(|it| it.role() == Some("tabpanel") && it.attribute("aria-labelledby") == Some(id))
    };
    controlled.or_else(labelled).filter(|it| it.is_visible())
}

/// The elements that these words are the title of, or none if they head nothing.
///
/// An element with a name of its own is its own region, a legend has its fieldset, and a tab its panel. The label of an open
/// list has that list and what stands between them, such as a filter. Any other title heads the nearest box that it starts.
/// With no such box, it heads what follows it, up to the next title of its rank.
pub(crate) fn titled_by(words: Node<'_>) -> Vec<Node<'_>> {
    let labelled = words.labelled_control();
    if let Some(list) = labelled.filter(|it| it.role() == Some("listbox") && it.is_visible()) {
        let between = words
            .snapshot()
            .nodes()
            .filter(|it| (words.id()..list.id()).contains(&it.id()) && !it.contains(list));
        return outermost(between.chain([list]));
    }
    let is_named_container = part_count(words) > 1
        && words.name().is_some()
        && words.name() != words.text()
        && !words.is_control()
        && heading_around(words).is_none();
    if is_named_container && (words.is_web() || has_several_entries(words)) {
        return vec![words];
    }
    if let Some(panel) = outwards(words)
        .find(|it| it.role() == Some("tab"))
        .and_then(panel_of)
    {
        return vec![panel];
    }
    let title = heading_around(words).unwrap_or(words);
    let marker = outwards(title).find(|it| matches!(it.tag(), "legend" | "caption" | "summary"));
    if let Some(whole) = marker.and_then(|it| {
        it.ancestors()
            .find(|it| matches!(it.tag(), "fieldset" | "table" | "details"))
    }) {
        return vec![whole];
    }
    let layer = layer_of(title).map(|it| it.0);
    let peer = parts_after(title).find(|it| is_peer(title, *it));
    let starts_with_it = |group: &Node<'_>| {
        let mut before = parts_in(*group).take_while(|it| !title.contains(*it));
        before.all(|it| !has_own_words(it) || it.contains(title) || are_side_by_side(it, title))
    };
    let is_its_own = |it: &Node<'_>| {
        peer.is_none_or(|peer| !it.contains(peer))
            && layer.is_none_or(|layer| layer.contains(*it))
            && starts_with_it(it)
    };
    let mut top = title;
    for group in groups_around(title).take_while(is_its_own) {
        let is_closed = is_boxed(group)
            || with_wrappers(group).any(|it| {
                matches!(
                    it.tag(),
                    "section" | "article" | "form" | "aside" | "nav" | "main"
                ) || Some(it) == layer
            });
        if is_closed && is_more_than_a_title_bar(group, title) {
            return vec![outermost_wrapper(group)];
        }
        top = group;
    }
    let top = outermost_wrapper(top);
    let is_before_the_peer =
        |it: &Node<'_>| peer.is_none_or(|peer| it.id() < peer.id() && !it.contains(peer));
    let holder = top
        .parent()
        .filter(|it| layer.is_none_or(|layer| layer.contains(*it)));
    let later = holder
        .into_iter()
        .flat_map(Node::descendants)
        .filter(|it| it.id() > top.id() && !top.contains(*it));
    // What stands beside a title and its content is another column of the page.
    let is_in_its_column =
        |it: &Node<'_>| !(is_more_than_a_title_bar(top, title) && are_side_by_side(top, *it));
    let following = outermost(later.filter(is_before_the_peer))
        .into_iter()
        .filter(|it| part_count(*it) > 0)
        .filter(is_in_its_column);
    let region: Vec<_> = [top].into_iter().chain(following).collect();
    let size: usize = region.iter().map(|it| part_count(*it)).sum();
    if size > part_count(title) {
        region
    } else {
        Vec::new()
    }
}

/// Whether these words are a title that a person would name a region by, and not a link or a sentence.
pub(crate) fn is_a_region_title(words: Node<'_>) -> bool {
    is_title(words)
        || part_count(words) > 1
        || outwards(words).any(|it| matches!(it.role(), Some("tab")) || it.tag() == "summary")
}

/// The table or the list that these words name, unless they name none.
///
/// A title names the first table in its region, or else its first list, or else the rows that stand in it one by one.
/// The title of a column names its table.
pub(crate) fn collection_named_by(words: Node<'_>) -> Option<Node<'_>> {
    let screen = words.snapshot();
    if let Some(table) = collections::table_of(words) {
        let is_in = |cell: &Node<'_>| cell.contains(words);
        let is_named = words == table
            || outwards(words).any(|it| it.tag() == "caption")
            || Header::of(table).is_some_and(|it| it.titles.iter().any(is_in));
        return is_named.then_some(table);
    }
    let region = titled_by(words);
    let is_inside = |it: &Node<'_>| {
        region.iter().any(|outer| outer.contains(*it)) && (*it == words || !it.contains(words))
    };
    let rows_one_by_one = || {
        let loose: Vec<_> = collections::loose_tables(screen)
            .into_iter()
            .filter(is_inside)
            .collect();
        Some(crate::content::common_ancestor(
            *loose.first()?,
            *loose.last()?,
        ))
    };
    let found = collections::tables(screen)
        .into_iter()
        .find(is_inside)
        .or_else(rows_one_by_one)
        .or_else(|| collections::lists(screen).into_iter().find(is_inside))?;
    // Words that are not set off as a title must stand right over it.
    let is_right_over = || {
        parts_after(words)
            .take_while(|it| !found.contains(*it))
            .all(|it| !has_own_words(it) || are_side_by_side(it, words))
    };
    (is_a_region_title(words) || is_right_over()).then_some(found)
}
