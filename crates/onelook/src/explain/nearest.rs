//! Explains a locator that matches nothing: which of its parts excluded the last matches, and what comes closest.

use onelook_source::NodeId;
use onelook_source::internal::collections::row_of;
use onelook_source::internal::controls::swipeable_lists;
use onelook_source::internal::text::fold;
use onelook_source::internal::{LocatorExt, PhraseExt};

use super::advice::Adviser;
use super::text::quoted;
use crate::error::{Candidate, Detail};
use crate::{Locator, Node, Phrase, Platform, Snapshot};

/// How many near matches a failure lists.
const MAX_NEAREST: usize = 3;
/// Similarity runs from 0 to 1. Below this, two texts are alike only by chance.
const MIN_SIMILARITY: f64 = 0.5;
/// The similarity that a visible node needs to be suggested in the place of a hidden node that matches exactly.
const CLOSE_SIMILARITY: f64 = 0.65;

fn near_match(node: Node<'_>, difference: String) -> Detail {
    Detail::Nearest {
        candidate: Candidate::new(node, None),
        difference,
    }
}

/// What to look for near matches of. Of a phrase, that is its own words.
fn sought(adviser: Adviser<'_>) -> Option<Locator> {
    let platforms = &adviser.view.platforms;
    match adviser.query.phrase(platforms) {
        Some(phrase) => Locator::parse(phrase.own_words()?).ok(),
        None => adviser.query.locator(platforms).ok(),
    }
}

/// For a phrase that matches nothing: what has its words, or is of its kind, elsewhere or as another kind.
fn phrase_near_matches<'a>(adviser: Adviser<'a>) -> Vec<(Node<'a>, String)> {
    let (platforms, screen) = (&adviser.view.platforms, &adviser.view.snapshot);
    let Some(phrase) = adviser.query.phrase(platforms) else {
        return Vec::new();
    };
    let find = |phrase: Phrase| {
        let found = Locator::of_phrase(&phrase, None).and_then(|it| screen.find_all(&it));
        crate::find::visible(found.unwrap_or_default())
    };
    let (words, kind) = (phrase.own_words().map(Phrase::words), phrase.own_kind());
    let anywhere = match (words.clone(), kind) {
        (Some(words), Some(kind)) => find(words.kind(kind)),
        (words, kind) => words.or(kind.map(Phrase::of)).map(find).unwrap_or_default(),
    };
    let (nodes, difference) = match (anywhere.len(), kind) {
        (0, Some(kind)) => (
            words.map(find).unwrap_or_default(),
            format!("it is no {kind}"),
        ),
        (count, _) if !phrase.has_places() => (anywhere, format!("one of only {count}")),
        _ => (anywhere, "it is elsewhere".into()),
    };
    nodes
        .into_iter()
        .take(MAX_NEAREST)
        .map(|it| (it, difference.clone()))
        .collect()
}

/// The evidence for a query with no match. `may_scroll` allows the advice to scroll a native list.
pub(super) fn explain(adviser: Adviser<'_>, may_scroll: bool) -> Vec<Detail> {
    let view = adviser.view;
    let by_phrase = phrase_near_matches(adviser);
    if !by_phrase.is_empty() {
        // Another row's "Delete" is not what was meant, so only a lone match is offered.
        let fix = Some(&by_phrase)
            .filter(|it| {
                it.len() == 1 && !row_of(it[0].0).is_an_entry() || it[0].1.starts_with("it is no")
            })
            .and_then(|it| adviser.fix(it[0].0));
        return by_phrase
            .into_iter()
            .map(|(node, difference)| near_match(node, difference))
            .chain(fix)
            .collect();
    }
    let Some(locator) = sought(adviser) else {
        return Vec::new();
    };
    let (snapshot, mut lines) = (&view.snapshot, Vec::new());
    let (part, survivors) = first_failing_part(snapshot, &locator);
    if let Some((before, kept)) = &survivors {
        lines.push(Detail::labelled(
            "excluded",
            format!(
                "`{before}` has {} match{}, and `{part}` leaves none",
                kept.len(),
                if kept.len() == 1 { "" } else { "es" }
            ),
        ));
    }
    let mut near = nearest(snapshot, &locator);
    // What the step could use comes first, and is the only thing that a fix may name.
    near.sort_by_key(|(node, _)| adviser.usable(*node).is_none());
    for (node, reason) in &near {
        let hidden = if node.is_visible() { "" } else { ", hidden" };
        lines.push(near_match(*node, format!("{reason}{hidden}")));
    }
    let is_in_scope = |node: Node<'_>| {
        survivors
            .as_ref()
            .is_none_or(|(_, all)| all.iter().any(|it| it.contains(node)))
    };
    let best = near.first().filter(|(node, _)| {
        is_in_scope(*node)
            && adviser.query.is_unscoped()
            && adviser
                .query
                .phrase(&view.platforms)
                .is_none_or(|it| !it.has_places())
    });
    if near.iter().any(|(node, _)| node.is_visible()) {
        lines.extend(best.and_then(|(node, _)| adviser.fix(*node)));
    } else if may_scroll
        && view.platform() != Platform::Web
        && !swipeable_lists(snapshot).is_empty()
    {
        lines.push(Detail::Fix(
            "if it is further down the list, scroll to it first".into(),
        ));
    }
    lines
}

