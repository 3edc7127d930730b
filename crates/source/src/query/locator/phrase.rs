//! A phrase: an element as a person would describe it.

use std::fmt;

use super::literal::quoted;
use crate::controls::Kind;
use crate::regions::Bar;

/// The ordinals that are spelt out. Later ones are written as `11th`.
pub(super) const ORDINALS: [&str; 10] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
];

/// An element in plain words, such as `the second "Edit" link in the row with "Ada"`.
///
/// Each text in it is the words on the screen, a locator, or the name of a page's element. It displays as a step would
/// have it.
///
/// ```
/// use onelook_source::{Kind, Phrase, Place};
///
/// let delete = Phrase::words("Delete").kind(Kind::Button).place(Place::row_with("Ada"));
/// assert_eq!(delete.to_string(), r#"the "Delete" button in the row with "Ada""#);
/// assert_eq!(delete.to_string().parse(), Ok(delete));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub(crate) ordinal: Option<Ordinal>,
    pub(crate) words: Option<String>,
    pub(crate) kind: Option<Kind>,
    pub(crate) places: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ordinal {
    /// Counted from 1.
    Nth(usize),
    Last,
}

/// Where a [`Phrase`] looks for its element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place(pub(crate) PlaceKind);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PlaceKind {
    Bar(Bar),
    /// Inside what another phrase means, such as the dialog or a row.
    Inside(Phrase),
    Titled(String),
    Column(String),
    Beside(Direction, Phrase),
}

/// Where something lies, seen from what a place names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    NextTo,
    Above,
    Below,
    LeftOf,
    RightOf,
}

impl Direction {
    pub(super) const SPELLINGS: [(Self, &str); 5] = [
        (Self::NextTo, "next to"),
        (Self::Above, "above"),
        (Self::Below, "below"),
        (Self::LeftOf, "left of"),
        (Self::RightOf, "right of"),
    ];
}

impl Bar {
    pub(crate) const SPELLINGS: [(Self, &str); 3] = [
        (Self::Header, "header"),
        (Self::Footer, "footer"),
        (Self::Sidebar, "sidebar"),
    ];
}

impl Phrase {
    /// What has these words.
    pub fn words(words: &str) -> Self {
        Self {
            ordinal: None,
            words: Some(words.to_owned()),
            kind: None,
            places: Vec::new(),
        }
    }

    /// What is of this kind, as `the table` is.
    pub fn of(kind: Kind) -> Self {
        Self {
            words: None,
            ..Self::words("").kind(kind)
        }
    }

    /// Only what is of this kind.
    #[must_use]
    pub fn kind(mut self, kind: Kind) -> Self {
        self.kind = Some(kind);
        self
    }

    /// Only what lies in this place too.
    #[must_use]
    pub fn place(mut self, place: Place) -> Self {
        self.places.push(place);
        self
    }

    /// One of the visible matches in reading order, counted from 1 as `the first` is.
    #[must_use]
    pub fn nth(mut self, position: usize) -> Self {
        self.ordinal = Some(Ordinal::Nth(position));
        self
    }

    /// The last visible match in reading order.
    #[must_use]
    pub fn last(mut self) -> Self {
        self.ordinal = Some(Ordinal::Last);
        self
    }

    /// Each quoted text in it, the element's own words first.
    pub(crate) fn texts_mut(&mut self) -> Vec<&mut String> {
        let of_places = self.places.iter_mut().flat_map(|place| match &mut place.0 {
            PlaceKind::Bar(_) => Vec::new(),
            PlaceKind::Titled(text) | PlaceKind::Column(text) => vec![text],
            PlaceKind::Inside(inner) | PlaceKind::Beside(_, inner) => inner.texts_mut(),
        });
        self.words.iter_mut().chain(of_places).collect()
    }
}

impl Place {
    fn beside(direction: Direction, words: &str) -> Self {
        Self(PlaceKind::Beside(direction, Phrase::words(words)))
    }

    /// `in the dialog`
    pub fn dialog() -> Self {
        Self(PlaceKind::Inside(Phrase::of(Kind::Dialog)))
    }

