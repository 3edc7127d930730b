//! Runs the suites of `apps/` on their real applications. `scripts/apps` installs those and starts this.
//!
//! Usage: `judge NAME...` or `oracles NAME...`. It exits with 1 if a must-fail scenario passed or an oracle disagreed.

mod oracles;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use onelook_cucumber::{Error, Report, Suite};
use serde_json::Value;

fn folder_of(app: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("apps").join(app)
}

/// Runs a suite to its end, whether or not its scenarios pass.
async fn run(suite: Suite, app: &str) -> Result<()> {
    match suite.config(folder_of(app).join("config.yml")).run().await {
        Ok(_) | Err(Error::Failed(_)) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

#[derive(PartialEq)]
enum Verdict {
    Right,
    WrongFailure,
    WrongPass,
}

/// A scenario is right if it passes. One tagged `@must-fail` is right if it fails at its last step.
fn verdict_on(scenario: &Value) -> Verdict {
    let list = |key: &str| scenario[key].as_array().cloned().unwrap_or_default();
    let must_fail = list("tags").iter().any(|it| it["name"] == "@must-fail");
    let steps = list("steps");
    match (
        steps
            .iter()
            .position(|it| it["result"]["status"] != "passed"),
        must_fail,
    ) {
        (None, false) => Verdict::Right,
        (None, true) => Verdict::WrongPass,
        (Some(at), true) if at + 1 == steps.len() && steps[at]["result"]["status"] == "failed" => {
            Verdict::Right
        }
        (Some(_), _) => Verdict::WrongFailure,
    }
}

/// Gives the app's lines of the summary, and whether nothing passed that must fail.
async fn judge(suite: Suite, app: &str) -> Result<(String, bool)> {
    let report = folder_of(app).join("onelook-output/report.json");
    run(suite.report(Report::Json, &report), app).await?;
    let features: Vec<Value> = serde_json::from_slice(&std::fs::read(report)?)?;
    let all = features
        .iter()
        .filter_map(|it| it["elements"].as_array())
        .flatten();
    let judged: Vec<_> = all
        .filter(|it| it["type"] != "background")
        .map(|it| (verdict_on(it), &it["name"]))
        .collect();
    let right = judged.iter().filter(|it| it.0 == Verdict::Right).count();
    let wrong = judged.iter().filter_map(|(verdict, name)| match verdict {
        Verdict::Right => None,
        Verdict::WrongFailure => Some(format!("\n  failed wrongly: {name}")),
        Verdict::WrongPass => Some(format!("\n  PASSED WRONGLY: {name}")),
    });
    let lines = format!(
        "{app}: {right} of {} right{}",
        judged.len(),
        wrong.collect::<String>()
    );
    Ok((lines, judged.iter().all(|it| it.0 != Verdict::WrongPass)))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((mode, apps)) = arguments.split_first() else {
        anyhow::bail!("run this through scripts/apps");
    };
    let mut results = Vec::new();
    for app in apps {
        let tally = (mode == "oracles").then(oracles::Tally::default);
        let suite = tally
            .as_ref()
            .map_or_else(Suite::new, |it| it.watching(Suite::new()));
        results.push(judge(suite, app).await?);
        results.extend(tally.map(|it| it.summary(app)));
    }
    results.iter().for_each(|(lines, _)| println!("{lines}"));
    Ok(ExitCode::from(u8::from(results.iter().any(|it| !it.1))))
}
