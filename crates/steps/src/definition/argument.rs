//! The arguments of steps: their kinds, and the placeholder that stands for each kind in a pattern.

use onelook::internal::baseline::BaselineKind;
use onelook::{Direction, Expect, Order, Orientation};

/// One argument of a matched step, with its variables not yet filled in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Argument {
    pub kind: ArgumentKind,
    /// The flow's parameter that it is for. It is empty in a built-in step.
    pub name: String,
    pub text: String,
}

/// What an argument means. Static checks, masking and completion go by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArgumentKind {
    /// An element that must have one match.
    Element,
    /// An element that may have many.
    Elements,
    /// Text that the step's element is given or should hold. It is a secret if the element is a password field or the
    /// like.
    Typed,
    Text,
    Url,
    File,
    Key,
    Page,
    Login,
    /// The name of a baseline.
    Baseline(BaselineKind),
    /// A program and its arguments.
    Command,
    Number,
    /// One of a few bare words.
    Choice,
}

impl ArgumentKind {
    pub fn is_element(self) -> bool {
        matches!(self, Self::Element | Self::Elements)
    }

    /// Whether it is a quoted argument other than an element.
    pub fn is_text(self) -> bool {
        !self.is_element() && !matches!(self, Self::Number | Self::Choice)
    }
}

/// The kind that `{name}` stands for in a built-in step's pattern, and how the manual writes it.
pub(super) fn placeholder(name: &str) -> Option<(ArgumentKind, String)> {
    let quoted = |kind, label: &str| (kind, format!("\"{label}\""));
    Some(match name {
        "element" => quoted(ArgumentKind::Element, "E"),
        "elements" => quoted(ArgumentKind::Elements, "E"),
        "typed" => quoted(ArgumentKind::Typed, "T"),
        "text" => quoted(ArgumentKind::Text, "T"),
        "name" => quoted(ArgumentKind::Text, "NAME"),
        "file" => quoted(ArgumentKind::File, "FILE"),
        "url" => quoted(ArgumentKind::Url, "URL"),
        "key" => quoted(ArgumentKind::Key, "KEY"),
        "page" => quoted(ArgumentKind::Page, "P"),
        "login" => quoted(ArgumentKind::Login, "NAME"),
        "outline" => quoted(ArgumentKind::Baseline(BaselineKind::Outline), "NAME"),
        "picture" => quoted(ArgumentKind::Baseline(BaselineKind::Screenshot), "NAME"),
        "command" => quoted(ArgumentKind::Command, "COMMAND"),
        "pattern" => quoted(ArgumentKind::Text, "GLOB"),
        "requests" => quoted(ArgumentKind::Text, "PATTERN"),
        "time" => quoted(ArgumentKind::Text, "TIME"),
        "method" => choice::<HttpMethod>(),
        "number" => (ArgumentKind::Number, "N".into()),
        "direction" => choice::<Direction>(),
        "order" => choice::<Order>(),
        "orientation" => choice::<Orientation>(),
        "state" => choice::<Expect>(),
        _ => return None,
    })
}

fn choice<T: Choice>() -> (ArgumentKind, String) {
    let words: Vec<&str> = T::WORDS.iter().map(|(word, _)| *word).collect();
    (ArgumentKind::Choice, words.join("|"))
}

/// A value that a step names by a word, such as the `left` of `I swipe left`.
pub(crate) trait Choice: Clone + 'static {
    const WORDS: &[(&str, Self)];
}

#[derive(Clone)]
pub(crate) struct HttpMethod(pub &'static str);

impl Choice for HttpMethod {
    const WORDS: &[(&str, Self)] = &[
        ("GET", Self("GET")),
        ("POST", Self("POST")),
        ("PUT", Self("PUT")),
        ("PATCH", Self("PATCH")),
        ("DELETE", Self("DELETE")),
        ("HEAD", Self("HEAD")),
        ("OPTIONS", Self("OPTIONS")),
    ];
}

impl Choice for Direction {
    const WORDS: &[(&str, Self)] = &[
        ("left", Self::Left),
        ("right", Self::Right),
        ("up", Self::Up),
        ("down", Self::Down),
    ];
}

impl Choice for Order {
    const WORDS: &[(&str, Self)] = &[
        ("ascending", Self::Ascending),
        ("descending", Self::Descending),
    ];
}

impl Choice for Orientation {
    const WORDS: &[(&str, Self)] = &[("landscape", Self::Landscape), ("portrait", Self::Portrait)];
}

impl Choice for Expect {
    const WORDS: &[(&str, Self)] = &[
        ("enabled", Self::Enabled(true)),
        ("disabled", Self::Enabled(false)),
        ("checked", Self::Checked(true)),
        ("unchecked", Self::Checked(false)),
        ("focused", Self::Focused(true)),
        ("selected", Self::Selected(true)),
        ("valid", Self::Invalid(false)),
        ("invalid", Self::Invalid(true)),
    ];
}
