//! Telling when a page with `dismiss:` is in a step's way.

use std::sync::Arc;

use super::{PageModel, Pages};
use crate::Node;
use crate::find::{Query, View, visible};

/// What a scenario speaks of, by which it shows that it means to deal with an interruption itself.
#[derive(Default)]
pub struct Addressed {
    /// The pages that its steps name.
    pub pages: Vec<String>,
    /// The elements that they name.
    pub elements: Vec<String>,
}

pub(crate) struct Interruptions {
    pages: Vec<Arc<PageModel>>,
    /// The scenario's own locators, which may turn out to match in one of them.
    spoken_of: Vec<Query>,
}

/// The box that an element of an interruption is drawn in, as far as that can be told from the rest of the screen.
fn panel_of(element: Node<'_>) -> Node<'_> {
    let height = element.snapshot().viewport().map_or(0.0, |it| it.height);
    let is_dialog = |it: &Node<'_>| matches!(it.role(), Some("dialog" | "alertdialog"));
    let is_small = |it: &Node<'_>| {
        !matches!(it.tag(), "body" | "html" | "main")
            && it.bounds().is_some_and(|it| it.height < height / 2.0)
    };
    let has_more = |it: &Node<'_>| {
        it.descendants()
            .any(|inner| !element.contains(inner) && !inner.contains(element) && inner.is_visible())
    };
    let small = || element.ancestors().take_while(is_small).find(has_more);
    element
        .ancestors()
        .find(is_dialog)
        .or_else(small)
        .unwrap_or(element)
}

impl Interruptions {
    pub fn new(known: &Pages, addressed: &Addressed) -> Option<Self> {
        let is_named = |page: &PageModel| {
            let is_its_own = |name: &String| {
                page.element(name).is_some() && known.elements_named(name).count() == 1
            };
            addressed.pages.iter().any(|name| page.is_named(name))
                || addressed.elements.iter().any(is_its_own)
        };
        let pages: Vec<_> = known
            .iter()
            .filter(|page| page.dismiss.is_some() && !is_named(page))
            .cloned()
            .collect();
        let locators = addressed
            .elements
            .iter()
            .filter(|name| known.elements_named(name).next().is_none());
        let spoken_of = locators.filter_map(|it| Query::parse(it).ok()).collect();
        (!pages.is_empty()).then_some(Self { pages, spoken_of })
    }

    /// The one that is showing, unless the scenario speaks of something in it.
    pub fn showing(&self, view: &View) -> Option<&Arc<PageModel>> {
        let is_addressed = |page: &PageModel| {
            let panels: Vec<Node<'_>> = page
                .elements
                .iter()
                .flat_map(|it| it.shown(view))
                .map(panel_of)
                .collect();
            let is_inside = |node: &Node<'_>| panels.iter().any(|panel| panel.contains(*node));
            self.spoken_of.iter().any(|query| {
                let found = visible(query.sightings(view).unwrap_or_default());
                !found.is_empty() && found.iter().all(is_inside)
            })
        };
        self.pages
            .iter()
            .find(|page| view.found.is_none() && page.is_showing(view) && !is_addressed(page))
    }
}
