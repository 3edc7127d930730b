//! Detects an interruption: a page with `dismiss:`, such as a cookie banner, that can show at any time.

use std::sync::Arc;

use super::{PageModel, Pages};
use crate::Node;
use crate::find::{Query, View, visible};

/// The names that a scenario's steps mention. An interruption among them is left to the scenario, and not dismissed.
#[derive(Default)]
pub struct MentionedNames {
    /// The pages that its steps name.
    pub pages: Vec<String>,
    /// The elements that they name.
    pub elements: Vec<String>,
}

/// The interruptions to watch for in one scenario.
pub(crate) struct Interruptions {
    pages: Vec<Arc<PageModel>>,
    /// The scenario's own locators, which may turn out to match in one of them.
    mentioned_locators: Vec<Query>,
}

/// The panel that an element of an interruption is drawn in: its dialog, or else its nearest ancestor that shows
/// something more and is less than half as high as the screen, or else the element itself.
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
    /// Leaves out each page that the scenario names, or of which it names an element that no other page has. Gives
    /// `None` if no interruption is left.
    pub fn new(known: &Pages, mentioned: &MentionedNames) -> Option<Self> {
        let is_named = |page: &PageModel| {
            let is_its_own = |name: &String| {
                page.element(name).is_some() && known.elements_named(name).count() == 1
            };
            mentioned.pages.iter().any(|name| page.is_named(name))
                || mentioned.elements.iter().any(is_its_own)
        };
        let pages: Vec<_> = known
            .iter()
            .filter(|page| page.dismiss.is_some() && !is_named(page))
            .cloned()
            .collect();
        let locators = mentioned
            .elements
            .iter()
            .filter(|name| known.elements_named(name).next().is_none());
        let mentioned_locators = locators.filter_map(|it| Query::parse(it).ok()).collect();
        (!pages.is_empty()).then_some(Self {
            pages,
            mentioned_locators,
        })
    }

    /// The interruption that is showing, unless one of the scenario's locators matches only inside it. A scenario
    /// with `I tap "Accept cookies"` keeps its cookie banner.
    pub fn showing(&self, view: &View) -> Option<&Arc<PageModel>> {
        let is_mentioned = |page: &PageModel| {
            let panels: Vec<Node<'_>> = page
                .elements
                .iter()
                .flat_map(|it| it.visible_matches(view))
                .map(panel_of)
                .collect();
            let is_inside = |node: &Node<'_>| panels.iter().any(|panel| panel.contains(*node));
            self.mentioned_locators.iter().any(|query| {
                let found = visible(query.presence_matches(view).unwrap_or_default());
                !found.is_empty() && found.iter().all(is_inside)
            })
        };
        self.pages.iter().find(|page| {
            view.server_matches.is_none() && page.is_showing(view) && !is_mentioned(page)
        })
    }
}
