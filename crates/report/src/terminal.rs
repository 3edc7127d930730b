//! Prints a run's events. Each scenario is printed whole when it ends, so that parallel runs stay readable.

use std::cell::RefCell;
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::time::Duration;

use console::Style;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use onelook_config::Secrets;
use onelook_runner::{Attempt, Observer, RunEvent, RunResults, Status, Totals};
use onelook_steps::gherkin::Scenario;

use crate::common::{failure_text, printable};

/// How often the spinner moves while no scenario ends.
const SPINNER_INTERVAL: Duration = Duration::from_millis(120);

/// Prints to standard output. Unlike `print!`, it does not panic if the reader has gone, as `head` does.
pub fn print(text: &str) {
    let _ = std::io::stdout().lock().write_all(text.as_bytes());
}

/// A buffer that collects a run's output in place of standard output.
pub type Transcript = Rc<RefCell<String>>;

/// The observer that prints a run for people to read.
pub struct Terminal {
    /// Only an interactive terminal has one, and only with one is the text coloured.
    progress: Option<ProgressBar>,
    secrets: Secrets,
    transcript: Option<Transcript>,
}

/// Whether a person is watching who has not asked for plain text. See <https://no-color.org> for `NO_COLOR`.
fn is_interactive() -> bool {
    let wants_plain = std::env::var_os("NO_COLOR").is_some_and(|it| !it.is_empty())
        || std::env::var_os("TERM").is_some_and(|it| it == "dumb");
    std::io::stdout().is_terminal() && !wants_plain
}

fn progress_bar(scenarios: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {bar:24} {pos}/{len} scenarios, {elapsed}");
    let bar = ProgressBar::with_draw_target(Some(scenarios as u64), ProgressDrawTarget::stdout());
    bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(SPINNER_INTERVAL);
    bar
}

impl Terminal {
    /// Prints with colour and a progress bar for this many scenarios, if standard output is interactive.
    pub fn new(scenarios: usize, secrets: Secrets) -> Self {
        Self {
            progress: is_interactive().then(|| progress_bar(scenarios)),
            ..Self::plain(secrets)
        }
    }

    /// Prints plain text, as a run that may stop at a prompt needs: a progress bar would draw over that.
    pub fn plain(secrets: Secrets) -> Self {
        Self {
            progress: None,
            secrets,
            transcript: None,
        }
    }

    /// Adds plain text to the transcript, and prints nothing.
    pub fn capturing(transcript: Transcript, secrets: Secrets) -> Self {
        Self {
            transcript: Some(transcript),
            ..Self::plain(secrets)
        }
    }

    /// Masks, escapes and colours the text. All users' text must pass through here.
    fn styled(&self, style: Style, text: &str) -> String {
        style
            .force_styling(self.progress.is_some())
            .apply_to(printable(&self.secrets.mask(text)))
            .to_string()
    }

    /// A scenario's line: its status, name and location, and then the notes.
    fn heading(&self, status: Status, scenario: &Scenario, notes: &[String]) -> String {
        let colour = match status {
            Status::Passed => Style::new().green(),
            Status::Flaky | Status::Skipped => Style::new().yellow(),
            Status::Failed | Status::Undefined => Style::new().red().bold(),
        };
        let notes = [&[scenario.location()], notes].concat().join(", ");
        format!(
            "{} {}  {}\n",
            self.styled(colour, &format!("{:<9}", status.as_str())),
            self.styled(Style::new(), &scenario.name),
            self.styled(Style::new().dim(), &notes)
        )
    }

    fn write(&self, text: &str) {
        match (&self.progress, &self.transcript) {
            (_, Some(transcript)) => transcript.borrow_mut().push_str(text),
            (Some(progress), _) if !progress.is_finished() => progress.suspend(|| print(text)),
            _ => print(text),
        }
    }

    fn write_attempt(&self, scenario: &Scenario, attempts: &[Attempt]) {
        let Some(attempt) = attempts.last() else {
            return;
        };
        let mut notes = vec![format!("{:.1}s", attempt.duration.as_secs_f64())];
        notes.extend(attempt.device.clone());
        if attempts.len() > 1 {
            notes.push(format!("try {}", attempts.len()));
        } else if let Some(progress) = &self.progress {
            progress.inc(1);
        }
        let mut text = self.heading(Status::after(attempts), scenario, &notes);
        if let Some(failure) = &attempt.failure {
            let details = self.styled(Style::new(), &failure_text(scenario, failure));
            text.extend(details.lines().map(|line| format!("    {line}\n")));
            text.push('\n');
        }
        self.write(&text);
    }

    /// Lists the skipped scenarios, repeats the failed and flaky ones, and ends with the totals.
    fn write_summary(&self, results: &RunResults) {
        let (mut skipped, mut failed_or_flaky) = (String::new(), String::new());
        for result in &results.scenarios {
            match result.status() {
                Status::Passed => {}
                Status::Skipped => {
                    let reason = std::slice::from_ref(&result.skip_reason);
                    skipped += &self.heading(Status::Skipped, &result.scenario, reason);
                }
                status => failed_or_flaky += &self.heading(status, &result.scenario, &[]),
            }
        }
        let mut text = skipped;
        if !failed_or_flaky.is_empty() && results.scenarios.len() > 1 {
            text += &format!("\n{failed_or_flaky}");
        }
        self.write(&format!("{text}\n{}\n", Totals::new(results)));
    }
}

impl Observer for Terminal {
    fn on_event(&self, event: RunEvent<'_>) {
        match event {
            RunEvent::Notice(notice) => {
                let line = self.styled(Style::new().yellow(), &format!("note: {notice}"));
                self.write(&format!("{line}\n"));
            }
            // In a log, the failure that follows says the same.
            RunEvent::StillWaiting { location, reason }
                if self.transcript.is_none() && std::io::stdout().is_terminal() =>
            {
                let line = self.styled(Style::new().dim(), &format!("{location}: still {reason}"));
                self.write(&format!("{line}\n"));
            }
            RunEvent::StillWaiting { .. } => {}
            RunEvent::AttemptFinished { scenario, attempts } => {
                self.write_attempt(scenario, attempts)
            }
            RunEvent::RunFinished(results) => {
                self.progress.iter().for_each(ProgressBar::finish_and_clear);
                if let Some(results) = results {
                    self.write_summary(results);
                }
            }
        }
    }
}
