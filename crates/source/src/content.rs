//! What a person perceives of a tree: its parts, and how they lie beside and under each other.
//!
//! A *part* is a piece of text, a picture, or a control that shows no text. A *group* is a node that holds more parts than
//! any one of its children. Every other node is a wrapper, which nobody can see. The model of the screen goes from group to
//! group, so an added wrapper changes none of its answers.

use crate::semantics::native;
use crate::semantics::web::rendering::{hides_own_text, shows_own_text};
use crate::thresholds::{EDGE_SLACK, MAX_GLYPH_ASPECT, MIN_DRAWN_SIDE};
use crate::tree::{CacheSlot, Cached, Node, Rect, SlotKind, Snapshot, flag};

/// The indexes of the parts, in document order.
struct Parts(Vec<u32>);

impl Cached for Parts {
    const SLOT: CacheSlot = CacheSlot::Parts;
}

impl Parts {
    fn of(snapshot: &Snapshot) -> &[u32] {
        let Self(all) = snapshot.caches().get_or_init(|| Self::find(snapshot));
        all
    }

    fn find(snapshot: &Snapshot) -> Self {
        let (mut parts, mut resume) = (Vec::new(), 0);
        for node in snapshot.nodes() {
            // A styled checkbox is transparent, and something else is drawn in its place.
            let shows = node.is_visible() || (node.checked().is_some() && node.is_laid_out());
            if node.index < resume || !shows {
                continue;
            }
            let is_single = node.is_editable()
                || matches!(node.tag(), "select" | "input")
                || ((node.is_control() || is_picture(node) || is_pointer_with_pictures(node))
                    && !node
                        .descendants()
                        .any(|it| it.is_visible() && (it.is_control() || has_own_words(it))));
            if is_single {
                resume = node.arena().slot(node.index).end;
            }
            if is_single || !own_text(node).trim().is_empty() {
                parts.push(node.index);
            }
        }
        Self(parts)
    }
}

/// Whether it invites a click and shows a picture, as a menu's button with a symbol and an arrow does.
fn is_pointer_with_pictures(node: Node<'_>) -> bool {
    node.has(flag::POINTER)
        && node
            .descendants()
            .any(|it| is_picture(it) && it.is_visible())
}

/// The text that the node draws itself, and not through a child. What a field holds is not text.
pub(crate) fn own_text(node: Node<'_>) -> String {
    let arena = node.arena();
    if !node.is_web() {
        let text = native::own_text(node).or_else(|| native::described_text(node));
        // iOS repeats a label on the containers around its text.
        let is_own =
            !node.is_editable() && !node.descendants().any(|it| native::own_text(it).is_some());
        return text.filter(|_| is_own).unwrap_or_default().to_owned();
    }
    if !shows_own_text(arena, node.index) || hides_own_text(arena, node.index) {
        return String::new();
    }
    if node.tag() == "input" && node.role() == Some("button") {
        return node.value().unwrap_or_default().to_owned();
    }
    let texts = arena.drawn_children(node.index).into_iter();
    texts
        .filter(|&child| arena.slot(child).kind == SlotKind::Text)
        .map(|child| arena.content(child))
        .collect()
}

/// Whether an icon font draws this text as one picture, as it does `more_vert`.
fn is_ligature(node: Node<'_>, text: &str) -> bool {
    text.len() > 2
        && text.bytes().all(|it| it.is_ascii_lowercase() || it == b'_')
        && node
            .bounds()
            .is_some_and(|it| it.width <= MAX_GLYPH_ASPECT * it.height)
}

/// Whether it draws letters or digits itself. A lone `×` or `⋮` is a picture.
pub(crate) fn has_own_words(node: Node<'_>) -> bool {
    let text = own_text(node);
    text.contains(char::is_alphanumeric) && !is_ligature(node, text.trim())
}

/// Whether a person reads any words in it.
pub fn has_words(node: Node<'_>) -> bool {
    parts_in(node).any(has_own_words)
}

/// The texts that a person reads in it, one for each part.
pub fn words_in(node: Node<'_>) -> impl Iterator<Item = String> {
    let worded = parts_in(node).filter(|it| has_own_words(*it));
    worded.map(|it| crate::strings::tidy(&own_text(it)))
}

