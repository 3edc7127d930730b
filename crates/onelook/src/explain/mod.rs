//! Words a failure: the cause first, then the evidence. All of it comes from snapshots already taken.

mod changes;
mod diff;
mod hidden;
mod nearest;
mod page;
pub(crate) mod table;

use std::time::Duration;

use onelook_source::text::shorten;

use crate::driver::{Obstacle, Secrets};
use crate::find::{Miss, Query, View};
use crate::pages::Whereabouts;
use crate::{Node, Snapshot};
use hidden::why_hidden;
pub use nearest::nearest;
pub(crate) use page::check_showing;
use page::{declaration, showing, whose};

const MOST_CANDIDATES: usize = 6;

pub(crate) struct Story<'a> {
    pub goal: &'a str,
    pub query: Option<&'a Query>,
    pub miss: &'a Miss,
    pub view: Option<&'a View>,
    pub timeout: Duration,
    pub log: &'a [(String, usize)],
    pub last_action: Option<&'a (String, Snapshot)>,
    pub hint: Option<String>,
    /// The requests that failed or are pending, and the errors that were logged.
    pub troubles: Vec<String>,
    pub secrets: &'a Secrets,
    pub whereabouts: &'a Whereabouts,
}

pub(crate) fn duration(time: Duration) -> String {
    if time.subsec_millis() == 0 {
        format!("{}s", time.as_secs())
    } else {
        format!("{}ms", time.as_millis())
    }
}

/// Each node with a locator that matches it alone.
pub(crate) fn candidates(nodes: &[Node<'_>]) -> Vec<String> {
    let listed = nodes
        .iter()
        .take(MOST_CANDIDATES)
        .map(|node| format!("match: {node} at `{}`", node.locator()));
    let more = nodes
        .len()
        .checked_sub(MOST_CANDIDATES)
        .filter(|more| *more > 0);
    listed
        .chain(more.map(|more| format!("match: and {more} more")))
        .collect()
}

/// Completes "expected …, but".
pub(crate) fn cause(miss: &Miss, query: Option<&Query>, view: Option<&View>) -> String {
    let node = view
        .zip(miss.node())
        .and_then(|(view, id)| view.snapshot.node(id));
    let it = node.map_or_else(|| "it".into(), |node| node.to_string());
    let query = query.zip(view).map(|(query, view)| query.on(view));
    let nothing_matches = || {
        let locator = query
            .as_ref()
            .filter(|query| query.declaration().is_some())
            .zip(view)
            .and_then(|(query, view)| query.locator(&view.platforms).ok());
        locator.map_or_else(
            || "nothing matches".into(),
            |locator| format!("nothing matches `{locator}`"),
        )
    };
    match miss {
        Miss::Fatal(error) => error.to_string(),
        Miss::NotFound => nothing_matches(),
        Miss::NotInList => format!("{} between the two ends of the list", nothing_matches()),
        Miss::Hidden(_) => format!(
            "{it} {}",
            node.map_or_else(|| "is hidden".into(), why_hidden)
        ),
        Miss::Ambiguous(nodes) => format!("{} elements match", nodes.len()),
        Miss::Unsuitable(_, needed) => format!("{it} is not {needed}"),
        Miss::Blocked(_, Obstacle::Disabled) => {
            match node.and_then(|node| node.ancestors().filter(|it| !it.is_enabled()).last()) {
                Some(outer) => format!("{it} is disabled by {outer}"),
                None => format!("{it} is disabled"),
            }
        }
        Miss::Blocked(_, obstacle) => format!("{it} {obstacle}"),
        Miss::Differs {
            property,
            actual: Some(actual),
            ..
        } => {
            format!("the {property} is {:?}", Clipped(actual))
        }
        Miss::Differs {
            property,
            actual: None,
            ..
        } => format!("{it} has no {property}"),
        Miss::Unmet(_, _, cause, _) => cause.clone(),
    }
}

/// Long text is cut between words, so that no part of a secret escapes its mask.
struct Clipped<'a>(&'a str);

impl std::fmt::Debug for Clipped<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let cut = shorten(self.0, 200);
        let whole_words = cut
            .rsplit_once(' ')
            .filter(|_| cut != self.0)
            .map(|(kept, _)| format!("{kept} …"));
        write!(f, "\"{}\"", diff::reveal(&whole_words.unwrap_or(cut)))
    }
}

impl Story<'_> {
    pub fn tell(&self) -> String {
        let mut lines = vec![format!(
            "expected {}, but {}",
            self.goal,
            cause(self.miss, self.query, self.view)
        )];
        lines.extend(self.query.and_then(|query| {
            self.view
                .map_or_else(|| declaration(query), |view| declaration(&query.on(view)))
        }));
        lines.extend(self.troubles.iter().cloned());
        lines.extend(self.evidence());
        lines.push(self.waiting());
        if let Some(view) = self.view.filter(|view| view.found.is_none()) {
            lines.extend(showing(view, self.whereabouts));
            lines.extend(
                self.last_action
                    .map(|(action, before)| changes::since(action, before, &view.snapshot)),
            );
        }
        lines.extend(
            self.hint
                .as_ref()
                .filter(|_| self.miss.node().is_none())
                .map(|hint| format!("hint: {hint}")),
        );
        lines.join("\n  ")
    }

    fn evidence(&self) -> Vec<String> {
        match (self.miss, self.query, self.view) {
            (Miss::NotFound | Miss::NotInList, Some(query), Some(view)) if view.found.is_none() => {
                let is_elsewhere = query.page_name().is_some() && query.on(view).page().is_none();
                let may_scroll = matches!(self.miss, Miss::NotFound) && !is_elsewhere;
                [
                    whose(query, view, self.whereabouts),
                    table::explain(&query.on(view), view),
                    nearest::explain(&query.on(view), view, may_scroll),
                ]
                .concat()
            }
            (Miss::Hidden(id), Some(query), Some(view)) if view.found.is_none() => {
                nearest::visible_instead(*id, &query.on(view), view)
            }
            (Miss::Ambiguous(ids), _, Some(view)) if view.found.is_none() => {
                let nodes: Vec<_> = ids
                    .iter()
                    .filter_map(|&id| view.snapshot.node(id))
                    .collect();
                [
                    candidates(&nodes),
                    vec!["fix: use the locator of the one that you mean".into()],
                ]
                .concat()
            }
            (
                Miss::Differs {
                    expected,
                    actual: Some(actual),
                    ..
                },
                ..,
            ) => {
                // A diff would split a secret into pieces that its mask no longer matches.
                let is_secret = [expected, actual]
                    .iter()
                    .any(|text| self.secrets.mask(text) != **text);
                diff::between(expected, actual)
                    .filter(|_| !is_secret)
                    .map(|diff| format!("diff: {diff}"))
                    .into_iter()
                    .collect()
            }
            (Miss::Unmet(.., details), ..) => details.clone(),
            _ => Vec::new(),
        }
    }

    fn waiting(&self) -> String {
        let folded = |(miss, count): &(String, usize)| {
            let miss = shorten(&self.secrets.mask(miss), 60);
            if *count > 1 {
                format!("{miss} ×{count}")
            } else {
                miss
            }
        };
        let entries: Vec<String> = match self.log {
            [first, _, _, .., third_last, second_last, last] => {
                vec![
                    folded(first),
                    "…".into(),
                    folded(third_last),
                    folded(second_last),
                    folded(last),
                ]
            }
            all => all.iter().map(folded).collect(),
        };
        format!(
            "waited: {} ({})",
            duration(self.timeout),
            entries.join(", then ")
        )
    }
}
