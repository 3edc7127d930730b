//! Chooses the new locator for a dead one, where exactly one element is clearly the same.

use onelook::internal::{ElementModel, PageModel, nearest};
use onelook::{Locator, Node, Snapshot};
use onelook_source::internal::{LocatorExt, SnapshotExt};
use onelook_steps::Mentions;

use super::candidates::{Confidence, MissingElement, RepairCandidate};
use crate::screens::{MAX_SCREENS_SEARCHED, ScreenFile};

/// How many candidates a refusal lists.
const MAX_CANDIDATES: usize = 5;
/// How many nodes are described to find that many distinct ones. The same node recurs on each screen of its page.
const MAX_NODES_DESCRIBED: usize = 4 * MAX_CANDIDATES;

const NOTHING_IS_THE_SAME: &str = "nothing on its screens is clearly the same";

pub(super) struct Replacement {
    pub locator: String,
    /// The node that it finds, and why that is the same element.
    pub evidence: String,
}

/// Why a dead locator is left as it is, with the nodes that the user might choose from.
pub(super) struct Refusal {
    pub cause: &'static str,
    pub candidates: Vec<String>,
}

impl Refusal {
    pub fn new<'a>(cause: &'static str, nodes: impl IntoIterator<Item = Node<'a>>) -> Self {
        let mut candidates = Vec::new();
        for node in nodes.into_iter().take(MAX_NODES_DESCRIBED) {
            let line = format!("{node} at `{}`", node.locator());
            if !candidates.contains(&line) && candidates.len() < MAX_CANDIDATES {
                candidates.push(line);
            }
        }
        Self { cause, candidates }
    }
}

/// The matches of a locator. One that does not parse has none.
pub(super) fn find_all<'a>(snapshot: &'a Snapshot, locator: &str) -> Vec<Node<'a>> {
    let found = Locator::parse(locator).and_then(|it| snapshot.find_all(&it));
    found.unwrap_or_default()
}

/// A dead locator, split at the first part that matches nothing. If the app renamed the form in `id=login >> Submit`,
/// then `id=login` is the dead part and `Submit` comes after it.
struct SplitLocator<'a> {
    before: Vec<&'a str>,
    dead_part: &'a str,
    after: Vec<&'a str>,
    /// The locator up to and including the dead part.
    dead_prefix: Locator,
}

