//! What onelook's other crates need beyond the public API. It may change in any release.
//!
//! Each trait method calls the crate-private method of the same name, which lives in the layer that implements it.

use crate::controls::Kind;
use crate::error::LocatorError;
use crate::query::{Locator, Phrase};
use crate::tree::{Node, Rect, Snapshot};

pub use crate::layout::TapArea;
pub use crate::parse::WebCapture;
pub use crate::query::{PhraseSearch, PlaceError, TargetName, phrases_for};

/// What a person perceives of a tree.
pub mod content {
    pub use crate::content::{
        common_ancestor, groups_around, has_words, in_document_order, in_reading_order, is_tiny,
        is_title, outwards, prefer, with_wrappers, words_in,
    };
}

/// The menus, dialogs and alerts in front of the page.
pub mod layers {
    pub use crate::layers::{Alert, is_in_menu, is_shut_off, prefer_frontmost, prefer_reachable};
}

/// Tables, lists and rows.
pub mod collections {
    pub use crate::collections::*;
}

/// Controls, and the words that name them.
pub mod controls {
    pub use crate::controls::*;
}

/// Decodes bytes to text.
pub mod decode {
    pub use crate::parse::decode::{repair_json, text};
}

/// String helpers.
pub mod text {
    pub use crate::strings::{
        capitalised, caseless, has_phrase, is_invisible, nearest, parse_duration, shorten, tidy,
    };
    pub use crate::text::fold;
}

/// The methods of [`Node`] that are not public API.
pub trait NodeExt<'a>: Copy {
    /// Whether it is a checkbox that is neither checked nor unchecked.
    fn is_mixed(self) -> bool;

    /// Whether a `<select>` hides this option.
    fn is_hidden_option(self) -> bool;

    /// Whether it is a password field, or a hidden input or `<meta>` with a secret's name.
    fn holds_a_secret(self) -> bool;

    /// Whether it takes up room, though it may be transparent or clipped.
    fn is_laid_out(self) -> bool;

    /// Whether it is visible, and so is one of the texts in it, if it has any.
    fn is_legible(self) -> bool;

    /// The element that covers it on a native screen, where the tree tells.
    fn hidden_by(self) -> Option<Node<'a>>;

    /// The rectangles of it that can be seen. They may overlap.
    fn visible_rects(self) -> Vec<Rect>;

    /// Where a tap gets through to it on a native screen.
    fn tap_area(self) -> TapArea<'a>;

    /// A web element's text as it is drawn, on one line. A margin separates two words as a space does.
    fn rendered_text(self) -> Option<String>;

    /// Its index in the page script's table of elements, after those of the cross-origin frames around it.
    fn live_path(self) -> Vec<u32>;
}

impl<'a> NodeExt<'a> for Node<'a> {
    fn is_mixed(self) -> bool {
        Node::is_mixed(self)
    }

    fn is_hidden_option(self) -> bool {
        Node::is_hidden_option(self)
    }

    fn holds_a_secret(self) -> bool {
        Node::holds_a_secret(self)
    }

    fn is_laid_out(self) -> bool {
        Node::is_laid_out(self)
    }

    fn is_legible(self) -> bool {
        Node::is_legible(self)
    }

    fn hidden_by(self) -> Option<Node<'a>> {
        Node::hidden_by(self)
    }

    fn visible_rects(self) -> Vec<Rect> {
        Node::visible_rects(self)
    }

    fn tap_area(self) -> TapArea<'a> {
        Node::tap_area(self)
    }

    fn rendered_text(self) -> Option<String> {
        Node::rendered_text(self)
    }

    fn live_path(self) -> Vec<u32> {
        Node::live_path(self)
    }
}

/// The methods of [`Snapshot`] that are not public API.
pub trait SnapshotExt {
    /// Whether both are clones of one capture.
    fn is_same(&self, other: &Snapshot) -> bool;

    /// Whether this iOS source has no `visible` attribute, and has overlapping views that only it can decide.
    fn needs_visible_attribute(&self) -> bool;
}

