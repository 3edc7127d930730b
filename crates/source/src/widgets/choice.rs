//! The lists and comboboxes of the web, known by their roles and by what a tap on them brings up.

use crate::arena::flag;
use crate::text::{caseless, fold};
use crate::vocabulary::web::marks;
use crate::{Locator, Node, Snapshot};

/// The tallest that the box around a one-line control is drawn, beyond the control itself.
const FRAME: f64 = 40.0;

pub fn is_option(node: Node<'_>) -> bool {
    matches!(
        node.role(),
        Some("option" | "menuitem" | "menuitemradio" | "menuitemcheckbox" | "treeitem" | "radio")
    )
}

fn is_list(node: Node<'_>) -> bool {
    matches!(
        node.role(),
        Some("listbox" | "menu" | "tree" | "radiogroup")
    )
}

/// The field that a widget with no role keeps its choice in.
pub(super) fn hidden_field(widget: Node<'_>) -> Option<Node<'_>> {
    widget.children().find(|it| match it.tag() {
        "select" => !it.is_laid_out(),
        tag => tag == "input" && it.attribute("type") == Some("hidden"),
    })
}

/// Whether it is a field that shows a choice and opens the others: by its role, as a button with a label and a
/// popup, or as a box that takes the focus for a hidden field.
pub fn opens_a_list(node: Node<'_>) -> bool {
    match (node.role(), node.attribute("aria-haspopup")) {
        (Some("combobox"), _) | (_, Some("listbox")) => true,
        (Some("button"), Some(popup)) => popup != "false" && !node.labels().is_empty(),
        (None, _) => {
            node.attribute("tabindex") == Some("0")
                && hidden_field(node).is_some()
                && !node
                    .descendants()
                    .any(|it| it.is_control() && it.is_visible())
        }
        _ => false,
    }
}

/// Whether its options show without being opened.
pub fn is_always_open(control: Node<'_>) -> bool {
    let has_radios = || control.descendants().any(|it| it.role() == Some("radio"));
    (is_list(control) && control.attribute("aria-expanded").is_none())
        || (matches!(control.role(), Some("group" | "paragraph") | None)
            && !opens_a_list(control)
            && has_radios())
}

/// The control, and the nodes in and around it that may carry its ARIA state.
fn parts(control: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let is_part = |it: &Node<'_>| it.role() == Some("combobox") || it.is_editable();
    [control].into_iter().chain(
        control
            .descendants()
            .chain(control.ancestors().take(3))
            .filter(is_part),
    )
}

pub fn is_expanded(control: Node<'_>) -> bool {
    parts(control).any(|it| it.attribute("aria-expanded") == Some("true"))
}

/// Where its options are drawn, if that is open. `before` is the screen on which it was still closed.
pub fn popup<'a>(control: Node<'a>, before: Option<&Snapshot>) -> Option<Node<'a>> {
    if is_always_open(control) {
        return Some(control);
    }
    let screen = control.snapshot();
    let named =
        parts(control).flat_map(|it| ["aria-controls", "aria-owns"].map(|name| it.attribute(name)));
    let ids: Vec<&str> = named.flatten().flat_map(str::split_whitespace).collect();
    let owned = screen
        .nodes()
        .filter(|it| it.identifier().is_some_and(|id| ids.contains(&id)) && !it.contains(control));
    // A virtual list may keep an empty one for screen readers, beside what it draws.
    let drawn = |list: Node<'a>| {
        let around = list
            .ancestors()
            .take(2)
            .take_while(|outer| !outer.contains(control) && is_expanded(control));
        [list]
            .into_iter()
            .chain(around)
            .find(|it| it.is_visible() && it.words().is_some())
    };
    let is_new = |it: &Node<'_>| before.is_some_and(|before| !was_showing(*it, before));
    let lists = || {
        screen
            .nodes()
            .filter(|it| is_list(*it) && it.is_visible() && it.role() != Some("radiogroup"))
    };
    let is_close = |list: &Node<'_>| {
        is_expanded(control)
            && control
                .ancestors()
                .take(3)
                .any(|outer| outer.tag() != "body" && outer.contains(*list))
    };
    owned
        .filter(|it| !control.contains(*it) || is_list(*it))
        .find_map(drawn)
        .or_else(|| lists().rfind(is_new))
        .or_else(|| lists().find(is_close))
}

fn was_showing(node: Node<'_>, before: &Snapshot) -> bool {
    let twins = Locator::parse(&format!("xpath={}", node.xpath()))
        .ok()
        .and_then(|it| before.find_all(&it).ok());
    twins
        .unwrap_or_default()
        .iter()
        .any(|twin| twin.is_visible() && (is_list(node) || twin.words() == node.words()))
}

/// Whether its words are more than a part of a sentence, as a search is in "No results for …".
fn is_a_line(node: Node<'_>) -> bool {
    let block = [node]
        .into_iter()
        .chain(node.ancestors())
        .find(|it| it.has(flag::BLOCK) || it.is_control());
    block.is_none_or(|block| block.words() == node.words())
}

