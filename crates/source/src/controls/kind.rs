//! The kinds of things that a person tells apart on a screen.

use std::fmt;

/// What a person would call an element, whatever its role. It is the `button` of `the "Sign in" button`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A button, or a link that is drawn as one.
    Button,
    /// A link, or a button that is drawn as plain text.
    Link,
    /// A box for text. With words, any control that takes a value.
    Field,
    /// A checkbox.
    Checkbox,
    /// A radio button.
    RadioButton,
    /// A switch.
    Switch,
    /// A control that shows one choice and opens a list of the others.
    Dropdown,
    /// A slider.
    Slider,
    /// A rich text editor or a code editor, or else a box for several lines.
    Editor,
    /// One of a line of tabs.
    Tab,
    /// An entry of a menu.
    MenuItem,
    /// One of the choices of a list.
    Option,
    /// A title on a line of its own.
    Heading,
    /// A small picture with no words, or a control that shows only that.
    Icon,
    /// Any picture.
    Image,
    /// A cell of a table.
    Cell,
    /// An entry of a table or a list.
    Row,
    /// Rows whose columns line up.
    Table,
    /// Entries that stand under each other.
    List,
    /// A box around a few related things.
    Card,
    /// A dialog, a drawer or a sheet.
    Dialog,
    /// An open menu, or else the page's navigation.
    Menu,
}

impl Kind {
    /// Each kind and its spelling. One of two words comes before the kind that is its first word.
    pub(crate) const SPELLINGS: [(Self, &str); 22] = [
        (Self::Button, "button"),
        (Self::Link, "link"),
        (Self::Field, "field"),
        (Self::Checkbox, "checkbox"),
        (Self::RadioButton, "radio button"),
        (Self::Switch, "switch"),
        (Self::Dropdown, "dropdown"),
        (Self::Slider, "slider"),
        (Self::Editor, "editor"),
        (Self::Tab, "tab"),
        (Self::MenuItem, "menu item"),
        (Self::Option, "option"),
        (Self::Heading, "heading"),
        (Self::Icon, "icon"),
        (Self::Image, "image"),
        (Self::Cell, "cell"),
        (Self::Row, "row"),
        (Self::Table, "table"),
        (Self::List, "list"),
        (Self::Card, "card"),
        (Self::Dialog, "dialog"),
        (Self::Menu, "menu"),
    ];

    /// Whether a control of this kind holds a value, and so is named by words beside it and not by its own.
    pub(crate) fn takes_a_value(self) -> bool {
        matches!(
            self,
            Self::Field | Self::Editor | Self::Dropdown | Self::Slider
        ) || self.is_toggle()
    }

    pub(crate) fn is_toggle(self) -> bool {
        matches!(self, Self::Checkbox | Self::RadioButton | Self::Switch)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelling = Self::SPELLINGS.iter().find(|(kind, _)| kind == self);
        f.write_str(spelling.map_or("", |it| it.1))
    }
}
