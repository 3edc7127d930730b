//! Resolves a phrase's places, from the widest to the narrowest, and finds its element in them.

use super::beside::Anchor;
use super::controls::Tiers;
use super::search::PhraseSearch;
use crate::collections::{row_of, row_parts};
use crate::content::{in_document_order, in_reading_order, outermost, part_count, prefer};
use crate::controls::{Control, Kind, is_hidden_editor};
use crate::layers::{is_shut_off, prefer_frontmost, prefer_reachable};
use crate::query::locator::{Direction, Ordinal, Phrase, Place, PlaceKind};
use crate::regions::{self, Bar};
use crate::tree::{Node, NodeId};

/// A place of a phrase that is missing or ambiguous.
#[derive(Clone, Debug)]
pub struct PlaceError {
    /// What the place needs, such as `the row with "Ada"`.
    pub subject: String,
    /// The words that it is known by, if it has any.
    pub words: Option<String>,
    /// What it could be. It is missing if there are none.
    pub candidates: Vec<NodeId>,
    /// If it is missing, the other things of its kind that are showing.
    pub others: Vec<NodeId>,
}

/// What a phrase matches.
pub(crate) struct Found<'a> {
    pub nodes: Vec<Node<'a>>,
    /// What its places put them beside.
    pub anchors: Vec<Node<'a>>,
}

/// Whether a person could use it: it is visible, or is a control for which something else is drawn.
fn shows(node: Node<'_>) -> bool {
    let is_redrawn = || {
        node.checked().is_some()
            && (node.is_laid_out() || Control::of(node).is_some_and(|it| it.handle().is_visible()))
    };
    node.is_visible() || is_redrawn() || (node.is_web() && is_hidden_editor(node))
}

