//! Tables that are drawn with plain boxes: lines under each other whose cells line up.

use crate::content::{branches, extent, has_words, outermost, part_count, share_a_line, unwrapped};
use crate::thresholds::{EDGE_SLACK, MAX_ROW_LINES};
use crate::tree::{Node, Rect};

/// The height of one line of text in a node: that of its lowest part.
pub(super) fn line_height(node: Node<'_>) -> f64 {
    let words = crate::content::parts_in(node).filter(|it| has_words(*it));
    let heights = words.filter_map(extent).map(|it| it.height);
    heights.reduce(f64::min).unwrap_or(f64::INFINITY)
}

/// What a line is divided into: the children, empty ones included, of the first node in it that has several.
pub(super) fn divisions(node: Node<'_>) -> Vec<Node<'_>> {
    let mut own = vec![node];
    while let [only] = own[..] {
        own = only.children().filter(|it| it.is_visible()).collect();
    }
    own
}

/// The boxes of a node's divisions, if there are several and they stand side by side.
pub(super) fn cells_of_line(node: Node<'_>) -> Option<Vec<Rect>> {
    let cells: Vec<Rect> = divisions(node)
        .into_iter()
        .map(extent)
        .collect::<Option<_>>()?;
    let is_level = cells.windows(2).all(|it| share_a_line(it[0], it[1]));
    (cells.len() > 1 && is_level).then_some(cells)
}

/// Whether two lines have their cells in the same columns. Two columns must agree, and most of those of the shorter
/// line. A cell keeps to its column by its left edge, its right edge or its middle.
pub(super) fn line_up(a: Node<'_>, b: Node<'_>) -> bool {
    let Some((upper, lower)) = cells_of_line(a).zip(cells_of_line(b)) else {
        return false;
    };
    let is_level = |a: f64, b: f64| (a - b).abs() <= EDGE_SLACK;
    let has_a_match = |it: &&Rect| {
        lower.iter().any(|other| {
            is_level(it.x, other.x)
                || is_level(it.right(), other.right())
                || is_level(it.centre().0, other.centre().0)
        })
    };
    let agreed = upper.iter().filter(has_a_match).count();
    agreed > 1 && 2 * agreed > upper.len().min(lower.len()) && !share_a_line(upper[0], lower[0])
}

/// Whether it is a line of cells, with words and no taller than a row.
fn is_line(node: Node<'_>) -> bool {
    node.children()
        .filter(|it| it.is_visible())
        .nth(1)
        .is_some()
        && cells_of_line(node).is_some()
        && has_words(node)
        && extent(node).is_some_and(|it| it.height <= MAX_ROW_LINES * line_height(node))
}

/// Whether two of a line's cells have words. An icon beside a word is no row of a table.
fn has_columns(line: &&Node<'_>) -> bool {
    divisions(**line)
        .into_iter()
        .filter(|it| has_words(*it))
        .count()
        > 1
}

/// Each run of two or more lines in a container that line up, with no more than a line's height between them.
pub(super) fn runs(container: Node<'_>) -> Vec<Vec<Node<'_>>> {
    let follows = |upper: &Node<'_>, lower: &Node<'_>| {
        let boxes = extent(*upper).zip(extent(*lower));
        boxes.is_some_and(|(a, b)| b.y - a.bottom() <= a.height.max(b.height))
            && line_up(*upper, *lower)
    };
    let lines = outermost(container.descendants().filter(|it| is_line(*it)));
    let runs = lines
        .chunk_by(follows)
        .filter(|run| run.iter().filter(has_columns).count() > 1);
    runs.map(<[_]>::to_vec).collect()
}

/// The rows of the table that is drawn in a container, if nearly all its content is in them.
pub(super) fn drawn_rows(container: Node<'_>) -> Vec<Node<'_>> {
    let size = |run: &Vec<Node<'_>>| run.iter().map(|it| part_count(*it)).sum::<usize>();
    let longest = runs(container).into_iter().max_by_key(size);
    // A list whose entries differ has only some that line up, and all of them are its rows.
    let is_nested = |run: &Vec<Node<'_>>| {
        let own = branches(container);
        !run.iter()
            .all(|row| own.iter().any(|it| unwrapped(*it) == unwrapped(*row)))
    };
    longest
        .filter(|run| 2 * size(run) > part_count(container) && is_nested(run))
        .unwrap_or_default()
}
