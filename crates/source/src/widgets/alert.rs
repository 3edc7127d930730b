//! An alert on a native screen: what a person would call one, whichever toolkit drew it.

use crate::vocabulary::native;
use crate::{Node, Platform, Rect, Snapshot};

/// More buttons than this make a menu or a form.
const MOST_BUTTONS: usize = 4;
/// The ids of the parts of Android's own dialogs.
const DIALOG_IDS: [&str; 6] = [
    "alertTitle",
    "alert_title",
    "parentPanel",
    "button1",
    "permission_message",
    "aerr_close",
];

/// A dialog that asks for an answer.
#[derive(Clone, Copy, Debug)]
pub struct Alert<'a>(Node<'a>);

impl<'a> Alert<'a> {
    /// The topmost one on the screen.
    pub fn on(screen: &'a Snapshot) -> Option<Self> {
        let shown = || screen.nodes().filter(|node| node.is_visible());
        let is_marked = |node: &Node<'_>| match screen.dialect().platform() {
            Some(Platform::Ios) => node.has_type("Alert") || node.has_type("Sheet"),
            Some(Platform::Android) => {
                node.parent() == Some(screen.root())
                    && node.descendants().filter_map(Node::identifier).any(|id| {
                        DIALOG_IDS.contains(&native::short_id(id))
                            && (id.starts_with("android:") || !id.ends_with("button1"))
                    })
            }
            _ => false,
        };
        let is_drawn_as_one = |node: &Node<'a>| Self(*node).looks_like_one();
        shown()
            .rfind(is_marked)
            .or_else(|| shown().find(is_drawn_as_one))
            .map(Self)
    }

    /// Compose, Flutter and React Native draw their own: a box in the middle with words and a few buttons, while
    /// nothing outside it can be used.
    fn looks_like_one(self) -> bool {
        let snapshot = self.0.snapshot();
        let Some((area, screen)) = self.0.bounds().zip(snapshot.viewport()) else {
            return false;
        };
        let is_box = |area: Rect| {
            (area.centre().0 - screen.centre().0).abs() < screen.width / 50.0
                && area.width < screen.width
                && area.y > screen.height / 10.0
                && area.bottom() < screen.height * 0.9
        };
        let is_backdrop = |node: &Node<'_>| {
            node.bounds()
                .is_some_and(|it| it.area() > screen.area() / 2.0)
        };
        let others = || {
            snapshot
                .nodes()
                .filter(|it| it.is_visible() && !self.0.contains(*it) && !it.contains(self.0))
        };
        let is_modal = || {
            let is_window = self.0.parent() == Some(snapshot.root())
                && snapshot.dialect().platform() == Some(Platform::Android);
            let has_backdrop = || {
                snapshot
                    .nodes()
                    .any(|it| it.is_control() && is_backdrop(&it))
            };
            is_window
                || (has_backdrop()
                    && others().all(|it| {
                        !it.is_control() || is_backdrop(&it) || it.reach().point().is_none()
                    }))
        };
        is_box(area)
            && (1..=MOST_BUTTONS).contains(&self.buttons().len())
            && !self.text().is_empty()
            && is_modal()
    }

    fn inside(self) -> impl Iterator<Item = Node<'a>> {
        self.0.descendants().filter(|node| node.is_visible())
    }

    /// Its buttons that have words, in the order of the tree.
    pub fn buttons(self) -> Vec<Node<'a>> {
        let is_button = |node: Node<'_>| {
            node.is_control() && matches!(node.role(), Some("button" | "listitem"))
        };
        let holds_none = |node: &Node<'_>| {
            !node
                .descendants()
                .any(|inner| is_button(inner) && inner.name().is_some())
        };
        self.inside()
            .filter(|node| is_button(*node) && node.name().is_some())
            .filter(holds_none)
            .collect()
    }

    /// Its title and its message, each on a line.
    pub fn text(self) -> String {
        let is_loose = |node: &Node<'_>| {
            let mut around = [*node]
                .into_iter()
                .chain(node.ancestors().take_while(|outer| *outer != self.0));
            node.children().next().is_none()
                && !around.any(|it| {
                    it.is_control()
                        && (it == *node || it.role() == Some("button") || it.is_editable())
                })
        };
        let mut lines: Vec<String> = self
            .inside()
            .filter(is_loose)
            .filter_map(Node::text)
            .collect();
        lines.dedup();
        lines.join("\n")
    }

    /// The first line of its text.
    pub fn title(self) -> String {
        self.text().lines().next().unwrap_or_default().to_owned()
    }

    /// The fields of a prompt.
    pub fn fields(self) -> Vec<Node<'a>> {
        self.inside().filter(|node| node.is_editable()).collect()
    }
}
