//! The lists of steps in the config: logins and hooks.

use onelook::internal::Flow;
use onelook_config::internal::{ConfigExt, files, yaml};
use onelook_config::{Config, Error};

/// When a hook of the config runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HookPoint {
    /// Once, before the first scenario.
    BeforeRun,
    /// Before each scenario.
    BeforeScenario,
    /// After each scenario, whether it passed or not.
    AfterScenario,
    /// Once, after the last scenario.
    AfterRun,
}

impl HookPoint {
    /// Its key under `hooks:`.
    pub fn key(self) -> &'static str {
        match self {
            Self::BeforeRun => "before_run",
            Self::BeforeScenario => "before_scenario",
            Self::AfterScenario => "after_scenario",
            Self::AfterRun => "after_run",
        }
    }
}

/// The flows that the config defines under `logins:` and `hooks:`.
#[derive(Clone, Default)]
pub struct ConfigFlows {
    pub(crate) logins: Vec<Flow>,
    hooks: Vec<Flow>,
    /// What is wrong with them, each with its file and line.
    pub(crate) mistakes: Vec<String>,
}

impl ConfigFlows {
    /// Reads them. Mistakes are kept for the registry to report.
    pub fn from_config(config: Option<&Config>) -> Self {
        let Some(config) = config else {
            return Self::default();
        };
        let (file, mut mistakes) = (files::display_path(config.path()).into(), Vec::new());
        let [logins, hooks] = ["logins", "hooks"].map(|key| {
            config
                .steps(key)
                .iter()
                .map(|entry| Flow::read(entry, &file, &mut mistakes))
                .collect::<Vec<_>>()
        });
        let empty = config
            .steps("logins")
            .iter()
            .filter(|it| it.node.items().is_empty());
        mistakes.extend(empty.map(|it| (it.line, format!("the login `{}` has no steps", it.key))));
        let mistakes = mistakes
            .into_iter()
            .map(|(line, cause)| Error::in_file(config.path(), line, cause).to_string())
            .collect();
        Self {
            logins,
            hooks,
            mistakes,
        }
    }

    /// The login of this name, or a message that suggests another.
    pub fn login(&self, name: &str) -> Result<&Flow, String> {
        let names: Vec<&str> = self.logins.iter().map(|it| it.heading.as_str()).collect();
        self.logins
            .iter()
            .find(|it| it.heading == name)
            .ok_or_else(|| match names.is_empty() {
                true => format!("unknown login `{name}`: the config has no `logins:`"),
                false => yaml::unknown("login", name, &names),
            })
    }

    /// The hook that runs at this point, unless it has no steps.
    pub fn hook(&self, point: HookPoint) -> Option<&Flow> {
        self.hooks
            .iter()
            .find(|it| it.heading == point.key() && !it.steps.is_empty())
    }

    /// All the hooks.
    pub fn hooks(&self) -> impl Iterator<Item = &Flow> {
        self.hooks.iter()
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Flow> {
        self.logins.iter().chain(&self.hooks)
    }
}