/// For a locator whose only match is hidden or is the wrong kind of element: the node that was more likely meant.
pub(super) fn usable_instead(hidden: NodeId, adviser: Adviser<'_>) -> Vec<Detail> {
    let (view, Some(locator)) = (adviser.view, sought(adviser)) else {
        return Vec::new();
    };
    if adviser
        .query
        .phrase(&view.platforms)
        .is_some_and(|it| it.has_places())
    {
        return Vec::new();
    }
    let wanted = SearchTerms::of(locator.prefixes().last().map_or("", |(part, _)| part));
    let is_other = |node: &Node<'_>| {
        node.is_visible()
            && !view
                .snapshot
                .node(hidden)
                .is_some_and(|it| node.contains(it) || it.contains(*node))
    };
    let scored = view
        .snapshot
        .nodes()
        .filter(is_other)
        .filter_map(|node| Some((wanted.compare(node)?, node)))
        .filter(|((similarity, _), node)| {
            *similarity >= CLOSE_SIMILARITY && adviser.usable(*node).is_some()
        });
    let rank =
        |similarity: f64, node: Node<'_>| similarity + if node.is_control() { 0.05 } else { 0.0 };
    let best = scored
        .max_by(|((a, _), first), ((b, _), second)| rank(*a, *first).total_cmp(&rank(*b, *second)));
    best.map_or_else(Vec::new, |((_, reason), node)| {
        [near_match(node, reason)]
            .into_iter()
            .chain(adviser.fix(node))
            .collect()
    })
}

