//! The conditions that assertions check, and how each is judged on one snapshot.

use std::fmt;

use onelook_source::internal::NodeExt;
use onelook_source::internal::controls::{Control, selected_option_text, shown_text, shown_values};
use onelook_source::internal::text::{fold, is_invisible, tidy};

use crate::error::{ComparedValues, Detail};
use crate::explain::list_matches;
use crate::find::pick::{self, PickPurpose};
use crate::find::{Intent, Query, RetryReason, View, visible};
use crate::{Error, ErrorKind, Node};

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
    /// Whether a field shows that its value is wrong.
    Invalid(bool),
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
            Self::Invalid(wanted) => f.write_str(state(wanted, "be invalid", "be valid")),
        }
    }
}

/// Properties that were read from the device itself, because its page source cuts them short or leaves them out.
#[derive(Default)]
pub(crate) struct LiveProperties {
    pub value: Option<String>,
    pub focused: Option<bool>,
}

/// Whether a held value equals the expected one, ignoring invisible characters and a slider's number format.
///
/// A phone field may wrap its number in direction marks, and Android reports a slider's 7 as `7.0`.
fn value_equals(node: Node<'_>, held: &str, expected: &str) -> bool {
    let same_number = || {
        held.parse::<f64>()
            .is_ok_and(|held| expected.parse() == Ok(held))
    };
    held == expected
        || held.replace(is_invisible, "") == expected
        || (node.role() == Some("slider") && same_number())
}

/// A count or a state that is not the expected one.
fn wrong_state(
    node: Node<'_>,
    cause: String,
    expected: &str,
    actual: &str,
    details: Vec<Detail>,
) -> RetryReason {
    RetryReason::Unmet {
        kind: ErrorKind::Assertion,
        node: Some(node.id()),
        cause,
        values: Some(ComparedValues {
            expected: expected.into(),
            actual: Some(actual.into()),
        }),
        details,
    }
}

pub(crate) fn partly_checked(node: Node<'_>) -> RetryReason {
    RetryReason::assertion(Some(node.id()), format!("{node} is partly checked"))
}

impl Expect {
    pub(crate) fn is_absence(&self) -> bool {
        matches!(self, Self::Visible(false) | Self::Count(0))
    }

    pub(crate) fn intent(&self) -> Intent {
        match self {
            Self::Visible(_) | Self::Count(_) => Intent::See,
            _ => Intent::Check(self.purpose()),
        }
    }

    pub(crate) fn purpose(&self) -> PickPurpose {
        match self {
            Self::Text(_) | Self::ContainsText(_) | Self::Visible(_) | Self::Count(_) => {
                PickPurpose::Text
            }
            Self::Value(_) | Self::Placeholder(_) | Self::Invalid(_) => PickPurpose::Value,
            Self::Checked(_) => PickPurpose::Check,
            _ => PickPurpose::Property,
        }
    }

