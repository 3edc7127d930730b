//! Web dropdowns and lists: recognises them, and finds their popup, their options and the choice that they show.

use crate::content::{extent, gap, groups_around};
use crate::layers::{self, LayerKind};
use crate::naming::{strip_decoration, undecorated_names};
use crate::strings::caseless;
use crate::text::fold;
use crate::thresholds::{MAX_MENU_GAP, MAX_WIDGET_PADDING};
use crate::tree::{Node, Snapshot, flag};

/// Whether its role is that of something to choose from a list, a menu or a radio group.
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

/// The hidden `<select>` or `<input>` child in which a widget with no role keeps its choice.
pub(super) fn hidden_field(widget: Node<'_>) -> Option<Node<'_>> {
    widget.children().find(|it| match it.tag() {
        "select" => !it.is_laid_out(),
        tag => tag == "input" && it.attribute("type") == Some("hidden"),
    })
}

/// Whether it shows one choice and opens a list of the others. That is a combobox, anything with
/// `aria-haspopup="listbox"`, a labelled button with a popup, or a focusable box around a hidden field.
pub fn is_dropdown(node: Node<'_>) -> bool {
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

/// Whether its options show without being opened, as those of a list box or a radio group do.
pub fn is_always_open(control: Node<'_>) -> bool {
    let has_radios = || control.descendants().any(|it| it.role() == Some("radio"));
    (is_list(control) && control.attribute("aria-expanded").is_none())
        || (matches!(control.role(), Some("group" | "paragraph") | None)
            && !is_dropdown(control)
            && has_radios())
}

/// The control, and the nodes in and around it that may carry its ARIA state.
fn state_holders(control: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let is_part = |it: &Node<'_>| it.role() == Some("combobox") || it.is_editable();
    let in_and_around = control.descendants().chain(control.ancestors());
    [control].into_iter().chain(in_and_around.filter(is_part))
}

/// Whether the control, or a field or combobox in or around it, has `aria-expanded="true"`.
pub fn is_expanded(control: Node<'_>) -> bool {
    state_holders(control).any(|it| it.attribute("aria-expanded") == Some("true"))
}

/// The element that holds its options, if it is open. `before` is the screen on which it was still closed.
///
/// The first of these is taken: what `aria-controls` or `aria-owns` names, a list that has appeared since `before`, a
/// list beside the expanded control, and a menu with no role that has appeared.
pub fn popup<'a>(control: Node<'a>, before: Option<&Snapshot>) -> Option<Node<'a>> {
    if is_always_open(control) {
        return Some(control);
    }
    let screen = control.snapshot();
    let named = state_holders(control)
        .flat_map(|it| ["aria-controls", "aria-owns"].map(|name| it.attribute(name)));
    let ids: Vec<&str> = named.flatten().flat_map(str::split_whitespace).collect();
    let owned = screen
        .nodes()
        .filter(|it| it.identifier().is_some_and(|id| ids.contains(&id)) && !it.contains(control));
    // A virtual list may name an empty element that is only for screen readers. Its options are then drawn in a parent
    // of that element.
    let drawn = |list: Node<'a>| {
        let around = list
            .ancestors()
            .take_while(|outer| !outer.contains(control) && is_expanded(control));
        [list]
            .into_iter()
            .chain(around)
            .find(|it| it.is_visible() && it.rendered_text().is_some())
    };
    let is_new = |it: &Node<'_>| before.is_some_and(|before| !was_showing(*it, before));
    let lists = || {
        screen
            .nodes()
            .filter(|it| is_list(*it) && it.is_visible() && it.role() != Some("radiogroup"))
    };
    let is_nearby = |list: &Node<'_>| {
        let boxes = extent(outer_box(control)).zip(extent(*list));
        let is_grouped = || {
            groups_around(outer_box(control))
                .next()
                .is_some_and(|it| it.contains(*list))
        };
        is_expanded(control)
            && (is_grouped() || boxes.is_some_and(|(a, b)| gap(a, b) <= MAX_MENU_GAP))
    };
    let menus = || {
        layers::open(screen, LayerKind::Menu)
            .into_iter()
            .filter(|it| !it.contains(control))
    };
    owned
        .filter(|it| !control.contains(*it) || is_list(*it))
        .find_map(drawn)
        .or_else(|| lists().rfind(is_new))
        .or_else(|| lists().find(is_nearby))
        .or_else(|| menus().find(is_new))
}