pub(crate) fn is_picture(node: Node<'_>) -> bool {
    node.role() == Some("img") || matches!(node.tag(), "img" | "canvas") || node.has(flag::PICTURE)
}

/// Whether it has been shrunk until nobody can see or hit it.
pub fn is_tiny(node: Node<'_>) -> bool {
    node.bounds()
        .is_some_and(|it| it.width < MIN_DRAWN_SIDE || it.height < MIN_DRAWN_SIDE)
}

/// Where the node's own parts lie among all the parts.
fn part_range(node: Node<'_>) -> std::ops::Range<usize> {
    let (all, end) = (Parts::of(node.snapshot), node.arena().slot(node.index).end);
    all.partition_point(|it| *it < node.index)..all.partition_point(|it| *it < end)
}

/// All the parts of a screen, in document order.
pub(crate) fn parts(snapshot: &Snapshot) -> impl DoubleEndedIterator<Item = Node<'_>> {
    Parts::of(snapshot).iter().map(|&index| snapshot.at(index))
}

/// The parts in a node, itself included.
pub(crate) fn parts_in(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> {
    let own = &Parts::of(node.snapshot)[part_range(node)];
    own.iter().map(move |&index| node.at(index))
}

/// The parts that follow a node, from the nearest on.
pub(crate) fn parts_after(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let later = &Parts::of(node.snapshot)[part_range(node).end..];
    later.iter().map(move |&index| node.at(index))
}

/// The parts that come before a node, from the nearest back. An ancestor with text of its own is not among them.
pub(crate) fn parts_before(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let earlier = Parts::of(node.snapshot)[..part_range(node).start].iter();
    earlier
        .rev()
        .map(move |&index| node.at(index))
        .filter(move |it| !it.contains(node))
}

pub(crate) fn part_count(node: Node<'_>) -> usize {
    part_range(node).len()
}

/// The node, and then its ancestors.
pub fn outwards(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(node), |it| it.parent())
}

/// The node, and the wrappers around it that hold no other part.
pub fn with_wrappers(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let count = part_count(node);
    outwards(node).take_while(move |it| part_count(*it) == count)
}

