//! A node's type, value and states. Each method hands over to the rule for the web or for native trees.

use super::{aria, native, web};
use crate::tree::{Node, flag};

/// What a node is and holds, in the same terms on every platform.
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
            self.non_blank("placeholder")
                .or_else(|| self.non_blank("aria-placeholder"))
        } else {
            native::placeholder(self)
        }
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
        by_platform || self.role().is_some_and(aria::is_control_role)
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

    /// Whether it shows that its value is wrong. On the web that is `aria-invalid`, a red border, or a value that the
    /// browser has refused. An empty required field counts only after an edit or a submission.
    pub fn is_invalid(self) -> bool {
        if self.is_web() {
            self.has(flag::MARKED_INVALID)
                || self
                    .non_blank("aria-invalid")
                    .is_some_and(|it| it != "false")
        } else {
            self.attribute("content-invalid") == Some("true") || self.non_blank("error").is_some()
        }
    }

    /// Whether it is a native scroll container.
    pub fn is_scrollable(self) -> bool {
        !self.is_web() && native::is_scroll_container(self.arena(), self.index)
    }

    /// What `testid=` matches on the web: `data-testid`, or the attribute that the page was captured with in its place.
    pub fn test_id(self) -> Option<&'a str> {
        self.non_blank(self.arena().test_id.as_deref().unwrap_or("data-testid"))
    }

    /// Whether it is a checkbox that is neither checked nor unchecked, as "Select all" is when only some rows are
    /// selected.
    pub(crate) fn is_mixed(self) -> bool {
        let is_marked_mixed = match self.is_web() {
            true => {
                self.has(flag::INDETERMINATE) || self.attribute("aria-checked") == Some("mixed")
            }
            false => native::react_native::has_state_in_value(self, "mixed"),
        };
        is_marked_mixed && self.checked().is_some()
    }

    /// Whether a `<select>` hides this option, by the `hidden` attribute or by a style.
    pub(crate) fn is_hidden_option(self) -> bool {
        let is_drawn = |it: Node<'_>| it.has(flag::BLOCK);
        let list = self.ancestors().find(|it| it.tag() == "select");
        // Some browsers report no style for any option. So a missing one counts only if another option has one.
        let has_styles = list.is_some_and(|list| {
            list.descendants()
                .any(|it| it.tag() == "option" && is_drawn(it))
        });
        self.attribute("hidden").is_some() || (has_styles && !is_drawn(self))
    }

    /// Whether it is a password field, or a hidden input or `<meta>` with a secret's name, such as `csrf-token`.
    pub(crate) fn holds_a_secret(self) -> bool {
        let is_hidden_field = self.is_web()
            && (self.tag() == "meta" || web::state::input_type(self) == Some("hidden"));
        let name = self
            .attribute("name")
            .filter(|_| is_hidden_field)
            .unwrap_or_default()
            .to_ascii_lowercase();
        self.is_password()
            || ["token", "csrf", "xsrf", "secret", "nonce", "password"]
                .iter()
                .any(|it| name.contains(it))
    }
}