    /// `in the menu`
    pub fn menu() -> Self {
        Self(PlaceKind::Inside(Phrase::of(Kind::Menu)))
    }

    /// `in the header`
    pub fn header() -> Self {
        Self(PlaceKind::Bar(Bar::Header))
    }

    /// `in the footer`
    pub fn footer() -> Self {
        Self(PlaceKind::Bar(Bar::Footer))
    }

    /// `in the sidebar`
    pub fn sidebar() -> Self {
        Self(PlaceKind::Bar(Bar::Sidebar))
    }

    /// `in "Billing"`: the form, panel or section with this title.
    pub fn titled(title: &str) -> Self {
        Self(PlaceKind::Titled(title.to_owned()))
    }

    /// `in the row with "Ada"`
    pub fn row_with(words: &str) -> Self {
        Self(PlaceKind::Inside(Phrase::words(words).kind(Kind::Row)))
    }

    /// `in the card with "Pears"`
    pub fn card_with(words: &str) -> Self {
        Self(PlaceKind::Inside(Phrase::words(words).kind(Kind::Card)))
    }

    /// `in the "Status" column`
    pub fn column(title: &str) -> Self {
        Self(PlaceKind::Column(title.to_owned()))
    }

    /// `next to "Total"`
    pub fn next_to(words: &str) -> Self {
        Self::beside(Direction::NextTo, words)
    }

    /// `above "Total"`
    pub fn above(words: &str) -> Self {
        Self::beside(Direction::Above, words)
    }

    /// `below "Total"`
    pub fn below(words: &str) -> Self {
        Self::beside(Direction::Below, words)
    }

    /// `left of "Total"`
    pub fn left_of(words: &str) -> Self {
        Self::beside(Direction::LeftOf, words)
    }

    /// `right of "Total"`
    pub fn right_of(words: &str) -> Self {
        Self::beside(Direction::RightOf, words)
    }

    /// The thing that must be on the screen for the place to be there, such as `the row with "Ada"`.
    pub(crate) fn subject(&self) -> String {
        match &self.0 {
            PlaceKind::Bar(bar) => format!("the {}", spelling(&Bar::SPELLINGS, *bar)),
            PlaceKind::Inside(inner) | PlaceKind::Beside(_, inner) => inner.to_string(),
            PlaceKind::Titled(title) => quoted(title),
            PlaceKind::Column(title) => format!("the {} column", quoted(title)),
        }
    }
}

fn spelling<T: PartialEq>(all: &[(T, &'static str)], value: T) -> &'static str {
    all.iter().find(|it| it.0 == value).map_or("", |it| it.1)
}

impl fmt::Display for Ordinal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Nth(position) = *self else {
            return f.write_str("last");
        };
        match (
            ORDINALS.get(position.wrapping_sub(1)),
            position % 100,
            position % 10,
        ) {
            (Some(word), ..) => f.write_str(word),
            (_, 11..=13, _) | (_, _, 0 | 4..) => write!(f, "{position}th"),
            (.., last) => write!(f, "{position}{}", ["st", "nd", "rd"][last - 1]),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lead = match self.0 {
            PlaceKind::Beside(direction, _) => spelling(&Direction::SPELLINGS, direction),
            _ => "in",
        };
        write!(f, "{lead} {}", self.subject())
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let the = (self.kind.is_some() || self.ordinal.is_some()).then(|| "the".to_owned());
        let (words, kind) = (
            self.words.as_deref().map(quoted),
            self.kind.map(|it| it.to_string()),
        );
        let subject = match (self.kind, words) {
            (Some(Kind::Row | Kind::Card), Some(words)) => [kind, Some(format!("with {words}"))],
            (_, words) => [words, kind],
        };
        let head = [the, self.ordinal.map(|it| it.to_string())]
            .into_iter()
            .chain(subject);
        let all: Vec<String> = head
            .flatten()
            .chain(self.places.iter().map(Place::to_string))
            .collect();
        f.write_str(&all.join(" "))
    }
}
