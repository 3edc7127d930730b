//! `onelook shell`: runs each step as it is typed. `onelook run --pause` opens it too.

use std::path::Path;

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use onelook::Pages;
use onelook::internal::{PagesExt, SessionExt};
use onelook_config::internal::files;
use onelook_cucumber::Suite;
use onelook_cucumber::internal::SuiteExt;
use onelook_report::{print, printable};
use onelook_runner::{Interrupt, SessionCache};
use onelook_steps::StepSession;

use crate::draft::ScenarioDraft;
use crate::line_editor::{Completions, EditorEvent, LineEditor, has_terminal};
use crate::live_session::{KEEP_ALIVE_INTERVAL, LiveSession, without_keyword};
use crate::outcome::LiveOutcome;

const HELP: &str = "\
Type a step, such as: I tap \"Sign in\". Tab completes its words and the names on the screen.
  look [LOCATOR]     the screen's outline, or a part's
  list               the steps that have passed
  undo               forgets the last of them
  save FILE [NAME]   adds them to a feature, as a scenario
  page NAME          writes a page file for this screen, or adds to the one that there is
  restart            starts the next scenario, in a clean session
  exit               also Ctrl-D
";
const COMMANDS: [&str; 8] = [
    "look", "list", "undo", "save ", "page ", "restart", "help", "exit",
];

struct Shell {
    live: LiveSession,
    editor: LineEditor,
    /// A line that was read to see whether a table goes on, and is no part of it.
    lookahead: Option<Result<String, ShellStop>>,
    has_failed: bool,
}

/// Why the shell has stopped reading lines.
#[derive(PartialEq)]
enum ShellStop {
    Exit,
    Interrupt,
    Restart,
}

