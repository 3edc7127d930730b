//! For a locator that matches nothing: which part excluded what, and what comes closest.

use onelook_source::NodeId;
use onelook_source::text::fold;
use onelook_source::widgets::movable_lists;

use crate::find::{Query, View};
use crate::{Locator, Node, Platform, Snapshot};

const MOST_NEAREST: usize = 3;
/// Below this, two texts are alike only by chance.
const LEAST_LIKENESS: f64 = 0.5;
/// What it takes to be named beside a hidden node that matches exactly.
const CLOSE_LIKENESS: f64 = 0.65;

pub(super) fn explain(query: &Query, view: &View, may_scroll: bool) -> Vec<String> {
    let Ok(locator) = query.locator(&view.platforms) else {
        return Vec::new();
    };
    let (snapshot, mut lines) = (&view.snapshot, Vec::new());
    let (part, survivors) = first_dead_part(snapshot, &locator);
    if let Some((before, kept)) = &survivors {
        lines.push(format!(
            "excluded: `{before}` has {} match{}, and `{part}` leaves none",
            kept.len(),
            if kept.len() == 1 { "" } else { "es" }
        ));
    }
    let near = nearest(snapshot, &locator);
    for (node, reason) in &near {
        let hidden = if node.is_visible() { "" } else { ", hidden" };
        lines.push(format!("nearest: {node} ({reason}{hidden})"));
    }
    if let Some((best, _)) = near.iter().find(|(node, _)| node.is_visible()) {
        lines.push(format!("fix: if that is the one, use `{}`", best.locator()));
    } else if may_scroll
        && view.platforms[0] != Platform::Web
        && !movable_lists(snapshot).is_empty()
    {
        lines.push("fix: if it is further down the list, scroll to it first".into());
    }
    lines
}

/// For a locator whose only match is hidden: the visible node that was more likely meant.
pub(super) fn visible_instead(hidden: NodeId, query: &Query, view: &View) -> Vec<String> {
    let Ok(locator) = query.locator(&view.platforms) else {
        return Vec::new();
    };
    let wanted = Wanted::of(locator.stages().last().map_or("", |(part, _)| part));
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
        .filter_map(|node| Some((wanted.compare(node)?, node)));
    let rank =
        |likeness: f64, node: Node<'_>| likeness + if node.is_control() { 0.05 } else { 0.0 };
    let best = scored
        .max_by(|((a, _), first), ((b, _), second)| rank(*a, *first).total_cmp(&rank(*b, *second)));
    best.filter(|((likeness, _), _)| *likeness >= CLOSE_LIKENESS)
        .map_or_else(Vec::new, |((_, reason), node)| {
            vec![
                format!("nearest: {node} ({reason})"),
                format!("fix: if that is the one, use `{}`", node.locator()),
            ]
        })
}

/// The part that leaves no match and, unless it is the first, the locator before it and that one's matches.
fn first_dead_part<'a>(
    snapshot: &'a Snapshot,
    locator: &Locator,
) -> (String, Option<(Locator, Vec<Node<'a>>)>) {
    let mut survivors = None;
    for (part, stage) in locator.stages() {
        match snapshot.find_all(&stage) {
            Ok(found) if !found.is_empty() => survivors = Some((stage, found)),
            _ => return (part.to_owned(), survivors),
        }
    }
    (locator.to_string(), None)
}

/// The nodes that come closest to a locator that matches nothing, best first, each with how it differs.
#[doc(hidden)]
pub fn nearest<'a>(snapshot: &'a Snapshot, locator: &Locator) -> Vec<(Node<'a>, String)> {
    let (part, survivors) = first_dead_part(snapshot, locator);
    let wanted = Wanted::of(part.trim_start_matches("has="));
    let scopes = survivors.map(|(_, scopes)| scopes).unwrap_or_default();
    let scored = snapshot.nodes().filter_map(|node| {
        let (likeness, reason) = wanted.compare(node)?;
        let in_scope = scopes.is_empty() || scopes.iter().any(|scope| scope.contains(node));
        let bonus = |has: bool, worth: f64| if has { worth } else { 0.0 };
        let score = likeness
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
        // The last place is kept for one that shows.
        let is_kept_out = near.len() + 1 == MOST_NEAREST
            && best_visible.is_some()
            && !node.is_visible()
            && !near.iter().any(|(it, _)| it.is_visible());
        if near.len() < MOST_NEAREST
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

/// What one part of a locator asks for.
struct Wanted {
    /// The kind of property that the prefix names, if it names one.
    property: Option<&'static str>,
    role: Option<String>,
    words: Vec<String>,
}

impl Wanted {
    fn of(part: &str) -> Self {
        let (prefix, value) = part
            .split_once('=')
            .filter(|(prefix, _)| !prefix.contains([' ', '/', '[']))
            .unwrap_or(("", part));
        let quoted = || {
            value
                .split(['"', '\''])
                .skip(1)
                .step_by(2)
                .map(str::to_owned)
        };
        let words = match prefix {
            "role" => quoted()
                .chain(
                    value
                        .split_once("name=")
                        .map(|(_, name)| name.trim_matches(['"', '\'', ']']).into()),
                )
                .take(1)
                .collect(),
            "xpath" => quoted().collect(),
            "" if value.contains("//") => quoted().collect(),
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
            role,
            words: words
                .iter()
                .map(|words| fold(words))
                .filter(|words| !words.is_empty())
                .collect(),
        }
    }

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
        if node.snapshot().dialect().platform() == Some(Platform::Web)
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
                .map(move |words| (likeness(words, &value) - mismatch, kind, value.clone()))
        });
        let (mut score, kind, value) = scores
            .filter(|(score, ..)| *score >= LEAST_LIKENESS)
            .min_by(|a, b| b.0.total_cmp(&a.0))?;
        let mut reason = format!("its {kind} is {:?}", super::Clipped(&value));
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

fn likeness(wanted: &str, actual: &str) -> f64 {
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
