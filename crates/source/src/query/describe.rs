//! Proposes phrases for a node, from the plainest on. The caller keeps the first with which its step picks that node.

use super::locator::{Locator, Phrase, Place};
use super::phrase::PhraseSearch;
use crate::collections::{Header, card_of, row_of, table_of};
use crate::content::{
    are_side_by_side, has_own_words, has_words, in_reading_order, is_title, own_text, parts_after,
    parts_before, parts_in,
};
use crate::controls::{Control, Kind, caption_of, icon_of};
use crate::layers::{LayerKind, layer_of, prefer_reachable};
use crate::naming::loose_caption;
use crate::regions::{self, Bar};
use crate::strings::tidy;
use crate::tree::Node;

/// The most characters that a name may have. Longer text is content, which is likely to change.
const MAX_NAME_CHARS: usize = 60;

/// How many texts of a row or a card, and how many titles, are tried as its place. Each costs a search.
const MAX_TEXTS_TRIED: usize = 3;

/// The text as a phrase would quote it, if it can serve as a name.
fn as_name(text: &str) -> Option<String> {
    let text = tidy(text);
    (text.contains(char::is_alphanumeric) && text.chars().count() <= MAX_NAME_CHARS)
        .then(|| Locator::quote(&text))
}

fn kind_of(node: Node<'_>) -> Option<Kind> {
    let is_icon = !has_words(node)
        && parts_in(node)
            .next()
            .and_then(icon_of)
            .is_some_and(|it| node.contains(it) || it.contains(node));
    match node.role() {
        _ if is_icon => Some(Kind::Icon),
        Some("heading") => Some(Kind::Heading),
        Some("img") => Some(Kind::Image),
        Some("dialog" | "alertdialog") => Some(Kind::Dialog),
        _ if table_of(node) == Some(node) => Some(Kind::Table),
        _ if !node.is_control() && row_of(node).is_an_entry() && row_of(node).node == node => {
            Some(Kind::Row)
        }
        _ => Control::around(node).map(Control::kind),
    }
}

fn names_of(node: Node<'_>, kind: Option<Kind>) -> Vec<String> {
    let control = Control::of(node);
    let caption = control.filter(|it| it.takes_a_value()).and_then(|_| {
        loose_caption(node)
            .filter(|_| node.is_web())
            .or_else(|| caption_of(node)?.text())
    });
    let own = match (kind, control) {
        (Some(Kind::Row), _) => return texts_in(node, None).collect(),
        (Some(Kind::Table | Kind::Dialog), _) => Vec::from_iter(node.name()),
        (_, Some(control)) => control.names(),
        _ => node.text().into_iter().chain(node.name()).collect(),
    };
    // A link may hold a title and a description, and the title is enough.
    let first =
        (!node.is_editable() && node.tag() != "select").then(|| texts_in(node, None).next());
    let mut names: Vec<String> = own
        .into_iter()
        .chain(caption)
        .filter_map(|it| as_name(&it))
        .chain(first.flatten())
        .collect();
    names.dedup();
    names
}

/// The first texts in a row or a card. Those with a letter come first, since a number is often a position or a count.
fn texts_in<'a>(outer: Node<'a>, except: Option<Node<'a>>) -> impl Iterator<Item = String> {
    let others = parts_in(outer)
        .filter(|it| has_own_words(*it) && except.is_none_or(|node| !node.contains(*it)));
    let mut texts: Vec<String> = others
        .filter_map(|it| as_name(&own_text(it)))
        .take(2 * MAX_TEXTS_TRIED)
        .collect();
    texts.sort_by_key(|it| !it.contains(char::is_alphabetic));
    texts.into_iter().take(MAX_TEXTS_TRIED)
}

