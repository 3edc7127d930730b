//! Decides how typed text is spread over fields, and whether a field accepted it.

use crate::semantics::native;
use crate::strings::caseless;
use crate::text::fold;
use crate::tree::{Node, Rect};

/// What an input mask may drop from a number, or write in its own way.
const SEPARATORS: [char; 6] = [' ', '-', '(', ')', '/', ','];
/// What a password field shows in place of each character.
const BULLETS: [char; 4] = ['•', '●', '∙', '*'];

/// The row of boxes that share a one-time code, from `field` rightwards, if `text` is too long for `field` alone.
///
/// The boxes are the fields with the same top and width. The text is too long if it exceeds the field's length limit.
/// With no limit, there must be three or more boxes, each under a quarter of the screen wide, and a character for each.
pub fn otp_fields<'a>(field: Node<'a>, text: &str) -> Option<Vec<Node<'a>>> {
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

/// Whether `held` differs from `typed` only by doubled keys, as `12334` does from `1234`. Extra zeros may be padding,
/// and do not count.
fn has_repeated_keys(typed: &str, held: &str) -> bool {
    let once_each = |text: &str| {
        let mut keys: Vec<char> = text.chars().collect();
        keys.dedup_by(|a, b| a == b && a.is_alphanumeric() && *a != '0');
        keys
    };
    held.len() > typed.len() && once_each(held) == once_each(typed)
}

/// Whether a field that held `before`, and now holds `held`, accepted all of `typed`.
///
/// The typed characters must appear in order. The field may add others, change their case or show bullets for them:
/// `07946` is accepted as `+44 07946`. It may not lose or double one, or keep its old words beside the new.
pub fn accepted_text(field: Node<'_>, before: &str, typed: &str, held: &str) -> bool {
    let [before, typed, held] = [before, typed, held].map(|text| caseless(&fold(text)));
    if !field.is_web()
        && !native::reports_placeholders(field)
        && (typed.is_empty() || (field.is_password() && held.is_empty()))
    {
        // Older servers show a placeholder as content, and a password as nothing.
        return true;
    }
    if typed.is_empty() {
        // The field was cleared. An input mask may leave its prefix or its blanks, so any change counts.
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
        // The field stopped at its `maxlength`, which may be just what the test is checking.
        return true;
    }
    // A rich-text editor turns characters such as `*` into formatting, so only letters are compared.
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
    // Old content that is still there is a failure, unless it could be a fixed prefix such as a country code: it has no
    // letters, or at most three characters.
    is_whole
        && !(is_left_over && before.contains(char::is_alphabetic) && before.chars().count() > 3)
}
