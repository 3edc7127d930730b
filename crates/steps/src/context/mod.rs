//! The state that one scenario's steps share.

mod built_in_variables;
mod downloads;
pub(crate) mod encode;
mod interpolation;
mod overrides;

use std::collections::HashMap;
use std::path::PathBuf;

use onelook::internal::MentionedNames;
use onelook::{Baselines, Session, SignIns};
use serde_json::Value;

use built_in_variables::BuiltInVariables;
pub(crate) use built_in_variables::json_as_text;
use downloads::Downloads;
pub(crate) use interpolation::{PHRASE_PREFIX, phrase_in_cell};
use overrides::BrowserOverrides;
pub(crate) use overrides::RequestPattern;

/// The state of one attempt at a scenario.
pub struct ScenarioContext {
    /// The session that the steps drive.
    pub session: Session,
    /// The variables that steps have remembered. They hide the environment's.
    pub variables: HashMap<String, String>,
    /// Where this scenario's files go.
    pub output_folder: PathBuf,
    /// The folder of its feature file.
    pub(crate) feature_folder: PathBuf,
    /// How many flows deep the current step is.
    pub(crate) flow_depth: usize,
    /// The PNG screenshots that steps have taken, until the runner takes them.
    pub screenshots: Vec<Vec<u8>>,
    /// The stored outlines and screenshots that steps compare with.
    pub baselines: Baselines,
    /// The expected screenshot, the actual one and their difference, after a step has failed on them.
    pub comparison: Option<[Vec<u8>; 3]>,
    /// The storage state that each login has left in this worker's browser.
    pub sign_ins: SignIns,
    pub(crate) downloads: Downloads,
    pub(crate) overrides: BrowserOverrides,
    /// The pages and elements that the scenario names. With `None`, interruptions are not dismissed.
    pub mentioned_names: Option<MentionedNames>,
    /// The names of the screenshots so far, by the slug of their file name.
    pub(crate) screenshot_names: HashMap<String, Vec<String>>,
    /// How many interruptions have been dismissed.
    pub(crate) dismissals: usize,
    /// The rows that the current step finished before an interruption, which it must not repeat.
    pub(crate) rows_done: usize,
    /// Whether a step has signed in with one of the logins.
    pub(crate) is_signed_in: bool,
    pub(crate) built_in_variables: BuiltInVariables,
    /// The cookies of each origin, where there is no browser to keep them.
    pub(crate) cookie_jar: HashMap<String, Vec<Value>>,
}

impl ScenarioContext {
    /// The state before the first step.
    pub fn new(session: Session, output_folder: PathBuf, feature_folder: PathBuf) -> Self {
        Self {
            baselines: Baselines::new(session.target()),
            comparison: None,
            session,
            output_folder,
            feature_folder,
            variables: HashMap::new(),
            flow_depth: 0,
            screenshots: Vec::new(),
            sign_ins: SignIns::default(),
            downloads: Downloads::default(),
            overrides: BrowserOverrides::default(),
            mentioned_names: None,
            screenshot_names: HashMap::new(),
            dismissals: 0,
            rows_done: 0,
            is_signed_in: false,
            built_in_variables: BuiltInVariables::new(),
            cookie_jar: HashMap::new(),
        }
    }

    /// Moves the downloads that have finished into the output folder. It fails on a target that keeps none.
    pub async fn collect_downloads(&mut self) -> anyhow::Result<()> {
        self.downloads
            .collect(&self.session, &self.output_folder)
            .await
    }

    /// A warning for each mock that no request matched, which usually means a mistake in its pattern.
    pub fn unused_rule_warnings(&self) -> impl Iterator<Item = String> {
        self.overrides.unused_route_warnings()
    }

    /// Applies the scenario's mocks and clock again, after a reset of the session has dropped them.
    pub(crate) async fn restore_overrides(&self) -> anyhow::Result<()> {
        self.overrides.restore(&self.session).await
    }
}
