//! `onelook record`: polls a browser for a person's input, and writes it to a feature file as a scenario.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use onelook::internal::{SessionCapabilities, SessionExt};
use onelook::{Platform, Selection, Session};
use onelook_config::internal::{TargetExt, files};
use onelook_cucumber::Suite;
use onelook_cucumber::internal::SuiteExt;
use onelook_driver::Command;
use onelook_driver::internal::RecordedEvent;
use onelook_host::poll::Backoff;
use onelook_report::{print, printable};
use onelook_runner::{Interrupt, SessionCache};
use onelook_steps::quote_argument;

use crate::draft::{ScenarioDraft, read_existing_feature};
use crate::live_session::LiveSession;
use crate::outcome::LiveOutcome;
use crate::step_recorder::{PageEvent, StepRecorder};

const HELP: &str = "recording. Alt-click, or Ctrl-Shift-click, adds a check. Press Enter here or close the browser to finish\n";

/// A recording in progress.
struct Recording<'a> {
    live: LiveSession,
    recorder: StepRecorder,
    file: &'a Path,
    /// What the file held before.
    old: Option<String>,
    base_url: String,
    /// How many steps have been printed.
    printed: usize,
}

/// Returns at a line or at the end of standard input. It never returns if that is a device such as `/dev/null`, whose
/// end would stop the recording at once.
async fn finished() {
    #[cfg(unix)]
    if !std::io::IsTerminal::is_terminal(&std::io::stdin())
        && std::fs::metadata("/dev/stdin")
            .is_ok_and(|it| std::os::unix::fs::FileTypeExt::is_char_device(&it.file_type()))
    {
        return std::future::pending().await;
    }
    let (sender, read) = tokio::sync::oneshot::channel();
    std::thread::spawn(move || sender.send(std::io::stdin().read_line(&mut String::new())));
    let _ = read.await;
}

/// The events since the last call, each with its window. Gives `None` once no window is left.
async fn take_events(session: &Session) -> Result<Option<Vec<(String, PageEvent)>>> {
    let events = session.take_recorded().await?;
    let read = |it: RecordedEvent| Some((it.window, serde_json::from_str(&it.message).ok()?));
    Ok(events.map(|all| all.into_iter().filter_map(read).collect()))
}

impl Recording<'_> {
    /// Turns the new events into steps, and says whether a window is still open.
    async fn poll(&mut self) -> Result<bool> {
        let session = self.live.session().clone();
        let Some(events) = take_events(&session).await? else {
            return Ok(false);
        };
        let has_events = !events.is_empty();
        for (window, event) in events {
            self.recorder
                .add_event(&window, event, &session, &self.base_url);
        }
        if has_events {
            self.write(false)?;
        }
        Ok(true)
    }

    /// Rewrites the file, and prints the new steps. The last step can still change, as while its text is being typed,
    /// so it is printed only when another follows or the recording ends.
    fn write(&mut self, is_final: bool) -> Result<()> {
        let LiveSession {
            step_session,
            draft,
            ..
        } = &mut self.live;
        draft.secret_variables.clear();
        draft.steps.clone_from(&self.recorder.steps);
        for (position, secret) in &self.recorder.secrets {
            if let Some(step) = draft.steps.get_mut(*position) {
                let variable =
                    step_session.variable_for_secret(secret, &mut draft.secret_variables);
                *step = step.replacen(&quote_argument(secret), &format!("\"${{{variable}}}\""), 1);
            }
        }
        if !draft.steps.is_empty() {
            files::write(
                self.file,
                draft
                    .append_to(self.old.as_deref(), self.file, "")?
                    .as_bytes(),
            )?;
        }
        let complete = draft.steps.len().saturating_sub(usize::from(!is_final));
        let lines = draft
            .steps
            .iter()
            .take(complete)
            .skip(self.printed)
            .map(|it| format!("  {it}\n"));
        let text: String = lines
            .chain(
                self.recorder
                    .warnings
                    .drain(..)
                    .map(|it| format!("note: {it}\n")),
            )
            .collect();
        self.printed = complete;
        print(&printable(&self.live.mask(&text)));
        Ok(())
    }

    async fn run(&mut self, interrupt: &Interrupt) -> Result<LiveOutcome> {
        let (mut finished, mut backoff) = (std::pin::pin!(finished()), Backoff::default());
        let outcome = loop {
            if !self.poll().await? {
                return Ok(LiveOutcome::Done);
            }
            tokio::select! {
                () = &mut finished => break LiveOutcome::Done,
                paused = interrupt.unless_interrupted(backoff.wait()) => if paused.is_none() { break LiveOutcome::Interrupted },
            }
        };
        self.poll().await.map(|_| outcome)
    }
}

/// Opens a session at the start page, with the recorder running.
async fn prepare<'a>(
    suite: &Suite,
    cache: &SessionCache,
    url: Option<&str>,
    file: &'a Path,
) -> Result<Recording<'a>> {
    let old = read_existing_feature(file)?;
    // A file that cannot take a scenario is refused before the browser opens.
    ScenarioDraft::default().append_to(old.as_deref(), file, "")?;
    let mut live = LiveSession::new(
        suite.open_step_session(cache).await?,
        ScenarioDraft::default(),
    );
    live.session().start_recording().await?;
    live.open_start_page(url)
        .await
        .map_err(|cause| anyhow!(cause))?;
    let base_url = live
        .session()
        .execute(Command::Resolve("/"))
        .await
        .unwrap_or_default();
    let initial_events = take_events(live.session()).await?.unwrap_or_default();
    let recorder = StepRecorder::continuing(
        live.draft.steps.clone(),
        live.session().url().await?,
        initial_events,
    );
    Ok(Recording {
        live,
        recorder,
        file,
        old,
        base_url: base_url.as_str().unwrap_or_default().into(),
        printed: 0,
    })
}

/// Adds what a person does to `file`, as a scenario.
pub async fn record(
    suite: Suite,
    selection: &Selection,
    url: Option<&str>,
    file: &Path,
) -> Result<LiveOutcome> {
    let target = suite.load_config()?.resolve(selection)?;
    ensure!(
        target.platform() == Platform::Web && !target.is_device(),
        "only a desktop browser can be recorded. On a device, use `onelook shell`"
    );
    let suite = suite.headed(target.settings().flag("headless") != Some(true));
    let (interrupt, cache) = (Interrupt::listen(), SessionCache::default());
    let work = async {
        let Some(mut recording) = interrupt
            .unless_interrupted(prepare(&suite, &cache, url, file))
            .await
            .transpose()?
        else {
            return Ok(LiveOutcome::Interrupted);
        };
        print(HELP);
        let outcome = recording.run(&interrupt).await;
        recording.write(true)?;
        print(&recording.live.draft.saved_message(file));
        // Closing the last window ends the browser, which looks the same as its death.
        let is_closed = recording.live.session().is_lost().await;
        recording
            .live
            .close()
            .await
            .or_else(|error| if is_closed { Ok(()) } else { Err(error) })?;
        if is_closed {
            Ok(LiveOutcome::Done)
        } else {
            outcome
        }
    };
    let outcome = work.await;
    interrupt.unless_interrupted_twice(cache.close()).await;
    outcome
}
