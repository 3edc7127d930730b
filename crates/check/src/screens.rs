//! Loads recorded screens, and decides which page each one shows.

use std::path::Path;
use std::sync::Arc;

use onelook::internal::{ElementModel, PageModel, PagesExt, RecordedScreen};
use onelook::{Locator, Node, Pages, Platform, Snapshot};
use onelook_config::internal::files;
use onelook_source::limits::SOURCE_BYTES;

use crate::error::CheckError;

/// In the order in which a check reports on them.
pub(crate) const PLATFORMS: [Platform; 3] = [Platform::Web, Platform::Ios, Platform::Android];

/// How many of a page's screens are searched for the nodes nearest to a dead locator. The search is slow, and a page's
/// screens are much alike.
pub(crate) const MAX_SCREENS_SEARCHED: usize = 3;

/// A recorded screen, or a page source that was saved by other means.
pub(crate) struct ScreenFile {
    /// The file, as messages show it.
    pub path: String,
    pub screen: RecordedScreen,
    /// The pages whose locators recognise it now.
    pub current_pages: Vec<Arc<PageModel>>,
    /// The page that it shows, even if that page's locators no longer recognise it.
    pub page: Option<Arc<PageModel>>,
}

impl ScreenFile {
    pub fn snapshot(&self) -> &Snapshot {
        self.screen.snapshot()
    }

    pub fn platform(&self) -> Platform {
        self.screen.platform()
    }

    pub fn shows(&self, page: &PageModel) -> bool {
        self.current_pages
            .iter()
            .chain(&self.page)
            .any(|own| own.name == page.name)
    }

    /// Its page's name, or else its path.
    pub fn label(&self) -> &str {
        self.page.as_ref().map_or(&self.path, |page| &page.name)
    }

    /// The visible controls. A list's row does not count, and nor does a part of another control, such as a switch's
    /// knob.
    pub fn controls(&self) -> impl Iterator<Item = Node<'_>> {
        let is_control = |node: Node<'_>| node.is_control() && node.role() != Some("listitem");
        self.snapshot().nodes().filter(move |node| {
            node.is_visible() && is_control(*node) && !node.parent().is_some_and(is_control)
        })
    }

    /// The nodes that the page's elements match here.
    pub fn nodes_of(&self, page: &PageModel) -> Vec<Node<'_>> {
        let elements = page.elements.iter();
        elements.flat_map(|it| self.screen.matches(it)).collect()
    }
}

/// The element's first locator on this platform, unless only a server could evaluate that.
pub(crate) fn checkable_locator(element: &ElementModel, platform: Platform) -> Option<&Locator> {
    let first = element.locators(platform).first().copied();
    first.filter(|locator| locator.as_server().is_none())
}

/// Whether the element matches nothing on any of its page's screens.
pub(crate) fn is_dead(element: &ElementModel, screens: &[&ScreenFile]) -> bool {
    !screens.is_empty()
        && screens
            .iter()
            .all(|it| it.screen.matches(element).is_empty())
}

/// The page of a screen that neither names one nor is recognised as one.
///
/// It is the page with the longest name that starts the file's name, as `Login` does `login-2.xml`. Failing that, it is
/// the page with the most matching elements, among those of which more than half match.
fn guess_page(path: &Path, screen: &RecordedScreen, pages: &Pages) -> Option<Arc<PageModel>> {
    let stem = files::slug(&path.file_stem().unwrap_or_default().to_string_lossy()).to_lowercase();
    let by_name = pages.iter().filter(|page| {
        format!("{stem}-").starts_with(&format!("{}-", files::slug(&page.name).to_lowercase()))
    });
    let matching = |page: &PageModel| {
        page.elements
            .iter()
            .filter(|element| !screen.matches(element).is_empty())
            .count()
    };
    let by_elements = || {
        pages
            .iter()
            .map(|page| (matching(page), page))
            .filter(|(matching, page)| 2 * matching > page.elements.len())
            .max_by_key(|(matching, _)| *matching)
    };
    by_name
        .max_by_key(|page| page.name.len())
        .or_else(|| Some(by_elements()?.1))
        .cloned()
}

/// Reads every screen in the folder. A file that does not parse as one is added to `mistakes`.
pub(crate) fn load(
    folder: &Path,
    pages: &Pages,
    mistakes: &mut Vec<String>,
) -> Result<Vec<ScreenFile>, CheckError> {
    let paths = files::find(folder, &["json", "xml", "html", "htm", "uix"])?;
    if paths.is_empty() {
        return Err(CheckError::NoScreens(folder.to_owned()));
    }
    let (shared_pages, mut screens) = (Arc::new(pages.clone()), Vec::new());
    for path in paths {
        let shown = files::display_path(&path);
        let parsed = Snapshot::parse_bytes(&files::read_up_to(&path, SOURCE_BYTES)?);
        match parsed.map(|snapshot| RecordedScreen::new(snapshot, &shared_pages)) {
            Ok(Some(screen)) => {
                let current_pages = screen.current_pages();
                let named_in_file = screen
                    .snapshot()
                    .page()
                    .and_then(|name| pages.get(name).ok());
                let page = named_in_file
                    .or(current_pages.first())
                    .cloned()
                    .or_else(|| guess_page(&path, &screen, pages));
                screens.push(ScreenFile {
                    path: shown,
                    screen,
                    current_pages,
                    page,
                });
            }
            Ok(None) => mistakes.push(format!("{shown}: it is no web, iOS or Android screen")),
            Err(error) => mistakes.push(format!("{shown}: {error}")),
        }
    }
    Ok(screens)
}
