//! Every visible part that has a role or words, nested as it is drawn.

use super::Item;
use crate::Node;
use crate::arena::{Arena, Kind, flag};
use crate::text::tidy;
use crate::vocabulary::native;
use crate::vocabulary::web::inner_text::{Visit, hides_own_text, transformed, walk};
use crate::widgets::{chosen_text, shown_values};

/// What lies deeper is listed at this depth, which bounds the recursion over items.
const DEEPEST: usize = 100;

/// These say how words are set, or only hold what is listed anyway.
const SILENT: &str = "application blockquote caption code definition deletion document emphasis insertion mark \
    paragraph rowgroup separator strong subscript superscript term time";

#[derive(Default)]
struct Builder {
    done: Vec<Item>,
    open: Vec<(u32, Item)>,
    /// The words since the last item or block.
    run: String,
}

impl Builder {
    fn add(&mut self, item: Item) {
        let outer = self.open.last_mut().map(|(_, outer)| &mut outer.children);
        outer.unwrap_or(&mut self.done).push(item);
    }

    fn end_run(&mut self) {
        let words = tidy(&std::mem::take(&mut self.run));
        if !words.is_empty() {
            self.add(Item::text(words));
        }
    }

    fn open(&mut self, node: Node<'_>, item: Item) {
        self.end_run();
        if self.open.len() < DEEPEST {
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

    fn finish(mut self) -> Vec<Item> {
        self.close_while(|_| true);
        self.end_run();
        self.done
    }
}

/// What a field or a chooser holds. A progress bar's value is left out, since it is on its way.
fn held(node: Node<'_>) -> Option<String> {
    let holds = node.is_editable()
        || node.tag() == "select"
        || matches!(node.role(), Some("combobox" | "slider" | "spinbutton"));
    let forms = holds.then(|| {
        let own = node.value().map(str::to_owned);
        chosen_text(node)
            .into_iter()
            .chain(shown_values(node))
            .chain(own)
    });
    forms?.map(|it| tidy(&it)).find(|it| !it.is_empty())
}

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
    let value = held(node).map(|value| match node.is_password() {
        true => "value hidden".to_owned(),
        false => format!("value \"{value}\""),
    });
    let words = flags
        .into_iter()
        .filter(|it| it.0)
        .map(|it| it.1.to_owned());
    value.into_iter().chain(words).collect()
}

fn item(node: Node<'_>) -> Option<Item> {
    let role = match node.role() {
        Some(role) if SILENT.split(' ').any(|it| it == role) => return None,
        Some(role) => role,
        None if node.is_editable() => "textbox",
        None if node.is_control() => "button",
        None if node.is_web() => return None,
        None => "group",
    };
    Some(Item {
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

fn on_the_web(root: Node<'_>) -> Vec<Item> {
    let (arena, mut builder) = (root.arena(), Builder::default());
    let edge = |builder: &mut Builder, index, gap| {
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
                // A styled checkbox is transparent, and shows through its drawing.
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
                builder.run += &transformed(arena, parent, arena.content(text), mid_word);
            }
            Visit::Text(..) => {}
        }
        true
    });
    builder.finish()
}

/// The clock, the battery and the keyboard are no part of the app.
fn is_the_systems(node: Node<'_>) -> bool {
    let package = node.attribute("package").unwrap_or_default();
    node.has_type("StatusBar")
        || node.has_type("Keyboard")
        || node.role() == Some("scrollbar")
        || package == "com.android.systemui"
        || package.contains("inputmethod")
}

fn on_a_device(root: Node<'_>) -> Vec<Item> {
    let (mut builder, mut skipped) = (Builder::default(), None::<Node<'_>>);
    for node in [root].into_iter().chain(root.descendants()) {
        if skipped.is_some_and(|it| it.contains(node)) {
            continue;
        }
        if node != root && is_the_systems(node) {
            skipped = Some(node);
            continue;
        }
        builder.close_while(|open| !root.at(open).contains(node));
        if let Some(mut item) = node.is_visible().then(|| item(node)).flatten() {
            // A description can stand in for a name, and must not hide the words that are drawn.
            let drawn = own_words(node);
            match item.role {
                _ if drawn.is_empty() || held(node).is_some() => {}
                "text" => item.name = drawn,
                _ => item.children.push(Item::text(drawn)),
            }
            builder.open(node, item);
        }
    }
    builder.finish()
}

pub(super) fn items(root: Node<'_>) -> Vec<Item> {
    if root.is_web() {
        on_the_web(root)
    } else {
        on_a_device(root)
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
    held(node).unwrap_or_else(|| {
        let texts = arena.drawn_children(node.index).into_iter();
        let texts = texts
            .filter(|&it| arena.slot(it).kind == Kind::Text && draws_its_text(arena, node.index));
        tidy(&texts.map(|it| arena.content(it)).collect::<String>())
    })
}
