//! The kinds of argument that a built-in step takes.

use onelook::{Direction, Expect, Order, Orientation};

use crate::baseline::name::Form;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An element that must have one match.
    Element,
    /// One that may have many.
    Elements,
    /// What the step's element is given or should hold, and so a secret if that element takes one.
    Typed,
    Text,
    Address,
    File,
    Key,
    Page,
    Login,
    /// The name of a baseline.
    Baseline(Form),
    /// A program and its arguments.
    Command,
    Number,
    /// One of a few bare words.
    Choice,
}

impl Kind {
    pub fn is_element(self) -> bool {
        matches!(self, Self::Element | Self::Elements)
    }

    pub fn is_text(self) -> bool {
        !self.is_element() && !matches!(self, Self::Number | Self::Choice)
    }
}

/// The kind that a placeholder in an entry's words stands for, and how the manual writes it.
pub(super) fn placeholder(name: &str) -> Option<(Kind, String)> {
    let quoted = |kind, letters: &str| (kind, format!("\"{letters}\""));
    Some(match name {
        "element" => quoted(Kind::Element, "E"),
        "elements" => quoted(Kind::Elements, "E"),
        "typed" => quoted(Kind::Typed, "T"),
        "text" => quoted(Kind::Text, "T"),
        "name" => quoted(Kind::Text, "NAME"),
        "file" => quoted(Kind::File, "FILE"),
        "address" => quoted(Kind::Address, "URL"),
        "key" => quoted(Kind::Key, "KEY"),
        "page" => quoted(Kind::Page, "P"),
        "login" => quoted(Kind::Login, "NAME"),
        "outline" => quoted(Kind::Baseline(Form::Outline), "NAME"),
        "picture" => quoted(Kind::Baseline(Form::Picture), "NAME"),
        "command" => quoted(Kind::Command, "COMMAND"),
        "pattern" => quoted(Kind::Text, "GLOB"),
        "requests" => quoted(Kind::Text, "PATTERN"),
        "time" => quoted(Kind::Text, "TIME"),
        "method" => choice::<Method>(),
        "number" => (Kind::Number, "N".into()),
        "direction" => choice::<Direction>(),
        "order" => choice::<Order>(),
        "orientation" => choice::<Orientation>(),
        "state" => choice::<Expect>(),
        _ => return None,
    })
}

fn choice<T: Choice>() -> (Kind, String) {
    let words: Vec<&str> = T::WORDS.iter().map(|(word, _)| *word).collect();
    (Kind::Choice, words.join("|"))
}

/// A value that a step names by a word.
pub(crate) trait Choice: Clone + 'static {
    const WORDS: &[(&str, Self)];
}

#[derive(Clone)]
pub(super) struct Method(pub &'static str);

impl Choice for Method {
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
    ];
}
