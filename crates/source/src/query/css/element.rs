//! A node as the selector engine sees it.

use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::matching::{ElementSelectorFlags, MatchingContext};
use selectors::{Element, OpaqueElement};

use super::grammar::{CssString, NoPseudoElement, PseudoClass, SelectorTypes};
use crate::semantics::native;
use crate::semantics::web::rendering;
use crate::tree::{DOCUMENT, Node, SlotKind, flag};

#[derive(Clone, Copy, Debug)]
pub(super) struct CssElement<'a>(pub Node<'a>);

impl CssElement<'_> {
    fn first_element(self, mut indexes: impl Iterator<Item = u32>) -> Option<Self> {
        indexes
            .find(|&index| self.0.arena().is_element(index))
            .map(|index| Self(self.0.at(index)))
    }

    fn parent_index(self) -> u32 {
        self.0.arena().slot(self.0.index).parent
    }
}

/// Whether the node matches one of the supported pseudo-classes. The last arm is `:visible`.
fn matches_pseudo_class(node: Node<'_>, state: &str) -> bool {
    let is_field = matches!(node.tag(), "input" | "select" | "textarea");
    let has = |name| node.attribute(name).is_some();
    let disabled = || {
        if node.is_web() {
            rendering::is_disabled(node.arena(), node.index)
        } else {
            !node.is_enabled()
        }
    };
    let writable = || node.is_editable() && !has("readonly") && !disabled();
    match state {
        "checked" if node.is_web() => node.has(flag::CHECKED | flag::SELECTED),
        "checked" => node.checked() == Some(true),
        "disabled" => disabled(),
        "enabled" => (!node.is_web() || rendering::can_be_disabled(node.tag())) && !disabled(),
        "focus" => node.is_focused(),
        "focus-within" => node.is_focused() || node.descendants().any(Node::is_focused),
        "indeterminate" => node.has(flag::INDETERMINATE),
        "invalid" => node.has(flag::INVALID),
        "valid" => is_field && !node.has(flag::INVALID) && !disabled(),
        "link" | "any-link" => matches!(node.tag(), "a" | "area") && has("href"),
        "open" => matches!(node.tag(), "details" | "dialog") && has("open"),
        "optional" => is_field && !has("required"),
        "required" => is_field && has("required"),
        "placeholder-shown" => {
            (has("placeholder") || node.placeholder().is_some()) && node.value() == Some("")
        }
        "read-only" => !writable(),
        "read-write" => writable(),
        _ => node.is_visible(),
    }
}

impl Element for CssElement<'_> {
    type Impl = SelectorTypes;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(self.0.arena().slot(self.0.index))
    }

    fn parent_element(&self) -> Option<Self> {
        self.first_element([self.parent_index()].into_iter())
    }

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        let previous = self.0.arena().slot(self.0.index).previous;
        (previous != DOCUMENT).then(|| Self(self.0.at(previous)))
    }

    fn next_sibling_element(&self) -> Option<Self> {
        let arena = self.0.arena();
        let end = arena.slot(self.parent_index()).end;
        let after = |index: u32| Some(arena.slot(index).end).filter(|&next| next < end);
        self.first_element(std::iter::successors(after(self.0.index), |&index| {
            after(index)
        }))
    }

    fn first_element_child(&self) -> Option<Self> {
        self.first_element(self.0.arena().children(self.0.index))
    }

    fn is_html_element_in_html_document(&self) -> bool {
        self.0.is_web() && !self.0.has(flag::FOREIGN)
    }

    fn has_local_name(&self, name: &CssString) -> bool {
        // CSS reads `android.widget.Button` as the tag `android` with two classes.
        let package = || {
            self.0
                .type_name()
                .split_once('.')
                .is_some_and(|(first, _)| first == name.0)
        };
        self.0.has_type(&name.0) || (!self.0.is_web() && package())
    }

    fn has_namespace(&self, namespace: &CssString) -> bool {
        namespace.0.is_empty() && !self.0.is_web()
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.0.type_name() == other.0.type_name()
    }

    fn attr_matches(
        &self,
        _: &NamespaceConstraint<&CssString>,
        name: &CssString,
        test: &AttrSelectorOperation<&CssString>,
    ) -> bool {
        self.0
            .attribute(&name.0)
            .is_some_and(|value| test.eval_str(value))
    }

    fn match_non_ts_pseudo_class(
        &self,
        class: &PseudoClass,
        _: &mut MatchingContext<SelectorTypes>,
    ) -> bool {
        matches_pseudo_class(self.0, class.0)
    }

    fn match_pseudo_element(
        &self,
        _: &NoPseudoElement,
        _: &mut MatchingContext<SelectorTypes>,
    ) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_link(&self) -> bool {
        matches_pseudo_class(self.0, "link")
    }

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_id(&self, wanted: &CssString, _: CaseSensitivity) -> bool {
        self.0.identifier().is_some_and(|id| {
            id == wanted.0 || (!self.0.is_web() && native::short_id(id) == wanted.0)
        })
    }

    fn has_class(&self, wanted: &CssString, _: CaseSensitivity) -> bool {
        if self.0.is_web() {
            self.0
                .attribute("class")
                .is_some_and(|all| all.split_ascii_whitespace().any(|class| class == wanted.0))
        } else {
            self.0.has_type(&wanted.0) || self.0.type_name().split('.').any(|part| part == wanted.0)
        }
    }

    fn has_custom_state(&self, _: &CssString) -> bool {
        false
    }

    fn imported_part(&self, _: &CssString) -> Option<CssString> {
        None
    }

    fn is_part(&self, _: &CssString) -> bool {
        false
    }

    fn is_empty(&self) -> bool {
        let arena = self.0.arena();
        arena
            .dom_children(self.0.index)
            .all(|child| match arena.slot(child).kind {
                SlotKind::Element => false,
                SlotKind::Text => arena.content(child).is_empty(),
                _ => true,
            })
    }

    fn is_root(&self) -> bool {
        self.0.arena().slot(self.parent_index()).kind == SlotKind::Document
    }

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}
