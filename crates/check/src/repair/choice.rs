//! The new locator for a dead one, where exactly one element is clearly the same.

use onelook::internal::{ElementModel, PageModel, nearest};
use onelook::{Locator, Node, Snapshot};

use super::evidence::{Lead, Lost, Strength};
use crate::check::screens::Recorded;
use crate::steps::mentions::Mentions;

const MOST_CANDIDATES: usize = 5;

pub(super) struct Cure {
    pub locator: String,
    pub evidence: String,
}

pub(super) struct Refusal {
    pub cause: &'static str,
    pub candidates: Vec<String>,
}

fn found<'a>(snapshot: &'a Snapshot, locator: &str) -> Vec<Node<'a>> {
    let found = Locator::parse(locator).and_then(|it| snapshot.find_all(&it));
    found.unwrap_or_default()
}

fn refusal<'a>(cause: &'static str, nodes: impl Iterator<Item = Node<'a>>) -> Refusal {
    let mut candidates = Vec::new();
    for line in nodes
        .take(4 * MOST_CANDIDATES)
        .map(|it| format!("{it} at `{}`", it.locator()))
    {
        if !candidates.contains(&line) && candidates.len() < MOST_CANDIDATES {
            candidates.push(line);
        }
    }
    Refusal { cause, candidates }
}

/// A dead locator, split at the first of its parts that matches nothing.
struct Break<'a> {
    before: Vec<&'a str>,
    part: &'a str,
    after: Vec<&'a str>,
    up_to_it: Locator,
}

impl<'a> Break<'a> {
    fn of(locator: &'a Locator, screens: &[&Recorded]) -> Option<Self> {
        let stages: Vec<_> = locator.stages().collect();
        let is_dead = |stage: &Locator| {
            screens.iter().all(|it| {
                it.screen
                    .snapshot()
                    .find_all(stage)
                    .is_ok_and(|it| it.is_empty())
            })
        };
        let at = stages.iter().position(|(_, stage)| is_dead(stage))?;
        let texts = |stages: &[(&'a str, Locator)]| stages.iter().map(|it| it.0).collect();
        Some(Self {
            before: texts(&stages[..at]),
            part: stages[at].0,
            after: texts(&stages[at + 1..]),
            up_to_it: stages[at].1.clone(),
        })
    }

    fn scope<'s>(&self, snapshot: &'s Snapshot) -> Vec<Node<'s>> {
        let outer = (!self.before.is_empty()).then(|| found(snapshot, &self.before.join(" >> ")));
        let is_inside = |node: &Node<'_>| {
            outer
                .as_ref()
                .is_none_or(|all| all.iter().any(|it| it != node && it.contains(*node)))
        };
        snapshot.nodes().filter(is_inside).collect()
    }

    fn with(&self, part: &str, after: &[&str]) -> String {
        [&self.before[..], &[part], after].concat().join(" >> ")
    }

    /// The whole locator, if one matches the chosen node of each screen and no other. It keeps its form if it can.
    fn mended(&self, chosen: &[(&Snapshot, Option<Node<'_>>)]) -> Option<String> {
        let node = chosen.iter().find_map(|it| it.1)?;
        let form = |part: &str| {
            part.split_once('=')
                .map(|it| it.0.replace("a11y", "id").replace("css", "id"))
        };
        let is_sturdy = |part: &String| {
            !["xpath=", " >> ", "***"].iter().any(|it| part.contains(it))
                && Locator::parse(part).is_ok_and(|it| it.clue().is_some())
        };
        let mut parts: Vec<String> = node.locators().filter(is_sturdy).collect();
        parts.sort_by_key(|it| form(it) != form(self.part));
        let is_exact = |part: &&String| {
            chosen
                .iter()
                .all(|(screen, node)| found(screen, &self.with(part, &[])) == Vec::from_iter(*node))
        };
        let whole = self.with(parts.iter().find(is_exact)?, &self.after);
        chosen
            .iter()
            .any(|it| !found(it.0, &whole).is_empty())
            .then_some(whole)
    }
}

pub(super) fn choose(
    locator: &Locator,
    element: &ElementModel,
    page: &PageModel,
    screens: &[&Recorded],
    mentions: &Mentions,
) -> Result<Cure, Refusal> {
    let is_taken = |recorded: &'_ Recorded| {
        let taken: Vec<_> = page
            .elements
            .iter()
            .flat_map(|it| recorded.screen.matches(it))
            .map(Node::id)
            .collect();
        move |node: Node<'_>| taken.contains(&node.id())
    };
    let guesses = |cause| {
        let near = screens.iter().take(3).flat_map(|recorded| {
            let is_taken = is_taken(recorded);
            nearest(recorded.screen.snapshot(), locator)
                .into_iter()
                .map(|it| it.0)
                .filter(move |it| !is_taken(*it))
        });
        refusal(cause, near)
    };
    let broken = Break::of(locator, screens).and_then(|it| Some((it.up_to_it.clue()?, it)));
    let (clue, broken) = broken.ok_or_else(|| guesses("its dead part is no plain id or words"))?;
    let is_itself = broken.after.is_empty();
    if is_itself && (element.list || mentions.only_as_many(element.name())) && !clue.is_id {
        return Err(guesses("it may stand for many elements, or for none"));
    }
    let known = is_itself.then(|| (element.name(), mentions.worked.get(element.name()).copied()));
    let lost = Lost::new(clue, known, screens[0].screen.platform());
    let leads: Vec<Vec<Lead<'_>>> = screens
        .iter()
        .map(|recorded| {
            let (is_taken, nodes) = (
                is_taken(recorded),
                broken.scope(recorded.screen.snapshot()).into_iter(),
            );
            nodes
                .filter(|it| !(is_itself && is_taken(*it)))
                .filter_map(|it| lost.lead(it))
                .collect()
        })
        .collect();
    let all = || leads.iter().flatten();
    let Some(best) = all().min_by_key(|it| std::cmp::Reverse(it.strength)) else {
        return Err(guesses("nothing on its screens is clearly the same"));
    };
    let refuse = |cause| refusal(cause, all().map(|it| it.node));
    if best.strength == Strength::Doubtful {
        return Err(refuse("nothing on its screens is clearly the same"));
    }
    let mut chosen = Vec::new();
    for (recorded, leads) in screens.iter().zip(&leads) {
        let mut strongest = leads
            .iter()
            .filter(|it| it.strength == best.strength)
            .map(|it| it.node);
        chosen.push((recorded.screen.snapshot(), strongest.next()));
        if strongest.next().is_some() {
            return Err(refuse("several elements could be it"));
        }
    }
    let locator = broken
        .mended(&chosen)
        .ok_or_else(|| refuse("no one locator finds it on each of its screens"))?;
    let screen = screens
        .iter()
        .find(|it| it.screen.snapshot().is_same(best.node.snapshot()));
    let evidence = format!(
        "{} in {}: {}",
        best.node,
        screen.map_or("", |it| &it.file),
        best.reason
    );
    Ok(Cure { locator, evidence })
}
