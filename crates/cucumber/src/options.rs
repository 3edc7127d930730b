//! A suite's settings, and what is loaded by them.

use std::path::PathBuf;

use onelook::driver::files::folder_named;
use onelook::{Backends, Config, Pages, Selection};

use crate::affected::Changes;
use crate::durations::Durations;
use crate::gherkin::Scenario;
use crate::report::terminal::Transcript;
use crate::run::Pause;
use crate::run::warm::Warm;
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
    pub balance: Option<PathBuf>,
    pub jobs: Option<usize>,
    pub retries: usize,
    pub repeats: Option<usize>,
    pub last_failed: bool,
    pub fail_fast: bool,
    pub headed: bool,
    pub reports: Vec<(Report, PathBuf)>,
    pub record: Option<PathBuf>,
    pub fixes: bool,
    pub prune: bool,
    pub update_baselines: bool,
    pub warm: Option<Warm>,
    pub pause: Option<Pause>,
    pub changes: Option<Changes>,
    pub transcript: Option<Transcript>,
    pub is_confined: bool,
}

impl Options {
    pub fn wants_scenes(&self) -> bool {
        self.reports
            .iter()
            .any(|(kind, _)| matches!(kind, Report::Html | Report::Blob))
    }

    /// Whether every scenario is asked for.
    pub fn is_whole(&self) -> bool {
        let Filter {
            paths,
            tags,
            name,
            shard,
        } = &self.filter;
        paths.is_empty()
            && tags.is_empty()
            && name.is_none()
            && shard.is_none()
            && !self.last_failed
            && self.changes.is_none()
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

    /// The durations that every shard was given. Those of one machine's own runs would differ from the next one's.
    pub fn balance(&self) -> Result<Durations, Error> {
        let read = self.balance.as_deref().map(Durations::in_blob).transpose();
        read.map(Option::unwrap_or_default)
            .map_err(|error| Error::cannot_run(format!("{error:#}")))
    }

    pub fn shard_of(
        &self,
        scenarios: Vec<Scenario>,
        balance: &Durations,
    ) -> Result<Vec<Scenario>, Error> {
        match self.filter.shard {
            None => Ok(scenarios),
            Some((shard, count)) if (1..=count).contains(&shard) => {
                Ok(balance.shard(scenarios, shard, count))
            }
            Some((shard, count)) => Err(Error::cannot_run(format!(
                "there is no shard {shard}/{count}: they count from 1"
            ))),
        }
    }

    pub fn glossary<W>(
        &self,
        custom: Custom<W>,
        config: Option<&Config>,
    ) -> Result<Glossary<W>, Error> {
        let mut pages = Pages::load(folder_named(&features_folder(config), "pages"))?;
        pages.extend(&self.pages);
        let mut glossary = Glossary::new(custom, pages, Routines::of(config));
        glossary.is_confined = self.is_confined;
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
        |config| folder_named(config.folder(), "features"),
    )
}
