//! What a node is and holds, in the same words on every platform.

use crate::arena::flag;
use crate::vocabulary::{self, native, web};
use crate::{Node, Rect};

/// The vocabulary that all platforms share.
impl<'a> Node<'a> {
    /// The tag on the web, `type` on iOS and `class` on Android.
    pub fn type_name(self) -> &'a str {
        if self.is_web() {
            self.tag()
        } else {
            native::type_name(self)
        }
    }

    /// Whether the type is `wanted`. `Button` also stands for `XCUIElementTypeButton` and
    /// `android.widget.Button`.
    pub fn has_type(self, wanted: &str) -> bool {
        if self.is_web() {
            self.tag().eq_ignore_ascii_case(wanted)
        } else {
            native::has_type(self, wanted)
        }
    }

    /// The ARIA role. Static text in a native tree has the role `text`.
    pub fn role(self) -> Option<&'static str> {
        self.snapshot.indexes().roles(self.snapshot).of(self.index)
    }

    /// The accessible name.
    pub fn name(self) -> Option<String> {
        let name = if self.is_web() {
            web::name::of(self)
        } else {
            native::name(self)
        };
        (!name.is_empty()).then_some(name)
    }

    /// The text that it shows, its descendants' included. On the web this follows `innerText`.
    pub fn text(self) -> Option<String> {
        let text = if self.is_web() {
            web::inner_text::of(self)
        } else {
            native::text(self)
        };
        (!text.is_empty()).then_some(text)
    }

    /// What a field or another control holds. An empty field has `""`, never its placeholder.
    pub fn value(self) -> Option<&'a str> {
        if self.is_web() {
            web::state::value(self)
        } else {
            native::value(self)
        }
    }

    /// The placeholder or hint of a field.
    pub fn placeholder(self) -> Option<&'a str> {
        if self.is_web() {
            self.filled("placeholder")
                .or_else(|| self.filled("aria-placeholder"))
        } else {
            native::placeholder(self)
        }
    }

    /// The HTML id, the Android resource-id or the iOS identifier.
    pub fn identifier(self) -> Option<&'a str> {
        if self.is_web() {
            self.filled("id")
        } else {
            native::identifier(self)
        }
    }

    /// Where it is on the screen, unclipped. Static HTML has no bounds.
    pub fn bounds(self) -> Option<Rect> {
        self.arena().slot(self.index).bounds
    }

    /// The part of the bounds that lies inside the screen and, on a device, inside its scroll containers
    /// and web views.
    pub fn visible_bounds(self) -> Option<Rect> {
        let arena = self.arena();
        let clippers = self
            .ancestors()
            .filter(|outer| !self.is_web() && native::clips(arena, outer.index));
        let edges = clippers
            .filter_map(Self::bounds)
            .map(|bounds| native::layout::true_extent(arena, bounds));
        edges
            .chain(self.snapshot.viewport())
            .try_fold(self.bounds()?, Rect::intersection)
    }

    /// On the web: rendered with a box, not fully transparent, and where scrolling can bring it into view. On a
    /// device: inside the screen and its scroll containers, and not hidden behind something else.
    pub fn is_visible(self) -> bool {
        self.has(flag::VISIBLE) && (self.is_web() || !self.is_hidden_from_sight())
    }

    /// Whether it takes input. What lies inside a disabled control is disabled too.
    pub fn is_enabled(self) -> bool {
        !self.has(flag::DISABLED)
    }

    /// The state of a checkbox, radio button or switch, and `None` for anything else.
    pub fn checked(self) -> Option<bool> {
        if self.is_web() {
            web::state::checked(self)
        } else {
            native::checked(self)
        }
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
        if self.is_web() {
            self.has(flag::FOCUSED)
        } else {
            native::is_focused(self)
        }
    }

    /// Whether it is something to operate: a button, link, field, switch or the like.
    pub fn is_control(self) -> bool {
        let by_platform = if self.is_web() {
            web::state::is_control(self)
        } else {
            native::is_tappable(self)
        };
        by_platform || self.role().is_some_and(vocabulary::is_control_role)
    }

    /// Whether it is a field for text.
    pub fn is_editable(self) -> bool {
        if self.is_web() {
            web::state::is_editable(self)
        } else {
            native::is_field(self)
        }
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
        let labels = self
            .snapshot
            .indexes()
            .labels(self.snapshot)
            .get(&self.index);
        labels
            .into_iter()
            .flatten()
            .map(|&index| self.at(index))
            .collect()
    }

    /// The control that this `<label>`, or the label around this node, stands for.
    pub fn labelled_control(self) -> Option<Self> {
        let label = [self]
            .into_iter()
            .chain(self.ancestors())
            .find(|node| node.tag() == "label")?;
        web::name::control_of(label)
    }
}

#[doc(hidden)]
impl<'a> Node<'a> {
    /// Whether it is a box that is neither checked nor unchecked, as "Select all" is over some chosen rows.
    pub fn is_mixed(self) -> bool {
        let says_so = match self.is_web() {
            true => {
                self.has(flag::INDETERMINATE) || self.attribute("aria-checked") == Some("mixed")
            }
            false => native::spoken::has_state_in_value(self, "mixed"),
        };
        says_so && self.checked().is_some()
    }

    /// Whether a `<select>` leaves this option out of its list.
    pub fn is_left_out(self) -> bool {
        let is_drawn = |it: Node<'_>| it.has(flag::BLOCK);
        let list = self.ancestors().find(|it| it.tag() == "select");
        // Not every browser gives an option a style.
        let has_styles = list.is_some_and(|list| {
            list.descendants()
                .any(|it| it.tag() == "option" && is_drawn(it))
        });
        self.attribute("hidden").is_some() || (has_styles && !is_drawn(self))
    }

    /// Whether it takes up room, though it may be transparent or clipped. Such a control can often still be worked.
    pub fn is_laid_out(self) -> bool {
        self.is_visible() || self.has(flag::BOXED)
    }

    /// Whether it is a password field, or a token that a web page keeps out of sight.
    pub fn holds_a_secret(self) -> bool {
        let is_unseen = self.is_web()
            && (self.tag() == "meta" || web::state::input_type(self) == Some("hidden"));
        let name = self
            .attribute("name")
            .filter(|_| is_unseen)
            .unwrap_or_default()
            .to_ascii_lowercase();
        self.is_password()
            || ["token", "csrf", "xsrf", "secret", "nonce", "password"]
                .iter()
                .any(|it| name.contains(it))
    }

    pub fn test_id(self) -> Option<&'a str> {
        self.filled(self.arena().test_id.as_deref().unwrap_or("data-testid"))
    }

    /// A web element's words as they are drawn, where a margin parts two as a space does.
    pub fn words(self) -> Option<String> {
        let reading = self
            .is_web()
            .then(|| self.snapshot.indexes().reading(self.snapshot))?;
        reading.of_element(self.index).map(crate::text::tidy)
    }
}
