//! `onelook run`.

use anyhow::{Result, ensure};
use onelook_check::DryRun;
use onelook_cucumber::Suite;
use onelook_cucumber::internal::SuiteExt;
use onelook_report::{print, printable};

use crate::arguments::{GlobalOptions, RunOptions};
use crate::output::{print_error, print_json};
use crate::status;

pub async fn run(global: &GlobalOptions, options: RunOptions) -> Result<u8> {
    let mut suite = global
        .suite()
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
        return dry_run(suite, global.json, options.shard.is_some());
    }
    ensure!(
        !global.json,
        "`run --json` needs --dry-run. For results, use --report json=FILE"
    );
    if options.watch {
        return onelook_live::watch(suite).await.map(status::of_live);
    }
    if options.pause {
        suite = onelook_live::shell_on_failure(suite)?;
    }
    status::of_run(suite.run().await)
}

/// Lists the selected scenarios and their mistakes. One shard of a small suite may rightly have none.
fn dry_run(suite: Suite, json: bool, sharded: bool) -> Result<u8> {
    let DryRun {
        scenarios,
        mistakes,
    } = suite.dry_run()?;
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
    mistakes.iter().for_each(|mistake| print_error(mistake));
    ensure!(sharded || !listed.is_empty(), "no scenario is selected");
    Ok(if mistakes.is_empty() {
        status::SUCCESS
    } else {
        status::FAILURE
    })
}
