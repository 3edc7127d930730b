//! A suite's settings, and what is loaded by them.

use std::path::PathBuf;

use onelook::{Backends, Config, Pages, Selection};

use crate::gherkin::Scenario;
use crate::select::Filter;
use crate::steps::{Custom, Glossary, Routines};
use crate::{Error, Report};

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub config: Option<PathBuf>,
    pub selection: Selection,
    pub backends: Backends,
    pub pages: Pages,
    pub filter: Filter,
    pub jobs: Option<usize>,
    pub retries: usize,
    pub repeats: Option<usize>,
    pub last_failed: bool,
    pub fail_fast: bool,
    pub headed: bool,
    pub reports: Vec<(Report, PathBuf)>,
    pub record: Option<PathBuf>,
}

impl Options {
    pub fn wants_scenes(&self) -> bool {
        self.reports
            .iter()
            .any(|(kind, _)| matches!(kind, Report::Html | Report::Blob))
    }

    pub fn config(&self) -> Result<Config, Error> {
        Ok(self
            .config
            .as_ref()
            .map_or_else(Config::discover, Config::load)?)
    }

    /// The scenarios that the filter picks, before they are dealt out to shards.
    pub fn scenarios(&self, config: Option<&Config>) -> Result<Vec<Scenario>, Error> {
        self.filter
            .scenarios(&features_folder(config))
            .map_err(Error::cannot_run)
    }

    pub fn shard_of(&self, scenarios: Vec<Scenario>) -> Result<Vec<Scenario>, Error> {
        self.filter.shard_of(scenarios).map_err(Error::cannot_run)
    }

    pub fn glossary<W>(
        &self,
        custom: Custom<W>,
        config: Option<&Config>,
    ) -> Result<Glossary<W>, Error> {
        let mut pages = Pages::load(features_folder(config).join("pages"))?;
        pages.extend(&self.pages);
        let glossary = Glossary::new(custom, pages, Routines::of(config));
        let mistakes = glossary.structural_mistakes();
        if mistakes.is_empty() {
            Ok(glossary)
        } else {
            Err(Error::CannotRun(mistakes.join("\n")))
        }
    }

    pub fn optional_config(&self) -> Result<Option<Config>, Error> {
        Ok(self
            .config
            .clone()
            .map_or_else(Config::locate, |path| Ok(Some(path)))?
            .map(Config::load)
            .transpose()?)
    }
}

pub(crate) fn features_folder(config: Option<&Config>) -> PathBuf {
    config.map_or_else(
        || "features".into(),
        |config| config.folder().join("features"),
    )
}
