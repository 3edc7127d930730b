//! A run's results as a file, from which the other reports can be made later.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context as _, Result, bail};
use onelook::driver::{Secrets, files};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::run::results::{Outcome, Results};

const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Head {
    onelook_blob: Option<u64>,
}

#[derive(Deserialize)]
struct Blob {
    target: String,
    shard: Option<(usize, usize)>,
    #[serde(default)]
    balance: u64,
    interrupted: bool,
    duration: Duration,
    outcomes: Vec<Outcome>,
}

/// Pictures have been masked as pictures, and a status is no user's text.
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

pub(super) fn render(results: &Results) -> Result<Vec<u8>> {
    let Results {
        target,
        outcomes,
        duration,
        interrupted,
        shard,
        balance,
        secrets,
    } = results;
    let mut blob = json!({"onelook_blob": VERSION, "target": target, "shard": shard, "balance": balance, "interrupted": interrupted, "duration": duration});
    mask(&mut blob, secrets);
    // One outcome at a time, since a value takes many times the memory of its text.
    let mut file = serde_json::to_vec(&blob)?;
    file.pop();
    file.extend(br#","outcomes":["#);
    for (position, outcome) in outcomes.iter().enumerate() {
        let mut value = serde_json::to_value(outcome)?;
        mask(&mut value, secrets);
        file.extend((position > 0).then_some(b','));
        serde_json::to_writer(&mut file, &value)?;
    }
    file.extend(b"]}");
    Ok(file)
}

pub(crate) fn read(path: &Path) -> Result<Results> {
    let damaged = || {
        format!(
            "{} is no whole report from `--report blob=PATH`",
            files::shown(path)
        )
    };
    let file = files::read(path)?;
    let head: Head = serde_json::from_slice(&file).with_context(damaged)?;
    match head.onelook_blob {
        Some(VERSION) => {}
        Some(_) => bail!(
            "{} was written by a later onelook: update this one",
            files::shown(path)
        ),
        None => bail!(damaged()),
    }
    let Blob {
        target,
        shard,
        balance,
        interrupted,
        duration,
        outcomes,
    } = serde_json::from_slice(&file).with_context(damaged)?;
    let is_sound = |it: &Outcome| {
        it.attempts
            .iter()
            .filter_map(|attempt| attempt.failure.as_ref()?.step)
            .all(|step| step < it.scenario.steps.len())
    };
    anyhow::ensure!(outcomes.iter().all(is_sound), damaged());
    Ok(Results {
        target,
        outcomes,
        duration,
        interrupted,
        shard,
        balance,
        secrets: Secrets::default(),
    })
}
