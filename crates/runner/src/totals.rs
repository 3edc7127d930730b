//! Adds up a run's results, and words the totals.

use std::fmt;
use std::time::Duration;

use onelook::Usage;

use crate::results::{RunResults, Status};

/// The totals of a run. It displays as the three lines that end the terminal's output.
#[derive(Clone, Debug, Default)]
pub struct Totals {
    /// How many scenarios have each status, in the order of [`Status::ALL`].
    pub scenarios: [usize; 5],
    /// How many steps of the last attempts have each status, in the same order.
    pub steps: [usize; 5],
    /// The time from start to end.
    pub duration: Duration,
    /// The queries and requests of all attempts.
    pub usage: Usage,
}

impl Totals {
    /// Adds up these results.
    pub fn new(results: &RunResults) -> Self {
        let mut totals = Self {
            duration: results.duration,
            ..Self::default()
        };
        for result in &results.scenarios {
            totals.scenarios[result.status() as usize] += 1;
            for index in 0..result.scenario.steps.len() {
                totals.steps[result.step_status(index) as usize] += 1;
            }
            for step in result.attempts.iter().flat_map(|attempt| &attempt.steps) {
                totals.usage.queries += step.queries;
                totals.usage.requests += step.requests;
            }
        }
        totals
    }

    /// How many scenarios have this status.
    pub fn count(&self, status: Status) -> usize {
        self.scenarios[status as usize]
    }

    /// How many scenarios failed or are undefined.
    pub fn failed(&self) -> usize {
        self.count(Status::Failed) + self.count(Status::Undefined)
    }
}

/// A count with its noun, such as "1 query" or "2 queries".
pub fn plural(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (counts, one, many) in [
            (self.scenarios, "scenario", "scenarios"),
            (self.steps, "step", "steps"),
        ] {
            let total = plural(counts.iter().sum::<usize>() as u64, one, many);
            let by_status: Vec<String> = Status::ALL
                .iter()
                .zip(counts)
                .filter(|(_, count)| *count > 0)
                .map(|(status, count)| format!("{count} {}", status.as_str()))
                .collect();
            if by_status.is_empty() {
                writeln!(f, "{total}")?;
            } else {
                writeln!(f, "{total} ({})", by_status.join(", "))?;
            }
        }
        write!(
            f,
            "{} answered with {}, in {:.1}s",
            plural(self.usage.queries, "query", "queries"),
            plural(self.usage.requests, "request", "requests"),
            self.duration.as_secs_f64()
        )
    }
}
