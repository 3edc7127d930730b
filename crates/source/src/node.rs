//! One element of a snapshot: its place in the tree, its raw data, and the shared vocabulary.

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::arena::{Arena, flag};
use crate::vocabulary::{self, native, web};
use crate::{Dialect, Locator, LocatorError, Rect, Snapshot, query, suggest, text};

/// Names a node within its snapshot. Ids sort in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(crate) u32);

/// An element of a [`Snapshot`]. It displays as a short description, such as `button "Save"`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) index: u32,
}

/// The tree.
impl<'a> Node<'a> {
    pub(crate) fn arena(self) -> &'a Arena {
        self.snapshot.arena()
    }

    pub(crate) fn at(self, index: u32) -> Self {
        self.snapshot.at(index)
    }

    pub(crate) fn has(self, flags: u32) -> bool {
        self.arena().has(self.index, flags)
    }

    pub(crate) fn is_web(self) -> bool {
        self.arena().dialect.is_web()
    }

    /// An attribute that is there and not blank.
    pub(crate) fn filled(self, name: &str) -> Option<&'a str> {
        self.attribute(name).filter(|value| !value.trim().is_empty())
    }

    /// The snapshot that this belongs to.
    pub fn snapshot(self) -> &'a Snapshot {
        self.snapshot
    }

    /// A handle that [`Snapshot::node`] turns back into this node.
    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    /// The parent. For the top of a shadow root or a frame, that is the host or the frame element.
    pub fn parent(self) -> Option<Self> {
        self.arena().parent_element(self.index).map(|index| self.at(index))
    }

    /// The parent, its parent, and so on.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The child elements, those at the top of this element's shadow root or frame included.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let arena = self.arena();
        let inner =
            arena.inner_roots.get(&self.index).into_iter().flat_map(move |&root| arena.children(root));
        let mut children: Vec<u32> =
            inner.chain(arena.children(self.index)).filter(|&index| arena.is_element(index)).collect();
        children.sort_unstable();
        children.into_iter().map(move |index| self.at(index))
    }

    /// Every element below this one, in document order.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        let arena = self.arena();
        arena.elements_in(self.index + 1..arena.slot(self.index).end).map(move |index| self.at(index))
    }

    /// Whether `other` is this node or lies below it.
    pub fn contains(self, other: Node<'_>) -> bool {
        (self.index..self.arena().slot(self.index).end).contains(&other.index)
    }

    /// The matches inside this node, as for `this >> locator`.
    pub fn find_all(self, locator: &Locator) -> Result<Vec<Self>, LocatorError> {
        query::find(self.snapshot, self.index, locator)
    }

    /// The tag as the source spells it.
    pub fn tag(self) -> &'a str {
        self.arena().tag(self.index)
    }

    /// An attribute as the source spells it. Absent and empty are kept apart.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.arena().attribute(self.index, name)
    }

    /// All attributes, in the source's order.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let arena = self.arena();
        let attributes = arena.attributes_of(self.index).iter();
        attributes.map(|attribute| (arena.names.get(attribute.name), &arena.pool[attribute.value.range()]))
    }

    /// An XPath that selects this node alone.
    ///
    /// XPath cannot enter a shadow root or a frame, so a node in one gets `HOST >> xpath=REST`. Either form
    /// is a locator once `xpath=` is put before it.
    pub fn xpath(self) -> String {
        suggest::xpath(self)
    }

    /// The sturdiest short locator that matches this node alone.
    pub fn locator(self) -> String {
        self.locators().next().unwrap_or_default()
    }

    /// Locators that match this node alone, sturdiest first. There is always at least one.
    pub fn locators(self) -> impl Iterator<Item = String> {
        suggest::locators(self)
    }

    /// Where a live page keeps this element: its table index in each cross-origin frame, outermost first.
    #[doc(hidden)]
    pub fn live_path(self) -> Vec<u32> {
        let frames = self.ancestors().filter(|ancestor| ancestor.has(flag::CROSS_ORIGIN));
        let mut path: Vec<u32> =
            [self].into_iter().chain(frames).map(|node| node.arena().slot(node.index).live).collect();
        path.reverse();
        path
    }
}

