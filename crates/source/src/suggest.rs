//! Writes locators for a node: the sturdiest first, and its position as the last resort.

use std::sync::{Arc, PoisonError};

use crate::arena::{DOCUMENT, flag};
use crate::locator::quoted;
use crate::text::tidy;
use crate::vocabulary::{native, web};
use crate::{Locator, Node, Platform};

/// Longer text is content, which changes, rather than a label.
const LONGEST_TEXT: usize = 80;

pub(crate) fn locators(node: Node<'_>) -> impl Iterator<Item = String> {
    let own = descriptions(node);
    let kind = match node.role() {
        Some(role) => format!("role={role}"),
        None => format!(
            "type={}",
            Locator::quote(native::short_type(node.type_name()))
        ),
    };
    let parts: Vec<String> = own.iter().cloned().chain([kind]).collect();
    let (inner, first) = (parts.clone(), parts[0].clone());
    let anchors = node.ancestors().take(12).filter_map(anchor).take(2);
    let scoped = anchors.flat_map(move |anchor| {
        inner
            .clone()
            .into_iter()
            .map(move |part| format!("{anchor} >> {part}"))
    });
    let described = own
        .into_iter()
        .chain(parts.last().cloned())
        .chain(scoped)
        .chain(std::iter::once_with(move || anchor(node)).flatten());
    let by_position = std::iter::once_with(move || {
        let scope = node.ancestors().take(12).find_map(anchor);
        let all = scope.map_or_else(|| first.clone(), |scope| format!("{scope} >> {first}"));
        let position = find(node, &all).binary_search(&node.index).ok()?;
        Some(format!("{all} >> nth={}", position + 1))
    });
    let unique = described
        .filter(move |locator| *find(node, locator) == [node.index])
        .chain(by_position.flatten());
    unique.chain(std::iter::once_with(move || {
        format!("xpath={}", xpath(node))
    }))
}

/// Every row of a long list asks for the same few locators, so those with many matches are remembered.
fn find(near: Node<'_>, locator: &str) -> Arc<[u32]> {
    const MANY: usize = 8;
    let known = || {
        near.snapshot
            .indexes()
            .suggested
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    };
    if let Some(found) = known().get(locator) {
        return found.clone();
    }
    let nodes = Locator::parse(locator).and_then(|locator| near.snapshot.find_all(&locator));
    let found: Arc<[u32]> = nodes.iter().flatten().map(|it| it.index).collect();
    if found.len() > MANY {
        known().insert(locator.into(), found.clone());
    }
    found
}

/// A unique locator for a container: by what it is or, for a row, by the text in it.
fn anchor(node: Node<'_>) -> Option<String> {
    let is_unique = |locator: &String| *find(node, locator) == [node.index];
    let row = node
        .role()
        .filter(|role| matches!(*role, "row" | "listitem" | "article"));
    // A row's name is all of its text, and changes with any cell.
    let mut own = descriptions(node)
        .into_iter()
        .filter(|it| !it.starts_with("text=") && !it.starts_with("role=row"));
    own.find(is_unique).or_else(|| {
        let row = row?;
        let leaves = node
            .descendants()
            .filter(|inner| inner.children().next().is_none())
            .take(8);
        let texts = leaves.filter_map(|leaf| short(leaf.text()?));
        texts
            .map(|text| format!("role={row} >> has=text={}", Locator::quote(&text)))
            .find(is_unique)
    })
}

fn short(text: String) -> Option<String> {
    (text.len() <= 4 * LONGEST_TEXT)
        .then(|| tidy(&text))
        .filter(|text| (1..=LONGEST_TEXT).contains(&text.chars().count()))
}

/// What a node can be called, whether or not others can be called so too.
fn descriptions(node: Node<'_>) -> Vec<String> {
    let form = |prefix: &str, value: &str| {
        Some(format!(
            "{prefix}={}",
            Locator::quote(&short(value.to_owned())?)
        ))
    };
    let stable = |id: &&str| !looks_generated(id);
    let web = node.is_web();
    let label = if web {
        web::name::labels(node).into_iter().next()
    } else {
        native::label(node).map(str::to_owned)
    };
    // On iOS a name that equals the label is only a copy of it.
    let id = node
        .identifier()
        .filter(|id| web || label.as_deref() != Some(id))
        .map(native::short_id)
        .filter(stable);
    let id = id.and_then(|id| form("id", id));
    let test_id = node
        .test_id()
        .filter(stable)
        .and_then(|id| form("testid", id));
    let named = node.role().filter(|role| *role != "text").and_then(|role| {
        Some(format!(
            "role={role}[name={}]",
            quoted(&short(node.name()?)?)
        ))
    });
    let is_small = node.arena().slot(node.index).end - node.index < 40;
    let text = (is_small && !node.is_editable())
        .then(|| node.text())
        .flatten();
    let by_label = label.and_then(|label| form("label", &label));
    let (first, last) = if web { (test_id, id) } else { (id, None) };
    let (second, third) = if web && node.is_editable() {
        (by_label, named)
    } else {
        (named, by_label)
    };
    let placeholder = node
        .placeholder()
        .and_then(|placeholder| form("placeholder", placeholder));
    let field_name = node
        .filled("name")
        .filter(|_| web)
        .filter(stable)
        .and_then(|name| form("name", name));
    let text = text.and_then(|text| form("text", &text));
    [first, second, third, placeholder, last, field_name, text]
        .into_iter()
        .flatten()
        .collect()
}

