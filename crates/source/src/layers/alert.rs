//! Recognises an alert on a native screen, whichever toolkit drew it.

use crate::semantics::native;
use crate::tree::{Node, Platform, Rect, Snapshot};

/// A box with more buttons than this is a menu or a form.
const MAX_BUTTONS: usize = 4;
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
    /// The topmost alert of the platform's own, or else the first view that looks like one.
    pub fn on(screen: &'a Snapshot) -> Option<Self> {
        let shown = || screen.nodes().filter(|node| node.is_visible());
        let is_system_alert = |node: &Node<'_>| match screen.dialect().platform() {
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
        let is_custom_alert = |node: &Node<'a>| Self(*node).looks_like_alert();
        shown()
            .rfind(is_system_alert)
            .or_else(|| shown().find(is_custom_alert))
            .map(Self)
    }

    /// Whether it is an alert that Compose, Flutter or React Native drew itself: a centred, modal box with some text
    /// and a few buttons.
    ///
    /// Centred means within 2% of the screen's width, and clear of its top and bottom tenths. Modal means an Android
    /// window of its own, or that a backdrop covers over half the screen and no other control can be tapped.
    fn looks_like_alert(self) -> bool {
        let snapshot = self.0.snapshot();
        let Some((area, screen)) = self.0.bounds().zip(snapshot.viewport()) else {
            return false;
        };
        let is_centred = |area: Rect| {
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
                        !it.is_control() || is_backdrop(&it) || it.tap_area().tap_point().is_none()
                    }))
        };
        is_centred(area)
            && (1..=MAX_BUTTONS).contains(&self.buttons().len())
            && !self.text().is_empty()
            && is_modal()
    }

    pub(super) fn node(self) -> Node<'a> {
        self.0
    }

    fn visible_descendants(self) -> impl Iterator<Item = Node<'a>> {
        self.0.descendants().filter(|node| node.is_visible())
    }

    /// Its named buttons, in document order.
    pub fn buttons(self) -> Vec<Node<'a>> {
        let is_button = |node: Node<'_>| {
            node.is_control() && matches!(node.role(), Some("button" | "listitem"))
        };
        let is_innermost = |node: &Node<'_>| {
            !node
                .descendants()
                .any(|inner| is_button(inner) && inner.name().is_some())
        };
        self.visible_descendants()
            .filter(|node| is_button(*node) && node.name().is_some())
            .filter(is_innermost)
            .collect()
    }

    /// Its title and its message, each on a line.
    pub fn text(self) -> String {
        let is_outside_controls = |node: &Node<'_>| {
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
            .visible_descendants()
            .filter(is_outside_controls)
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
        self.visible_descendants()
            .filter(|node| node.is_editable())
            .collect()
    }
}