/// The vocabulary that all platforms share.
impl<'a> Node<'a> {
    /// The tag on the web, `type` on iOS and `class` on Android.
    pub fn type_name(self) -> &'a str {
        if self.is_web() { self.tag() } else { native::type_name(self) }
    }

    /// Whether the type is `wanted`. `Button` also stands for `XCUIElementTypeButton` and
    /// `android.widget.Button`.
    pub fn has_type(self, wanted: &str) -> bool {
        if self.is_web() { self.tag().eq_ignore_ascii_case(wanted) } else { native::has_type(self, wanted) }
    }

    /// The ARIA role. Static text in a native tree has the role `text`.
    pub fn role(self) -> Option<&'static str> {
        self.snapshot.indexes().roles(self.snapshot).of(self.index)
    }

    /// The accessible name.
    pub fn name(self) -> Option<String> {
        let name = if self.is_web() { web::name::of(self) } else { native::name(self) };
        (!name.is_empty()).then_some(name)
    }

    /// The text that it shows, its descendants' included. On the web this follows `innerText`.
    pub fn text(self) -> Option<String> {
        let text = if self.is_web() { web::inner_text::of(self) } else { native::text(self) };
        (!text.is_empty()).then_some(text)
    }

    /// What a field or another control holds. An empty field has `""`, never its placeholder.
    pub fn value(self) -> Option<&'a str> {
        if self.is_web() { web::state::value(self) } else { native::value(self) }
    }

    /// The placeholder or hint of a field.
    pub fn placeholder(self) -> Option<&'a str> {
        if self.is_web() {
            self.filled("placeholder").or_else(|| self.filled("aria-placeholder"))
        } else {
            native::placeholder(self)
        }
    }

    /// The HTML id, the Android resource-id or the iOS identifier.
    pub fn identifier(self) -> Option<&'a str> {
        if self.is_web() { self.filled("id") } else { native::identifier(self) }
    }

    /// Where it is on the screen, unclipped. Static HTML has no bounds.
    pub fn bounds(self) -> Option<Rect> {
        self.arena().slot(self.index).bounds
    }

    /// The part of the bounds that lies inside the screen and, on a device, inside its scroll containers.
    pub fn visible_bounds(self) -> Option<Rect> {
        let scrollers = self.ancestors().filter(|ancestor| ancestor.is_scrollable()).filter_map(Self::bounds);
        scrollers.chain(self.snapshot.viewport()).try_fold(self.bounds()?, Rect::intersection)
    }

    /// On the web: rendered with a box. On a device: also inside the screen and its scroll containers.
    pub fn is_visible(self) -> bool {
        self.has(flag::VISIBLE)
    }

    /// Whether it takes input. What lies inside a disabled control is disabled too.
    pub fn is_enabled(self) -> bool {
        !self.has(flag::DISABLED)
    }

    /// The state of a checkbox, radio button or switch, and `None` for anything else.
    pub fn checked(self) -> Option<bool> {
        if self.is_web() { web::state::checked(self) } else { native::checked(self) }
    }

    /// Whether it is the chosen option, tab or row.
    pub fn is_selected(self) -> bool {
        if self.is_web() {
            self.has(flag::SELECTED) || self.attribute("aria-selected") == Some("true")
        } else {
            native::is_selected(self)
        }
    }

    /// Whether it has the keyboard focus.
    pub fn is_focused(self) -> bool {
        if self.is_web() { self.has(flag::FOCUSED) } else { native::is_focused(self) }
    }

    /// Whether it is something to operate: a button, link, field, switch or the like.
    pub fn is_control(self) -> bool {
        let by_platform =
            if self.is_web() { web::state::is_control(self) } else { native::is_tappable(self) };
        by_platform || self.role().is_some_and(vocabulary::is_control_role)
    }

    /// Whether it is a field for text.
    pub fn is_editable(self) -> bool {
        if self.is_web() { web::state::is_editable(self) } else { native::is_field(self) }
    }

    /// Whether it is a field that hides what it holds.
    pub fn is_password(self) -> bool {
        if self.is_web() {
            web::state::input_type(self) == Some("password")
        } else {
            native::is_password(self)
        }
    }

    /// Whether it is a native scroll container.
    pub fn is_scrollable(self) -> bool {
        !self.is_web() && native::is_scroller(self.arena(), self.index)
    }

    /// The `<label>` elements of a web control.
    pub fn labels(self) -> Vec<Self> {
        let labels = self.snapshot.indexes().labels(self.snapshot).get(&self.index);
        labels.into_iter().flatten().map(|&index| self.at(index)).collect()
    }

    /// The control that this `<label>`, or the label around this node, stands for.
    pub fn labelled_control(self) -> Option<Self> {
        let label = [self].into_iter().chain(self.ancestors()).find(|node| node.tag() == "label")?;
        web::name::control_of(label)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && self.snapshot.is_same(other.snapshot)
    }
}

impl Eq for Node<'_> {}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.role().unwrap_or_else(|| native::short_type(self.type_name())))?;
        // The text of a container is no name for it.
        let is_small = self.descendants().nth(3).is_none() && !self.descendants().any(Node::is_control);
        let words = self.name().or_else(|| (is_small && !self.is_editable()).then(|| self.text()).flatten());
        if let Some(words) = &words {
            write!(f, " {:?}", text::shorten(&text::fold(words), 60))?;
        }
        match (self.identifier(), self.filled("class")) {
            (Some(id), _) if words.as_deref() != Some(id) => write!(f, " #{}", native::short_id(id)),
            (None, Some(class))
                if words.is_none() && matches!(self.arena().dialect, Dialect::Web | Dialect::Html) =>
            {
                write!(f, " .{}", class.split_whitespace().next().unwrap_or(class))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({}: {self})", self.index)
    }
}

pub(crate) struct Attributes<'a>(pub Node<'a>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.attributes())
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Node", 15)?;
        fields.serialize_field("type", self.type_name())?;
        fields.serialize_field("role", &self.role())?;
        fields.serialize_field("name", &self.name())?;
        fields.serialize_field("text", &self.text())?;
        fields.serialize_field("value", &self.value())?;
        fields.serialize_field("placeholder", &self.placeholder())?;
        fields.serialize_field("attributes", &Attributes(*self))?;
        fields.serialize_field("bounds", &self.bounds())?;
        fields.serialize_field("visible", &self.is_visible())?;
        fields.serialize_field("enabled", &self.is_enabled())?;
        fields.serialize_field("checked", &self.checked())?;
        fields.serialize_field("selected", &self.is_selected())?;
        fields.serialize_field("focused", &self.is_focused())?;
        fields.serialize_field("xpath", &self.xpath())?;
        fields.serialize_field("locator", &self.locator())?;
        fields.end()
    }
}
