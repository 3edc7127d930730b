//! What a passing scenario should still tell its author.

use crate::{Locator, Snapshot};

/// Beyond this many, the screens of a scenario take too much memory to keep.
const MOST_SCREENS: usize = 64;

#[derive(Default)]
pub(crate) struct Notes {
    ready: Vec<String>,
    /// The screens that steps were judged on.
    screens: Vec<Snapshot>,
    has_lost_screens: bool,
    /// The scopes in which something was found absent, and that no screen has had so far.
    empty_scopes: Vec<Locator>,
}

fn has(screen: &Snapshot, scope: &Locator) -> bool {
    screen
        .find_all(scope)
        .map_or(true, |found| !found.is_empty())
}

impl Notes {
    pub fn add(&mut self, note: String) {
        self.ready.push(note);
    }

    pub fn take(&mut self) -> Vec<String> {
        std::mem::take(&mut self.ready)
    }

    pub fn note_screen(&mut self, screen: &Snapshot) {
        if self.screens.last().is_some_and(|last| last.is_same(screen)) {
            return;
        }
        self.empty_scopes.retain(|scope| !has(screen, scope));
        if self.screens.len() == MOST_SCREENS {
            self.screens.remove(0);
            self.has_lost_screens = true;
        }
        self.screens.push(screen.clone());
    }

    /// Notes that `locator` matched nothing on `screen`, which proves little if its scope never matches either.
    pub fn note_absence(&mut self, locator: &Locator, screen: &Snapshot) {
        let stages: Vec<Locator> = locator.stages().map(|(_, stage)| stage).collect();
        let Some(scope) = stages.into_iter().nth_back(1) else {
            return;
        };
        let is_known = self
            .empty_scopes
            .iter()
            .any(|it| it.as_str() == scope.as_str());
        if !is_known
            && !self.has_lost_screens
            && !self
                .screens
                .iter()
                .chain([screen])
                .any(|it| has(it, &scope))
        {
            self.empty_scopes.push(scope);
        }
    }

    /// The warnings that only the end of a scenario can give.
    pub fn close(&mut self) -> Vec<String> {
        let warning = |scope| {
            format!(
                "`{scope}` matched nothing in the whole scenario, so what is absent inside it proves nothing"
            )
        };
        std::mem::take(self)
            .empty_scopes
            .into_iter()
            .map(warning)
            .collect()
    }
}
