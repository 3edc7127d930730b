//! Derives slot assignment and the visible and disabled flags of web elements, from what the page reported.

use rustc_hash::FxHashMap;

use crate::tree::{Arena, Dialect, SlotKind, flag};

/// An element is visible if it is shown, has an area and is not `UNSEEN`, or if such an element lies in it. It is
/// disabled by `disabled` or `aria-disabled`, on itself or on an element around it.
pub(crate) fn derive(arena: &mut Arena) {
    assign_slots(arena);
    let elements: Vec<u32> = arena.elements().collect();
    for &index in &elements {
        let scope = arena.slot(index).scope;
        let frame = arena.slot(scope).parent;
        // A frame's script cannot tell that the frame itself is hidden.
        if arena.is_element(frame)
            && arena.slot(scope).kind == SlotKind::Document
            && !is_shown(arena, frame)
        {
            arena.slots[index as usize].flags |= flag::CONCEALED;
        }
        if arena.is_element(frame)
            && arena.slot(scope).kind == SlotKind::Document
            && arena.has(frame, flag::UNSEEN)
        {
            arena.slots[index as usize].flags |= flag::UNSEEN;
        }
        let parent = arena
            .drawn_parent(index)
            .filter(|&parent| arena.has(parent, flag::DISABLED));
        let inherited = parent.is_some_and(|parent| arena.tag(parent) != "fieldset");
        if inherited
            || is_disabled(arena, index)
            || arena.attribute(index, "aria-disabled") == Some("true")
        {
            arena.slots[index as usize].flags |= flag::DISABLED;
        }
    }
    for &index in &elements {
        let sized = arena
            .slot(index)
            .bounds
            .map_or(arena.dialect == Dialect::Html, |bounds| !bounds.is_empty());
        let has_text = || {
            let mut texts = arena
                .drawn_children(index)
                .into_iter()
                .filter(|&c| arena.slot(c).kind == SlotKind::Text);
            texts.any(|text| !arena.content(text).trim().is_empty())
        };
        if !is_shown(arena, index) || !(sized || (arena.has(index, flag::CONTENTS) && has_text())) {
            continue;
        }
        flag_with_ancestors(arena, index, flag::HAS_BOX);
        if !arena.has(index, flag::UNSEEN) {
            flag_with_ancestors(arena, index, flag::VISIBLE);
        }
    }
}

/// Sets a flag on the element and on its shown ancestors in the same frame. A box with no area, such as one that holds
/// only floats, still shows the content that overflows it.
fn flag_with_ancestors(arena: &mut Arena, index: u32, state: u64) {
    let mut next = Some(index);
    while let Some(at) = next.filter(|&at| !arena.has(at, state) && is_shown(arena, at)) {
        arena.slots[at as usize].flags |= state;
        next = arena
            .drawn_parent(at)
            .filter(|&parent| !is_frame(arena, parent));
    }
}

/// Whether a person can read the text that lies directly in it.
pub(crate) fn shows_own_text(arena: &Arena, index: u32) -> bool {
    is_shown(arena, index) && !arena.has(index, flag::UNSEEN | flag::BLANK_TEXT)
}

/// Whether the text directly inside it is not drawn although it has a box, as in a closed `<details>` or the fallback
/// content of a `<canvas>`.
pub(crate) fn hides_own_text(arena: &Arena, index: u32) -> bool {
    arena.has(index, flag::SKIPS_CONTENT)
        || match arena.tag(index) {
            "details" => arena.attribute(index, "open").is_none(),
            "textarea" | "canvas" | "video" | "audio" | "iframe" | "progress" | "meter"
            | "noscript" => true,
            _ => false,
        }
}

pub(crate) fn is_frame(arena: &Arena, index: u32) -> bool {
    matches!(arena.tag(index), "iframe" | "frame")
}

/// Whether it takes part in the layout and is not `visibility: hidden`, whatever its size.
pub(crate) fn is_shown(arena: &Arena, index: u32) -> bool {
    arena.has(index, flag::RENDERED | flag::CONTENTS) && !arena.has(index, flag::CONCEALED)
}

pub(crate) fn can_be_disabled(tag: &str) -> bool {
    matches!(
        tag,
        "button" | "input" | "select" | "textarea" | "option" | "optgroup" | "fieldset"
    )
}

/// Whether it matches `:disabled`, as the HTML Standard's "actually disabled" defines it. A disabled `<fieldset>`
/// disables all that it holds, except its first `<legend>`.
pub(crate) fn is_disabled(arena: &Arena, index: u32) -> bool {
    if !can_be_disabled(arena.tag(index)) && !arena.has(index, flag::TOGGLE) {
        return false;
    }
    let has_disabled_attribute = |index| arena.attribute(index, "disabled").is_some();
    let (mut child, mut parent) = (index, arena.slot(index).parent);
    while arena.is_element(parent) && !has_disabled_attribute(index) {
        let first_legend = || {
            arena
                .children(parent)
                .find(|&inner| arena.tag(inner) == "legend")
        };
        match arena.tag(parent) {
            "optgroup" if has_disabled_attribute(parent) => return true,
            "fieldset" if has_disabled_attribute(parent) && first_legend() != Some(child) => {
                return true;
            }
            _ => (child, parent) = (parent, arena.slot(parent).parent),
        }
    }
    has_disabled_attribute(index)
}

/// Assigns each child of a shadow host to the first `<slot>` of its name, as in the DOM Standard's "find a slot".
fn assign_slots(arena: &mut Arena) {
    if arena.inner_roots.is_empty() {
        return;
    }
    let mut slots: FxHashMap<(u32, &str), u32> = FxHashMap::default();
    for index in arena.elements().filter(|&index| arena.tag(index) == "slot") {
        slots
            .entry((
                arena.slot(index).scope,
                arena.attribute(index, "name").unwrap_or_default(),
            ))
            .or_insert(index);
    }
    let mut pairs = Vec::new();
    for (&host, &root) in arena
        .inner_roots
        .iter()
        .filter(|(_, root)| arena.slot(**root).kind == SlotKind::ShadowRoot)
    {
        for child in arena
            .dom_children(host)
            .filter(|&child| arena.slot(child).kind != SlotKind::Comment)
        {
            let slot = slots.get(&(root, arena.attribute(child, "slot").unwrap_or_default()));
            pairs.extend(slot.map(|&slot| (slot, child)));
        }
    }
    for (slot, child) in pairs {
        arena.assigned.entry(slot).or_default().push(child);
        arena.assigned_to.insert(child, slot);
    }
}
