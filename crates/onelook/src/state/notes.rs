//! Warnings about steps that passed, such as that settling timed out or that a check of absence proved nothing.

use onelook_source::internal::{LocatorExt, SnapshotExt};

use crate::{Locator, Snapshot};

/// How many of a scenario's snapshots are kept. More would take too much memory.
const MAX_SCREENS: usize = 64;

#[derive(Default)]
pub(crate) struct Notes {
    /// The warnings that the runner has not taken yet.
    pending: Vec<String>,
    /// The screens that steps were judged on.
    screens: Vec<Snapshot>,
    /// Whether some were dropped, so that it is no longer known what the scenario has shown.
    has_dropped_screens: bool,
    /// The scopes in which something was found absent, and that no screen has had so far.
    empty_scopes: Vec<Locator>,
}

fn has_match(screen: &Snapshot, scope: &Locator) -> bool {
    screen
        .find_all(scope)
        .map_or(true, |found| !found.is_empty())
}

impl Notes {
    pub fn add(&mut self, note: String) {
        self.pending.push(note);
    }

    pub fn take(&mut self) -> Vec<String> {
        std::mem::take(&mut self.pending)
    }

    pub(super) fn record_screen(&mut self, screen: &Snapshot) {
        if self.screens.last().is_some_and(|last| last.is_same(screen)) {
            return;
        }
        self.empty_scopes.retain(|scope| !has_match(screen, scope));
        if self.screens.len() == MAX_SCREENS {
            self.screens.remove(0);
            self.has_dropped_screens = true;
        }
        self.screens.push(screen.clone());
    }

    /// Records that `locator` matched nothing on `screen`. That proves little if its scope never matches either:
    /// `id=crat >> Apples` is absent only because `id=cart` is misspelt.
    pub fn record_absence(&mut self, locator: &Locator, screen: &Snapshot) {
        let prefixes: Vec<Locator> = locator.prefixes().map(|(_, stage)| stage).collect();
        let Some(scope) = prefixes.into_iter().nth_back(1) else {
            return;
        };
        let is_known = self
            .empty_scopes
            .iter()
            .any(|it| it.as_str() == scope.as_str());
        if !is_known
            && !self.has_dropped_screens
            && !self
                .screens
                .iter()
                .chain([screen])
                .any(|it| has_match(it, &scope))
        {
            self.empty_scopes.push(scope);
        }
    }

    /// Gives the warnings that need a whole scenario, and starts afresh.
    pub fn finish(&mut self) -> Vec<String> {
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
