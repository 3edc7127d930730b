//! Why a node on a recorded screen may be the one that a dead locator meant.

use onelook::source::Clue;
use onelook::{Node, Platform};

use super::names::{Name, Sort};
use crate::steps::mentions::Work;

/// From the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    /// It has the name, but is of another sort, or of a sort that nothing confirms.
    Doubtful,
    /// It has the name as an id where that was words, or the like, and is of the right sort.
    Meant,
    /// It has the same id or words, spelt another way.
    Respelt,
}

pub(super) struct Lead<'a> {
    pub node: Node<'a>,
    pub strength: Strength,
    pub reason: String,
}

/// What is known of the element that was lost.
pub(super) struct Lost {
    clue: Clue,
    old: Name,
    /// Its name in the page file, unless the locator tells it apart from something else of that name.
    called: Option<(Name, String)>,
    /// What it can be, where anything tells.
    sorts: Option<Vec<Sort>>,
}

fn sort_of(node: Node<'_>) -> Sort {
    match node.role() {
        _ if node.checked().is_some() => Sort::Toggled,
        Some("combobox" | "listbox" | "slider" | "spinbutton") => Sort::Filled,
        _ if node.is_editable() => Sort::Filled,
        _ if node.is_control() => Sort::Pressed,
        _ => Sort::Read,
    }
}

/// The words that a person knows it by. A label's and a button's text stand for that control.
fn words_of(node: Node<'_>) -> Vec<String> {
    if !node.is_laid_out() {
        return Vec::new();
    }
    if node.is_control() {
        return node
            .name()
            .into_iter()
            .chain(node.placeholder().map(Into::into))
            .collect();
    }
    let is_own = node.descendants().nth(3).is_none()
        && node.labelled_control().is_none()
        && !node.ancestors().take(4).any(Node::is_control)
        && node.children().all(|it| it.text() != node.text());
    is_own
        .then(|| node.text().or_else(|| node.name()))
        .flatten()
        .into_iter()
        .collect()
}

fn ids_of(node: Node<'_>) -> impl Iterator<Item = &str> {
    // On iOS a name that equals the label is only a copy of it.
    let id = node
        .identifier()
        .filter(|id| node.attribute("label") != Some(id));
    let field_name = node
        .attribute("name")
        .filter(|_| matches!(node.tag(), "input" | "select" | "textarea" | "button"));
    [id, node.test_id(), field_name].into_iter().flatten()
}

impl Lost {
    /// `element` is its name and what steps do with it, unless the clue is only for something that it lies in.
    pub fn new(clue: Clue, element: Option<(&str, Option<Work>)>, platform: Platform) -> Self {
        let old = if clue.is_id {
            Name::of_id(&clue.text)
        } else {
            Name::of_words(&clue.text)
        };
        let named = element.map(|(name, _)| Name::of_id(name));
        let by_work = element.and_then(|it| it.1).map(|work| match work {
            Work::Tap => vec![Sort::Pressed, Sort::Toggled, Sort::Filled],
            Work::Fill => vec![Sort::Filled, Sort::Toggled],
            Work::Type => vec![Sort::Filled],
            Work::Check => vec![Sort::Toggled],
        });
        let by_label = (clue.is_label && platform == Platform::Web)
            .then(|| vec![Sort::Filled, Sort::Toggled, Sort::Pressed]);
        let by_names = [old.sort, named.as_ref().and_then(|it| it.sort)].map(|it| Some(vec![it?]));
        let told = [by_work, by_label].into_iter().chain(by_names).flatten();
        Self {
            sorts: told
                .reduce(|known, more| known.into_iter().filter(|it| more.contains(it)).collect()),
            called: named
                .filter(|it| match old.overlap(it) {
                    (0, _) => clue.is_id,
                    (_, more) => more == 0,
                })
                .zip(element.map(|it| it.0.to_owned())),
            clue,
            old,
        }
    }

    pub fn lead<'a>(&self, node: Node<'a>) -> Option<Lead<'a>> {
        let by_role = self.clue.role.map(|role| node.role() == Some(role));
        let by_sort = || self.sorts.as_ref().map(|it| it.contains(&sort_of(node)));
        let fits = by_role.or_else(by_sort);
        let ids = ids_of(node).map(|id| (true, Name::of_id(id), id.to_owned()));
        let words = words_of(node)
            .into_iter()
            .map(|words| (false, Name::of_words(&words), words));
        let leads = ids.chain(words).filter_map(|(is_id, name, text)| {
            let is_respelt = is_id == self.clue.is_id && name.is_respelling_of(&self.old);
            let called = self.called.as_ref().filter(|it| name.means(&it.0));
            let how = match called {
                _ if is_respelt => format!("{:?} spelt another way", self.clue.text),
                _ if name.means(&self.old) => format!("{:?} in another form", self.clue.text),
                called => format!("what the page file calls it: {:?}", called?.1),
            };
            let strength = match fits {
                Some(true) | None if is_respelt => Strength::Respelt,
                Some(true) => Strength::Meant,
                _ => Strength::Doubtful,
            };
            let reason = format!(
                "{} {text:?}, which is {how}",
                if is_id { "its id is" } else { "it reads" }
            );
            Some(Lead {
                node,
                strength,
                reason,
            })
        });
        leads.max_by_key(|it| it.strength)
    }
}
