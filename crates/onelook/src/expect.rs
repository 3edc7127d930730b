//! Assertions, each judged on one snapshot.

use std::fmt;

use onelook_source::text::{fold, is_invisible, tidy};
use onelook_source::widgets::{chosen_text, shown_text, shown_values};

use crate::Node;
use crate::explain::candidates;
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query, View, visible};

/// Something that should be true of an element, for [`Session::should_show`](crate::Session::should_show).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expect {
    /// Whether a match is visible. Plain words also match inside longer text.
    Visible(bool),
    /// How many matches are visible.
    Count(usize),
    /// Its whole text.
    Text(String),
    /// A part of its text.
    ContainsText(String),
    /// Its value, exactly. A `<select>` also has the text of its chosen option, and a widget what it shows.
    Value(String),
    /// Its type, in the long or the short form.
    Type(String),
    /// Its role.
    Role(String),
    /// Its accessible name.
    Name(String),
    /// Its placeholder.
    Placeholder(String),
    /// An attribute's name and exact value.
    Attribute(String, String),
    /// Whether it is enabled.
    Enabled(bool),
    /// Whether it is checked.
    Checked(bool),
    /// Whether it is selected.
    Selected(bool),
    /// Whether it has the focus.
    Focused(bool),
}

impl fmt::Display for Expect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = |wanted: &bool, yes, no| if *wanted { yes } else { no };
        match self {
            Self::Visible(wanted) => f.write_str(state(wanted, "be visible", "be gone")),
            Self::Count(count) => write!(f, "show {count} times"),
            Self::Text(text) => write!(f, "have text {text:?}"),
            Self::ContainsText(text) => write!(f, "contain text {text:?}"),
            Self::Value(value) => write!(f, "have value {value:?}"),
            Self::Type(name) => write!(f, "have type {name:?}"),
            Self::Role(role) => write!(f, "have role {role:?}"),
            Self::Name(name) => write!(f, "have name {name:?}"),
            Self::Placeholder(text) => write!(f, "have placeholder {text:?}"),
            Self::Attribute(name, value) => write!(f, "have {name}={value:?}"),
            Self::Enabled(wanted) => f.write_str(state(wanted, "be enabled", "be disabled")),
            Self::Checked(wanted) => f.write_str(state(wanted, "be checked", "be unchecked")),
            Self::Selected(wanted) => f.write_str(state(wanted, "be selected", "be unselected")),
            Self::Focused(wanted) => f.write_str(state(wanted, "be focused", "lose the focus")),
        }
    }
}

/// What the device says of a node where its page source falls short.
#[derive(Default)]
pub(crate) struct Live {
    pub value: Option<String>,
    pub focused: Option<bool>,
}

/// A phone field wraps its number in direction marks, and Android writes a slider's 7 as `7.0`.
fn is_value(node: Node<'_>, held: &str, expected: &str) -> bool {
    let same_number = || {
        held.parse::<f64>()
            .is_ok_and(|held| expected.parse() == Ok(held))
    };
    held == expected
        || held.replace(is_invisible, "") == expected
        || (node.role() == Some("slider") && same_number())
}

pub(crate) fn partly_checked(node: Node<'_>) -> Miss {
    Miss::unmet(Some(node.id()), format!("{node} is partly checked"))
}

impl Expect {
    pub(crate) fn is_absence(&self) -> bool {
        matches!(self, Self::Visible(false) | Self::Count(0))
    }

    pub(crate) fn purpose(&self) -> Purpose {
        match self {
            Self::Text(_) | Self::ContainsText(_) | Self::Visible(_) | Self::Count(_) => {
                Purpose::Text
            }
            Self::Value(_) | Self::Placeholder(_) => Purpose::Value,
            Self::Checked(_) => Purpose::Check,
            _ => Purpose::Property,
        }
    }

