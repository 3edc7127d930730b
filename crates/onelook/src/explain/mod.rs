//! Words a failure: the cause first, then the evidence. All of it comes from snapshots already taken.

mod changes;
mod diff;
mod nearest;

use std::time::Duration;

use onelook_source::text::shorten;
use onelook_source::widgets::{Alert, lists_around, place_in};

use crate::driver::{Obstacle, Secrets};
use crate::miss::Miss;
use crate::query::{Query, View};
use crate::{Node, Platform, Snapshot};
pub use nearest::nearest;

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
    pub secrets: &'a Secrets,
}

pub(crate) fn duration(time: Duration) -> String {
    if time.subsec_millis() == 0 { format!("{}s", time.as_secs()) } else { format!("{}ms", time.as_millis()) }
}

/// Each node with a locator that matches it alone.
pub(crate) fn candidates(nodes: &[Node<'_>]) -> Vec<String> {
    let listed =
        nodes.iter().take(MOST_CANDIDATES).map(|node| format!("match: {node} at `{}`", node.locator()));
    let more = nodes.len().checked_sub(MOST_CANDIDATES).filter(|more| *more > 0);
    listed.chain(more.map(|more| format!("match: and {more} more"))).collect()
}

/// Completes "expected …, but".
pub(crate) fn cause(miss: &Miss, query: Option<&Query>, view: Option<&View>) -> String {
    let node = view.zip(miss.node()).and_then(|(view, id)| view.snapshot.node(id));
    let it = node.map_or_else(|| "it".into(), |node| node.to_string());
    let query = query.zip(view).map(|(query, view)| query.on(view));
    let nothing_matches = || {
        let locator = query
            .as_ref()
            .filter(|query| query.name.is_some())
            .zip(view)
            .and_then(|(query, view)| query.locator(&view.platforms).ok());
        locator.map_or_else(|| "nothing matches".into(), |locator| format!("nothing matches `{locator}`"))
    };
    match miss {
        Miss::Fatal(error) => error.to_string(),
        Miss::NotFound => nothing_matches(),
        Miss::NotInList => format!("{} between the two ends of the list", nothing_matches()),
        Miss::Hidden(_) => format!("{it} {}", node.map_or_else(|| "is hidden".into(), why_hidden)),
        Miss::Ambiguous(nodes) => format!("{} elements match", nodes.len()),
        Miss::Unsuitable(_, needed) => format!("{it} is not {needed}"),
        Miss::Blocked(_, Obstacle::Disabled) => {
            match node.and_then(|node| node.ancestors().filter(|it| !it.is_enabled()).last()) {
                Some(outer) => format!("{it} is disabled by {outer}"),
                None => format!("{it} is disabled"),
            }
        }
        Miss::Blocked(_, obstacle) => format!("{it} {obstacle}"),
        Miss::Differs { property, actual: Some(actual), .. } => {
            format!("the {property} is {:?}", Clipped(actual))
        }
        Miss::Differs { property, actual: None, .. } => format!("{it} has no {property}"),
        Miss::Unmet(_, _, cause, _) => cause.clone(),
    }
}

/// Long text is cut between words, so that no part of a secret escapes its mask.
struct Clipped<'a>(&'a str);

impl std::fmt::Debug for Clipped<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let cut = shorten(self.0, 200);
        let whole_words = cut.rsplit_once(' ').filter(|_| cut != self.0).map(|(kept, _)| format!("{kept} …"));
        write!(f, "\"{}\"", diff::reveal(&whole_words.unwrap_or(cut)))
    }
}

fn why_hidden(node: Node<'_>) -> String {
    if node.snapshot().dialect().platform() == Some(Platform::Web) {
        return match node.ancestors().take_while(|outer| !outer.is_visible()).last() {
            Some(outer) => format!("is hidden by {outer}"),
            None if node.bounds().is_some_and(|bounds| bounds.is_empty()) => {
                "is hidden: it has no size".into()
            }
            None => "is hidden".into(),
        };
    }
    // A control that shows is hidden for its words' sake.
    let title = node.descendants().find(|inner| node.is_visible() && inner.role() == Some("text"));
    let node = title.unwrap_or(node);
    let is_cut_off = node.visible_bounds().is_none_or(|part| Some(part) != node.bounds());
    match (node.hidden_by(), lists_around(node).next()) {
        _ if node.bounds().is_none_or(|bounds| bounds.is_empty()) => "is hidden: it has no size".into(),
        (Some(cover), _) => format!("is covered by {cover}"),
        (None, Some(list)) if is_cut_off || place_in(list, node) != node.bounds() => {
            format!("is scrolled out of view in {}", list.role().unwrap_or(list.type_name()))
        }
        (None, None) if is_cut_off => "is outside the screen".into(),
        _ => match Alert::on(node.snapshot()) {
            Some(alert) => format!("is behind the alert {:?}", alert.title()),
            None => "is in the page source, but marked invisible".into(),
        },
    }
}

