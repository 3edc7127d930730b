//! The terminal view. Each scenario is printed whole when it ends, so parallel runs stay readable.

use std::io::{IsTerminal, Write};
use std::time::Duration;

use console::Style;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use onelook::driver::Secrets;

use super::{failure_text, printable};
use crate::gherkin::Scenario;
use crate::run::Observer;
use crate::run::results::{Attempt, Results, Status};

/// Prints to standard output. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) {
    let _ = std::io::stdout().lock().write_all(text.as_bytes());
}

pub(crate) struct Terminal {
    /// Only a person at a terminal gets progress and colour.
    progress: Option<ProgressBar>,
    secrets: Secrets,
    /// Where the text goes, unless it is printed.
    transcript: Option<Transcript>,
}

pub(crate) type Transcript = std::rc::Rc<std::cell::RefCell<String>>;

impl Terminal {
    pub fn new(scenarios: usize, secrets: Secrets) -> Self {
        let plain = std::env::var_os("NO_COLOR").is_some_and(|it| !it.is_empty())
            || std::env::var_os("TERM").is_some_and(|it| it == "dumb");
        let progress = (std::io::stdout().is_terminal() && !plain).then(|| {
            let style =
                ProgressStyle::with_template("{spinner} {bar:24} {pos}/{len} scenarios, {elapsed}");
            let bar =
                ProgressBar::with_draw_target(Some(scenarios as u64), ProgressDrawTarget::stdout());
            bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        });
        Self {
            progress,
            secrets,
            transcript: None,
        }
    }

    pub fn writing_to(transcript: Transcript, secrets: Secrets) -> Self {
        Self {
            progress: None,
            secrets,
            transcript: Some(transcript),
        }
    }

    /// A progress bar would draw over a prompt.
    pub fn plain(secrets: Secrets) -> Self {
        Self {
            progress: None,
            secrets,
            transcript: None,
        }
    }

    fn paint(&self, style: Style, text: &str) -> String {
        style
            .force_styling(self.progress.is_some())
            .apply_to(printable(&self.secrets.mask(text)))
            .to_string()
    }

    fn label(&self, status: Status) -> String {
        let style = match status {
            Status::Passed => Style::new().green(),
            Status::Flaky | Status::Skipped => Style::new().yellow(),
            Status::Failed | Status::Undefined => Style::new().red().bold(),
        };
        self.paint(style, &format!("{:<9}", status.word()))
    }

    fn heading(&self, status: Status, scenario: &Scenario, notes: &[String]) -> String {
        let notes = [&[scenario.place()], notes].concat().join(", ");
        let name = self.paint(Style::new(), &scenario.name);
        format!(
            "{} {name}  {}\n",
            self.label(status),
            self.paint(Style::new().dim(), &notes)
        )
    }

    fn print(&self, text: &str) {
        match (&self.progress, &self.transcript) {
            (_, Some(transcript)) => transcript.borrow_mut().push_str(text),
            (Some(progress), _) if !progress.is_finished() => progress.suspend(|| print(text)),
            _ => print(text),
        }
    }

    pub fn finish(&self, results: Option<&Results>) {
        self.progress.iter().for_each(ProgressBar::finish_and_clear);
        let Some(results) = results else { return };
        let with = |wanted: fn(Status) -> bool| {
            results
                .outcomes
                .iter()
                .filter(move |outcome| wanted(outcome.status()))
        };
        let skipped = with(|status| status == Status::Skipped);
        let mut text: String = skipped
            .map(|it| {
                self.heading(
                    Status::Skipped,
                    &it.scenario,
                    std::slice::from_ref(&it.skip_reason),
                )
            })
            .collect();
        let troubled: String = with(|status| status.is_failure() || status == Status::Flaky)
            .map(|it| self.heading(it.status(), &it.scenario, &[]))
            .collect();
        if !troubled.is_empty() && results.outcomes.len() > 1 {
            text += &format!("\n{troubled}");
        }
        self.print(&format!("{text}\n{}\n", results.summary()));
    }
}

impl Observer for Terminal {
    fn notices(&self, notices: Vec<String>) {
        notices.iter().for_each(|notice| {
            self.print(&format!(
                "{}\n",
                self.paint(Style::new().yellow(), &format!("note: {notice}"))
            ))
        });
    }

    fn scenario(&self, scenario: &Scenario, attempts: &[Attempt]) {
        let Some((attempt, earlier)) = attempts.split_last() else {
            return;
        };
        let passed = if earlier.iter().all(|attempt| attempt.excused) {
            Status::Passed
        } else {
            Status::Flaky
        };
        let mut notes = vec![format!("{:.1}s", attempt.duration.as_secs_f64())];
        notes.extend(attempt.device.clone());
        notes.extend((!earlier.is_empty()).then(|| format!("try {}", attempts.len())));
        let mut text = self.heading(
            attempt
                .failure
                .as_ref()
                .map_or(passed, |failure| failure.status),
            scenario,
            &notes,
        );
        if let Some(failure) = &attempt.failure {
            let details = self.paint(Style::new(), &failure_text(scenario, failure));
            text.extend(details.lines().map(|line| format!("    {line}\n")));
            text.push('\n');
        }
        self.progress
            .iter()
            .filter(|_| earlier.is_empty())
            .for_each(|progress| progress.inc(1));
        self.print(&text);
    }
}