/// The places that a node is in, alone or in pairs, from the plainest on.
fn places_of(node: Node<'_>) -> impl Iterator<Item = Vec<Place>> {
    let layer = layer_of(node)
        .filter(|it| it.0 != node)
        .map(|(_, kind)| match kind {
            LayerKind::Menu => Place::menu(),
            LayerKind::Dialog => Place::dialog(),
        });
    let in_rows = move || {
        let row = Some(row_of(node)).filter(|it| it.is_an_entry() && it.node != node);
        row.into_iter()
            .flat_map(move |row| texts_in(row.node, Some(node)))
            .map(|it| Place::row_with(&it))
    };
    let in_cells = move || {
        let column = || {
            let (header, row) = (Header::of(table_of(node)?)?, row_of(node).node);
            let holds_it = |at: &usize| header.cell(row, *at).is_some_and(|it| it.contains(node));
            as_name(&header.titles[(0..header.titles.len()).find(holds_it)?].text()?)
        };
        column()
            .into_iter()
            .flat_map(move |title| in_rows().map(move |row| vec![row, Place::column(&title)]))
    };
    let in_cards = move || {
        card_of(node)
            .into_iter()
            .flat_map(move |it| texts_in(it, Some(node)))
            .map(|it| Place::card_with(&it))
    };
    let under_titles = move || {
        let titles = parts_before(node)
            .filter(|it| is_title(*it) && Control::around(*it).is_none())
            .take(MAX_TEXTS_TRIED);
        let own = titles.filter(move |title| {
            regions::titled_by(*title)
                .iter()
                .any(|it| it.contains(node))
        });
        own.filter_map(|it| as_name(&own_text(it)))
            .map(|it| Place::titled(&it))
    };
    let in_bars = move || {
        let all = [
            (Bar::Header, Place::header()),
            (Bar::Sidebar, Place::sidebar()),
            (Bar::Footer, Place::footer()),
        ];
        all.into_iter()
            .filter(move |(bar, _)| {
                regions::bar(node.snapshot(), *bar)
                    .iter()
                    .any(|it| it.contains(node))
            })
            .map(|it| it.1)
    };
    let beside = move || {
        let nearest = [
            parts_before(node).find(|it| has_own_words(*it)),
            parts_after(node).find(|it| has_own_words(*it)),
        ];
        nearest.into_iter().flatten().filter_map(move |it| {
            let words = as_name(&own_text(it))?;
            Some(match (are_side_by_side(it, node), it.id() < node.id()) {
                (true, _) => Place::next_to(&words),
                (false, true) => Place::below(&words),
                (false, false) => Place::above(&words),
            })
        })
    };
    /// Puts off the work until the phrases before it have been refused.
    fn later<I: Iterator>(make: impl FnOnce() -> I) -> impl Iterator<Item = I::Item> {
        std::iter::once_with(make).flatten()
    }
    let rest = later(in_cards)
        .chain(later(under_titles))
        .chain(later(in_bars))
        .chain(later(beside));
    let first = layer.into_iter().chain(later(in_rows));
    first
        .map(|it| vec![it])
        .chain(later(in_cells))
        .chain(rest.map(|it| vec![it]))
}

/// The phrase with the ordinal that counts to this node.
fn counted(phrase: Phrase, node: Node<'_>) -> Option<Phrase> {
    let mut all = PhraseSearch::new(node.snapshot(), None)
        .find(&phrase)
        .ok()?
        .nodes;
    all.retain(|it| it.is_visible() || *it == node);
    let position = in_reading_order(prefer_reachable(all))
        .iter()
        .position(|it| node.contains(*it) || it.contains(node))?;
    Some(phrase.nth(position + 1))
}

/// Phrases that may mean this node: its words, those with its kind, each in one of its places, and last with an ordinal.
pub fn phrases_for(node: Node<'_>) -> impl Iterator<Item = Phrase> {
    let kind = kind_of(node);
    let names = names_of(node, kind);
    let by_words = names
        .iter()
        .filter(|_| !matches!(kind, Some(Kind::Row | Kind::Table | Kind::Dialog)))
        .map(|it| Phrase::words(it));
    let with_kind = names
        .iter()
        .filter_map(|it| Some(Phrase::words(it).kind(kind?)));
    let named: Vec<Phrase> = by_words.chain(with_kind).collect();
    // `the button` is unique only until the screen gets a second one.
    let alone = kind
        .filter(|it| named.is_empty() && matches!(it, Kind::Table | Kind::Dialog | Kind::Editor))
        .map(Phrase::of);
    let subjects: Vec<Phrase> = named
        .iter()
        .cloned()
        .chain(kind.filter(|_| named.is_empty()).map(Phrase::of))
        .collect();
    let placed = move |subjects: Vec<Phrase>| {
        places_of(node).flat_map(move |places| {
            subjects
                .clone()
                .into_iter()
                .map(move |it| places.iter().cloned().fold(it, Phrase::place))
        })
    };
    let to_count = match (kind, named.is_empty()) {
        (Some(_), true) => placed(subjects.clone())
            .take(MAX_TEXTS_TRIED)
            .chain(subjects.clone())
            .collect(),
        _ => Vec::from_iter(
            subjects
                .iter()
                .find(|it| it.kind.is_some())
                .or(subjects.first())
                .cloned(),
        ),
    };
    let ordinals = to_count.into_iter().filter_map(move |it| counted(it, node));
    named
        .into_iter()
        .chain(alone)
        .chain(placed(subjects))
        .chain(ordinals)
}