/// The first part of a locator after which nothing matches. Unless that is its first part, this also gives the
/// locator up to there and its matches.
fn first_failing_part<'a>(
    snapshot: &'a Snapshot,
    locator: &Locator,
) -> (String, Option<(Locator, Vec<Node<'a>>)>) {
    let mut survivors = None;
    for (part, stage) in locator.prefixes() {
        match snapshot.find_all(&stage) {
            Ok(found) if !found.is_empty() => survivors = Some((stage, found)),
            _ => return (part.to_owned(), survivors),
        }
    }
    (locator.to_string(), None)
}

/// The nodes that come closest to a locator that matches nothing, best first, each with how it differs.
///
/// A node's score is its similarity, plus bonuses for lying in the locator's scope, being visible and being a control.
/// Nodes within 0.2 of the best score are listed, and the best visible node always qualifies.
pub fn nearest<'a>(snapshot: &'a Snapshot, locator: &Locator) -> Vec<(Node<'a>, String)> {
    let (part, survivors) = first_failing_part(snapshot, locator);
    let wanted = SearchTerms::of(part.trim_start_matches("has="));
    let scopes = survivors.map(|(_, scopes)| scopes).unwrap_or_default();
    let scored = snapshot.nodes().filter_map(|node| {
        let (similarity, reason) = wanted.compare(node)?;
        let in_scope = scopes.is_empty() || scopes.iter().any(|scope| scope.contains(node));
        let bonus = |has: bool, worth: f64| if has { worth } else { 0.0 };
        let score = similarity
            + bonus(in_scope, 0.2)
            + bonus(node.is_visible(), 0.15)
            + bonus(node.is_control(), 0.05);
        Some((
            score,
            node,
            if in_scope {
                reason
            } else {
                format!("{reason}, but elsewhere")
            },
        ))
    });
    let mut scored: Vec<_> = scored.collect();
    // Of nested nodes that score the same, the innermost is the one meant.
    scored.sort_by(|a, b| {
        b.0.total_cmp(&a.0)
            .then_with(|| a.1.descendants().count().cmp(&b.1.descendants().count()))
    });
    let best = scored.first().map_or(0.0, |(score, ..)| *score);
    let best_visible = scored
        .iter()
        .find(|(_, node, _)| node.is_visible())
        .map(|(score, ..)| *score + 0.19);
    let mut near: Vec<(Node<'a>, String)> = Vec::new();
    for (_, node, reason) in scored
        .into_iter()
        .take_while(|(score, ..)| *score > best.min(best_visible.unwrap_or(best)) - 0.2)
    {
        // The last place is reserved for a visible node, if none is listed yet.
        let is_kept_out = near.len() + 1 == MAX_NEAREST
            && best_visible.is_some()
            && !node.is_visible()
            && !near.iter().any(|(it, _)| it.is_visible());
        if near.len() < MAX_NEAREST
            && !is_kept_out
            && !near
                .iter()
                .any(|(kept, _)| kept.contains(node) || node.contains(*kept))
        {
            near.push((node, reason));
        }
    }
    near
}

/// What one part of a locator asks for: `id=sign-in` asks for the word `sign-in` in the property `id`.
struct SearchTerms {
    /// The kind of property that the prefix names, if it names one.
    property: Option<&'static str>,
    /// Whether it is plain words.
    is_plain: bool,
    role: Option<String>,
    words: Vec<String>,
}

impl SearchTerms {
    fn of(part: &str) -> Self {
        let (prefix, value) = part
            .split_once('=')
            .filter(|(prefix, _)| !prefix.contains([' ', '/', '[']))
            .unwrap_or(("", part));
        let strings = || {
            value
                .split(['"', '\''])
                .skip(1)
                .step_by(2)
                .map(str::to_owned)
        };
        let words = match prefix {
            "role" => strings()
                .chain(
                    value
                        .split_once("name=")
                        .map(|(_, name)| name.trim_matches(['"', '\'', ']']).into()),
                )
                .take(1)
                .collect(),
            "xpath" => strings().collect(),
            "" if value.contains("//") => strings().collect(),
            "css" => {
                let names = value
                    .split(['#', '.', '='])
                    .skip(1)
                    .map(|rest| rest.trim_start_matches(['"', '\'']));
                names
                    .filter_map(|rest| rest.split([' ', '[', ']', ':', '>', ',', '"', '\'']).next())
                    .map(Into::into)
                    .collect()
            }
            "nth" => Vec::new(),
            _ => vec![value.trim_matches(['"', '\'', '/']).to_owned()],
        };
        let property = [
            "id",
            "testid",
            "label",
            "placeholder",
            "text",
            "class",
            "type",
        ]
        .into_iter()
        .find(|known| *known == prefix);
        let role = match prefix {
            "role" => value.split('[').next().map(str::to_owned),
            "link" | "partial-link" => Some("link".into()),
            _ => None,
        };
        Self {
            property,
            is_plain: prefix.is_empty() && !value.contains("//"),
            role,
            words: words
                .iter()
                .map(|words| fold(words))
                .filter(|words| !words.is_empty())
                .collect(),
        }
    }

    /// The similarity of the node's closest property, and words for that property. `None` if nothing is close.
    fn compare(&self, node: Node<'_>) -> Option<(f64, String)> {
        let is_small = node.descendants().nth(8).is_none() && !node.is_editable();
        let id = node
            .identifier()
            .map(|id| id.rsplit(":id/").next().unwrap_or(id).to_owned());
        let mut properties = vec![
            ("text", node.text().filter(|_| is_small)),
            (
                if self.property == Some("label") {
                    "label"
                } else {
                    "name"
                },
                node.name(),
            ),
            ("id", id),
            ("testid", node.test_id().map(Into::into)),
            ("placeholder", node.placeholder().map(Into::into)),
            (
                "type",
                Some(node.type_name().into()).filter(|_| self.property == Some("type")),
            ),
        ];
        // A tester who wrote what is on the screen does not know the page's ids and classes.
        if self.is_plain {
            properties.retain(|(kind, _)| {
                !matches!(*kind, "id" | "testid")
                    || (node.text().is_none() && node.name().is_none())
            });
        } else if node.snapshot().dialect().platform() == Some(Platform::Web)
            && !matches!(self.property, Some("text" | "label"))
        {
            properties.extend(
                node.attribute("class")
                    .into_iter()
                    .flat_map(str::split_whitespace)
                    .map(|class| ("class", Some(class.into()))),
            );
        }
        let pairs = properties
            .iter()
            .filter_map(|(kind, value)| Some((*kind, fold(value.as_ref()?))));
        let scores = pairs.flat_map(|(kind, value)| {
            let mismatch = if self.property.is_some_and(|asked| asked != kind) {
                0.15
            } else {
                0.0
            };
            self.words
                .iter()
                .map(move |words| (similarity(words, &value) - mismatch, kind, value.clone()))
        });
        let (mut score, kind, value) = scores
            .filter(|(score, ..)| *score >= MIN_SIMILARITY)
            .min_by(|a, b| b.0.total_cmp(&a.0))?;
        let mut reason = format!("its {kind} is {}", quoted(&value));
        match (&self.role, node.role()) {
            (Some(asked), actual) if actual != Some(asked) => {
                score -= 0.1;
                reason = format!("{reason} and its role is {}", actual.unwrap_or("none"));
            }
            (Some(_), _) if self.words.contains(&value) => reason = "its state differs".into(),
            _ => {}
        }
        Some((score, reason))
    }
}

/// From 0 to 1: the best of edit distance, shared letter pairs, and one text containing the other.
fn similarity(wanted: &str, actual: &str) -> f64 {
    let (wanted, actual) = (wanted.to_lowercase(), actual.to_lowercase());
    if actual.len() > 300 {
        return 0.0;
    }
    let (shorter, longer) = if wanted.len() < actual.len() {
        (&wanted, &actual)
    } else {
        (&actual, &wanted)
    };
    let part = if shorter.len() > 2 && longer.contains(shorter.as_str()) {
        0.6 + 0.4 * shorter.len() as f64 / longer.len() as f64
    } else {
        0.0
    };
    strsim::normalized_damerau_levenshtein(&wanted, &actual)
        .max(strsim::sorensen_dice(&wanted, &actual))
        .max(part)
}