/// Whether `before` showed the same element, with the same text unless this is a list.
fn was_showing(node: Node<'_>, before: &Snapshot) -> bool {
    let path = node.xpath();
    let in_its_place = || {
        let mut alike = before
            .nodes()
            .filter(|it| it.tag() == node.tag() && it.is_visible());
        alike.find(|it| {
            (is_list(node) || it.rendered_text() == node.rendered_text()) && it.xpath() == path
        })
    };
    in_its_place().is_some()
}

/// Whether its text is the whole text of its block. The search term in "No results for <b>Ada</b>" is not, so it is no
/// option.
fn is_whole_line(node: Node<'_>) -> bool {
    let block = [node]
        .into_iter()
        .chain(node.ancestors())
        .find(|it| it.has(flag::BLOCK) || it.is_control());
    block.is_none_or(|block| block.rendered_text() == node.rendered_text())
}

/// The options in a popup. If none has an option's role, each line of text is one.
pub fn options(popup: Node<'_>) -> Vec<Node<'_>> {
    // Slotted options are children of the shadow host, and not of the popup that draws them.
    let has_slot = popup.descendants().any(|it| it.tag() == "slot");
    let host = || {
        let mut around = popup.ancestors();
        around.find(|outer| outer.descendants().any(is_option))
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
            it.rendered_text().is_some()
                && is_whole_line(*it)
                && !it.ancestors().any(is_option)
                && !is_option(*it)
                && it
                    .children()
                    .all(|inner| inner.rendered_text() != it.rendered_text())
        })
        .collect()
}

/// The text that an option shows, or else its name.
pub fn option_text(option: Node<'_>) -> String {
    option
        .rendered_text()
        .or_else(|| option.name())
        .unwrap_or_default()
}

/// The option that `wanted` names. The first rule that finds one wins: the exact text, the text or name in any case,
/// the same without decoration, its first line, and its `value` or `data-value`.
pub fn find_option<'a>(options: &[Node<'a>], wanted: &str) -> Option<Node<'a>> {
    let (exact, loose) = (fold(wanted), caseless(&fold(wanted)));
    let first_line = |it: Node<'_>| it.text().and_then(|text| Some(fold(text.lines().next()?)));
    let tests: [&dyn Fn(Node<'_>) -> bool; 5] = [
        &|it| fold(&option_text(it)) == exact,
        &|it| {
            [Some(option_text(it)), it.name()]
                .iter()
                .flatten()
                .any(|name| caseless(&fold(name)) == loose)
        },
        &|it| {
            undecorated_names(it)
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

/// The element with the wanted text that has appeared since `before`. It serves lists that have no roles at all.
pub fn newly_shown<'a>(control: Node<'a>, before: &Snapshot, wanted: &str) -> Option<Node<'a>> {
    let wanted = caseless(&fold(wanted));
    let says_it = |it: &Node<'_>| {
        it.rendered_text()
            .is_some_and(|text| caseless(&fold(&text)) == wanted)
    };
    let is_innermost = |it: &Node<'_>| !it.children().any(|inner| says_it(&inner));
    let mut found = control
        .snapshot()
        .nodes()
        .filter(says_it)
        .filter(is_innermost);
    found.find(|it| {
        it.is_visible()
            && is_whole_line(*it)
            && !it.is_editable()
            && !it.contains(control)
            && !was_showing(*it, before)
    })
}

