//! The blob report: a run's results as JSON, from which the other reports can be made later.

use std::path::Path;
use std::time::Duration;

use onelook_config::Secrets;
use onelook_config::internal::files;
use onelook_runner::{RunResults, ScenarioResult};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::ReportError;

/// The version of the format. It need not change for a new field that has a default.
const VERSION: u64 = 1;

/// Read first and alone, so that a blob of a later version is not called damaged.
#[derive(Deserialize)]
struct Head {
    #[serde(rename = "onelook_blob")]
    version: Option<u64>,
}

#[derive(Deserialize)]
struct Blob {
    target: String,
    shard: Option<(usize, usize)>,
    #[serde(default)]
    balance: u64,
    interrupted: bool,
    duration: Duration,
    #[serde(rename = "outcomes")]
    scenarios: Vec<ScenarioResult>,
}

/// Masks every string but an image's `bytes` and a `status`. Neither is a user's text, and masking would corrupt them.
fn mask(value: &mut Value, secrets: &Secrets) {
    match value {
        Value::String(text) => *text = secrets.mask(text),
        Value::Array(items) => items.iter_mut().for_each(|item| mask(item, secrets)),
        Value::Object(fields) => fields
            .iter_mut()
            .filter(|(key, _)| !matches!(key.as_str(), "bytes" | "status"))
            .for_each(|(_, field)| mask(field, secrets)),
        _ => {}
    }
}

pub(crate) fn render(results: &RunResults) -> serde_json::Result<Vec<u8>> {
    let RunResults {
        target,
        scenarios,
        duration,
        interrupted,
        shard,
        balance,
        secrets,
    } = results;
    let mut head = json!({
        "onelook_blob": VERSION,
        "target": target,
        "shard": shard,
        "balance": balance,
        "interrupted": interrupted,
        "duration": duration,
    });
    mask(&mut head, secrets);
    // A `Value` takes many times the memory of its text, so the object is reopened and gets one scenario at a time.
    let mut file = serde_json::to_vec(&head)?;
    file.pop();
    file.extend(br#","outcomes":["#);
    for (position, result) in scenarios.iter().enumerate() {
        let mut value = serde_json::to_value(result)?;
        mask(&mut value, secrets);
        file.extend((position > 0).then_some(b','));
        serde_json::to_writer(&mut file, &value)?;
    }
    file.extend(b"]}");
    Ok(file)
}

/// Whether each failure's step exists. Reports index the steps by it.
fn has_valid_steps(result: &ScenarioResult) -> bool {
    result
        .attempts
        .iter()
        .filter_map(|attempt| attempt.failure.as_ref()?.step)
        .all(|step| step < result.scenario.steps.len())
}

/// Reads the results in a blob. Their secrets were masked when it was written.
pub fn read_blob(path: &Path) -> Result<RunResults, ReportError> {
    let invalid = |cause| ReportError::InvalidBlob {
        path: path.to_owned(),
        cause,
    };
    let file = files::read(path)?;
    let head: Head = serde_json::from_slice(&file).map_err(|cause| invalid(Some(cause)))?;
    match head.version {
        Some(VERSION) => {}
        Some(_) => return Err(ReportError::NewerBlob(path.to_owned())),
        None => return Err(invalid(None)),
    }
    let blob: Blob = serde_json::from_slice(&file).map_err(|cause| invalid(Some(cause)))?;
    if !blob.scenarios.iter().all(has_valid_steps) {
        return Err(invalid(None));
    }
    Ok(RunResults {
        target: blob.target,
        scenarios: blob.scenarios,
        duration: blob.duration,
        interrupted: blob.interrupted,
        shard: blob.shard,
        balance: blob.balance,
        secrets: Secrets::default(),
    })
}