/// The options in a popup. One that has no roles has its lines of text for them.
pub fn options(popup: Node<'_>) -> Vec<Node<'_>> {
    // What a slot draws stands under its host.
    let has_slot = popup.descendants().any(|it| it.tag() == "slot");
    let host = || {
        popup
            .ancestors()
            .take(12)
            .find(|outer| outer.descendants().any(is_option))
    };
    let popup = has_slot.then(host).flatten().unwrap_or(popup);
    let drawn = || {
        popup
            .descendants()
            .filter(|it| it.is_laid_out() || it.labels().iter().any(|label| label.is_visible()))
    };
    let by_role: Vec<Node<'_>> = drawn().filter(|it| is_option(*it)).collect();
    if by_role
        .iter()
        .any(|it| it.is_visible() || it.role() == Some("radio"))
    {
        return by_role;
    }
    drawn()
        .filter(|it| {
            it.words().is_some()
                && is_a_line(*it)
                && !it.ancestors().any(is_option)
                && !is_option(*it)
                && it.children().all(|inner| inner.words() != it.words())
        })
        .collect()
}

pub fn title(option: Node<'_>) -> String {
    option.words().or_else(|| option.name()).unwrap_or_default()
}

/// The option with these words: exactly, or else in another case, without its marks, or as the first of its lines.
pub fn named<'a>(options: &[Node<'a>], wanted: &str) -> Option<Node<'a>> {
    let (exact, loose) = (fold(wanted), caseless(&fold(wanted)));
    let first_line = |it: Node<'_>| it.text().and_then(|text| Some(fold(text.lines().next()?)));
    let tests: [&dyn Fn(Node<'_>) -> bool; 5] = [
        &|it| fold(&title(it)) == exact,
        &|it| {
            [Some(title(it)), it.name()]
                .iter()
                .flatten()
                .any(|name| caseless(&fold(name)) == loose)
        },
        &|it| {
            marks::bare_names(it)
                .iter()
                .any(|name| caseless(name) == loose)
        },
        &|it| first_line(it).is_some_and(|line| caseless(&line) == loose),
        &|it| {
            ["value", "data-value"]
                .iter()
                .any(|name| it.attribute(name) == Some(wanted))
        },
    ];
    tests
        .iter()
        .find_map(|test| options.iter().copied().find(|it| test(*it)))
}

/// For a list with no roles at all: the words that have come up since `before`.
pub fn newly_shown<'a>(control: Node<'a>, before: &Snapshot, wanted: &str) -> Option<Node<'a>> {
    let found = control
        .snapshot()
        .find_all(&Locator::parse(&Locator::quote(wanted)).ok()?)
        .ok()?;
    found.into_iter().find(|it| {
        it.is_visible()
            && is_a_line(*it)
            && !it.is_editable()
            && !it.contains(control)
            && !was_showing(*it, before)
    })
}

/// The field that narrows the options, if there is one.
pub fn search_field<'a>(control: Node<'a>, popup: Option<Node<'a>>) -> Option<Node<'a>> {
    let takes_text =
        |it: &Node<'_>| it.is_editable() && it.is_laid_out() && it.attribute("readonly").is_none();
    let is_by_the_list = |it: &Node<'_>| {
        let mut around = popup
            .into_iter()
            .flat_map(|popup| [popup].into_iter().chain(popup.ancestors().take(2)));
        it.is_focused() && around.any(|outer| outer.tag() != "body" && outer.contains(*it))
    };
    parts(control).find(takes_text).or_else(|| {
        control
            .snapshot()
            .nodes()
            .filter(takes_text)
            .find(is_by_the_list)
    })
}

/// The box that is drawn around a combobox, with its choice and its arrow.
pub fn frame(control: Node<'_>) -> Node<'_> {
    let is_drawn_elsewhere =
        control.is_editable() || (!control.is_visible() && control.role() == Some("button"));
    let Some(own) = control.bounds().filter(|_| is_drawn_elsewhere) else {
        return control;
    };
    let is_its_own = |outer: &Node<'_>| {
        let is_other = |it: Node<'_>| {
            it != control
                && it.is_visible()
                && (it.is_editable() || it.tag() == "label" || it.tag() == "select")
        };
        outer.tag() != "label"
            && outer
                .bounds()
                .is_none_or(|it| it.height <= own.height.max(FRAME / 2.0) + FRAME)
            && !outer.descendants().any(is_other)
    };
    control
        .ancestors()
        .take(4)
        .take_while(is_its_own)
        .last()
        .unwrap_or(control)
}

/// The choices that a combobox shows outside its field, as text or as tags.
pub fn shown_choices(control: Node<'_>) -> Vec<String> {
    let (frame, line) = (frame(control), control.bounds());
    let ids = ["aria-describedby", "aria-labelledby"]
        .map(|name| control.attribute(name).unwrap_or_default());
    let is_remark = |it: Node<'_>| {
        let is_referred_to = it
            .identifier()
            .is_some_and(|id| ids.iter().any(|all| all.split(' ').any(|it| it == id)));
        is_list(it) || (is_referred_to && control.is_editable())
    };
    let is_inside = |it: &Node<'_>| {
        !control.is_editable()
            || line
                .zip(it.bounds())
                .is_some_and(|(line, it)| it.y < line.bottom() + FRAME / 8.0)
    };
    let leaves = [frame].into_iter().chain(frame.descendants()).filter(|it| {
        it.is_visible()
            && it.children().all(|inner| {
                inner
                    .words()
                    .is_none_or(|words| marks::bare(&words).is_none())
            })
    });
    let kept = leaves.filter(is_inside).filter(|it| {
        ![*it]
            .into_iter()
            .chain(it.ancestors().take_while(|outer| frame.contains(*outer)))
            .any(is_remark)
    });
    let mut choices: Vec<String> = kept
        .filter_map(Node::words)
        .filter(|words| {
            words.contains(char::is_alphanumeric) && Some(&**words) != control.placeholder()
        })
        .map(|words| {
            marks::bare(&words)
                .filter(|bare| words.contains('×') && !bare.is_empty())
                .unwrap_or(words)
        })
        .collect();
    choices.dedup();
    // Its label may float inside it.
    if choices.len() > 1 && choices.first().map(String::as_str) == control.attribute("aria-label") {
        choices.remove(0);
    }
    choices
}
