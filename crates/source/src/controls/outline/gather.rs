//! Collects every visible element that has a role or text, nested as it is drawn.

use super::item::OutlineItem;
use crate::controls::shown::{selected_option_text, shown_values};
use crate::naming::apply_text_transform;
use crate::semantics::native;
use crate::semantics::web::rendering::hides_own_text;
use crate::strings::tidy;
use crate::tree::{Arena, Node, SlotKind, Visit, flag, walk};

/// What lies deeper is listed at this depth, which bounds the recursion over items.
const MAX_DEPTH: usize = 100;

/// The roles that get no line. They only style text, or hold what is listed anyway.
const OMITTED_ROLES: &str = "application blockquote caption code definition deletion document emphasis insertion mark \
    paragraph rowgroup separator strong subscript superscript term time";

/// Nests items as their elements open and close.
#[derive(Default)]
struct OutlineBuilder {
    done: Vec<OutlineItem>,
    open: Vec<(u32, OutlineItem)>,
    /// The words since the last item or block.
    run: String,
}

impl OutlineBuilder {
    fn add(&mut self, item: OutlineItem) {
        let outer = self.open.last_mut().map(|(_, outer)| &mut outer.children);
        outer.unwrap_or(&mut self.done).push(item);
    }

    fn end_run(&mut self) {
        let words = tidy(&std::mem::take(&mut self.run));
        if !words.is_empty() {
            self.add(OutlineItem::text(words));
        }
    }

    fn open(&mut self, node: Node<'_>, item: OutlineItem) {
        self.end_run();
        if self.open.len() < MAX_DEPTH {
            self.open.push((node.index, item));
        } else {
            self.add(item);
        }
    }

    fn close_while(&mut self, is_over: impl Fn(u32) -> bool) {
        while self.open.last().is_some_and(|(index, _)| is_over(*index)) {
            self.end_run();
            if let Some((_, item)) = self.open.pop() {
                self.add(item);
            }
        }
    }

    fn finish(mut self) -> Vec<OutlineItem> {
        self.close_while(|_| true);
        self.end_run();
        self.done
    }
}

/// The value of a field, a dropdown or a slider. A progress bar's is left out, since it keeps changing.
fn shown_value(node: Node<'_>) -> Option<String> {
    let holds = node.is_editable()
        || node.tag() == "select"
        || matches!(node.role(), Some("combobox" | "slider" | "spinbutton"));
    let forms = holds.then(|| {
        let own = node.value().map(str::to_owned);
        selected_option_text(node)
            .into_iter()
            .chain(shown_values(node))
            .chain(own)
    });
    forms?.map(|it| tidy(&it)).find(|it| !it.is_empty())
}

/// What stands in square brackets after an item's name.
fn states(node: Node<'_>) -> Vec<String> {
    let is = |name, value| node.attribute(name) == Some(value);
    let is_mixed = node.is_mixed();
    // Android marks all that lies in a selected view as selected.
    let is_selected = node.is_selected() && !node.parent().is_some_and(Node::is_selected);
    let flags = [
        (node.is_control() && !node.is_enabled(), "disabled"),
        (node.checked() == Some(true) && !is_mixed, "checked"),
        (is_mixed, "mixed"),
        (is_selected, "selected"),
        (is("aria-expanded", "true"), "expanded"),
        (is("aria-pressed", "true"), "pressed"),
    ];
    let value = shown_value(node).map(|value| match node.is_password() {
        true => "value hidden".to_owned(),
        false => format!("value \"{value}\""),
    });
    let words = flags
        .into_iter()
        .filter(|it| it.0)
        .map(|it| it.1.to_owned());
    value.into_iter().chain(words).collect()
}

/// The item for an element, unless it gets no line.
fn item(node: Node<'_>) -> Option<OutlineItem> {
    let role = match node.role() {
        Some(role) if OMITTED_ROLES.split(' ').any(|it| it == role) => return None,
        Some(role) => role,
        None if node.is_editable() => "textbox",
        None if node.is_control() => "button",
        None if node.is_web() => return None,
        None => "group",
    };
    Some(OutlineItem {
        role,
        name: node.name().unwrap_or_default(),
        states: states(node),
        is_control: node.is_control(),
        children: Vec::new(),
    })
}

