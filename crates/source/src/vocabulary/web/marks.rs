//! What applications write around a name, and people leave out when they say it.

use std::sync::LazyLock;

use regex::Regex;

use super::inner_text::{Visit, walk};
use super::name;
use crate::Node;
use crate::text::fold;

/// A sign that belongs to a word or a number, as in `C++` or `-5`, is none of these.
const ICON: &str = r"[\p{So}\p{Co}\u{2190}-\u{2bff}\u{fe0f}\u{200d}×‹›«»•·*＊&&[^°©®™−]]";
const SHORTCUT: &str =
    r"(?:(?:(?i:ctrl|control|cmd|command|alt|option|shift|meta) ?\+ ?|[⌘⌥⇧⌃] ?)+\S{1,9}?)";

fn pattern(source: &str) -> Option<Regex> {
    Regex::new(source).ok()
}

static LEADING: LazyLock<Option<Regex>> =
    LazyLock::new(|| pattern(&format!(r"^(?:{ICON} ?|[+<] )+")));
static TRAILING: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let remark = format!(r"[(\[](?:\d+\+?|{SHORTCUT}|F\d+|Esc|(?i:required|optional)|\*)[)\]]");
    pattern(&format!(
        r"(?: ?(?:{remark}|{SHORTCUT}|{ICON}|[:：]|\.\.\.)| >)+$"
    ))
});

fn without_marks(text: &str) -> String {
    let strip = |marks: &Option<Regex>, text: String| match marks {
        Some(marks) => marks.replace(&text, "").into_owned(),
        None => text,
    };
    strip(&LEADING, strip(&TRAILING, fold(text)))
}

/// The words of a name without a colon, a star, an icon, a shortcut or a count. A bare number has no marks.
pub(crate) fn bare(text: &str) -> Option<String> {
    // Most names are plain words, and compiling the patterns takes longer than a query.
    let is_plain = text
        .bytes()
        .all(|it| it.is_ascii_alphanumeric() || it == b' ');
    let words = if is_plain {
        fold(text)
    } else {
        without_marks(text)
    };
    words.contains(char::is_alphabetic).then_some(words)
}

/// Whether a part of a control is a mark as a whole, such as a badge, a key's cap or an icon font's word.
fn is_mark(part: Node<'_>) -> bool {
    let text = part.words().unwrap_or_default();
    matches!(part.tag(), "kbd" | "sup")
        || part.attribute("aria-hidden") == Some("true")
        || (part.tag() == "i" && text.bytes().all(|it| it.is_ascii_lowercase() || it == b'_'))
        || (part.is_laid_out() && !part.is_visible())
        || bare(&text).is_none()
}

fn without_marked_parts(node: Node<'_>) -> String {
    let (arena, mut text) = (node.arena(), String::new());
    walk(arena, node.index, |visit| match *visit {
        Visit::Enter(index) => {
            let part = node.at(index);
            index == node.index
                || (part.is_laid_out()
                    && !part.is_editable()
                    && part.tag() != "select"
                    && !is_mark(part))
        }
        Visit::Leave(index) => {
            text.extend(arena.has(index, crate::arena::flag::BLOCK).then_some(' '));
            true
        }
        Visit::Text(index, _) => {
            text += arena.content(index);
            true
        }
    });
    text
}

/// What else a person would call the node.
pub(crate) fn bare_names(node: Node<'_>) -> Vec<String> {
    let is_titled = node.is_control()
        || matches!(node.tag(), "label" | "legend" | "dt" | "caption")
        || matches!(node.role(), Some("columnheader" | "rowheader" | "heading"));
    let is_leaf = node.children().next().is_none();
    if !is_titled && !is_leaf {
        return Vec::new();
    }
    let mut names: Vec<String> = node.words().into_iter().collect();
    if is_titled {
        names.extend(
            node.name()
                .into_iter()
                .chain(name::labels(node))
                .chain(node.placeholder().map(Into::into)),
        );
        let holders = [node]
            .into_iter()
            .filter(|it| !it.is_editable() && it.tag() != "select")
            .chain(node.labels());
        names.extend(
            holders
                .filter(|it| it.descendants().nth(30).is_none())
                .map(without_marked_parts),
        );
    }
    let mut names: Vec<String> = names
        .iter()
        .filter(|it| it.len() < 200)
        .filter_map(|it| bare(it))
        .collect();
    names.dedup();
    names
}

#[cfg(test)]
mod tests {
    use super::bare;

    #[test]
    fn marks_go_and_signs_stay() {
        let cases = [
            ("Username:", "Username"),
            ("* Title :", "Title"),
            ("Email * (required)", "Email"),
            ("✖ Clear all", "Clear all"),
            ("💾 Save As… Ctrl+Shift+S", "Save As"),
            ("Run (⌘R)", "Run"),
            ("+ Add", "Add"),
            ("Next »", "Next"),
            ("Inbox (12)", "Inbox"),
            ("Name ▲", "Name"),
            ("C++", "C++"),
            ("C#", "C#"),
            ("Page 2", "Page 2"),
            ("Delete (all)", "Delete (all)"),
            ("°C", "°C"),
        ];
        for (written, said) in cases {
            assert_eq!(bare(written).as_deref(), Some(said));
        }
        assert_eq!([bare("-5"), bare("★ 5"), bare("×")], [None, None, None]);
    }
}
