//! Where a suite's config, features and pages are, and loading them. Runs, checks and live sessions all start here.

use std::path::PathBuf;

use onelook::internal::PagesExt;
use onelook::{Backends, Config, Pages, Selection, Target};
use onelook_config::internal::files::folder_named;
use onelook_config::internal::locate_config;
use onelook_steps::gherkin::Scenario;
use onelook_steps::{ConfigFlows, RustSteps, StepRegistry};

use crate::error::{RunError, RunErrorKind};
use crate::filter::{ScenarioFilter, split_line_numbers};

/// What a suite consists of, whether it is to be run or only checked.
#[derive(Clone, Default)]
pub struct Project {
    /// The config file. Default: `config.yml`, here or in a parent folder.
    pub config_path: Option<PathBuf>,
    /// The target and its devices.
    pub selection: Selection,
    /// The driver factories.
    pub backends: Backends,
    /// The pages that are declared in Rust, beside those in `features/pages`.
    pub rust_pages: Pages,
    /// Which scenarios are wanted.
    pub filter: ScenarioFilter,
    /// Whether steps are kept from running programs and from reading files outside the project.
    pub is_confined: bool,
}

/// The `features` folder beside the config, or in the current folder if there is no config.
pub fn features_folder(config: Option<&Config>) -> PathBuf {
    config.map_or_else(
        || "features".into(),
        |config| folder_named(config.folder(), "features"),
    )
}

impl Project {
    /// Reads the config, which must exist.
    pub fn load_config(&self) -> Result<Config, RunError> {
        let path = self.config_path.as_ref();
        Ok(path.map_or_else(Config::discover, Config::load)?)
    }

    /// The config's path: the one that was given, or else the one that a search finds.
    pub fn find_config(&self) -> onelook_config::Result<Option<PathBuf>> {
        let given = self.config_path.clone();
        given.map_or_else(locate_config, |path| Ok(Some(path)))
    }

    /// Reads the config, if there is one.
    pub fn load_optional_config(&self) -> Result<Option<Config>, RunError> {
        Ok(self.find_config()?.map(Config::load).transpose()?)
    }

    /// Has the backend of each of the target's devices check its settings. It starts nothing.
    pub fn validate_devices(&self, target: &Target) -> onelook_config::Result<()> {
        for device in target.devices() {
            self.backends.factory(&device)?.capabilities(&device)?;
        }
        Ok(())
    }

    /// The files and folders from which features and pages are read.
    pub fn source_paths(&self, config: &Config) -> Vec<PathBuf> {
        let given = self.filter.paths.iter().map(|it| split_line_numbers(it).0);
        given.chain([features_folder(Some(config))]).collect()
    }

    /// Reads the page files and the config's flows, and gives every step that the project knows.
    pub(crate) fn load_registry<W>(
        &self,
        rust_steps: RustSteps<W>,
        config: Option<&Config>,
    ) -> Result<StepRegistry<W>, RunError> {
        let mut pages = Pages::load(folder_named(&features_folder(config), "pages"))?;
        pages.extend(&self.rust_pages);
        let mut registry = StepRegistry::new(rust_steps, pages, ConfigFlows::from_config(config));
        registry.is_confined = self.is_confined;
        let mistakes = registry.structural_mistakes();
        if !mistakes.is_empty() {
            return Err(RunError::new(
                RunErrorKind::InvalidFile,
                mistakes.join("\n"),
            ));
        }
        Ok(registry)
    }

    /// The scenarios that the filter selects, before sharding, and the steps that they can use.
    pub fn load_scenarios<W>(
        &self,
        rust_steps: RustSteps<W>,
        config: Option<&Config>,
    ) -> Result<(Vec<Scenario>, StepRegistry<W>), RunError> {
        let scenarios = self.filter.scenarios(&features_folder(config))?;
        let registry = self.load_registry(rust_steps, config)?;
        Ok((registry.without_plain_descriptions(scenarios), registry))
    }
}
