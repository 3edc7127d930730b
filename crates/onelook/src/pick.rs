//! Chooses the one element that an action or a question is about.

use crate::Node;
use crate::miss::Miss;
use crate::query::{Query, View, in_order, visible};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Tap,
    Type,
    Check,
    Select,
    /// Any of the three above.
    Fill,
    /// Tapping an entry of a list that is open.
    Option,
    Upload,
    /// Reading what a field or control holds.
    Value,
    /// Reading what a person sees.
    Text,
    /// Reading anything else, which a hidden element has too.
    Property,
}

impl Purpose {
    fn suits(self, node: Node<'_>) -> bool {
        match self {
            Self::Type => node.is_editable(),
            Self::Check => node.checked().is_some(),
            Self::Select => matches!(node.role(), Some("combobox" | "listbox")),
            Self::Fill => [Self::Type, Self::Check, Self::Select].iter().any(|purpose| purpose.suits(node)),
            Self::Option => {
                let mut around = [node].into_iter().chain(node.ancestors().take(3));
                around.any(|it| {
                    matches!(it.role(), Some("option" | "menuitem" | "menuitemradio" | "listitem" | "list"))
                })
            }
            Self::Upload => {
                node.tag() == "input"
                    && node.attribute("type").is_some_and(|it| it.eq_ignore_ascii_case("file"))
            }
            Self::Value => node.value().is_some() && node.role() != Some("text"),
            Self::Tap => [node]
                .into_iter()
                .chain(node.ancestors().take(3))
                .any(|it| it.is_control() && !it.is_editable()),
            Self::Text | Self::Property => node.is_control(),
        }
    }

    /// What the element must be, where not just anything will do.
    fn needs(self) -> Option<&'static str> {
        match self {
            Self::Type => Some("a text field"),
            Self::Check => Some("a checkbox, radio button or switch"),
            Self::Upload => Some("a file input"),
            _ => None,
        }
    }

    /// The control that a label, a wrapper or the words in a native row stand for.
    fn control_behind(self, node: Node<'_>) -> Option<Node<'_>> {
        if matches!(self, Self::Tap | Self::Option | Self::Text | Self::Property) {
            return None;
        }
        fn sole_in(purpose: Purpose, outer: Node<'_>) -> Option<Node<'_>> {
            let inner = [outer].into_iter().chain(outer.descendants());
            let suitable: Vec<_> = inner
                .filter(|it| purpose.suits(*it) && (it.is_visible() || purpose == Purpose::Upload))
                .collect();
            suitable.first().copied().filter(|first| suitable.iter().all(|other| first.contains(*other)))
        }
        let in_row = || {
            let row = node.ancestors().take(4).find(|it| it.is_control() || it.role() == Some("listitem"));
            sole_in(
                self,
                row.filter(|_| matches!(self, Self::Check | Self::Fill) && node.snapshot().url().is_none())?,
            )
        };
        node.labelled_control().filter(|it| self.suits(*it)).or_else(|| sole_in(self, node)).or_else(in_row)
    }
}

/// The one match, where a control that suits the purpose beats plain text.
pub(crate) fn one<'a>(query: &Query, view: &'a View, purpose: Purpose) -> Result<Node<'a>, Miss> {
    let query = query.on(view);
    let all = query.matches(view)?;
    let first = *all.first().ok_or(Miss::NotFound)?;
    let mut candidates = visible(all.clone());
    // Checkboxes and file inputs are routinely hidden behind a styled label.
    let hidden_will_do = matches!(purpose, Purpose::Value | Purpose::Property | Purpose::Check);
    if purpose == Purpose::Upload || (candidates.is_empty() && hidden_will_do) {
        candidates = all;
    }
    let shown = *candidates.first().ok_or(Miss::Hidden(first.id()))?;
    let is_reading = matches!(purpose, Purpose::Text | Purpose::Property);
    let mut best: Vec<Node<'a>> = Vec::new();
    if !is_reading || query.is_textual(&view.platforms) {
        best = candidates.iter().copied().filter(|node| purpose.suits(*node)).collect();
        if best.is_empty() {
            best = in_order(candidates.iter().filter_map(|node| purpose.control_behind(*node)).collect());
        }
        if best.is_empty() && !is_reading {
            // Under the heading "Sign in", Android's button reads "SIGN IN".
            best = visible(query.in_any_case().matches(view)?)
                .into_iter()
                .filter(|node| purpose.suits(*node))
                .collect();
        }
        if best.is_empty() && purpose.needs().is_none() {
            best = candidates.iter().copied().filter(|node| node.is_control()).collect();
        }
    }
    match (&best[..], &candidates[..], purpose.needs()) {
        ([], _, Some(needed)) => Err(Miss::Unsuitable(shown.id(), needed)),
        (&[only], ..) | ([], &[only], _) => Ok(only),
        ([], several, _) | (several, ..) => {
            Err(Miss::Ambiguous(several.iter().map(|node| node.id()).collect()))
        }
    }
}

/// Where to tap to work a control. A styled checkbox is hidden or shrunk, and worked through its label.
pub(crate) fn handle_of(control: Node<'_>) -> Node<'_> {
    let tappable =
        control.is_visible() && control.bounds().is_none_or(|it| it.width > 2.0 && it.right() > 0.0);
    control.labels().into_iter().find(|label| !tappable && label.is_visible()).unwrap_or(control)
}