/// The outermost wrapper of a node, which is the room that its content has to itself.
pub(crate) fn outermost_wrapper(node: Node<'_>) -> Node<'_> {
    with_wrappers(node).last().unwrap_or(node)
}

/// The groups around a node, from the innermost out.
pub fn groups_around(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let mut count = part_count(node);
    node.ancestors()
        .filter(move |it| std::mem::replace(&mut count, part_count(*it)) < count)
}

/// The innermost node that has all of this node's parts.
pub(crate) fn unwrapped(node: Node<'_>) -> Node<'_> {
    let (mut own, count) = (parts_in(node), part_count(node));
    let around_first = own.next().into_iter().flat_map(outwards);
    around_first
        .take_while(|it| node.contains(*it))
        .find(|it| part_count(*it) == count)
        .unwrap_or(node)
}

/// What a node is divided into: the children of its group that hold a part.
pub(crate) fn branches(node: Node<'_>) -> Vec<Node<'_>> {
    let children = unwrapped(node).children();
    children.filter(|it| part_count(*it) > 0).collect()
}

/// The branches just before and just after a node in the group around it.
pub(crate) fn neighbours(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let group = outermost_wrapper(node).parent();
    let nearest = [parts_before(node).next(), parts_after(node).next()];
    nearest
        .into_iter()
        .filter_map(move |part| outwards(part?).find(|it| it.parent() == group))
}

/// The innermost node that holds both.
pub fn common_ancestor<'a>(a: Node<'a>, b: Node<'_>) -> Node<'a> {
    outwards(a).find(|it| it.contains(b)).unwrap_or(a)
}

/// The node's box. One with no size, such as a holder of floats, has the box around its parts.
pub(crate) fn extent(node: Node<'_>) -> Option<Rect> {
    let own = node.bounds().filter(|it| !it.is_empty());
    own.or_else(|| parts_in(node).filter_map(Node::bounds).reduce(Rect::union))
}

/// Whether a border, a shadow or a background is drawn around just this content.
pub(crate) fn is_boxed(node: Node<'_>) -> bool {
    with_wrappers(unwrapped(node)).any(|it| it.has(flag::BOXED))
}

/// Whether the middle of either lies level with the other.
pub(crate) fn share_a_line(a: Rect, b: Rect) -> bool {
    let is_level = |it: Rect, other: Rect| (other.y..other.bottom()).contains(&it.centre().1);
    is_level(a, b) || is_level(b, a)
}

pub(crate) fn share_a_column(a: Rect, b: Rect) -> bool {
    a.right().min(b.right()) - a.x.max(b.x) > EDGE_SLACK
}

/// Whether two nodes are level with each other.
pub(crate) fn are_side_by_side(a: Node<'_>, b: Node<'_>) -> bool {
    let boxes = extent(a).zip(extent(b));
    boxes.is_some_and(|(a, b)| share_a_line(a, b))
}

/// The distance between the nearest edges of two boxes, which is 0 if they touch.
pub(crate) fn gap(a: Rect, b: Rect) -> f64 {
    let across = (a.x - b.right()).max(b.x - a.right()).max(0.0);
    let down = (a.y - b.bottom()).max(b.y - a.bottom()).max(0.0);
    across.hypot(down)
}

/// Whether the page is read from right to left at this node.
pub(crate) fn is_mirrored(node: Node<'_>) -> bool {
    outwards(node).find_map(|it| it.attribute("dir")) == Some("rtl")
}

/// Sorts nodes as a person reads them: line by line from the top. Nodes with no geometry keep their order.
pub fn in_reading_order(nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    let placed: Option<Vec<_>> = nodes.iter().map(|it| Some((*it, extent(*it)?))).collect();
    let (Some(mut placed), Some(&first)) = (placed, nodes.first()) else {
        return nodes;
    };
    placed.sort_by(|a, b| a.1.y.total_cmp(&b.1.y));
    let direction = if is_mirrored(first) { -1.0 } else { 1.0 };
    let mut rest = &mut placed[..];
    while let Some(&(_, top)) = rest.first() {
        let is_on_the_line = |it: &&(Node<'_>, Rect)| share_a_line(it.1, top);
        let length = rest.iter().take_while(is_on_the_line).count().max(1);
        let (line, later) = rest.split_at_mut(length);
        line.sort_by(|a, b| (direction * a.1.x).total_cmp(&(direction * b.1.x)));
        rest = later;
    }
    placed.into_iter().map(|it| it.0).collect()
}

/// Sorts nodes as they stand in the tree, and drops duplicates.
pub fn in_document_order(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.sort_by_key(|node| node.id());
    nodes.dedup();
    nodes
}

/// The nodes that pass the test, or all of them if none does.
pub fn prefer<'a>(nodes: Vec<Node<'a>>, keep: impl Fn(Node<'a>) -> bool) -> Vec<Node<'a>> {
    let kept: Vec<Node<'a>> = nodes.iter().copied().filter(|node| keep(*node)).collect();
    if kept.is_empty() { nodes } else { kept }
}

/// Of nodes in document order, those that lie in none of the others.
pub(crate) fn outermost<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<Node<'a>> {
    let mut found: Vec<Node<'a>> = Vec::new();
    for node in nodes {
        if !found.last().is_some_and(|outer| outer.contains(node)) {
            found.push(node);
        }
    }
    found
}

/// The heading, legend or caption that these words are in.
pub(crate) fn heading_around(words: Node<'_>) -> Option<Node<'_>> {
    outwards(words)
        .find(|it| it.role() == Some("heading") || matches!(it.tag(), "legend" | "caption"))
}

/// Whether these words are set off as a title: they are in a heading, or are bold or large with no plain words on their
/// line before them.
pub fn is_title(words: Node<'_>) -> bool {
    let is_prominent = |it: Node<'_>| it.has(flag::PROMINENT);
    let is_in_a_sentence = || {
        let holder = outermost_wrapper(words).parent();
        !with_wrappers(words).any(|it| it.has(flag::BLOCK | flag::CELL))
            && holder.is_some_and(|it| has_own_words(it) && !is_prominent(it))
    };
    heading_around(words).is_some()
        || (parts_in(words)
            .find(|it| has_own_words(*it))
            .is_some_and(is_prominent)
            && !is_in_a_sentence())
}
