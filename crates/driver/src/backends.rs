//! The driver factories, by name.

use std::sync::Arc;

use onelook_config::internal::{TargetExt, yaml};

use crate::appium::AppiumFactory;
use crate::selenium::SeleniumFactory;
use crate::{DriverFactory, Result, Target};

/// The factories that `backend:` can name. The default has `selenium` and `appium`.
#[derive(Clone)]
pub struct Backends(Vec<(String, Arc<dyn DriverFactory>)>);

impl Default for Backends {
    fn default() -> Self {
        Self(Vec::new())
            .with("selenium", SeleniumFactory)
            .with("appium", AppiumFactory)
    }
}

impl Backends {
    /// Adds a factory, or replaces the one of that name.
    #[must_use]
    pub fn with(mut self, name: &str, factory: impl DriverFactory + 'static) -> Self {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.to_owned(), Arc::new(factory)));
        self
    }

    /// The factory that the target names.
    pub fn factory(&self, target: &Target) -> Result<&dyn DriverFactory> {
        let found = self
            .0
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(target.backend()));
        found.map(|(_, factory)| &**factory).ok_or_else(|| {
            let names: Vec<&str> = self.0.iter().map(|(name, _)| name.as_str()).collect();
            target.settings().mistake(
                "backend",
                yaml::unknown("backend", target.backend(), &names),
            )
        })
    }
}

impl std::fmt::Debug for Backends {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list()
            .entries(self.0.iter().map(|(name, _)| name))
            .finish()
    }
}
