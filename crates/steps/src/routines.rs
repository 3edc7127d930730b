//! The lists of steps in the config: logins and hooks.

use onelook::Config;
use onelook::driver::{Error, files};
use onelook::internal::Flow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moment {
    BeforeRun,
    BeforeScenario,
    AfterScenario,
    AfterRun,
}

impl Moment {
    pub fn key(self) -> &'static str {
        match self {
            Self::BeforeRun => "before_run",
            Self::BeforeScenario => "before_scenario",
            Self::AfterScenario => "after_scenario",
            Self::AfterRun => "after_run",
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Routines {
    pub logins: Vec<Flow>,
    hooks: Vec<Flow>,
    /// Each with its file and line.
    pub mistakes: Vec<String>,
}

impl Routines {
    pub fn of(config: Option<&Config>) -> Self {
        let Some(config) = config else {
            return Self::default();
        };
        let (file, mut mistakes) = (files::shown(config.path()).into(), Vec::new());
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

    pub fn login(&self, name: &str) -> Result<&Flow, String> {
        let names: Vec<&str> = self.logins.iter().map(|it| it.heading.as_str()).collect();
        self.logins
            .iter()
            .find(|it| it.heading == name)
            .ok_or_else(|| match names.is_empty() {
                true => format!("unknown login `{name}`: the config has no `logins:`"),
                false => onelook::driver::yaml::unknown("login", name, &names),
            })
    }

    pub fn hook(&self, moment: Moment) -> Option<&Flow> {
        self.hooks
            .iter()
            .find(|it| it.heading == moment.key() && !it.steps.is_empty())
    }

    pub fn hooks(&self) -> impl Iterator<Item = &Flow> {
        self.hooks.iter()
    }

    pub fn all(&self) -> impl Iterator<Item = &Flow> {
        self.logins.iter().chain(&self.hooks)
    }
}
