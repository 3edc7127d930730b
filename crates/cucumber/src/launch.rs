//! A run from its settings to its reports.

use std::time::Instant;

use cucumber::World;
use onelook::{Config, Target};

use crate::baseline::Baselines;
use crate::durations::Durations;
use crate::options::Options;
use crate::report::terminal::Terminal;
use crate::run::interrupt::Interrupt;
use crate::run::results::Results;
use crate::run::{self, Ending, Hooks, Observer as _, Plan, Policy};
use crate::steps::Custom;
use crate::{Error, Summary, last_failed, overlooked, report};

const MOST_REPEATS: usize = 10_000;

/// The target, once each of its devices is free of mistakes.
pub(crate) fn target(options: &Options, config: &Config) -> Result<Target, Error> {
    if let Some(target) = options
        .warm
        .as_ref()
        .and_then(|it| it.0.borrow().target.clone())
    {
        return Ok(target);
    }
    let target = config.resolve(&options.selection)?;
    let target = if options.headed {
        target.headed()
    } else {
        target
    };
    for device in target.devices() {
        options.backends.factory(&device)?.capabilities(&device)?;
    }
    options
        .warm
        .iter()
        .for_each(|it| it.0.borrow_mut().target = Some(target.clone()));
    Ok(target)
}

pub(crate) async fn run<W: World>(
    options: Options,
    custom: Custom<W>,
    hooks: Hooks<W>,
) -> Result<Summary, Error> {
    let (started, interrupt) = (Instant::now(), Interrupt::listen());
    let config = options.config()?;
    let target = target(&options, &config)?;
    let selected = options.scenarios(Some(&config))?;
    let glossary = options.glossary(custom, Some(&config))?;
    let (selected, overlooked) = (
        glossary.without_prose(selected),
        overlooked::files(config.folder()),
    );
    if selected.is_empty() {
        let causes: String = overlooked.iter().flat_map(|it| ["\n  ", it]).collect();
        return Err(Error::cannot_run(format!(
            "no scenario is selected{causes}"
        )));
    }
    glossary.note_secrets(&selected, target.secrets(), target.environment());
    let balance = options.balance()?;
    let mut scenarios = options.shard_of(selected, &balance)?;
    if options.last_failed {
        scenarios = last_failed::among(scenarios, &target)
            .map_err(|error| Error::cannot_run(format!("{error:#}")))?;
    }
    if let Some(changes) = &options.changes {
        scenarios = changes.pick(scenarios, &glossary);
        if scenarios.is_empty() {
            return Ok(Summary::default());
        }
    }
    let repeats = options.repeats.unwrap_or(1);
    if !(1..=MOST_REPEATS).contains(&repeats) {
        return Err(Error::cannot_run(format!(
            "a scenario can be repeated from 1 to {MOST_REPEATS} times"
        )));
    }
    let scenarios: Vec<_> = scenarios
        .iter()
        .flat_map(|it| (0..repeats).map(|repeat| it.repeated(repeat)))
        .collect();
    let own = options.balance.is_none().then(|| Durations::last(&target));
    let longest_first = own.as_ref().unwrap_or(&balance).longest_first(&scenarios);
    let policy = Policy {
        longest_first: longest_first
            .into_iter()
            .map(|(position, _)| position)
            .collect(),
        jobs: options.jobs,
        retries: options.retries,
        fail_fast: options.fail_fast,
        keeps_scenes: options.wants_scenes(),
        keeps_screens: options.record.is_some(),
    };
    let plan = Plan {
        config: onelook::driver::files::shown(config.path()),
        baselines: Baselines::of(&target, options.update_baselines).into(),
        target,
        backends: options.backends.clone(),
        scenarios,
        glossary,
        hooks,
        policy,
        warm: options.warm.clone(),
        pause: options.pause.clone(),
    };
    let secrets = plan.target.secrets().clone();
    let terminal = match (&options.transcript, &options.pause) {
        (Some(transcript), _) => Terminal::writing_to(transcript.clone(), secrets),
        (None, Some(_)) => Terminal::plain(secrets),
        (None, None) => Terminal::new(plan.runnable().len(), secrets),
    };
    terminal.notices(config.environment().mistakes().to_vec());
    terminal.notices(overlooked);
    if options.last_failed && plan.scenarios.is_empty() {
        terminal.notices(vec![
            "none of these scenarios failed when it last ran".into(),
        ]);
    }

    let Ending {
        outcomes,
        recording,
        dead_end,
        any_ran,
        any_failed,
    } = run::execute(&plan, &interrupt, &terminal).await;

    let results = Results {
        target: plan.target.name().to_owned(),
        outcomes,
        duration: started.elapsed(),
        interrupted: interrupt.has_come(),
        shard: options.filter.shard,
        balance: balance.total(),
        secrets: plan.target.secrets().clone(),
    };
    let summary = results.summary();
    let durations = Durations::of(&results.outcomes, &results.secrets);
    if any_ran
        && let Err(error) = last_failed::note(&results.outcomes, &plan.target)
            .and_then(|()| durations.add_to_last(&plan.target))
    {
        terminal.notices(vec![format!(
            "--last-failed will not know of this run: {error}"
        )]);
    }
    terminal.notices(plan.baselines.account());
    terminal.finish((any_ran || dead_end.is_none()).then_some(&results));
    let mut unwritten = report::write_all(&options.reports, &results);
    if let Some(folder) = &options.record {
        let written = recording.write(folder, &plan.glossary.pages, &results.secrets);
        let has_passed =
            any_ran && summary.failed() == 0 && dead_end.is_none() && !results.interrupted;
        let told = written.and_then(|kept| match options.prune {
            false => Ok(Vec::new()),
            true if has_passed && options.is_whole() => {
                run::prune(folder, plan.target.platform(), &kept)
            }
            true => Ok(vec![
                "no screen was pruned, since that takes a whole run that passes".into(),
            ]),
        });
        terminal.notices(
            told.map_err(|error| unwritten.push(error.to_string()))
                .unwrap_or_default(),
        );
    }
    match dead_end {
        _ if interrupt.has_come() => {
            terminal.notices(unwritten);
            Err(Error::Interrupted(summary))
        }
        cause if !unwritten.is_empty() => Err(Error::CannotRun(
            cause
                .into_iter()
                .chain(unwritten)
                .collect::<Vec<_>>()
                .join("\n"),
        )),
        Some(cause) if !any_failed => Err(Error::CannotRun(cause)),
        Some(cause) => {
            terminal.notices(vec![format!(
                "the remaining scenarios could not run: {cause}"
            )]);
            Err(Error::Failed(summary))
        }
        None if summary.failed() > 0 => Err(Error::Failed(summary)),
        None => Ok(summary),
    }
}