fn print_text(text: &str) {
    print(&printable(text));
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

/// Splits off the first word or quoted phrase: `"my file.feature" Sign in` gives `my file.feature` and `Sign in`.
fn split_first_word(text: &str) -> (&str, &str) {
    let (first, rest) = text
        .strip_prefix('"')
        .and_then(|it| it.split_once('"'))
        .or(text.split_once(' '))
        .unwrap_or((text, ""));
    (first, unquoted(rest))
}

fn unquoted(text: &str) -> &str {
    text.trim()
        .strip_prefix('"')
        .and_then(|it| it.strip_suffix('"'))
        .unwrap_or(text.trim())
}

impl Shell {
    fn new(step_session: StepSession) -> Self {
        let editor = LineEditor::open(
            step_session
                .session()
                .target()
                .output()
                .join("shell-history"),
        );
        Self {
            live: LiveSession::new(step_session, ScenarioDraft::default()),
            editor,
            lookahead: None,
            has_failed: false,
        }
    }

    async fn complete(&self, line: &str) -> Completions {
        // The dot keeps a trailing space from being trimmed, so that the difference is the length of the keyword.
        let step = without_keyword(&format!("{line}.")).len() - 1;
        let skipped = line.len() - step.min(line.len());
        let screen = self
            .live
            .session()
            .with_timeout(std::time::Duration::ZERO)
            .recent_snapshot()
            .await
            .ok();
        let (start, mut options) = self
            .live
            .step_session
            .complete(&line[skipped..], screen.as_ref());
        options.extend(
            COMMANDS
                .iter()
                .filter(|it| it.starts_with(line))
                .map(|it| (*it).to_owned()),
        );
        (skipped + start, options)
    }

    /// Reads a line. Meanwhile it answers Tab, and keeps the session alive.
    async fn read_line(&mut self, prompt: &'static str) -> Result<String, ShellStop> {
        if let Some(line) = self.lookahead.take() {
            return line;
        }
        self.editor.request_line(prompt);
        loop {
            match tokio::time::timeout(KEEP_ALIVE_INTERVAL, self.editor.next_event()).await {
                Err(_) => self.live.keep_alive().await,
                Ok(EditorEvent::Tab(line, reply)) => drop(reply.send(self.complete(&line).await)),
                Ok(EditorEvent::Line(line)) => return Ok(line),
                Ok(EditorEvent::End) => return Err(ShellStop::Exit),
                Ok(EditorEvent::Interrupt) => return Err(ShellStop::Interrupt),
            }
        }
    }

    /// Reads the doc string or table under a step that takes one. A table ends at the first line that has no `|` in
    /// front.
    async fn read_whole_step(&mut self, mut step: String) -> String {
        let mut fence: Option<&str> = None;
        while self
            .live
            .step_session
            .expects_table_or_doc_string(without_keyword(step.lines().next().unwrap_or_default()))
        {
            let line = self.read_line("… ").await;
            let starts = |mark: &str| {
                line.as_ref()
                    .is_ok_and(|it| it.trim_start().starts_with(mark))
            };
            let closes = fence.is_some_and(starts);
            fence = fence.or(["\"\"\"", "```"].into_iter().find(|it| starts(it)));
            match line {
                Ok(line) if fence.is_some() || line.trim_start().starts_with('|') => {
                    step.extend(["\n", &line])
                }
                other => {
                    self.lookahead = Some(other);
                    break;
                }
            }
            if closes {
                break;
            }
        }
        step
    }

    /// Runs a step, and gives what it changed on the screen.
    async fn run_step(&mut self, line: String) -> Result<String> {
        let written = self.read_whole_step(line).await;
        let (step, outcome) = self.live.run_step(&written).await;
        let shown = self.live.mask(&step);
        // A step that failed may hold a password that is not yet known as one, so it stays out of the history file.
        self.editor
            .add_to_history(&step, outcome.is_ok() && shown == step);
        if !has_terminal() {
            let word = if outcome.is_ok() { "passed" } else { "failed" };
            print_text(&format!(
                "{word}  {}\n",
                shown.lines().next().unwrap_or_default()
            ));
        }
        if let Err(cause) = outcome {
            let is_lost = self.live.session().is_lost().await;
            bail!(
                "{cause}{}",
                if is_lost {
                    "\n`save` still works, and `restart` opens a new session"
                } else {
                    ""
                }
            );
        }

        let changes = self.live.changes().await;
        Ok(if changes.is_empty() && has_terminal() {
            "passed".into()
        } else {
            changes
        })
    }

    /// The `page` command: writes a page file for this screen, or adds to the existing one.
    async fn write_page_file(&mut self, name: &str) -> Result<String> {
        ensure!(!name.is_empty(), "give the page a name: page NAME");
        let (screen, target) = (self.live.screen().await?, self.live.session().target());
        let folder = files::pages_folder(target.folder());
        let pages = Pages::load(&folder)?;
        let file = match pages.get(name) {
            Ok(known) => Path::new(&*known.location.file).to_owned(),
            Err(_) => folder.join(format!("{}.yml", files::slug(name).to_lowercase())),
        };
        ensure!(
            pages.get(name).is_ok() || !file.exists(),
            "{} holds something else, so choose another name",
            files::display_path(&file)
        );
        let screen = screen.redacted(None, &|text| target.secrets().mask(text))?;
        files::write(&file, pages.page_file(name, &screen)?.as_bytes())?;
        self.live.session().add_pages(&Pages::load(&folder)?);
        Ok(format!("wrote {}", files::display_path(&file)))
    }

    /// Runs one of the shell's own commands. Gives `None` if the line is none of them.
    async fn run_command(&mut self, word: &str, rest: &str) -> Option<Result<String>> {
        let LiveSession {
            draft,
            step_session,
            ..
        } = &mut self.live;
        Some(match (word, rest) {
            ("help", "") => Ok(HELP.into()),
            ("list", "") => Ok(step_session
                .session()
                .target()
                .secrets()
                .mask(&draft.steps.join("\n"))),
            ("undo", "") => draft
                .steps
                .pop()
                .context("there is no step to forget")
                .and_then(|step| {
                    draft.autosave(step_session.session().target())?;
                    Ok(step_session
                        .session()
                        .target()
                        .secrets()
                        .mask(&format!("forgot: {step}\nthe screen stays as it is")))
                }),
            ("save", "") => Err(anyhow!("name a file: save FILE [NAME]")),
            ("save", _) => draft.save(
                Path::new(split_first_word(rest).0),
                split_first_word(rest).1,
            ),
            ("look", _) => {
                self.live
                    .look(Some(unquoted(rest)).filter(|it| !it.is_empty()))
                    .await
            }
            ("page", _) => self.write_page_file(unquoted(rest)).await,
            _ => return None,
        })
    }

    /// Reads lines and runs them, until one stops the shell.
    async fn read_and_run(&mut self) -> ShellStop {
        loop {
            let line = match self.read_line("onelook> ").await {
                Ok(line) => line.trim().to_owned(),
                Err(stop) => return stop,
            };
            let (word, rest) = line.split_once(' ').unwrap_or((&line, ""));
            let reply = match (word, self.run_command(word, rest.trim()).await) {
                _ if line.is_empty() || line.starts_with('#') => continue,
                ("exit" | "quit", _) => return ShellStop::Exit,
                ("restart", _) => return ShellStop::Restart,
                (_, Some(reply)) => {
                    self.editor.add_to_history(&line, true);
                    reply
                }
                (_, None) => self.run_step(line.clone()).await,
            };
            self.has_failed |= reply.is_err();
            print_text(&indented(
                &reply.unwrap_or_else(|error| format!("{error:#}")),
            ));
        }
    }
}

/// Runs one scenario after another, until the user leaves. The shell is kept in `slot`, so that the caller can close
/// it even if this future is dropped by an interrupt.
async fn run_scenarios(
    suite: &Suite,
    cache: &SessionCache,
    url: Option<&str>,
    slot: &mut Option<Shell>,
) -> Result<ShellStop> {
    loop {
        let step_session = suite.open_step_session(cache).await?;
        let shell = match slot.take() {
            Some(old) => slot.insert(Shell {
                live: LiveSession::new(step_session, old.live.draft),
                ..old
            }),
            None => slot.insert(Shell::new(step_session)),
        };
        let opened = shell.live.open_start_page(url).await;
        shell.has_failed |= opened.is_err() && url.is_some();
        print_text(&indented(&opened.unwrap_or_else(|cause| cause)));
        if has_terminal() {
            print_text("Type a step, or `help`.\n");
        }
        match shell.read_and_run().await {
            ShellStop::Restart => {
                print_text(&shell.live.draft.start_new());
                shell.live.close().await?;
            }
            stop => return Ok(stop),
        }
    }
}

/// Runs steps from standard input, until that ends.
pub async fn shell(suite: Suite, url: Option<&str>) -> Result<LiveOutcome> {
    let (interrupt, cache, mut slot) = (Interrupt::listen(), SessionCache::default(), None);
    let stop = interrupt
        .unless_interrupted(run_scenarios(&suite, &cache, url, &mut slot))
        .await;
    let mut outcome = Ok(LiveOutcome::Done);
    if let Some(mut shell) = slot {
        print_text(&shell.live.draft.start_new());
        outcome = interrupt
            .unless_interrupted_twice(shell.live.close())
            .await
            .transpose()
            .map(|_| {
                // At a terminal the user has seen each failure and gone on, so only piped input can fail.
                if shell.has_failed && !has_terminal() {
                    LiveOutcome::Failed
                } else {
                    LiveOutcome::Done
                }
            });
    }
    interrupt.unless_interrupted_twice(cache.close()).await;
    match stop.transpose()? {
        None | Some(ShellStop::Interrupt) => Ok(LiveOutcome::Interrupted),
        Some(_) => outcome,
    }
}

/// Has the suite open the shell where a step fails.
pub fn shell_on_failure(suite: Suite) -> Result<Suite> {
    ensure!(
        has_terminal(),
        "--pause needs a terminal to read steps from"
    );
    Ok(suite.pause_on_failure(|step_session, failure| async move {
        let (interrupt, mut shell) = (Interrupt::listen(), Shell::new(step_session));
        print_text(&format!(
            "paused at {failure}\nTry steps here, or type `help`. `exit` goes on with the run.\n"
        ));
        interrupt.unless_interrupted(shell.live.changes()).await;
        loop {
            match interrupt.unless_interrupted(shell.read_and_run()).await {
                Some(ShellStop::Restart) => {
                    print_text("  a paused scenario cannot restart: `exit` ends it\n")
                }
                // In raw mode Ctrl-C reaches the editor as a key and raises no signal. The run needs one to stop.
                #[cfg(unix)]
                Some(ShellStop::Interrupt) => {
                    let _ = rustix::process::kill_process(
                        rustix::process::getpid(),
                        rustix::process::Signal::INT,
                    );
                    interrupt
                        .unless_interrupted(std::future::pending::<()>())
                        .await;
                    break;
                }
                _ => break,
            }
        }
        print_text(&shell.live.draft.start_new());
        shell.live.step_session
    }))
}