/// The first tier with a match that a person can get at, or else with one that shows, or else with any.
fn best(tiers: Tiers<'_>) -> Vec<Node<'_>> {
    let tests: [fn(Node<'_>) -> bool; 3] = [|it| shows(it) && !is_shut_off(it), shows, |_| true];
    let found = tests
        .iter()
        .find_map(|test| tiers.iter().find(|all| all.iter().any(|it| test(*it))));
    found.cloned().unwrap_or_default()
}

/// Wider places come first, since the narrower are looked for inside them.
fn breadth(place: &Place) -> u8 {
    match &place.0 {
        PlaceKind::Inside(inner) => match inner.kind {
            Some(Kind::Dialog | Kind::Menu) => 0,
            Some(Kind::Row | Kind::Cell) => 4,
            _ => 3,
        },
        PlaceKind::Bar(_) => 1,
        PlaceKind::Titled(_) => 2,
        PlaceKind::Column(_) => 5,
        PlaceKind::Beside(..) => 6,
    }
}

impl<'a> PhraseSearch<'a, '_> {
    /// The candidates for a phrase's words and kind.
    fn tiers(&self, phrase: &Phrase) -> Tiers<'a> {
        let words = phrase.words.as_deref();
        match phrase.kind {
            None => {
                let words = words.unwrap_or_default();
                let may_be_a_part = self.looks_inside_text && phrase.ordinal.is_none();
                let partial = may_be_a_part.then(|| self.partial_matches(words));
                [self.whole_matches(words), self.lenient_matches(words)]
                    .into_iter()
                    .chain(partial)
                    .collect()
            }
            Some(Kind::Row) => self.rows(words),
            Some(Kind::Card) => self.cards(words),
            Some(Kind::Cell) => self.cells(words),
            Some(Kind::Heading) => self.headings(words),
            Some(kind @ (Kind::Table | Kind::List)) => self.collections(kind, words),
            Some(kind @ (Kind::Dialog | Kind::Menu)) => self.layers(kind, words),
            Some(kind @ (Kind::Icon | Kind::Image)) => self.pictures(kind, words),
            Some(kind) => self.controls(kind, words),
        }
    }

    /// The best of the tiers, and of those the one that the phrase's ordinal counts to.
    fn choose(phrase: &Phrase, tiers: Tiers<'a>) -> Vec<Node<'a>> {
        let found = in_document_order(best(tiers));
        let Some(ordinal) = phrase.ordinal else {
            return found;
        };
        let nth = |counts: fn(Node<'_>) -> bool| {
            let counted =
                prefer_reachable(found.iter().copied().filter(|it| counts(*it)).collect());
            // A label and its field have the same words, and count once.
            let is_a_label = |it: &Node<'a>| {
                it.labelled_control()
                    .is_some_and(|control| control != *it && counted.contains(&control))
            };
            let all = in_reading_order(
                counted
                    .iter()
                    .copied()
                    .filter(|it| !is_a_label(it))
                    .collect(),
            );
            match ordinal {
                Ordinal::Nth(position) => all.get(position.checked_sub(1)?).copied(),
                Ordinal::Last => all.last().copied(),
            }
        };
        // If too few are visible, transparent ones count too: each row may have a button that shows only on hover.
        Vec::from_iter(nth(shows).or_else(|| nth(|it| it.is_laid_out())))
    }

    fn error(&self, place: &Place, candidates: &[Node<'_>]) -> PlaceError {
        let (words, kind) = match &place.0 {
            PlaceKind::Inside(inner) | PlaceKind::Beside(_, inner) => {
                (inner.words.clone(), inner.kind)
            }
            PlaceKind::Titled(title) => (Some(title.clone()), Some(Kind::Heading)),
            PlaceKind::Column(title) => (Some(title.clone()), Some(Kind::Table)),
            PlaceKind::Bar(_) => (None, None),
        };
        let others = kind
            .filter(|_| candidates.is_empty())
            .map(|it| best(self.tiers(&Phrase::of(it))));
        PlaceError {
            subject: place.subject(),
            words,
            candidates: candidates.iter().map(|it| it.id()).collect(),
            others: others
                .into_iter()
                .flatten()
                .filter(|it| it.is_visible())
                .map(Node::id)
                .collect(),
        }
    }

    /// The one of these that is in front.
    fn the_one(
        &self,
        place: &Place,
        mut candidates: Vec<Node<'a>>,
    ) -> Result<Node<'a>, PlaceError> {
        candidates.retain(|it| shows(*it));
        match prefer_frontmost(candidates)[..] {
            [only] => Ok(only),
            ref none_or_several => Err(self.error(place, none_or_several)),
        }
    }

    /// The region under the one title with these words. A title that heads another with the same words, as a page's does
    /// its first section's, is no rival of it.
    fn region(&self, place: &Place, title: &str) -> Result<Vec<Node<'a>>, PlaceError> {
        if super::search::plain_words(title).is_none() || self.is_a_name(title) {
            return self
                .the_one(place, self.whole_matches(title))
                .map(|it| vec![it]);
        }
        let named: Vec<_> = self
            .whole_matches(title)
            .into_iter()
            .filter(|it| it.is_visible())
            .collect();
        let [_, partial] = self.where_shown(title);
        let heads_something = |it: &Node<'a>| !regions::titled_by(*it).is_empty();
        let titles = |all: &[Node<'a>]| {
            all.iter()
                .copied()
                .filter(|it| regions::is_a_region_title(*it))
                .filter(heads_something)
                .collect::<Vec<_>>()
        };
        let plain = named
            .iter()
            .copied()
            .filter(|it| {
                Control::around(*it).is_none_or(|it| it.node().attribute("aria-expanded").is_some())
            })
            .filter(heads_something);
        let found = best(vec![titles(&named), titles(&partial), plain.collect()]);
        let found = prefer(prefer_frontmost(found), |it| Control::around(it).is_none());
        let regions: Vec<_> = found.iter().map(|it| regions::titled_by(*it)).collect();
        let holds_all = |region: &&Vec<Node<'a>>| {
            found
                .iter()
                .all(|title| region.iter().any(|it| it.contains(*title)))
        };
        let size = |region: &&Vec<Node<'a>>| region.iter().map(|it| part_count(*it)).sum::<usize>();
        let own = if found.len() == 1 {
            regions.first()
        } else {
            regions.iter().filter(holds_all).max_by_key(size)
        };
        own.cloned().ok_or_else(|| self.error(place, &found))
    }

    /// The nodes that a place other than a side confines the search to.
    fn scope(&self, place: &Place) -> Result<Vec<Node<'a>>, PlaceError> {
        match &place.0 {
            PlaceKind::Bar(bar) => Some(regions::bar(self.screen(), *bar))
                .filter(|it| !it.is_empty())
                .ok_or_else(|| self.error(place, &[])),
            PlaceKind::Titled(title) => self.region(place, title),
            PlaceKind::Column(title) => {
                let columns = self.columns(title);
                let table = self.the_one(place, columns.iter().map(|it| it.0).collect())?;
                Ok(columns
                    .into_iter()
                    .filter(|it| it.0 == table)
                    .flat_map(|it| it.1)
                    .collect())
            }
            PlaceKind::Inside(inner) | PlaceKind::Beside(_, inner) => {
                let found = Self::choose(inner, self.tiers(inner));
                // A menu's submenus are a part of it.
                if *inner == Phrase::of(Kind::Menu) && !found.is_empty() {
                    return Ok(found);
                }
                self.the_one(place, found).map(row_parts)
            }
        }
    }

    /// What a side place may start from. It is looked for in the other places, and then on the whole screen, where the
    /// title of a row's column is.
    fn anchors(&self, subject: &Phrase) -> Vec<Anchor<'a>> {
        let find = |search: &Self| {
            let tiers = match (&subject.words, subject.kind) {
                (Some(words), None) => search.where_shown(words).into(),
                _ => search.tiers(subject),
            };
            let mut found = Self::choose(subject, tiers);
            found.retain(|it| shows(*it));
            outermost(prefer_frontmost(found).into_iter())
        };
        let near = Some(find(self)).filter(|it| !it.is_empty());
        near.unwrap_or_else(|| find(&self.everywhere()))
            .into_iter()
            .filter_map(Anchor::new)
            .collect()
    }

    /// Keeps the candidates on one side of the place's anchor, and gives that anchor.
    ///
    /// Of several anchors that differ in nature, as a menu's link and a heading do, the only one that has a candidate
    /// beside it is meant. Two of one nature, such as the same name in two rows, are always ambiguous.
    fn keep_beside(
        &self,
        place: &Place,
        direction: Direction,
        subject: &Phrase,
        tiers: &mut Tiers<'a>,
    ) -> Result<Node<'a>, PlaceError> {
        let anchors = self.anchors(subject);
        let has_a_candidate = |anchor: &&Anchor<'a>| {
            tiers
                .iter()
                .flatten()
                .any(|it| shows(*it) && anchor.has(direction, *it))
        };
        let nature = |it: Node<'a>| {
            (
                it.tag(),
                it.role(),
                it.attribute("class"),
                row_of(it).is_an_entry(),
            )
        };
        let anchor = match (
            &anchors[..],
            &anchors.iter().filter(has_a_candidate).collect::<Vec<_>>()[..],
        ) {
            ([only], _) => only,
            (_, &[only])
                if anchors
                    .iter()
                    .filter(|it| nature(it.node) == nature(only.node))
                    .count()
                    == 1 =>
            {
                only
            }
            _ => {
                return Err(
                    self.error(place, &anchors.iter().map(|it| it.node).collect::<Vec<_>>())
                );
            }
        };
        tiers
            .iter_mut()
            .for_each(|all| all.retain(|it| anchor.has(direction, *it)));
        Ok(anchor.node)
    }

    /// With no menu open, `in the menu` means the page's navigation, if the element is there. Nothing is ever absent from
    /// it, since the menu that was meant may have failed to open.
    fn find_in_navigation(&self, phrase: &Phrase, menu: &Place) -> Option<Found<'a>> {
        let screen = self.screen();
        let marked = screen
            .nodes()
            .filter(|it| it.role() == Some("navigation") && it.is_visible());
        let bars = [Bar::Header, Bar::Sidebar]
            .into_iter()
            .flat_map(|it| regions::bar(screen, it));
        let mut rest = phrase.clone();
        rest.places.retain(|it| it != menu);
        let found = self
            .clone()
            .narrowed(marked.chain(bars).collect())
            .find(&rest)
            .ok()?;
        found
            .nodes
            .iter()
            .any(|it| it.is_visible())
            .then_some(found)
    }

    pub(crate) fn find(&self, phrase: &Phrase) -> Result<Found<'a>, PlaceError> {
        let mut places: Vec<&Place> = phrase.places.iter().collect();
        places.sort_by_key(|it| breadth(it));
        let (mut search, mut sides) = (self.clone(), Vec::new());
        for place in places {
            if let PlaceKind::Beside(direction, subject) = &place.0 {
                sides.push((place, *direction, subject));
                continue;
            }
            search = match search.scope(place) {
                Ok(scope) => search.narrowed(scope),
                Err(error) if *place == Place::menu() => {
                    return self.find_in_navigation(phrase, place).ok_or(error);
                }
                Err(error) => return Err(error),
            };
        }
        let mut tiers = search.tiers(phrase);
        let beside =
            |(place, direction, subject)| search.keep_beside(place, direction, subject, &mut tiers);
        let anchors = sides.into_iter().map(beside).collect::<Result<_, _>>()?;
        Ok(Found {
            nodes: Self::choose(phrase, tiers),
            anchors,
        })
    }
}
