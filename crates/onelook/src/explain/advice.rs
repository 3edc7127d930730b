//! What a failure offers in place of the step's own words. Each offer has been tried on the snapshot, and keeps what the
//! step claims.

use onelook_source::NodeId;
use onelook_source::internal::layers::is_shut_off;
use onelook_source::internal::{LocatorExt, PhraseExt, PlaceError};

use super::table::format_row;
use crate::error::{Candidate, Detail};
use crate::find::pick::{self, PickPurpose};
use crate::find::{ElementName, Intent, Naming, Query, View};
use crate::{Locator, Node};

/// How many matches a failure lists. The rest are counted.
const MAX_LISTED: usize = 8;

/// A step that has failed, and the screen that it was judged on.
#[derive(Clone, Copy)]
pub(crate) struct Adviser<'a> {
    /// It is resolved.
    pub query: &'a Query,
    pub view: &'a View,
    pub intent: Intent,
}

/// At most [`MAX_LISTED`] of the nodes, in their order. One of each make is among them, so the one button is not lost
/// behind twenty links.
fn sample<'a>(nodes: &[Node<'a>]) -> Vec<Node<'a>> {
    let make = |it: Node<'a>| (it.tag(), it.role(), it.attribute("class"));
    let is_first_of_its_make =
        |at: usize| nodes[..at].iter().all(|it| make(*it) != make(nodes[at]));
    let mut order: Vec<usize> = (0..nodes.len()).collect();
    order.sort_by_cached_key(|at| !is_first_of_its_make(*at));
    order.truncate(MAX_LISTED);
    order.sort_unstable();
    order.into_iter().map(|at| nodes[at]).collect()
}

fn with_the_rest(mut listed: Vec<Detail>, label: &'static str, total: usize) -> Vec<Detail> {
    let rest = total - listed.len();
    listed
        .extend((rest > 0).then(|| Detail::labelled(label, format!("and {rest} more like these"))));
    listed
}

/// Some of the nodes, each with the name that `name` gives it, or else with its locator.
pub(crate) fn list_matches<'a>(
    nodes: &[Node<'a>],
    name: impl Fn(Node<'a>) -> Option<ElementName>,
) -> Vec<Detail> {
    let candidate = |node| Candidate::new(node, name(node).map(|it| it.to_string()));
    let listed = sample(nodes).into_iter().map(candidate).map(Detail::Match);
    with_the_rest(listed.collect(), "match", nodes.len())
}

impl<'a> Adviser<'a> {
    pub fn nodes(self, ids: &[NodeId]) -> Vec<Node<'a>> {
        ids.iter()
            .filter_map(|&id| self.view.snapshot.node(id))
            .collect()
    }

    /// Whether the tester wrote what is on the screen, and not a locator or a page's name.
    fn is_in_words(self) -> bool {
        let platforms = &self.view.platforms;
        self.query.declaration().is_none()
            && (self.query.is_textual(platforms) || self.query.phrase(platforms).is_some())
    }

    fn name(self, node: Node<'a>, purpose: PickPurpose) -> Option<ElementName> {
        let naming = Naming::new(self.view, node, purpose);
        if self.is_in_words() {
            naming.in_words()
        } else {
            naming.sturdiest()
        }
    }

    /// The matches, each with a name that picks it alone.
    pub fn list_matches(self, nodes: &[Node<'a>]) -> Vec<Detail> {
        list_matches(nodes, |node| self.name(node, self.intent.purpose()))
    }

    /// The element that the step would use if it were given this near match: the match itself, or the control that it is
    /// the label of. It is `None` if the step could not use it.
    pub fn usable(self, near: Node<'a>) -> Option<Node<'a>> {
        let purpose = self.intent.purpose();
        let own = Query::parse(&near.locator()).ok()?;
        let node = pick::one(&own, self.view, purpose).ok()?;
        let is_ready = !matches!(self.intent, Intent::Act(_))
            || (node.is_enabled() && !is_shut_off(node) && purpose.can_use(node));
        // A box that merely holds the control is no name for it.
        let is_only_around_it = near != node && near.contains(node) && near.tag() != "label";
        (near.is_visible() && is_ready && !is_only_around_it).then_some(node)
    }

    /// The fix that names a near match, unless that would weaken the step.
    ///
    /// Where the words are the check, nothing may replace them: `I should see "2 open"` would pass with `id=sum`. Any
    /// other check gets only other words, and never ones with other numbers.
    pub fn fix(self, near: Node<'a>) -> Option<Detail> {
        let platforms = &self.view.platforms;
        let own = self.query.locators(platforms).first()?.target_name();
        let words = self
            .query
            .words(platforms)
            .or(own.filter(|it| !it.is_id).map(|it| it.text));
        let name = self.name(self.usable(near)?, self.intent.purpose())?;
        let digits = |text: &str| text.replace(|it: char| !it.is_numeric(), "");
        let is_safe = match (self.intent, &words) {
            (Intent::Act(_), _) | (_, None) => true,
            (Intent::See, Some(_)) => false,
            (Intent::Check(_), Some(words)) => {
                let name = name.in_page_file();
                let is_by_id = Locator::parse(&name)
                    .is_ok_and(|it| it.target_name().is_none_or(|it| it.is_id));
                !is_by_id && digits(&name) == digits(words)
            }
        };
        // A check of some kind of thing, or of something in a place, claims that too.
        let phrase = self
            .query
            .phrase(platforms)
            .filter(|_| !matches!(self.intent, Intent::Act(_)));
        let claims_more = phrase.is_some_and(|it| {
            it.has_places() || it.own_kind().is_some() || self.intent == Intent::See
        });
        (is_safe && !claims_more).then(|| Detail::Fix(format!("if that is the one, use `{name}`")))
    }

    /// What an ambiguous place could be, or what the screen has in place of a missing one.
    pub fn explain_place(self, place: &PlaceError) -> Vec<Detail> {
        let in_brief = |node: Node<'_>| {
            let parts = onelook_source::internal::content::words_in(node);
            format_row(
                &parts
                    .take(MAX_LISTED)
                    .map(|it| onelook_source::internal::text::shorten(&it, 40))
                    .collect::<Vec<_>>(),
            )
        };
        let (label, ids) = match place.candidates.is_empty() {
            true => ("there is", &place.others),
            false => ("match", &place.candidates),
        };
        let nodes = self.nodes(ids);
        let listed = nodes
            .iter()
            .take(MAX_LISTED)
            .map(|&node| match place.candidates.is_empty() {
                true => Detail::labelled(label, in_brief(node)),
                false => Detail::Match(
                    Candidate::new(
                        node,
                        self.name(node, PickPurpose::Text).map(|it| it.to_string()),
                    )
                    .described_as(in_brief(node)),
                ),
            });
        let mut details = with_the_rest(listed.collect(), label, nodes.len());
        details.extend((!place.candidates.is_empty()).then(|| {
            Detail::Fix(
                "name the place by words that only one of them has, or add a wider place".into(),
            )
        }));
        details
    }

    /// The rule that chose this node among several matches.
    pub fn decision(self, node: NodeId) -> Option<Detail> {
        let picked = pick::decide(self.query, self.view, self.intent.purpose()).ok();
        let (rule, count) = picked
            .filter(|it| it.node.id() == node && self.intent != Intent::See)?
            .decided_by?;
        Some(Detail::labelled(
            "picked",
            format!("one of {count} matches, by the rule \"{rule}\""),
        ))
    }
}