impl<'a> SplitLocator<'a> {
    fn new(locator: &'a Locator, screens: &[&ScreenFile]) -> Option<Self> {
        let prefixes: Vec<_> = locator.prefixes().collect();
        let is_dead = |prefix: &Locator| {
            screens.iter().all(|it| {
                let found = it.snapshot().find_all(prefix);
                found.is_ok_and(|found| found.is_empty())
            })
        };
        let at = prefixes.iter().position(|(_, prefix)| is_dead(prefix))?;
        let parts = |prefixes: &[(&'a str, Locator)]| prefixes.iter().map(|it| it.0).collect();
        Some(Self {
            before: parts(&prefixes[..at]),
            dead_part: prefixes[at].0,
            after: parts(&prefixes[at + 1..]),
            dead_prefix: prefixes[at].1.clone(),
        })
    }

    /// The nodes among which the dead part searches: those inside a match of the parts before it.
    fn scope<'s>(&self, snapshot: &'s Snapshot) -> Vec<Node<'s>> {
        let containers =
            (!self.before.is_empty()).then(|| find_all(snapshot, &self.before.join(" >> ")));
        let is_inside = |node: &Node<'_>| {
            containers
                .as_ref()
                .is_none_or(|all| all.iter().any(|it| it != node && it.contains(*node)))
        };
        snapshot.nodes().filter(is_inside).collect()
    }

    fn join(&self, part: &str, after: &[&str]) -> String {
        [&self.before[..], &[part], after].concat().join(" >> ")
    }

    /// The whole locator with a new part for the dead one. On each screen, that part must match the chosen node and no
    /// other, or nothing if none is chosen there. A part with the old one's strategy is preferred, so an id stays an
    /// id.
    fn with_part_for(&self, chosen: &[(&Snapshot, Option<Node<'_>>)]) -> Option<String> {
        let node = chosen.iter().find_map(|(_, node)| *node)?;
        let strategy = |part: &str| {
            part.split_once('=')
                .map(|(prefix, _)| prefix.replace("a11y", "id").replace("css", "id"))
        };
        // A path or a chain would break again at the next change of layout, and `***` is a masked secret.
        let is_stable = |part: &String| {
            !["xpath=", " >> ", "***"].iter().any(|it| part.contains(it))
                && Locator::parse(part).is_ok_and(|it| it.target_name().is_some())
        };
        let mut parts: Vec<String> = node.locators().filter(is_stable).collect();
        parts.sort_by_key(|part| strategy(part) != strategy(self.dead_part));
        let is_exact = |part: &&String| {
            chosen.iter().all(|(snapshot, node)| {
                find_all(snapshot, &self.join(part, &[])) == Vec::from_iter(*node)
            })
        };
        let whole = self.join(parts.iter().find(is_exact)?, &self.after);
        chosen
            .iter()
            .any(|(snapshot, _)| !find_all(snapshot, &whole).is_empty())
            .then_some(whole)
    }
}

/// The replacement for an element's dead `locator`. `screens` are those of its page on one platform, and not empty.
///
/// Among the candidates with the highest confidence, each screen may have at most one. So `id=save` is replaced if one
/// button has the id `save-btn`, and is left if two have.
pub(super) fn choose(
    locator: &Locator,
    element: &ElementModel,
    page: &PageModel,
    screens: &[&ScreenFile],
    mentions: &Mentions,
) -> Result<Replacement, Refusal> {
    let refuse_with_nearest = |cause| {
        let similar = screens
            .iter()
            .take(MAX_SCREENS_SEARCHED)
            .flat_map(|screen| {
                let taken = screen.nodes_of(page);
                nearest(screen.snapshot(), locator)
                    .into_iter()
                    .map(|(node, _)| node)
                    .filter(move |node| !taken.contains(node))
            });
        Refusal::new(cause, similar)
    };
    let (target, split) = SplitLocator::new(locator, screens)
        .and_then(|split| Some((split.dead_prefix.target_name()?, split)))
        .ok_or_else(|| refuse_with_nearest("its dead part is no plain id or words"))?;
    // Unless the dead part is the last, it stands for a container and not for the element itself.
    let is_last_part = split.after.is_empty();
    let name = element.name();
    if is_last_part && (element.list || mentions.allows_many_matches(name)) && !target.is_id {
        return Err(refuse_with_nearest(
            "it may stand for many elements, or for none",
        ));
    }
    let declared = is_last_part.then(|| (name, mentions.interactions.get(name).copied()));
    let missing = MissingElement::new(target, declared, screens[0].platform());
    let by_screen: Vec<Vec<RepairCandidate<'_>>> = screens
        .iter()
        .map(|screen| {
            let taken = screen.nodes_of(page);
            let nodes = split.scope(screen.snapshot()).into_iter();
            nodes
                .filter(|node| !(is_last_part && taken.contains(node)))
                .filter_map(|node| missing.candidate(node))
                .collect()
        })
        .collect();
    let all = || by_screen.iter().flatten();
    // Unlike `max_by_key`, this gives the first of equals.
    let Some(best) = all().min_by_key(|it| std::cmp::Reverse(it.confidence)) else {
        return Err(refuse_with_nearest(NOTHING_IS_THE_SAME));
    };
    let refuse = |cause| Refusal::new(cause, all().map(|it| it.node));
    if best.confidence == Confidence::Doubtful {
        return Err(refuse(NOTHING_IS_THE_SAME));
    }
    let mut chosen = Vec::new();
    for (screen, candidates) in screens.iter().zip(&by_screen) {
        let mut surest = candidates
            .iter()
            .filter(|it| it.confidence == best.confidence)
            .map(|it| it.node);
        chosen.push((screen.snapshot(), surest.next()));
        if surest.next().is_some() {
            return Err(refuse("several elements could be it"));
        }
    }
    let locator = split
        .with_part_for(&chosen)
        .ok_or_else(|| refuse("no one locator finds it on each of its screens"))?;
    let screen = screens
        .iter()
        .find(|it| it.snapshot().is_same(best.node.snapshot()));
    let evidence = format!(
        "{} in {}: {}",
        best.node,
        screen.map_or("", |it| &it.path),
        best.reason
    );
    Ok(Replacement { locator, evidence })
}
