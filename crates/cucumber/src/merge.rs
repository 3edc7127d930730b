//! One report from the shards of a run.

use std::path::PathBuf;
use std::sync::Arc;

use onelook::driver::{Secrets, files};

use crate::gherkin::Feature;
use crate::report::terminal::Terminal;
use crate::report::{self, blob};
use crate::run::results::Results;
use crate::{Error, Report, Summary};

/// What keeps these parts from being each shard of their targets once.
fn gaps(parts: &[(&PathBuf, Results)]) -> Vec<String> {
    let mut gaps = Vec::new();
    for (position, (path, part)) in parts.iter().enumerate() {
        let Some((index, count)) = part.shard else {
            continue;
        };
        let siblings = || {
            parts
                .iter()
                .filter(|(_, other)| other.target == part.target)
        };
        if let Some((twin, _)) = parts[..position]
            .iter()
            .find(|(_, it)| it.target == part.target && it.shard == part.shard)
        {
            gaps.push(format!(
                "{} and {} are both shard {index}/{count}",
                files::shown(twin),
                files::shown(path)
            ));
        }
        if siblings().any(|(_, it)| it.shard.is_some() && it.balance != part.balance) {
            gaps.push(format!("the shards of the target `{}` were not given the same --balance, so they may have left scenarios out", part.target));
        }
        let missing = (1..=count)
            .filter(|index| !siblings().any(|(_, it)| it.shard == Some((*index, count))))
            .take(20);
        gaps.extend(missing.map(|index| {
            format!(
                "shard {index}/{count} of the target `{}` is missing",
                part.target
            )
        }));
    }
    gaps.sort();
    gaps.dedup();
    gaps
}

/// Reads reports of the kind [`Report::Blob`], prints their totals, and writes them as one.
///
/// # Errors
/// Whenever the run that they make up did not pass, or a shard of it is missing.
pub fn merge_reports(blobs: &[PathBuf], reports: &[(Report, PathBuf)]) -> Result<Summary, Error> {
    let read = blobs.iter().map(|path| Ok((path, blob::read(path)?)));
    let parts: Vec<_> = read
        .collect::<anyhow::Result<_>>()
        .map_err(|error| Error::cannot_run(format!("{error:#}")))?;
    let mut targets: Vec<String> = parts.iter().map(|(_, it)| it.target.clone()).collect();
    targets.sort();
    targets.dedup();
    let mut troubles = if parts.is_empty() {
        vec!["there is no report to merge".into()]
    } else {
        gaps(&parts)
    };
    let was_interrupted = parts.iter().any(|(_, it)| it.interrupted);
    let mut whole = Results {
        target: targets.join(", "),
        outcomes: Vec::new(),
        duration: parts
            .iter()
            .map(|(_, it)| it.duration)
            .max()
            .unwrap_or_default(),
        interrupted: was_interrupted || !troubles.is_empty(),
        shard: None,
        balance: 0,
        secrets: Secrets::default(),
    };
    for (_, part) in parts {
        for mut outcome in part.outcomes {
            if targets.len() > 1 {
                let feature = &outcome.scenario.feature;
                outcome.scenario.feature = Arc::new(Feature {
                    name: format!("{} ({})", feature.name, part.target),
                    ..(**feature).clone()
                });
            }
            whole.outcomes.push(outcome);
        }
    }
    whole.outcomes.sort_by_cached_key(|it| {
        (
            it.scenario.feature.path.clone(),
            it.scenario.feature.name.clone(),
            it.scenario.line,
        )
    });
    Terminal::new(0, Secrets::default()).finish(Some(&whole));
    troubles.extend(report::write_all(reports, &whole));
    match whole.summary() {
        _ if !troubles.is_empty() => Err(Error::CannotRun(troubles.join("\n"))),
        summary if summary.failed() > 0 || was_interrupted => Err(Error::Failed(summary)),
        summary => Ok(summary),
    }
}
