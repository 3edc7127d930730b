//! What happened in a run. Every report is made from this.

use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use onelook::Usage;
use onelook::driver::Secrets;
use serde::{Deserialize, Serialize};

use super::scene::Scene;
use crate::gherkin::Scenario;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Status {
    Passed,
    /// It passed, but only on a retry.
    Flaky,
    Failed,
    Undefined,
    Skipped,
}

impl Status {
    pub const ALL: [Self; 5] = [
        Self::Passed,
        Self::Flaky,
        Self::Failed,
        Self::Undefined,
        Self::Skipped,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Flaky => "flaky",
            Self::Failed => "failed",
            Self::Undefined => "undefined",
            Self::Skipped => "skipped",
        }
    }

    pub fn is_failure(self) -> bool {
        matches!(self, Self::Failed | Self::Undefined)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Picture {
    #[serde(with = "in_base64")]
    pub bytes: Vec<u8>,
}

mod in_base64 {
    use base64::prelude::{BASE64_STANDARD, Engine};
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(bytes: &[u8], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<u8>, D::Error> {
        BASE64_STANDARD
            .decode(String::deserialize(from)?)
            .map_err(serde::de::Error::custom)
    }
}

/// A step that ran.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct StepResult {
    pub duration: Duration,
    pub queries: u64,
    pub requests: u64,
    pub pictures: Vec<Picture>,
    /// The requests that failed and the errors that were logged meanwhile.
    #[serde(default)]
    pub troubles: Vec<String>,
    /// What it saw, if an HTML report was asked for.
    pub scene: Option<Rc<Scene>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Failure {
    pub status: Status,
    /// The step that failed, unless it was a hook or the scenario as a whole.
    pub step: Option<usize>,
    pub line: usize,
    pub message: String,
    pub screenshot: Option<(PathBuf, Picture)>,
    pub snapshot: Option<PathBuf>,
    pub tree: Option<String>,
    /// The expected picture, the actual one and their difference.
    #[serde(default)]
    pub comparison: Option<[Picture; 3]>,
}

/// One try at a scenario.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Attempt {
    pub device: Option<String>,
    pub duration: Duration,
    pub steps: Vec<StepResult>,
    pub failure: Option<Failure>,
    /// Whether it failed only because its device did, which has since left the pool.
    pub excused: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub scenario: Scenario,
    pub attempts: Vec<Attempt>,
    /// Why it did not run, if it has no attempts.
    pub skip_reason: String,
}

impl Outcome {
    pub fn failure(&self) -> Option<&Failure> {
        self.attempts.last()?.failure.as_ref()
    }

    pub fn status(&self) -> Status {
        match (self.failure(), self.attempts.split_last()) {
            (Some(failure), _) => failure.status,
            (None, None) => Status::Skipped,
            (None, Some((_, earlier))) if earlier.iter().all(|attempt| attempt.excused) => {
                Status::Passed
            }
            (None, Some(_)) => Status::Flaky,
        }
    }

    pub fn step_result(&self, index: usize) -> Option<&StepResult> {
        self.attempts.last()?.steps.get(index)
    }

    pub fn step_status(&self, index: usize) -> Status {
        match self.failure().filter(|failure| failure.step == Some(index)) {
            Some(failure) => failure.status,
            None if self.step_result(index).is_some() => Status::Passed,
            None => Status::Skipped,
        }
    }

    /// The screenshots that a step took, and the one of its failure.
    pub fn pictures(&self, index: usize) -> impl Iterator<Item = &[u8]> {
        let failure = self
            .failure()
            .filter(|failure| failure.step == Some(index))
            .and_then(|it| it.screenshot.as_ref());
        let taken = self
            .step_result(index)
            .into_iter()
            .flat_map(|step| &step.pictures);
        taken
            .chain(failure.map(|(_, picture)| picture))
            .map(|it| it.bytes.as_slice())
    }

    pub fn duration(&self) -> Duration {
        self.attempts.iter().map(|attempt| attempt.duration).sum()
    }
}

pub(crate) struct Results {
    pub target: String,
    pub outcomes: Vec<Outcome>,
    pub duration: Duration,
    pub interrupted: bool,
    /// Which part of the suite this is, from 1, and of how many.
    pub shard: Option<(usize, usize)>,
    /// The sum of the durations by which the suite was split, or 0.
    pub balance: u64,
    pub secrets: Secrets,
}

impl Results {
    pub fn summary(&self) -> Summary {
        let mut summary = Summary {
            duration: self.duration,
            ..Summary::default()
        };
        for outcome in &self.outcomes {
            summary.scenarios[outcome.status() as usize] += 1;
            (0..outcome.scenario.steps.len())
                .for_each(|index| summary.steps[outcome.step_status(index) as usize] += 1);
            for step in outcome.attempts.iter().flat_map(|attempt| &attempt.steps) {
                summary.usage.queries += step.queries;
                summary.usage.requests += step.requests;
            }
        }
        summary
    }
}

/// The totals of a run.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    scenarios: [usize; 5],
    steps: [usize; 5],
    duration: Duration,
    usage: Usage,
}

impl Summary {
    pub(crate) fn count(&self, status: Status) -> usize {
        self.scenarios[status as usize]
    }

    /// The scenarios that passed at the first try.
    pub fn passed(&self) -> usize {
        self.count(Status::Passed)
    }

    /// The scenarios that passed only on a retry.
    pub fn flaky(&self) -> usize {
        self.count(Status::Flaky)
    }

    /// The scenarios that failed or have an undefined step.
    pub fn failed(&self) -> usize {
        self.count(Status::Failed) + self.count(Status::Undefined)
    }

    /// The scenarios that did not run.
    pub fn skipped(&self) -> usize {
        self.count(Status::Skipped)
    }

    /// The queries and requests of all steps.
    pub fn usage(&self) -> Usage {
        self.usage
    }
}

pub(crate) fn plural(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (counts, one, many) in [
            (self.scenarios, "scenario", "scenarios"),
            (self.steps, "step", "steps"),
        ] {
            let parts = Status::ALL
                .iter()
                .zip(counts)
                .filter(|(_, count)| *count > 0)
                .map(|(status, count)| format!("{count} {}", status.word()));
            let parts =
                Some(parts.collect::<Vec<_>>().join(", ")).filter(|parts| !parts.is_empty());
            let total = plural(counts.iter().sum::<usize>() as u64, one, many);
            writeln!(
                f,
                "{total}{}",
                parts.map(|parts| format!(" ({parts})")).unwrap_or_default()
            )?;
        }
        let (queries, requests) = (
            plural(self.usage.queries, "query", "queries"),
            plural(self.usage.requests, "request", "requests"),
        );
        write!(
            f,
            "{queries} answered with {requests}, in {:.1}s",
            self.duration.as_secs_f64()
        )
    }
}