fn draws_its_text(arena: &Arena, index: u32) -> bool {
    !arena.has(index, flag::CONCEALED | flag::UNSEEN | flag::BLANK_TEXT)
        && !hides_own_text(arena, index)
}

fn web_items(root: Node<'_>) -> Vec<OutlineItem> {
    let (arena, mut builder) = (root.arena(), OutlineBuilder::default());
    let edge = |builder: &mut OutlineBuilder, index, gap| {
        if arena.has(index, flag::BLOCK | flag::CELL) || arena.tag(index) == "br" {
            builder.end_run();
        } else if arena.has(index, gap) {
            builder.run.push(' ');
        }
    };
    walk(arena, root.index, |visit| {
        match *visit {
            Visit::Enter(index) | Visit::Leave(index)
                if !arena.has(index, flag::RENDERED | flag::CONTENTS) =>
            {
                return false;
            }
            Visit::Enter(index) => {
                let node = root.at(index);
                edge(&mut builder, index, flag::GAP_BEFORE);
                // A styled checkbox is transparent, with a drawing in its place, so it counts if it is laid out.
                let is_shown =
                    node.is_visible() || (node.checked().is_some() && node.is_laid_out());
                if let Some(item) = is_shown.then(|| item(node)).flatten() {
                    builder.open(node, item);
                }
                return !node.is_editable() && node.tag() != "select";
            }
            Visit::Leave(index) => {
                builder.close_while(|open| open == index);
                edge(&mut builder, index, flag::GAP_AFTER);
            }
            Visit::Text(text, parent) if draws_its_text(arena, parent) => {
                let mid_word = builder.run.ends_with(char::is_alphanumeric);
                builder.run += &apply_text_transform(arena, parent, arena.content(text), mid_word);
            }
            Visit::Text(..) => {}
        }
        true
    });
    builder.finish()
}

/// Whether it belongs to the status bar, the keyboard or a scroll bar, which are not part of the app.
fn is_system_ui(node: Node<'_>) -> bool {
    let package = node.attribute("package").unwrap_or_default();
    node.has_type("StatusBar")
        || node.has_type("Keyboard")
        || node.role() == Some("scrollbar")
        || package == "com.android.systemui"
        || package.contains("inputmethod")
}

fn native_items(root: Node<'_>) -> Vec<OutlineItem> {
    let (mut builder, mut skipped) = (OutlineBuilder::default(), None::<Node<'_>>);
    for node in [root].into_iter().chain(root.descendants()) {
        if skipped.is_some_and(|it| it.contains(node)) {
            continue;
        }
        if node != root && is_system_ui(node) {
            skipped = Some(node);
            continue;
        }
        builder.close_while(|open| !root.at(open).contains(node));
        if let Some(mut item) = node.is_visible().then(|| item(node)).flatten() {
            // A node's name may be its accessibility label. The text that it draws must be listed even so.
            let drawn = own_words(node);
            match item.role {
                _ if drawn.is_empty() || shown_value(node).is_some() => {}
                "text" => item.name = drawn,
                _ => item.children.push(OutlineItem::text(drawn)),
            }
            builder.open(node, item);
        }
    }
    builder.finish()
}

pub(super) fn items(root: Node<'_>) -> Vec<OutlineItem> {
    if root.is_web() {
        web_items(root)
    } else {
        native_items(root)
    }
}

/// The words that a node draws itself, and not through an element inside it. A password has none.
pub fn own_words(node: Node<'_>) -> String {
    let arena = node.arena();
    if node.is_password() {
        return String::new();
    }
    if !node.is_web() {
        return tidy(native::own_text(node).unwrap_or_default());
    }
    shown_value(node).unwrap_or_else(|| {
        let texts = arena.drawn_children(node.index).into_iter();
        let texts = texts.filter(|&it| {
            arena.slot(it).kind == SlotKind::Text && draws_its_text(arena, node.index)
        });
        tidy(&texts.map(|it| arena.content(it)).collect::<String>())
    })
}
