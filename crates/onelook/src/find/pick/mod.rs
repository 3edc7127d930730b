//! Picks the one element that an action or a getter is about, from all that a query matches.
//!
//! [`RULES`] has the order. Each rule drops some matches or keeps them all, and whatever is still tied is an error.

mod purpose;
mod ties;

use onelook_source::Kind;
use onelook_source::internal::content::{in_document_order, prefer};
use onelook_source::internal::controls::{Control, scroll_ancestors, visible_replacement};
use onelook_source::internal::layers::{prefer_frontmost, prefer_reachable};

use super::matching::visible;
use super::{Query, RetryReason, View};
use crate::Node;
pub(crate) use purpose::{PickPurpose, can_receive_input, is_adjustable};
use purpose::{is_native, one_per_widget};

/// One pick: a resolved query, on a screen, for a purpose.
struct Picking<'q, 'a> {
    query: &'q Query,
    view: &'a View,
    purpose: PickPurpose,
}

type Rule = for<'a> fn(&Picking<'_, 'a>, Vec<Node<'a>>) -> Vec<Node<'a>>;

/// The rules in their order, each with the name that the manual and failures give it.
const RULES: [(&str, Rule); 7] = [
    ("the front layer", |it, all| it.in_front(all)),
    ("the control that suits the step", |it, all| {
        it.suitable(all)
    }),
    ("the control that suits the step", |it, all| {
        it.operable(all)
    }),
    ("the nearest", |it, all| it.query.nearest(it.view, all)),
    ("drawn words", |it, all| {
        match it.query.words(&it.view.platforms) {
            Some(words) => ties::with_drawn_words(all, &words),
            None => all,
        }
    }),
    ("the form being filled in", |it, all| {
        match it.is_a_tap_on_words() {
            true => ties::of_the_focused_form(all),
            false => all,
        }
    }),
    ("the same destination", |it, all| {
        match it.is_a_tap_on_words() {
            true => ties::with_one_destination(all),
            false => all,
        }
    }),
];

/// The element that a step means.
pub(crate) struct Picked<'a> {
    pub node: Node<'a>,
    /// The rule that dropped its last rival, and how many matches there were, if it had a rival other than its label.
    pub decided_by: Option<(&'static str, usize)>,
}

