//! The methods of [`Pages`] that steps, `onelook check` and the shell need, and tests do not.

use std::path::Path;
use std::sync::Arc;

use crate::pages::{self, ElementModel, Flow, Hop, PageModel};
use crate::{Pages, Result, Snapshot};

/// Looking pages up, routing between them, and writing page files.
pub trait PagesExt: Sized {
    /// Loads as much of a folder's page files as can be read, and gives the mistakes in the rest.
    fn load_leniently(folder: &Path) -> (Self, Vec<String>);

    /// Adds pages and flows. A page replaces any that has its name.
    fn extend(&mut self, more: &Self);

    /// The pages, in the order in which they were first added.
    fn iter(&self) -> impl Iterator<Item = &Arc<PageModel>>;

    /// The page of this name, in any case. The error suggests the nearest name.
    fn get(&self, name: &str) -> Result<&Arc<PageModel>>;

    /// The flows of all pages, and then those of files that hold only flows.
    fn flows(&self) -> impl Iterator<Item = &Flow>;

    /// Every element of this name, on any page.
    fn elements_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a ElementModel>;

    /// The first hop of the shortest way to `goal` from any of the pages that are `showing`.
    fn first_hop(
        &self,
        showing: &[Arc<PageModel>],
        goal: &PageModel,
        can_open: impl Fn(&PageModel) -> bool,
    ) -> Option<Hop>;

    /// The text of a page file for a screen. If the page is known, it is that page's file with any new elements added.
    fn page_file(&self, name: &str, snapshot: &Snapshot) -> Result<String>;
}

// A path such as `Pages::iter` names the crate-private method, since inherent methods take precedence.
impl PagesExt for Pages {
    fn load_leniently(folder: &Path) -> (Self, Vec<String>) {
        Pages::read_folder(folder)
    }

    fn extend(&mut self, more: &Self) {
        Pages::extend(self, more);
    }

    fn iter(&self) -> impl Iterator<Item = &Arc<PageModel>> {
        Pages::iter(self)
    }

    fn get(&self, name: &str) -> Result<&Arc<PageModel>> {
        Pages::get(self, name)
    }

    fn flows(&self) -> impl Iterator<Item = &Flow> {
        Pages::flows(self)
    }

    fn elements_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a ElementModel> {
        Pages::elements_named(self, name)
    }

    fn first_hop(
        &self,
        showing: &[Arc<PageModel>],
        goal: &PageModel,
        can_open: impl Fn(&PageModel) -> bool,
    ) -> Option<Hop> {
        pages::first_hop(self, showing, goal, can_open)
    }

    fn page_file(&self, name: &str, snapshot: &Snapshot) -> Result<String> {
        match Pages::get(self, name) {
            Ok(page) => pages::extended_page_file(page, snapshot),
            Err(_) => Ok(pages::new_page_file(name, snapshot)),
        }
    }
}
