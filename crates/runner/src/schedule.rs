//! Which scenario runs when. A `@serial` one runs alone and first, and a failed one is tried again at once.

use std::cell::{Cell, RefCell};
use std::panic::AssertUnwindSafe;
use std::time::Duration;

use cucumber::World;
use futures::FutureExt;
use futures::future::join_all;

use super::Run;
use super::stage;
use crate::gherkin::Scenario;
use crate::steps::panic_message;

#[derive(Debug, Default, PartialEq)]
struct Retries {
    count: usize,
    /// How long each waits after the failure before it.
    delay: Duration,
}

impl Retries {
    /// Reads `@retry`, `@retry(2)` or `@retry(2).after(3s)`.
    fn of(tags: &[String], default: usize) -> Self {
        let tagged = tags.iter().find_map(|tag| {
            tag.strip_prefix("@retry")
                .filter(|rest| rest.is_empty() || rest.starts_with('('))
        });
        let Some(rest) = tagged else {
            return Self {
                count: default,
                ..Self::default()
            };
        };
        let (count, rest) = rest
            .trim_start_matches('(')
            .split_once(')')
            .unwrap_or_default();
        let delay = rest
            .strip_prefix(".after(")
            .and_then(|rest| humantime::parse_duration(rest.split_once(')')?.0).ok());
        Self {
            count: count.parse().unwrap_or(default.max(1)),
            delay: delay.unwrap_or_default(),
        }
    }
}

fn is_serial(scenario: &Scenario) -> bool {
    scenario.tags.iter().any(|tag| tag == "@serial")
}

/// Says whether the scenario failed. A panic outside its steps may have lost a device or a result, so it ends the run.
async fn try_once<W: World>(run: &Run<'_, W>, index: usize) -> bool {
    let outcome = AssertUnwindSafe(stage::perform(run, index))
        .catch_unwind()
        .await;
    outcome.unwrap_or_else(|panic| {
        let cause = format!("a panic ended the run: {}", panic_message(&*panic));
        run.pool.give_up(&cause);
        run.dead_end.replace(Some(cause));
        false
    })
}

async fn run_with_retries<W: World>(run: &Run<'_, W>, index: usize, has_stopped: &Cell<bool>) {
    let Retries { mut count, delay } =
        Retries::of(&run.plan.scenarios[index].tags, run.plan.policy.retries);
    while !has_stopped.get() && try_once(run, index).await {
        if count == 0 {
            return has_stopped.set(has_stopped.get() || run.plan.policy.fail_fast);
        }
        count -= 1;
        run.interrupt.unless(1, tokio::time::sleep(delay)).await;
    }
}

pub(super) async fn run_all<W: World>(run: &Run<'_, W>, indexes: &[usize], jobs: usize) {
    let (serial, mut others): (Vec<usize>, Vec<usize>) = indexes
        .iter()
        .partition(|&&index| is_serial(&run.plan.scenarios[index]));
    if jobs > 1 {
        let all = run.plan.policy.longest_first.iter();
        others = all
            .copied()
            .filter(|it| others.binary_search(it).is_ok())
            .collect();
    }
    let has_stopped = Cell::new(false);
    for (queue, workers) in [(serial, 1), (others, jobs)] {
        let queue = RefCell::new(queue.into_iter());
        let next = || queue.borrow_mut().next();
        let work = async || {
            while let Some(index) = next() {
                run_with_retries(run, index, &has_stopped).await;
            }
        };
        join_all((0..workers).map(|_| work())).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_beats_the_option() {
        let cases = [
            ("@slow", 0, 0, 0),
            ("@retrying", 2, 2, 0),
            ("@retry", 0, 1, 0),
            ("@retry", 3, 3, 0),
            ("@retry(0)", 3, 0, 0),
            ("@retry(2).after(1min)", 0, 2, 60),
        ];
        for (tag, option, count, seconds) in cases {
            let expected = Retries {
                count,
                delay: Duration::from_secs(seconds),
            };
            assert_eq!(Retries::of(&[tag.into()], option), expected, "{tag}");
        }
    }
}