/// Whether an id seems to come from a counter, a hash or a framework, and so to change between builds.
fn looks_generated(id: &str) -> bool {
    const FRAMEWORKS: &str = "ember mui- radix- headlessui- react-select- ext-gen yui_ gwt-uid- mat- cdk- j_id rc_ _TtGC _r_";
    let hash_like = |word: &str| {
        let digits = word.bytes().filter(u8::is_ascii_digit).count();
        let runs = word
            .split(|c: char| !c.is_ascii_digit())
            .filter(|run| !run.is_empty())
            .count();
        digits >= 4 || (runs >= 2 && word.len() >= 5)
    };
    id.starts_with([':', '«'])
        || id.bytes().all(|byte| byte.is_ascii_digit())
        || FRAMEWORKS.split(' ').any(|prefix| {
            id.starts_with(prefix) && id.contains(|c: char| c.is_ascii_digit() || c == ':')
        })
        || id
            .split(|c: char| !c.is_ascii_alphanumeric())
            .any(hash_like)
}

pub(crate) fn xpath(node: Node<'_>) -> String {
    let arena = node.arena();
    let mut steps = Vec::new();
    for current in [node].into_iter().chain(node.ancestors()) {
        let parent = arena.slot(current.index).parent;
        // The server's own document has no `AppiumAUT`, so a path through it would work only here.
        if current.tag() == "AppiumAUT" && parent == DOCUMENT {
            steps.extend((current == node).then(|| "/*".to_owned()));
        } else if arena.tag(parent) == "AppiumAUT" && arena.slot(parent).parent == DOCUMENT {
            let (test, same) = name_test(current);
            let alike: Vec<_> = node.snapshot.nodes().filter(|other| same(*other)).collect();
            let position = alike
                .iter()
                .position(|other| *other == current)
                .unwrap_or_default()
                + 1;
            steps.push(if alike.len() == 1 {
                format!("//{test}")
            } else {
                format!("(//{test})[{position}]")
            });
        } else {
            let (test, same) = name_test(current);
            let alike = || {
                arena
                    .children(parent)
                    .filter(|&other| arena.is_element(other) && same(node.at(other)))
            };
            let position = alike().take_while(|&other| other <= current.index).count();
            let alone = position == 1 && alike().nth(1).is_none();
            steps.push(if alone {
                format!("/{test}")
            } else {
                format!("/{test}[{position}]")
            });
            if parent != DOCUMENT && !arena.is_element(parent) {
                steps.push(" >> xpath=".into());
            }
        }
    }
    steps.into_iter().rev().collect()
}

/// An XPath name test for the node, and a test for the other nodes that it selects.
fn name_test<'a>(node: Node<'a>) -> (String, impl Fn(Node<'a>) -> bool) {
    let tag = node.tag();
    let spellable = tag.starts_with(|c: char| c.is_ascii_alphabetic())
        && tag
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '_'))
        && !node.has(flag::FOREIGN);
    // Servers mangle a class such as `ActionBar$Tab` into the tag in different ways.
    let android = node.arena().dialect.platform() == Some(Platform::Android);
    let class = node.attribute("class").filter(|class| {
        android
            && (*class != tag || !spellable)
            && tag != "node"
            && !class.contains(['"', '\n', '\r', '\t'])
    });
    let test = match class {
        Some(class) => format!("*[@class=\"{class}\"]"),
        None if spellable => tag.to_owned(),
        None => "*".to_owned(),
    };
    let same = move |other: Node<'a>| match class {
        Some(class) => other.attribute("class") == Some(class),
        None if !spellable => true,
        None if node.is_web() => other.tag().eq_ignore_ascii_case(tag) && !other.has(flag::FOREIGN),
        None => other.tag() == tag,
    };
    (test, same)
}

#[cfg(test)]
mod tests {
    use super::looks_generated;

    #[test]
    fn generated_ids_are_told_from_chosen_ones() {
        for id in [
            ":r1:",
            "ember482",
            "mui-12",
            "a3f9c2e1",
            "btn-8f14e45f",
            "row_100234",
            "17",
            "radix-:R2:",
        ] {
            assert!(looks_generated(id), "{id}");
        }
        for id in [
            "login",
            "address-line2",
            "h1",
            "state_CA",
            "mat-cleaning",
            "tab3",
            "oauth2_button",
        ] {
            assert!(!looks_generated(id), "{id}");
        }
    }
}
