//! Suggests locators for a node: the most stable first, and its position as the last resort.

use std::sync::{Arc, PoisonError};

use super::indexes::QueryIndexes;
use super::locator::{Locator, quoted};
use crate::naming::accessible_name;
use crate::semantics::native;
use crate::strings::tidy;
use crate::tree::Node;

/// Text with more characters is content, which changes, rather than a label.
const MAX_TEXT_CHARS: usize = 80;

/// Suggested locators.
impl Node<'_> {
    /// The sturdiest short locator that matches this node alone.
    pub fn locator(self) -> String {
        self.locators().next().unwrap_or_default()
    }

    /// Locators that match this node alone, sturdiest first. There is always at least one.
    pub fn locators(self) -> impl Iterator<Item = String> {
        locators(self)
    }
}

/// The unique locators, in this order: the node's own candidates, its role or type, each of those inside one of the two
/// nearest anchors, the node as an anchor, its position with `nth=`, and its XPath.
fn locators(node: Node<'_>) -> impl Iterator<Item = String> {
    let own = candidates(node);
    let kind = match node.role() {
        Some(role) => format!("role={role}"),
        None => format!(
            "type={}",
            Locator::quote(native::short_type(node.type_name()))
        ),
    };
    let parts: Vec<String> = own.iter().cloned().chain([kind]).collect();
    let (inner, first) = (parts.clone(), parts[0].clone());
    let anchors = node.ancestors().filter_map(anchor).take(2);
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
        let scope = node.ancestors().find_map(anchor);
        let all = scope.map_or_else(|| first.clone(), |scope| format!("{scope} >> {first}"));
        let position = find(node, &all).binary_search(&node.index).ok()?;
        Some(format!("{all} >> nth={}", position + 1))
    });
    let unique = described
        .filter(move |locator| *find(node, locator) == [node.index])
        .chain(by_position.flatten());
    unique.chain(std::iter::once_with(move || {
        format!("xpath={}", node.xpath())
    }))
}

/// The matches of a locator. Every row of a long list tries the same few, so those with many matches are cached.
fn find(near: Node<'_>, locator: &str) -> Arc<[u32]> {
    const MANY: usize = 8;
    let known = || {
        QueryIndexes::of(near.snapshot)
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

/// A unique locator for a container, to scope others by. A row may be named by a text in it, as in `role=row >>
/// has=text=Ada`.
fn anchor(node: Node<'_>) -> Option<String> {
    let is_unique = |locator: &String| *find(node, locator) == [node.index];
    let row = node
        .role()
        .filter(|role| matches!(*role, "row" | "listitem" | "article"));
    // A row's name is all of its text, and changes with any cell.
    let mut own = candidates(node)
        .into_iter()
        .filter(|it| !it.starts_with("text=") && !it.starts_with("role=row"));
    own.find(is_unique).or_else(|| {
        let row = row?;
        let leaves = node
            .descendants()
            .filter(|inner| inner.children().next().is_none())
            .take(8);
        let texts = leaves.filter_map(|leaf| short_text(leaf.text()?));
        texts
            .map(|text| format!("role={row} >> has=text={}", Locator::quote(&text)))
            .find(is_unique)
    })
}

/// The tidy text, if it is short enough for a locator.
fn short_text(text: String) -> Option<String> {
    (text.len() <= 4 * MAX_TEXT_CHARS)
        .then(|| tidy(&text))
        .filter(|text| (1..=MAX_TEXT_CHARS).contains(&text.chars().count()))
}

/// The locators that match the node, unique or not, with the most stable first.
fn candidates(node: Node<'_>) -> Vec<String> {
    let form = |prefix: &str, value: &str| {
        Some(format!(
            "{prefix}={}",
            Locator::quote(&short_text(value.to_owned())?)
        ))
    };
    let stable = |id: &&str| !looks_generated(id);
    let web = node.is_web();
    let label = if web {
        accessible_name::labels(node).into_iter().next()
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
            quoted(&short_text(node.name()?)?)
        ))
    });
    // The text of a subtree with 40 nodes or more is content, and is not worth reading.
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
        .non_blank("name")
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

#[cfg(test)]
mod tests {
    use super::looks_generated;

    #[test]
    fn generated_ids_are_recognised() {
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