/// The field that filters the options: one in the control, or the focused one in or beside the popup.
pub fn search_field<'a>(control: Node<'a>, popup: Option<Node<'a>>) -> Option<Node<'a>> {
    let takes_text =
        |it: &Node<'_>| it.is_editable() && it.is_laid_out() && it.attribute("readonly").is_none();
    let is_by_the_list = |it: &Node<'_>| {
        let is_beside = |popup: Node<'_>| {
            let boxes = extent(popup).zip(extent(*it));
            layers::layer_of(popup)
                .is_some_and(|(layer, kind)| kind == LayerKind::Menu && layer.contains(*it))
                || boxes.is_none_or(|(a, b)| gap(a, b) <= MAX_WIDGET_PADDING)
        };
        it.is_focused() && popup.is_some_and(is_beside)
    };
    state_holders(control).find(takes_text).or_else(|| {
        control
            .snapshot()
            .nodes()
            .filter(takes_text)
            .find(is_by_the_list)
    })
}

/// The box that is drawn around a combobox's field, with its choice and its arrow. It holds no other field or label. It
/// is the outermost element that is about one line tall, or else a box that has grown to hold several tags.
pub fn outer_box(control: Node<'_>) -> Node<'_> {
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
        outer.tag() != "label" && !outer.descendants().any(is_other)
    };
    let around = || control.ancestors().take_while(is_its_own);
    // A field that draws no box itself lies in one that its widget draws.
    let drawn = around()
        .find(|it| it.has(flag::BOXED) && !control.has(flag::BOXED) && is_dropdown(control));
    let is_one_line = |outer: &Node<'_>| {
        outer
            .bounds()
            .is_none_or(|it| it.height <= own.height + MAX_WIDGET_PADDING)
    };
    // Words that are outside the field's own box are a caption.
    let is_inside = |outer: &Node<'_>| {
        !control.has(flag::BOXED)
            || crate::content::parts_in(*outer).all(|it| {
                !crate::content::has_own_words(it)
                    || it.bounds().is_some_and(|it| own.intersection(it).is_some())
            })
    };
    drawn
        .or_else(|| {
            around()
                .take_while(is_one_line)
                .take_while(is_inside)
                .last()
        })
        .unwrap_or(control)
}

/// The choices that a combobox shows outside its field, as text or as tags. A tag contains its remove button, which is
/// stripped: `Basil ×` reads as `Basil`.
pub fn shown_choices(control: Node<'_>) -> Vec<String> {
    let (outer_box, line) = (outer_box(control), control.bounds());
    let ids = ["aria-describedby", "aria-labelledby"]
        .map(|name| control.attribute(name).unwrap_or_default());
    let is_popup_or_description = |it: Node<'_>| {
        let is_referred_to = it
            .identifier()
            .is_some_and(|id| ids.iter().any(|all| all.split(' ').any(|it| it == id)));
        is_list(it) || (is_referred_to && control.is_editable())
    };
    let is_inside = |it: &Node<'_>| {
        !control.is_editable()
            || line
                .zip(it.bounds())
                .is_some_and(|(line, it)| it.y < line.bottom() + crate::thresholds::EDGE_SLACK)
    };
    let leaves = [outer_box]
        .into_iter()
        .chain(outer_box.descendants())
        .filter(|it| {
            it.is_visible()
                && it.children().all(|inner| {
                    inner
                        .rendered_text()
                        .is_none_or(|words| strip_decoration(&words).is_none())
                })
        });
    let kept = leaves.filter(is_inside).filter(|it| {
        ![*it]
            .into_iter()
            .chain(
                it.ancestors()
                    .take_while(|outer| outer_box.contains(*outer)),
            )
            .any(is_popup_or_description)
    });
    let mut choices: Vec<String> = kept
        .filter_map(Node::rendered_text)
        .filter(|words| {
            words.contains(char::is_alphanumeric) && Some(&**words) != control.placeholder()
        })
        .map(|words| {
            strip_decoration(&words)
                .filter(|bare| words.contains('×') && !bare.is_empty())
                .unwrap_or(words)
        })
        .collect();
    choices.dedup();
    // A floating label is drawn inside the box too, and is not a choice.
    if choices.len() > 1 && choices.first().map(String::as_str) == control.attribute("aria-label") {
        choices.remove(0);
    }
    choices
}
