//! What happened in a run. Every report is made from these types.
//!
//! Their serialised form is the blob report, which later releases must still read. So a field keeps its serialised
//! name, and a new one needs a default.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use onelook_config::Secrets;
use onelook_steps::gherkin::Scenario;
use serde::{Deserialize, Serialize};

use crate::wireframe::Wireframe;

/// The verdict on a scenario or a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    /// It passed at the first attempt that counts.
    Passed,
    /// It passed, but only on a retry.
    Flaky,
    /// It failed.
    Failed,
    /// A step has no definition, or the scenario would not run as it is written.
    Undefined,
    /// It did not run.
    Skipped,
}

impl Status {
    /// Every status, in the order of declaration, which is also the order of the totals.
    pub const ALL: [Self; 5] = [
        Self::Passed,
        Self::Flaky,
        Self::Failed,
        Self::Undefined,
        Self::Skipped,
    ];

    /// A scenario's status after these attempts. The last decides, and a pass is flaky if an earlier attempt failed for
    /// any reason but a faulty device.
    pub fn after(attempts: &[Attempt]) -> Self {
        let Some((last, earlier)) = attempts.split_last() else {
            return Self::Skipped;
        };
        match &last.failure {
            Some(failure) => failure.status,
            None if earlier.iter().all(|attempt| attempt.is_device_fault) => Self::Passed,
            None => Self::Flaky,
        }
    }

    /// The word that reports use for it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Flaky => "flaky",
            Self::Failed => "failed",
            Self::Undefined => "undefined",
            Self::Skipped => "skipped",
        }
    }

    /// Whether it fails the run.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Failed | Self::Undefined)
    }
}

/// A PNG or JPEG file, in which secrets are already covered.
#[derive(Serialize, Deserialize)]
pub struct Image {
    /// The file's content.
    #[serde(with = "as_base64")]
    pub bytes: Vec<u8>,
}

mod as_base64 {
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

/// A step that ran, whether or not it passed.
#[derive(Default, Serialize, Deserialize)]
pub struct StepResult {
    /// How long it took.
    pub duration: Duration,
    /// How many questions it asked about the screen.
    pub queries: u64,
    /// How many round trips it made to the browser or device.
    pub requests: u64,
    /// The screenshots that it took.
    #[serde(rename = "pictures")]
    pub screenshots: Vec<Image>,
    /// The page's requests that failed, and the errors that it logged, during the step.
    #[serde(default, rename = "troubles")]
    pub diagnostics: Vec<String>,
    /// The screen that it saw, if the run keeps wireframes.
    #[serde(rename = "scene")]
    pub wireframe: Option<Rc<Wireframe>>,
}

/// Why an attempt failed, with the evidence.
#[derive(Serialize, Deserialize)]
pub struct Failure {
    /// [`Status::Failed`] or [`Status::Undefined`].
    pub status: Status,
    /// The index of the step that failed, unless it was a hook or the scenario as a whole.
    pub step: Option<usize>,
    /// The line in the feature file.
    pub line: usize,
    /// The cause on the first line, and details indented below it.
    pub message: String,
    /// The screenshot, and where it was saved.
    pub screenshot: Option<(PathBuf, Image)>,
    /// Where the snapshot was saved.
    pub snapshot: Option<PathBuf>,
    /// The snapshot as an indented outline.
    #[serde(rename = "tree")]
    pub outline: Option<String>,
    /// The expected image, the actual one and their difference, if a baseline did not match.
    #[serde(default)]
    pub comparison: Option<[Image; 3]>,
}

impl Failure {
    /// A failure that belongs to no step, with no evidence yet.
    pub(crate) fn new(line: usize, message: impl ToString) -> Self {
        Self {
            status: Status::Failed,
            step: None,
            line,
            message: message.to_string(),
            screenshot: None,
            snapshot: None,
            outline: None,
            comparison: None,
        }
    }

    /// Adds an indented line to the message.
    pub(crate) fn add_detail(&mut self, detail: impl std::fmt::Display) {
        self.message += &format!("\n  {detail}");
    }
}

/// One try at a scenario.
#[derive(Default, Serialize, Deserialize)]
pub struct Attempt {
    /// The device's name, if the pool has several.
    pub device: Option<String>,
    /// How long it took, without the wait for a session.
    pub duration: Duration,
    /// The steps that ran, in order.
    pub steps: Vec<StepResult>,
    /// Why it failed, if it did.
    pub failure: Option<Failure>,
    /// Whether it failed only because of its device, which has since left the pool.
    #[serde(rename = "excused")]
    pub is_device_fault: bool,
}

impl Attempt {
    /// An attempt that failed before it had a session.
    pub(crate) fn failed(failure: Failure) -> Self {
        Self {
            failure: Some(failure),
            ..Self::default()
        }
    }
}

/// A scenario with all its attempts. Its methods describe the last attempt, unless they say otherwise.
#[derive(Serialize, Deserialize)]
pub struct ScenarioResult {
    /// The scenario.
    pub scenario: Scenario,
    /// Its attempts, in order.
    pub attempts: Vec<Attempt>,
    /// Why it did not run. It means nothing if there are attempts.
    pub skip_reason: String,
}

impl ScenarioResult {
    /// Why it failed, if it did.
    pub fn failure(&self) -> Option<&Failure> {
        self.attempts.last()?.failure.as_ref()
    }

    /// The failure, if it is of the step with this index.
    pub fn step_failure(&self, index: usize) -> Option<&Failure> {
        self.failure().filter(|failure| failure.step == Some(index))
    }

    /// The verdict over all attempts.
    pub fn status(&self) -> Status {
        Status::after(&self.attempts)
    }

    /// The result of the step with this index, if it ran.
    pub fn step_result(&self, index: usize) -> Option<&StepResult> {
        self.attempts.last()?.steps.get(index)
    }

    /// The verdict on the step with this index.
    pub fn step_status(&self, index: usize) -> Status {
        match self.step_failure(index) {
            Some(failure) => failure.status,
            None if self.step_result(index).is_some() => Status::Passed,
            None => Status::Skipped,
        }
    }

    /// The screenshots that a step took, followed by that of its failure.
    pub fn step_screenshots(&self, index: usize) -> impl Iterator<Item = &[u8]> {
        let of_failure = self
            .step_failure(index)
            .and_then(|failure| failure.screenshot.as_ref());
        let taken = self
            .step_result(index)
            .into_iter()
            .flat_map(|step| &step.screenshots);
        taken
            .chain(of_failure.map(|(_, image)| image))
            .map(|image| image.bytes.as_slice())
    }

    /// The time of all attempts together.
    pub fn duration(&self) -> Duration {
        self.attempts.iter().map(|attempt| attempt.duration).sum()
    }
}

/// The results of a run, or of several shards that have been merged.
pub struct RunResults {
    /// The target's name.
    pub target: String,
    /// Every selected scenario, including those that did not run. Those of one feature are adjacent.
    pub scenarios: Vec<ScenarioResult>,
    /// The time from start to end.
    pub duration: Duration,
    /// Whether the results are incomplete, after a signal or with a shard missing.
    pub interrupted: bool,
    /// Which shard this is, counted from 1, and of how many.
    pub shard: Option<(usize, usize)>,
    /// The sum in milliseconds of the durations by which the suite was split, or 0. All shards must have the same.
    pub balance: u64,
    /// What a report must mask in the results' text.
    pub secrets: Secrets,
}