impl SnapshotExt for Snapshot {
    fn is_same(&self, other: &Snapshot) -> bool {
        Snapshot::is_same(self, other)
    }

    fn needs_visible_attribute(&self) -> bool {
        Snapshot::needs_visible_attribute(self)
    }
}

/// The methods of [`Locator`] that are not public API.
pub trait LocatorExt: Sized {
    /// Parses a locator, or a phrase that has no prefix, as a page file may have it.
    fn parse_or_phrase(source: &str) -> Result<Self, LocatorError>;

    /// The locator for a phrase. If it was `written` with no prefix, that text wins where the screen shows it.
    fn of_phrase(phrase: &Phrase, written: Option<&str>) -> Result<Self, LocatorError>;

    /// The phrase that it is, if it is one.
    fn as_phrase(&self) -> Option<&Phrase>;

    /// Its last part, if that is plain words.
    fn final_words(&self) -> Option<&str>;

    /// The same locator, with the plain words that end it matched in any case and with any decoration.
    fn ignoring_case(&self) -> Locator;

    /// Whether its last search is for plain words, `text=` or `label=`.
    fn is_textual(&self) -> bool;

    /// Applies its `nth=` filters to the matches of a server locator.
    fn apply_nth<T>(&self, matches: Vec<T>) -> Vec<T>;

    /// For each `>>` part in turn: that part's text, and the locator that ends with it.
    fn prefixes(&self) -> impl Iterator<Item = (&str, Locator)>;

    /// The name in its last part, unless that is a filter, a regular expression or a path.
    fn target_name(&self) -> Option<TargetName>;
}

impl LocatorExt for Locator {
    fn parse_or_phrase(source: &str) -> Result<Self, LocatorError> {
        Locator::parse_or_phrase(source)
    }

    fn of_phrase(phrase: &Phrase, written: Option<&str>) -> Result<Self, LocatorError> {
        Locator::of_phrase(phrase, written)
    }

    fn as_phrase(&self) -> Option<&Phrase> {
        Locator::as_phrase(self)
    }

    fn final_words(&self) -> Option<&str> {
        Locator::final_words(self)
    }

    fn ignoring_case(&self) -> Locator {
        Locator::ignoring_case(self)
    }

    fn is_textual(&self) -> bool {
        Locator::is_textual(self)
    }

    fn apply_nth<T>(&self, matches: Vec<T>) -> Vec<T> {
        Locator::apply_nth(self, matches)
    }

    fn prefixes(&self) -> impl Iterator<Item = (&str, Locator)> {
        Locator::prefixes(self)
    }

    fn target_name(&self) -> Option<TargetName> {
        Locator::target_name(self)
    }
}

/// The methods of [`Phrase`] that are not public API.
pub trait PhraseExt: Sized {
    /// The phrase that a text with no prefix is, if it could hardly be meant as words on the screen.
    fn written_bare(text: &str) -> Option<Self>;

    /// The element's own words.
    fn own_words(&self) -> Option<&str>;

    /// The element's kind.
    fn own_kind(&self) -> Option<Kind>;

    /// Whether it counts, as `the second link` does.
    fn has_ordinal(&self) -> bool;

    /// Whether it says where its element is.
    fn has_places(&self) -> bool;

    /// Each quoted text in it, the element's own words first.
    fn texts_mut(&mut self) -> Vec<&mut String>;
}

impl PhraseExt for Phrase {
    fn written_bare(text: &str) -> Option<Self> {
        Phrase::written_bare(text)
    }

    fn own_words(&self) -> Option<&str> {
        self.words.as_deref()
    }

    fn own_kind(&self) -> Option<Kind> {
        self.kind
    }

    fn has_ordinal(&self) -> bool {
        self.ordinal.is_some()
    }

    fn has_places(&self) -> bool {
        !self.places.is_empty()
    }

    fn texts_mut(&mut self) -> Vec<&mut String> {
        Phrase::texts_mut(self)
    }
}