impl Story<'_> {
    pub fn tell(&self) -> String {
        let mut lines =
            vec![format!("expected {}, but {}", self.goal, cause(self.miss, self.query, self.view))];
        lines.extend(self.query.and_then(|query| {
            self.view.map_or_else(|| declaration(query), |view| declaration(&query.on(view)))
        }));
        lines.extend(self.evidence());
        lines.push(self.waiting());
        if let Some(view) = self.view.filter(|view| view.found.is_none()) {
            lines.extend(showing(view));
            lines.extend(
                self.last_action.map(|(action, before)| changes::since(action, before, &view.snapshot)),
            );
        }
        lines.extend(
            self.hint.as_ref().filter(|_| self.miss.node().is_none()).map(|hint| format!("hint: {hint}")),
        );
        lines.join("\n  ")
    }

    fn evidence(&self) -> Vec<String> {
        match (self.miss, self.query, self.view) {
            (Miss::NotFound | Miss::NotInList, Some(query), Some(view)) if view.found.is_none() => {
                let is_elsewhere = query.named.is_some() && query.on(view).page.is_none();
                let may_scroll = matches!(self.miss, Miss::NotFound) && !is_elsewhere;
                [whose(query, view), nearest::explain(&query.on(view), view, may_scroll)].concat()
            }
            (Miss::Ambiguous(ids), _, Some(view)) if view.found.is_none() => {
                let nodes: Vec<_> = ids.iter().filter_map(|&id| view.snapshot.node(id)).collect();
                [candidates(&nodes), vec!["fix: use the locator of the one that you mean".into()]].concat()
            }
            (Miss::Differs { expected, actual: Some(actual), .. }, ..) => {
                // A diff would split a secret into pieces that its mask no longer matches.
                let is_secret = [expected, actual].iter().any(|text| self.secrets.mask(text) != **text);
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
            if *count > 1 { format!("{miss} ×{count}") } else { miss }
        };
        let entries: Vec<String> = match self.log {
            [first, _, _, .., third_last, second_last, last] => {
                vec![folded(first), "…".into(), folded(third_last), folded(second_last), folded(last)]
            }
            all => all.iter().map(folded).collect(),
        };
        format!("waited: {} ({})", duration(self.timeout), entries.join(", then "))
    }
}

fn declaration(query: &Query) -> Option<String> {
    query.origin.as_ref().map(|origin| format!("declared: {origin}"))
}

/// Why a page's `ready` element is not visible.
pub(crate) fn absence(query: &Query, view: &View) -> Vec<String> {
    let evidence = match query.matches(view).unwrap_or_default().first() {
        Some(hidden) => vec![format!("found: {hidden}, which {}", why_hidden(*hidden))],
        None => nearest::explain(query, view, false),
    };
    declaration(query).into_iter().chain(evidence).collect()
}

/// How an element that is missing stands to the page that is showing.
fn whose(query: &Query, view: &View) -> Vec<String> {
    let (showing, pages) = (view.showing(), view.whereabouts.pages());
    let owner = query.on(view).page.clone();
    let line = match (owner, &query.named) {
        (Some(owner), _) if showing.iter().any(|page| page.name == owner) => Some(format!(
            "page: {owner} is showing without it. Unless it comes and goes, the page's structure changed"
        )),
        (Some(owner), _) => {
            showing.first().map(|other| format!("page: expected {owner}, but this is {}", other.name))
        }
        (None, Some(name)) => pages.elements_named(name).next().map(|element| {
            let instead = showing
                .first()
                .map_or("which is not showing".into(), |other| format!("but this is {}", other.name));
            format!(
                "page: \"{name}\" is an element of {} ({}), {instead}",
                element.query.page.as_deref().unwrap_or_default(),
                element.place()
            )
        }),
        (None, None) => None,
    };
    line.into_iter().collect()
}

fn showing(view: &View) -> Option<String> {
    let page = view.showing().first().map(|page| format!("the {} page", page.name));
    let title = || view.snapshot.title().filter(|title| !title.is_empty()).map(|title| format!("{title:?}"));
    let parts: Vec<String> =
        page.or_else(title).into_iter().chain(view.snapshot.url().map(String::from)).collect();
    (!parts.is_empty()).then(|| format!("showing: {}", parts.join(" at ")))
}