    /// Gives the node that it holds for, if it is about one.
    pub(crate) fn judge<'a>(
        &self,
        query: &Query,
        view: &'a View,
        live: &Live,
    ) -> Result<Option<Node<'a>>, Miss> {
        match self {
            Self::Visible(false) | Self::Count(0) if view.stranger.is_some() => {
                let cause = format!(
                    "{} is showing in the app's place",
                    view.stranger.as_deref().unwrap_or_default()
                );
                let fix = "fix: if the scenario is meant to be there, check first for something that it shows";
                Err(Miss::Unmet(
                    crate::ErrorKind::AppGone,
                    None,
                    cause,
                    vec![fix.into()],
                ))
            }
            Self::Visible(wanted) => {
                let is_textual = query.on(view).is_textual(&view.platforms);
                let shows = |node: &&Node<'_>| {
                    if is_textual {
                        node.is_legible()
                    } else {
                        node.is_visible()
                    }
                };
                let found = if *wanted {
                    query.sightings(view)?
                } else {
                    query.suspects(view)?
                };
                match (found.iter().find(shows), found.first(), wanted) {
                    (Some(&shown), _, true) => Ok(Some(shown)),
                    (None, _, false) => Ok(None),
                    (Some(shown), _, false) => {
                        Err(Miss::unmet(Some(shown.id()), format!("{shown} is visible")))
                    }
                    (None, Some(hidden), true) => Err(Miss::Hidden(hidden.id())),
                    (None, None, true) => Err(Miss::NotFound),
                }
            }
            Self::Count(0) if query.page_name().is_some() => {
                Self::Visible(false).judge(query, view, live)
            }
            Self::Count(wanted) => match &visible(query.matches(view)?)[..] {
                shown if shown.len() == *wanted => Ok(shown.first().copied()),
                [] => Err(query
                    .matches(view)?
                    .first()
                    .map_or(Miss::NotFound, |hidden| Miss::Hidden(hidden.id()))),
                shown => {
                    let cause = format!(
                        "{} {} visible, not {wanted}",
                        shown.len(),
                        if shown.len() == 1 { "is" } else { "are" }
                    );
                    Err(Miss::Unmet(
                        crate::ErrorKind::Assertion,
                        Some(shown[0].id()),
                        cause,
                        candidates(shown),
                    ))
                }
            },
            _ => {
                let node = pick::one(query, view, self.purpose())?;
                self.judge_node(node, live).map(|()| Some(node))
            }
        }
    }

    fn judge_node(&self, node: Node<'_>, live: &Live) -> Result<(), Miss> {
        let differs = |holds: bool, property: &str, expected: &str, actual: Option<&str>| {
            let (property, expected, actual) =
                (property.into(), expected.into(), actual.map(Into::into));
            if holds {
                Ok(())
            } else {
                Err(Miss::Differs {
                    node: Some(node.id()),
                    property,
                    expected,
                    actual,
                })
            }
        };
        let equal = |property, expected: &str, actual: Option<&str>| {
            differs(actual == Some(expected), property, expected, actual)
        };
        let reads = |property, expected: &str, actual: Option<&str>| {
            let holds = actual.is_some_and(|actual| fold(actual) == fold(expected));
            differs(
                holds,
                property,
                &tidy(expected),
                actual.map(tidy).as_deref(),
            )
        };
        let state = |actual: bool, wanted: &bool, yes: &str, no: &str| {
            let cause = || format!("{node} is {}", if actual { yes } else { no });
            if actual == *wanted {
                Ok(())
            } else {
                Err(Miss::unmet(Some(node.id()), cause()))
            }
        };
        let text = || live.value.as_deref().map_or_else(|| shown_text(node), tidy);
        // A margin parts two words as a space does.
        let drawn = || {
            node.words()
                .filter(|_| !matches!(node.tag(), "input" | "textarea" | "select"))
                .map(|words| fold(&words))
                .filter(|words| !words.is_empty())
        };
        let shown = if matches!(self, Self::Value(_)) {
            shown_values(node)
        } else {
            Vec::new()
        };
        match self {
            Self::Text(expected) if drawn().is_some_and(|words| words == fold(expected)) => Ok(()),
            Self::Text(expected) => reads("text", expected, Some(&text())),
            Self::ContainsText(part) if fold(part).is_empty() => Err(crate::Error::invalid(
                "every text contains the empty one, so this check could not fail",
            )
            .into()),
            Self::ContainsText(part) => differs(
                [Some(fold(&text())), drawn()]
                    .iter()
                    .flatten()
                    .any(|text| text.contains(&fold(part))),
                "text",
                &format!("…{}…", tidy(part)),
                Some(&text()),
            ),
            Self::Value(expected)
                if chosen_text(node).is_some_and(|text| fold(&text) == fold(expected)) =>
            {
                Ok(())
            }
            Self::Value(expected) if !shown.is_empty() => {
                // An editor's own value has the line breaks that it was given.
                let own = node.value().filter(|it| !it.is_empty());
                let mut forms = shown.iter().map(String::as_str).chain(own);
                differs(
                    forms.any(|held| is_value(node, held, expected)),
                    "value",
                    expected,
                    Some(&shown[0]),
                )
            }
            Self::Value(expected) => {
                let held = live.value.as_deref().or(node.value());
                differs(
                    held.is_some_and(|held| is_value(node, held, expected)),
                    "value",
                    expected,
                    held,
                )
            }
            Self::Type(expected) => differs(
                node.has_type(expected),
                "type",
                expected,
                Some(node.type_name()),
            ),
            Self::Role(expected) => equal("role", expected, node.role()),
            Self::Name(expected) => reads("name", expected, Some(&node.name().unwrap_or_default())),
            Self::Placeholder(expected) => reads("placeholder", expected, node.placeholder()),
            Self::Attribute(name, expected) => equal(
                &format!("attribute {name:?}"),
                expected,
                node.attribute(name),
            ),
            Self::Enabled(wanted) => state(node.is_enabled(), wanted, "enabled", "disabled"),
            Self::Checked(_) if node.is_mixed() => Err(partly_checked(node)),
            Self::Checked(wanted) => {
                state(node.checked() == Some(true), wanted, "checked", "unchecked")
            }
            Self::Selected(wanted) => state(node.is_selected(), wanted, "selected", "not selected"),
            Self::Focused(wanted) => {
                let focused = live.focused.unwrap_or_else(|| {
                    node.is_focused()
                        || node
                            .descendants()
                            .any(|inner| inner.is_focused() && node.tag().contains('-'))
                });
                state(focused, wanted, "focused", "not focused")
            }
            Self::Visible(_) | Self::Count(_) => Ok(()),
        }
    }
}
