//! Turns a person's clicks and typing in a browser into a scenario.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use onelook::driver::poll::Pace;
use onelook::driver::{Command, files};
use onelook::{Platform, Selection, Session};
use onelook_cucumber::Suite;
use onelook_cucumber::internal::{Interrupt, Warm, print, printable};

use crate::gestures::{Gestures, Told};
use crate::notebook::{Notebook, existing};
use crate::workbench::{Ending, Workbench};

const HELP: &str = "recording. Alt-click, or Ctrl-Shift-click, adds a check. Press Enter here or close the browser to finish\n";

struct Recording<'a> {
    bench: Workbench,
    gestures: Gestures,
    file: &'a Path,
    /// What the file held before.
    old: Option<String>,
    base: String,
    printed: usize,
}

/// Returns at a line or at the end of standard input, unless there never was any.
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

/// What the pages have told, each with its window, unless no window is left.
async fn drain(session: &Session) -> Result<Option<Vec<(String, Told)>>> {
    let heard: Option<Vec<(String, String)>> =
        serde_json::from_value(session.obey(Command::Recorded).await?)?;
    let read = |(window, told): (String, String)| Some((window, serde_json::from_str(&told).ok()?));
    Ok(heard.map(|all| all.into_iter().filter_map(read).collect()))
}

impl Recording<'_> {
    /// Says whether a window is left to hear from.
    async fn listen(&mut self) -> Result<bool> {
        let session = self.bench.session().clone();
        let Some(heard) = drain(&session).await? else {
            return Ok(false);
        };
        let has_news = !heard.is_empty();
        for (window, told) in heard {
            self.gestures.hear(&window, told, &session, &self.base);
        }
        if has_news {
            self.write(false)?;
        }
        Ok(true)
    }

    /// The last step can still change, so it is written at once but printed only when another follows.
    fn write(&mut self, is_final: bool) -> Result<()> {
        let Workbench { desk, notebook, .. } = &mut self.bench;
        notebook.concealed.clear();
        notebook.steps.clone_from(&self.gestures.steps);
        for (position, secret) in &self.gestures.secrets {
            if let Some(step) = notebook.steps.get_mut(*position) {
                let variable = desk.variable_for(secret, &mut notebook.concealed);
                *step = step.replacen(
                    &onelook_cucumber::internal::quoted(secret),
                    &format!("\"${{{variable}}}\""),
                    1,
                );
            }
        }
        if !notebook.steps.is_empty() {
            files::write(
                self.file,
                notebook
                    .added_to(self.old.as_deref(), self.file, "")?
                    .as_bytes(),
            )?;
        }
        let settled = notebook.steps.len().saturating_sub(usize::from(!is_final));
        let lines = notebook
            .steps
            .iter()
            .take(settled)
            .skip(self.printed)
            .map(|it| format!("  {it}\n"));
        let text: String = lines
            .chain(
                self.gestures
                    .warnings
                    .drain(..)
                    .map(|it| format!("note: {it}\n")),
            )
            .collect();
        self.printed = settled;
        print(&printable(&self.bench.mask(&text)));
        Ok(())
    }

    async fn run(&mut self, interrupt: &Interrupt) -> Result<Ending> {
        let (mut finished, mut pace) = (std::pin::pin!(finished()), Pace::default());
        let ending = loop {
            if !self.listen().await? {
                return Ok(Ending::Done);
            }
            tokio::select! {
                () = &mut finished => break Ending::Done,
                paused = interrupt.unless(1, pace.tick()) => if paused.is_none() { break Ending::Interrupted },
            }
        };
        self.listen().await.map(|_| ending)
    }
}

async fn prepare<'a>(
    suite: &Suite,
    warm: &Warm,
    url: Option<&str>,
    file: &'a Path,
) -> Result<Recording<'a>> {
    let old = existing(file)?;
    Notebook::default().added_to(old.as_deref(), file, "")?;
    let mut bench = Workbench::new(suite.open_desk(warm).await?, Notebook::default());
    bench.session().obey(Command::Record).await?;
    bench.begin(url).await.map_err(|cause| anyhow!(cause))?;
    let base = bench
        .session()
        .obey(Command::Resolve("/"))
        .await
        .unwrap_or_default();
    let opening = drain(bench.session()).await?.unwrap_or_default();
    let gestures = Gestures::after(
        bench.notebook.steps.clone(),
        bench.session().url().await?,
        opening,
    );
    Ok(Recording {
        bench,
        gestures,
        file,
        old,
        base: base.as_str().unwrap_or_default().into(),
        printed: 0,
    })
}

/// Adds what a person does to `file`, as a scenario.
pub async fn record(
    suite: Suite,
    selection: &Selection,
    url: Option<&str>,
    file: &Path,
) -> Result<Ending> {
    let target = suite.read_config()?.resolve(selection)?;
    ensure!(
        target.platform() == Platform::Web && !target.is_device(),
        "only a desktop browser can be recorded. On a device, use `onelook shell`"
    );
    let suite = suite.headed(target.settings().flag("headless") != Some(true));
    let (interrupt, warm) = (Interrupt::listen(), Warm::default());
    let whole = async {
        let Some(mut recording) = interrupt
            .unless(1, prepare(&suite, &warm, url, file))
            .await
            .transpose()?
        else {
            return Ok(Ending::Interrupted);
        };
        print(HELP);
        let ending = recording.run(&interrupt).await;
        recording.write(true)?;
        print(&recording.bench.notebook.receipt(file));
        // Closing the last window ends the browser, which looks the same as its death.
        let is_closed = recording.bench.session().is_lost().await;
        recording
            .bench
            .desk
            .close()
            .await
            .or_else(|error| if is_closed { Ok(()) } else { Err(error) })?;
        if is_closed { Ok(Ending::Done) } else { ending }
    };
    let ending = whole.await;
    interrupt.unless(2, warm.close()).await;
    ending
}
