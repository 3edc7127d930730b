//! What a run is given.

use futures::future::LocalBoxFuture;
use onelook::{Backends, Target};

use super::results::Attempt;
use super::warm::Warm;
use crate::baseline::Baselines;
use crate::gherkin::Scenario;
use crate::select::reason_to_skip;
use crate::steps::Glossary;
use crate::steps::desk::Desk;

pub(crate) type Hook<W> = Box<dyn for<'a> Fn(&'a mut W) -> LocalBoxFuture<'a, anyhow::Result<()>>>;

/// Is lent a scenario whose step has failed, with the explanation, and gives it back.
pub(crate) type Pause = std::rc::Rc<dyn Fn(Desk, String) -> LocalBoxFuture<'static, Desk>>;

pub(crate) struct Hooks<W> {
    pub before: Vec<Hook<W>>,
    pub after: Vec<Hook<W>>,
}

pub(crate) struct Policy {
    pub jobs: Option<usize>,
    /// The order in which several workers take the scenarios, so that none is left alone with a long one.
    pub longest_first: Vec<usize>,
    pub retries: usize,
    pub fail_fast: bool,
    /// Whether to keep what each step saw, and each distinct screen.
    pub keeps_scenes: bool,
    pub keeps_screens: bool,
}

pub(crate) struct Plan<W> {
    /// The config file, as messages show it.
    pub config: String,
    pub target: Target,
    pub backends: Backends,
    pub scenarios: Vec<Scenario>,
    pub glossary: Glossary<W>,
    pub baselines: std::rc::Rc<Baselines>,
    pub hooks: Hooks<W>,
    pub policy: Policy,
    pub warm: Option<Warm>,
    pub pause: Option<Pause>,
}

impl<W> Plan<W> {
    /// The positions of the scenarios whose tags let them run on the target.
    pub fn runnable(&self) -> Vec<usize> {
        (0..self.scenarios.len())
            .filter(|&at| reason_to_skip(&self.scenarios[at], &self.target).is_none())
            .collect()
    }
}

/// Hears of a run as it goes. The run itself prints nothing.
pub(crate) trait Observer {
    fn notices(&self, notices: Vec<String>);

    /// The last of these attempts has just ended.
    fn scenario(&self, scenario: &Scenario, attempts: &[Attempt]);
}
