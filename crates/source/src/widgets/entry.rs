//! What a field made of the text that it was given.

use crate::text::{caseless, fold};
use crate::vocabulary::native;
use crate::{Node, Rect, Snapshot};

/// What a mask may drop from a number, or write in its own way.
const SEPARATORS: [char; 6] = [' ', '-', '(', ')', '/', ','];
const BULLETS: [char; 4] = ['•', '●', '∙', '*'];

/// The boxes that share a code between them, from this one on, if `text` is too long for it alone.
pub fn code_boxes<'a>(field: Node<'a>, text: &str) -> Option<Vec<Node<'a>>> {
    let (first, screen) = (field.bounds()?, field.snapshot().viewport()?);
    let is_alike = |other: Rect| {
        let near = |a: f64, b: f64| (a - b).abs() <= first.height / 10.0;
        near(other.y, first.y) && near(other.width, first.width) && other.x >= first.x
    };
    let fields = field
        .snapshot()
        .nodes()
        .filter(|node| node.is_editable() && node.bounds().is_some_and(is_alike));
    let mut boxes: Vec<Node<'a>> = fields.collect();
    boxes.sort_by_key(|it| it.bounds().map(|bounds| bounds.x as i64));
    let length = text.chars().count();
    let has_one_each = boxes.len() > 2 && length >= boxes.len() && first.width < screen.width / 4.0;
    // A box on the web may allow the whole code, so that it can be pasted.
    let is_for_a_code = field.attribute("autocomplete") == Some("one-time-code");
    let overflows = match field
        .attribute(if field.is_web() {
            "maxlength"
        } else {
            "max-text-length"
        })
        .and_then(|limit| limit.parse::<usize>().ok())
    {
        Some(limit) => (boxes.len() > 1 && length > limit) || (is_for_a_code && has_one_each),
        None => has_one_each,
    };
    overflows.then_some(boxes)
}

fn web_counterpart<'a>(node: Node<'_>, later: &'a Snapshot) -> Option<Node<'a>> {
    fn alike<'b>(node: Node<'_>, screen: &'b Snapshot) -> Vec<Node<'b>> {
        let is_alike = |it: &Node<'_>| {
            (it.tag(), it.role()) == (node.tag(), node.role())
                && ["id", "name", "type", "aria-label"]
                    .iter()
                    .all(|name| it.attribute(name) == node.attribute(name))
        };
        screen.nodes().filter(is_alike).collect()
    }
    let (before, after) = (alike(node, node.snapshot()), alike(node, later));
    if before.len() == after.len() {
        return after
            .get(before.iter().position(|other| *other == node)?)
            .copied();
    }
    let path = node.xpath();
    after
        .iter()
        .find(|it| it.xpath() == path && (it.is_focused() || !it.is_editable()))
        .copied()
}

/// The same field or control on a later screen, though it may have moved and holds something else.
pub fn counterpart<'a>(node: Node<'_>, later: &'a Snapshot) -> Option<Node<'a>> {
    if node.is_web() {
        return web_counterpart(node, later);
    }
    fn alike<'b>(node: Node<'_>, screen: &'b Snapshot) -> Vec<Node<'b>> {
        // With no id of its own, an iOS field is named by its label, which can change with its content.
        let id = |it: Node<'_>| {
            it.identifier()
                .filter(|id| Some(*id) != native::label(it))
                .map(str::to_owned)
        };
        screen
            .nodes()
            .filter(|other| other.role() == node.role() && id(*other) == id(node))
            .collect()
    }
    let title =
        |it: Node<'_>| [native::label(it), it.placeholder()].map(|words| words.map(str::to_owned));
    let (mut before, mut after) = (alike(node, node.snapshot()), alike(node, later));
    let is_titled = after.iter().any(|other| title(*other) == title(node));
    if is_titled {
        before.retain(|other| title(*other) == title(node));
        after.retain(|other| title(*other) == title(node));
    }
    if before.len() == after.len() && is_titled {
        return after
            .get(before.iter().position(|other| *other == node)?)
            .copied();
    }
    let is_in_place =
        |other: &&Node<'_>| other.bounds() == node.bounds() && (is_titled || other.is_focused());
    after
        .iter()
        .find(is_in_place)
        .or_else(|| after.iter().find(|it| is_titled && it.is_focused()))
        .copied()
}

/// Whether all that `held` adds to `typed` is a key that came twice. Zeros may be padding.
fn has_repeated_keys(typed: &str, held: &str) -> bool {
    let once_each = |text: &str| {
        let mut keys: Vec<char> = text.chars().collect();
        keys.dedup_by(|a, b| a == b && a.is_alphanumeric() && *a != '0');
        keys
    };
    held.len() > typed.len() && once_each(held) == once_each(typed)
}

/// Whether a field that held `before` and now holds `held` has taken all of `typed`.
///
/// It may space it out, change its case, add a prefix or show dots for it. It may not lose any of it.
pub fn has_kept(field: Node<'_>, before: &str, typed: &str, held: &str) -> bool {
    let [before, typed, held] = [before, typed, held].map(|text| caseless(&fold(text)));
    if !field.is_web()
        && !native::tells_placeholders(field)
        && (typed.is_empty() || (field.is_password() && held.is_empty()))
    {
        // Older servers show a placeholder as content, and a password as nothing.
        return true;
    }
    if typed.is_empty() {
        // A mask leaves its prefix or its blanks.
        return held != before
            || !held
                .contains(|it: char| BULLETS.contains(&it) || (it.is_alphanumeric() && it != '0'));
    }
    let limit = field
        .attribute("maxlength")
        .and_then(|limit| limit.parse::<usize>().ok());
    if limit
        .is_some_and(|limit| held.encode_utf16().count() + 1 >= limit && typed.starts_with(&held))
    {
        // It is as full as it says that it gets, which a test may well be trying.
        return true;
    }
    // An editor turns marks into formatting.
    let is_editor = field.is_web() && !matches!(field.tag(), "input" | "textarea");
    let typed = if is_editor {
        typed.replace(|it: char| !it.is_alphabetic(), "")
    } else {
        typed
    };
    let is_number = typed.contains(|it: char| it.is_ascii_digit()) && !field.is_password();
    let needed = typed
        .char_indices()
        .filter(|&(at, it)| !(is_number && SEPARATORS.contains(&it) && (at, it) != (0, '-')));
    let mut rest = held.chars();
    let is_whole = needed.into_iter().all(|(_, wanted)| {
        rest.any(|found| {
            found == wanted || BULLETS.contains(&found) || (wanted, found) == ('.', ',')
        })
    });
    let is_left_over = !before.is_empty()
        && [format!("{before}{typed}"), format!("{typed}{before}")].contains(&held);
    if has_repeated_keys(&typed, &held) {
        return false;
    }
    // A prefix that the field insists on, such as a country code, was there before too.
    is_whole
        && !(is_left_over && before.contains(char::is_alphabetic) && before.chars().count() > 3)
}
