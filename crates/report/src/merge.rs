//! Merges the blobs of several shards or targets into the results of one run.

use std::path::PathBuf;
use std::sync::Arc;

use onelook_config::Secrets;
use onelook_config::internal::files::display_path;
use onelook_runner::RunResults;

use crate::blob::read_blob;
use crate::error::ReportError;

/// The most missing shards to name for one target. A damaged blob could claim any number of them.
const MAX_MISSING_SHARDS: usize = 20;

/// The results of several blobs as one run.
pub struct MergedRun {
    /// All scenarios, sorted by file and line. If there are several targets, each feature's name says which.
    pub results: RunResults,
    /// What keeps the blobs from being one whole run, such as a missing shard. Any of these marks the results
    /// interrupted.
    pub problems: Vec<String>,
    /// Whether one of the runs that wrote the blobs was interrupted.
    pub was_interrupted: bool,
}

/// Checks that every sharded target has each of its shards exactly once, and that they were all split alike.
fn shard_problems(blobs: &[(&PathBuf, RunResults)]) -> Vec<String> {
    let mut problems = Vec::new();
    for (position, (path, blob)) in blobs.iter().enumerate() {
        let (Some((index, count)), target) = (blob.shard, &blob.target) else {
            continue;
        };
        let siblings = || blobs.iter().filter(|(_, other)| other.target == *target);
        if let Some((duplicate, _)) = blobs[..position]
            .iter()
            .find(|(_, other)| other.target == *target && other.shard == blob.shard)
        {
            problems.push(format!(
                "{} and {} are both shard {index}/{count}",
                display_path(duplicate),
                display_path(path)
            ));
        }
        if siblings().any(|(_, other)| other.shard.is_some() && other.balance != blob.balance) {
            problems.push(format!(
                "the shards of the target `{target}` were not given the same --balance, \
                 so they may have left scenarios out"
            ));
        }
        let missing = (1..=count)
            .filter(|index| !siblings().any(|(_, other)| other.shard == Some((*index, count))))
            .take(MAX_MISSING_SHARDS);
        problems.extend(
            missing
                .map(|index| format!("shard {index}/{count} of the target `{target}` is missing")),
        );
    }
    problems.sort();
    problems.dedup();
    problems
}

/// Reads these blobs and merges them. Shards run side by side, so the merged duration is that of the longest.
pub fn merge_blobs(paths: &[PathBuf]) -> Result<MergedRun, ReportError> {
    let blobs = paths.iter().map(|path| Ok((path, read_blob(path)?)));
    let blobs: Vec<_> = blobs.collect::<Result<_, ReportError>>()?;
    let mut targets: Vec<String> = blobs.iter().map(|(_, blob)| blob.target.clone()).collect();
    targets.sort();
    targets.dedup();
    let problems = if blobs.is_empty() {
        vec!["there is no report to merge".into()]
    } else {
        shard_problems(&blobs)
    };
    let was_interrupted = blobs.iter().any(|(_, blob)| blob.interrupted);
    let duration = blobs.iter().map(|(_, blob)| blob.duration).max();

    let mut scenarios = Vec::new();
    for (_, blob) in blobs {
        for mut result in blob.scenarios {
            if targets.len() > 1 {
                let feature = Arc::make_mut(&mut result.scenario.feature);
                feature.name = format!("{} ({})", feature.name, blob.target);
            }
            scenarios.push(result);
        }
    }
    scenarios.sort_by_cached_key(|result| {
        let (feature, line) = (&result.scenario.feature, result.scenario.line);
        (feature.path.clone(), feature.name.clone(), line)
    });
    Ok(MergedRun {
        results: RunResults {
            target: targets.join(", "),
            scenarios,
            duration: duration.unwrap_or_default(),
            interrupted: was_interrupted || !problems.is_empty(),
            shard: None,
            balance: 0,
            secrets: Secrets::default(),
        },
        problems,
        was_interrupted,
    })
}