impl<'a> Picking<'_, 'a> {
    fn is_textual(&self) -> bool {
        self.query.is_textual(&self.view.platforms)
    }

    fn is_a_tap_on_words(&self) -> bool {
        self.purpose == PickPurpose::Tap && self.query.words(&self.view.platforms).is_some()
    }

    /// The matches that the rules start from: the visible ones, or hidden ones if none is visible and the purpose allows
    /// that.
    fn candidates(&self) -> Result<Vec<Node<'a>>, RetryReason> {
        let purpose = self.purpose;
        let mut all = match purpose {
            PickPurpose::Table => self.query.collections(self.view)?,
            _ => self.query.matches(self.view)?,
        };
        // In a row, the title of a column names the control under it.
        if all.is_empty() {
            let cells = self.query.cells_under_words(self.view).into_iter();
            all.extend(cells.filter_map(|it| purpose.control_in_cell(it)));
        }
        // If all matches are hidden, the one to report is one in a visible native list, since scrolling can reach it.
        let in_a_list = all
            .iter()
            .find(|node| is_native(**node) && scroll_ancestors(**node).any(Node::is_visible));
        let fallback = in_a_list.or(all.first()).ok_or(RetryReason::NotFound)?.id();
        // A styled checkbox is transparent, and is as much on the screen as a plain one.
        let is_redrawn = |it: &Node<'_>| {
            it.checked().is_some()
                && can_receive_input(*it)
                && self.query.kind(&self.view.platforms).is_some()
        };
        let mut candidates: Vec<_> = all
            .iter()
            .copied()
            .filter(|it| it.is_visible() || is_redrawn(it))
            .collect();
        if candidates.is_empty() && !matches!(purpose, PickPurpose::Text | PickPurpose::Table) {
            let reachable = all
                .iter()
                .filter(|it| can_receive_input(visible_replacement(**it)));
            candidates = reachable.copied().collect();
        }
        // Checkboxes and file inputs are routinely hidden behind a styled label.
        let allows_hidden = matches!(
            purpose,
            PickPurpose::Value | PickPurpose::Property | PickPurpose::Check
        );
        if purpose == PickPurpose::Upload || (candidates.is_empty() && allows_hidden) {
            candidates = all;
        }
        match candidates.is_empty() {
            true => Err(RetryReason::Hidden { node: fallback }),
            false => Ok(candidates),
        }
    }

    /// The matches that suit the purpose, or else the suitable controls that they stand for, such as a label's field.
    fn controls_for(&self, matches: &[Node<'a>]) -> Vec<Node<'a>> {
        let suited: Vec<_> = matches
            .iter()
            .copied()
            .filter(|it| self.purpose.suits(*it))
            .collect();
        match suited.is_empty() {
            true => in_document_order(
                matches
                    .iter()
                    .filter_map(|it| self.purpose.control_for(*it))
                    .collect(),
            ),
            false => suited,
        }
    }

    /// A modal dialog shuts the page off. Any other layer wins only if it has something that the step can use.
    fn in_front(&self, matches: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let reachable = prefer_reachable(matches);
        let front = prefer_frontmost(reachable.clone());
        let is_usable = || self.purpose.is_reading() || !self.controls_for(&front).is_empty();
        if front.len() == reachable.len() || is_usable() {
            front
        } else {
            reachable
        }
    }

    /// The button "Sign in" beats the heading. If nothing suits, this gives any controls among the matches, or else all.
    fn suitable(&self, matches: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let purpose = self.purpose;
        if purpose.is_reading() && !self.is_textual() {
            return matches;
        }
        let mut best = self.controls_for(&matches);
        if best.is_empty() && !purpose.is_reading() {
            // Android draws button text in capitals, so only the heading "Sign in" matches exactly, and not "SIGN IN".
            let lenient = self
                .query
                .ignoring_case()
                .matches(self.view)
                .unwrap_or_default();
            best = self.controls_for(&self.in_front(visible(lenient)));
        }
        if best.is_empty() {
            best = prefer(matches, Node::is_control);
        }
        if purpose == PickPurpose::Tap && is_native(best[0]) && self.is_textual() {
            best = ties::native_tap_targets(&best);
        }
        let is_replaced = |it: Node<'_>| match purpose {
            PickPurpose::Type | PickPurpose::Select | PickPurpose::Fill | PickPurpose::Set => true,
            // A rich text editor may copy its text to its hidden `<textarea>` only on submit.
            _ => purpose == PickPurpose::Value && it.tag() == "textarea",
        };
        let drawn = best.into_iter().map(|it| {
            if is_replaced(it) {
                visible_replacement(it)
            } else {
                it
            }
        });
        one_per_widget(in_document_order(drawn.collect()))
    }

    /// Of several things to press, an icon that is a control beats one that only decorates another.
    fn operable(&self, matches: Vec<Node<'a>>) -> Vec<Node<'a>> {
        match (self.purpose, self.query.kind(&self.view.platforms)) {
            (PickPurpose::Tap, Some(Kind::Icon)) => prefer(matches, |it| Control::of(it).is_some()),
            (PickPurpose::Tap, _) if self.is_textual() => ties::marked_controls(matches),
            _ => matches,
        }
    }
}

/// The one match that a step means, and the rule that decided.
pub(crate) fn decide<'a>(
    query: &Query,
    view: &'a View,
    purpose: PickPurpose,
) -> Result<Picked<'a>, RetryReason> {
    let query = &query.resolve(view);
    let picking = Picking {
        query,
        view,
        purpose,
    };
    let candidates = picking.candidates()?;
    let (mut left, mut last_rule) = (candidates.clone(), "");
    // The first two rules also turn a single match into its control.
    for (position, (name, rule)) in RULES.iter().enumerate() {
        if position >= 2 && left.len() < 2 {
            break;
        }
        let before = left.len();
        left = rule(&picking, left);
        last_rule = if left.len() < before { name } else { last_rule };
    }
    let first = *left.first().ok_or(RetryReason::NotFound)?;
    if let Some(needed) = purpose
        .needed_in_place_of(first)
        .filter(|_| !purpose.suits(first))
    {
        return Err(RetryReason::Unsuitable {
            node: first.id(),
            needed,
        });
    }
    if left.len() > 1 {
        let matches = left.iter().map(|node| node.id()).collect();
        return Err(RetryReason::Ambiguous { matches });
    }
    let is_a_rival = |it: &&Node<'_>| **it != first && it.labelled_control() != Some(first);
    let rivals = candidates.iter().filter(is_a_rival).count();
    Ok(Picked {
        node: first,
        decided_by: (rivals > 0 && !last_rule.is_empty()).then_some((last_rule, candidates.len())),
    })
}

/// The one match that a step means.
pub(crate) fn one<'a>(
    query: &Query,
    view: &'a View,
    purpose: PickPurpose,
) -> Result<Node<'a>, RetryReason> {
    decide(query, view, purpose).map(|it| it.node)
}

/// Where to tap to operate a control.
pub(crate) fn tap_target(control: Node<'_>) -> Node<'_> {
    Control::of(control).map_or(control, Control::handle)
}
