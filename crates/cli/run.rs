//! `onelook run`.

use anyhow::{Result, bail, ensure};
use onelook_cucumber::internal::{print, printable};
use onelook_cucumber::{Error, Suite, Summary};

use onelook_live::Ending;

use crate::arguments::{Common, Run};
use crate::{complain, print_json, status};

pub fn suite(common: &Common) -> Suite {
    common
        .config
        .iter()
        .fold(Suite::new(), Suite::config)
        .selection(common.selection())
}

pub async fn run(common: &Common, options: Run) -> Result<u8> {
    let mut suite = suite(common)
        .retry(options.retry)
        .fail_fast(options.fail_fast)
        .last_failed(options.last_failed)
        .prune(options.prune)
        .update_baselines(options.update_baselines)
        .headed(options.headed);
    suite = options
        .repeat
        .into_iter()
        .map(usize::from)
        .fold(suite, Suite::repeat);
    suite = options.paths.iter().fold(suite, Suite::path);
    suite = options
        .tags
        .iter()
        .map(String::as_str)
        .fold(suite, Suite::tags);
    suite = options.name.as_deref().into_iter().fold(suite, Suite::name);
    suite = options
        .jobs
        .into_iter()
        .map(usize::from)
        .fold(suite, Suite::jobs);
    suite = options
        .shard
        .into_iter()
        .fold(suite, |suite, (index, count)| suite.shard(index, count));
    suite = options
        .report
        .into_iter()
        .fold(suite, |suite, (kind, path)| suite.report(kind, path));
    suite = options.balance.iter().fold(suite, Suite::balance);
    suite = options.record.iter().fold(suite, Suite::record);
    if options.dry_run {
        return dry_run(suite, common.json, options.shard.is_some());
    }
    ensure!(
        !common.json,
        "`run --json` needs --dry-run. For results, use --report json=FILE"
    );
    if options.watch {
        return onelook_live::watch(suite).await.map(status_after);
    }
    if options.pause {
        suite = onelook_live::pausing(suite)?;
    }
    status_of(suite.run().await)
}

pub fn status_after(ending: Ending) -> u8 {
    match ending {
        Ending::Done => status::SUCCESS,
        Ending::Interrupted => status::INTERRUPTED,
        _ => status::FAILURE,
    }
}

pub fn status_of(outcome: Result<Summary, Error>) -> Result<u8> {
    match outcome {
        Ok(_) => Ok(status::SUCCESS),
        Err(Error::CannotRun(cause)) => bail!(cause),
        Err(error) => Ok(error.exit_status()),
    }
}

fn dry_run(suite: Suite, json: bool, sharded: bool) -> Result<u8> {
    let (scenarios, mistakes) = suite.dry_run()?;
    let listed = scenarios.as_array().map_or(&[][..], Vec::as_slice);
    if json {
        print_json(&scenarios)?;
    } else {
        for scenario in listed {
            let steps = scenario["steps"].as_array().into_iter().flatten();
            let steps: String = steps
                .flat_map(|step| ["\n  ", step["text"].as_str().unwrap_or_default()])
                .collect();
            print(&printable(&format!(
                "{}{steps}\n\n",
                scenario["name"].as_str().unwrap_or_default()
            )));
        }
        print(&format!(
            "{} scenario{}\n",
            listed.len(),
            if listed.len() == 1 { "" } else { "s" }
        ));
    }
    mistakes.iter().for_each(|mistake| complain(mistake));
    ensure!(sharded || !listed.is_empty(), "no scenario is selected");
    Ok(if mistakes.is_empty() {
        status::SUCCESS
    } else {
        status::FAILURE
    })
}

pub fn check(common: &Common, screens: Option<&std::path::Path>, fix: bool) -> Result<u8> {
    let repairs = match fix {
        true => suite(common).fixing().check(screens)?.repairs,
        false => Vec::new(),
    };
    let findings = suite(common).check(screens)?;
    let count = findings.mistakes.len();
    if common.json {
        let advice: serde_json::Value = findings.advice.into_iter().collect();
        print_json(
            &serde_json::json!({"mistakes": findings.mistakes, "advice": advice, "repairs": repairs}),
        )?;
    } else {
        for (heading, lines) in findings
            .advice
            .iter()
            .filter(|(_, lines)| !lines.is_empty())
        {
            print(&printable(&format!(
                "{heading}\n  {}\n\n",
                lines.join("\n  ")
            )));
        }
        for line in repairs.iter().chain(&findings.mistakes) {
            print(&printable(&format!("{line}\n")));
        }
        print(&format!(
            "{count} mistake{} in {}\n",
            if count == 1 { "" } else { "s" },
            findings.summary
        ));
    }
    Ok(if count == 0 {
        status::SUCCESS
    } else {
        status::FAILURE
    })
}