    /// Judges it on one screen. If it holds, this gives the node that shows so, unless it is about absence.
    pub(crate) fn judge<'a>(
        &self,
        query: &Query,
        view: &'a View,
        live: &LiveProperties,
    ) -> Result<Option<Node<'a>>, RetryReason> {
        match self {
            // Anything of ours is absent from another app's screen, so that proves nothing.
            Self::Visible(false) | Self::Count(0) if view.foreign_app.is_some() => {
                let cause = format!(
                    "{} is showing in the app's place",
                    view.foreign_app.as_deref().unwrap_or_default()
                );
                let fix =
                    "if the scenario is meant to be there, check first for something that it shows";
                Err(RetryReason::detailed(
                    ErrorKind::AppGone,
                    None,
                    cause,
                    vec![Detail::Fix(fix.into())],
                ))
            }
            Self::Visible(wanted) => {
                let is_textual = query.resolve(view).is_textual(&view.platforms);
                let has_kind = query.resolve(view).kind(&view.platforms).is_some();
                // Words count only if they can be read. Any other locator needs only a visible element, and `the
                // checkbox` may be a transparent one for which something else is drawn.
                let shows = |node: &&Node<'_>| {
                    if is_textual {
                        node.is_legible()
                    } else {
                        node.is_visible()
                            || (has_kind
                                && pick::tap_target(**node).is_laid_out()
                                && node.checked().is_some())
                    }
                };
                let found = if *wanted {
                    query.presence_matches(view)?
                } else {
                    query.absence_matches(view)?
                };
                match (found.iter().find(shows), found.first(), wanted) {
                    (Some(&shown), _, true) => Ok(Some(shown)),
                    (None, _, false) => Ok(None),
                    (Some(shown), _, false) => Err(RetryReason::assertion(
                        Some(shown.id()),
                        format!("{shown} is visible"),
                    )),
                    (None, Some(hidden), true) => Err(RetryReason::Hidden { node: hidden.id() }),
                    (None, None, true) => Err(RetryReason::NotFound),
                }
            }
            Self::Count(0) if query.unresolved_name().is_some() => {
                Self::Visible(false).judge(query, view, live)
            }
            Self::Count(wanted) => match &visible(query.matches(view)?)[..] {
                shown if shown.len() == *wanted => Ok(shown.first().copied()),
                [] => Err(query
                    .matches(view)?
                    .first()
                    .map_or(RetryReason::NotFound, |hidden| RetryReason::Hidden {
                        node: hidden.id(),
                    })),
                shown => {
                    let cause = format!(
                        "{} {} visible, not {wanted}",
                        shown.len(),
                        if shown.len() == 1 { "is" } else { "are" }
                    );
                    let (expected, actual) = (wanted.to_string(), shown.len().to_string());
                    Err(wrong_state(
                        shown[0],
                        cause,
                        &expected,
                        &actual,
                        list_matches(shown, |_| None),
                    ))
                }
            },
            _ => {
                let node = pick::one(query, view, self.purpose())?;
                let own = self.judge_node(node, live).map(|()| Some(node));
                // A label that is tied to nothing stands for its control, where its own text is not the one expected.
                let is_about_text = matches!(self, Self::Text(_) | Self::ContainsText(_));
                let is_caption = own.is_err()
                    && is_about_text
                    && !node.is_control()
                    && query.resolve(view).is_textual(&view.platforms);
                match is_caption
                    .then(|| PickPurpose::Value.control_for(node))
                    .flatten()
                {
                    Some(control) => self.judge_node(control, live).map(|()| Some(control)),
                    None => own,
                }
            }
        }
    }

    fn judge_node(&self, node: Node<'_>, live: &LiveProperties) -> Result<(), RetryReason> {
        let require = |holds: bool, property: &str, expected: &str, actual: Option<&str>| {
            let (property, expected, actual) =
                (property.into(), expected.into(), actual.map(Into::into));
            if holds {
                Ok(())
            } else {
                Err(RetryReason::Mismatch {
                    node: Some(node.id()),
                    property,
                    expected,
                    actual,
                })
            }
        };
        let equal = |property, expected: &str, actual: Option<&str>| {
            require(actual == Some(expected), property, expected, actual)
        };
        let equal_text = |property, expected: &str, actual: Option<&str>| {
            let holds = actual.is_some_and(|actual| fold(actual) == fold(expected));
            require(
                holds,
                property,
                &tidy(expected),
                actual.map(tidy).as_deref(),
            )
        };
        let state = |actual: bool, wanted: &bool, yes: &str, no: &str| {
            let word = |state| if state { yes } else { no };
            if actual == *wanted {
                Ok(())
            } else {
                let cause = format!("{node} is {}", word(actual));
                Err(wrong_state(
                    node,
                    cause,
                    word(*wanted),
                    word(actual),
                    Vec::new(),
                ))
            }
        };
        let text = || live.value.as_deref().map_or_else(|| shown_text(node), tidy);
        // The text as it is drawn also passes: two spans with a margin and no space between them read as two words.
        let rendered = || {
            node.rendered_text()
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
            Self::Text(expected) if rendered().is_some_and(|words| words == fold(expected)) => {
                Ok(())
            }
            Self::Text(expected) => equal_text("text", expected, Some(&text())),
            Self::ContainsText(part) if fold(part).is_empty() => Err(Error::invalid(
                "every text contains the empty one, so this check could not fail",
            )
            .into()),
            Self::ContainsText(part) => require(
                [Some(fold(&text())), rendered()]
                    .iter()
                    .flatten()
                    .any(|text| text.contains(&fold(part))),
                "text",
                &format!("…{}…", tidy(part)),
                Some(&text()),
            ),
            Self::Value(expected)
                if selected_option_text(node).is_some_and(|text| fold(&text) == fold(expected)) =>
            {
                Ok(())
            }
            Self::Value(expected) if !shown.is_empty() => {
                // A widget passes with what it shows or with its own value, which for an editor keeps its line breaks.
                let own = node.value().filter(|it| !it.is_empty());
                let mut forms = shown.iter().map(String::as_str).chain(own);
                require(
                    forms.any(|held| value_equals(node, held, expected)),
                    "value",
                    expected,
                    Some(&shown[0]),
                )
            }
            Self::Value(expected) => {
                let held = live.value.as_deref().or(node.value());
                require(
                    held.is_some_and(|held| value_equals(node, held, expected)),
                    "value",
                    expected,
                    held,
                )
            }
            Self::Type(expected) => require(
                node.has_type(expected),
                "type",
                expected,
                Some(node.type_name()),
            ),
            Self::Role(expected) => equal("role", expected, node.role()),
            Self::Name(expected) => {
                equal_text("name", expected, Some(&node.name().unwrap_or_default()))
            }
            Self::Placeholder(expected) => equal_text("placeholder", expected, node.placeholder()),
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
            Self::Selected(wanted) => {
                // The words may be inside the tab or the option. A link in a line of tabs is marked as the current one.
                let is_chosen = |it: Node<'_>| {
                    it.is_selected() || it.attribute("aria-current").is_some_and(|it| it != "false")
                };
                let control = Control::around(node).map(Control::node);
                state(
                    is_chosen(node) || control.is_some_and(is_chosen),
                    wanted,
                    "selected",
                    "not selected",
                )
            }
            Self::Invalid(_) if !Control::of(node).is_some_and(Control::takes_a_value) => {
                Err(RetryReason::Unsuitable {
                    node: node.id(),
                    needed: "a field",
                })
            }
            Self::Invalid(wanted) => state(node.is_invalid(), wanted, "invalid", "valid"),
            Self::Focused(wanted) => {
                // A custom element counts as focused when something inside it is.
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
