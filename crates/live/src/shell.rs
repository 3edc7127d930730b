//! Runs each step as it is typed.

use std::path::Path;

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use onelook::Pages;
use onelook::driver::files;
use onelook_cucumber::Suite;
use onelook_cucumber::internal::{Desk, Interrupt, Warm, print, printable};

use crate::editor::{Completions, Editor, Heard, has_terminal};
use crate::notebook::Notebook;
use crate::workbench::{Ending, HEARTBEAT, Workbench, without_keyword};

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
    bench: Workbench,
    editor: Editor,
    /// A line that was read to see whether a table goes on.
    ahead: Option<Result<String, Stop>>,
    has_failed: bool,
}

#[derive(PartialEq)]
enum Stop {
    Exit,
    Interrupt,
    Restart,
}

fn say(text: &str) {
    print(&printable(text));
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

/// The first word, which quotes may hold together, and the rest.
fn first_word(text: &str) -> (&str, &str) {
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
    fn new(desk: Desk) -> Self {
        let editor = Editor::open(desk.session().target().output().join("shell-history"));
        Self {
            bench: Workbench::new(desk, Notebook::default()),
            editor,
            ahead: None,
            has_failed: false,
        }
    }

    async fn complete(&self, line: &str) -> Completions {
        let step = without_keyword(&format!("{line}.")).len() - 1;
        let skipped = line.len() - step.min(line.len());
        let screen = self
            .bench
            .session()
            .with_timeout(std::time::Duration::ZERO)
            .recent_snapshot()
            .await
            .ok();
        let (start, mut options) = self.bench.desk.complete(&line[skipped..], screen.as_ref());
        options.extend(
            COMMANDS
                .iter()
                .filter(|it| it.starts_with(line))
                .map(|it| (*it).to_owned()),
        );
        (skipped + start, options)
    }

    async fn line(&mut self, prompt: &'static str) -> Result<String, Stop> {
        if let Some(line) = self.ahead.take() {
            return line;
        }
        self.editor.ask(prompt);
        loop {
            match tokio::time::timeout(HEARTBEAT, self.editor.hear()).await {
                Err(_) => self.bench.keep_alive().await,
                Ok(Heard::Tab(line, answer)) => drop(answer.send(self.complete(&line).await)),
                Ok(Heard::Line(line)) => return Ok(line),
                Ok(Heard::End) => return Err(Stop::Exit),
                Ok(Heard::Interrupt) => return Err(Stop::Interrupt),
            }
        }
    }

    /// The step with its doc string, or with its table, which any other line ends.
    async fn whole(&mut self, mut step: String) -> String {
        let mut fence: Option<&str> = None;
        while self
            .bench
            .desk
            .takes_more(without_keyword(step.lines().next().unwrap_or_default()))
        {
            let line = self.line("… ").await;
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
                    self.ahead = Some(other);
                    break;
                }
            }
            if closes {
                break;
            }
        }
        step
    }

    async fn step(&mut self, line: String) -> Result<String> {
        let written = self.whole(line).await;
        let (step, outcome) = self.bench.perform(&written).await;
        let shown = self.bench.mask(&step);
        // A step that failed may have been meant for a password field.
        self.editor.recall(&step, outcome.is_ok() && shown == step);
        if !has_terminal() {
            let word = if outcome.is_ok() { "passed" } else { "failed" };
            say(&format!(
                "{word}  {}\n",
                shown.lines().next().unwrap_or_default()
            ));
        }
        if let Err(cause) = outcome {
            let is_lost = self.bench.session().is_lost().await;
            bail!(
                "{cause}{}",
                if is_lost {
                    "\n`save` still works, and `restart` opens a new session"
                } else {
                    ""
                }
            );
        }

        let changes = self.bench.changes().await;
        Ok(if changes.is_empty() && has_terminal() {
            "passed".into()
        } else {
            changes
        })
    }

    async fn page(&mut self, name: &str) -> Result<String> {
        ensure!(!name.is_empty(), "give the page a name: page NAME");
        let (screen, target) = (self.bench.screen().await?, self.bench.session().target());
        let folder = onelook::driver::files::pages_folder(target.folder());
        let pages = Pages::load(&folder)?;
        let file = match pages.get(name) {
            Ok(known) => Path::new(&*known.place.file).to_owned(),
            Err(_) => folder.join(format!("{}.yml", files::slug(name).to_lowercase())),
        };
        ensure!(
            pages.get(name).is_ok() || !file.exists(),
            "{} holds something else, so choose another name",
            files::shown(&file)
        );
        let screen = screen.redacted(None, &|text| target.secrets().mask(text))?;
        files::write(&file, pages.redescribe(name, &screen)?.as_bytes())?;
        self.bench.session().add_pages(&Pages::load(&folder)?);
        Ok(format!("wrote {}", files::shown(&file)))
    }

    /// Gives nothing for a line that is no command.
    async fn command(&mut self, word: &str, rest: &str) -> Option<Result<String>> {
        let Workbench { notebook, desk, .. } = &mut self.bench;
        Some(match (word, rest) {
            ("help", "") => Ok(HELP.into()),
            ("list", "") => Ok(desk
                .session()
                .target()
                .secrets()
                .mask(&notebook.steps.join("\n"))),
            ("undo", "") => notebook
                .steps
                .pop()
                .context("there is no step to forget")
                .and_then(|step| {
                    notebook.keep_draft(desk.session().target())?;
                    Ok(desk
                        .session()
                        .target()
                        .secrets()
                        .mask(&format!("forgot: {step}\nthe screen stays as it is")))
                }),
            ("save", "") => Err(anyhow!("name a file: save FILE [NAME]")),
            ("save", _) => notebook.save(Path::new(first_word(rest).0), first_word(rest).1),
            ("look", _) => {
                self.bench
                    .look(Some(unquoted(rest)).filter(|it| !it.is_empty()))
                    .await
            }
            ("page", _) => self.page(unquoted(rest)).await,
            _ => return None,
        })
    }

    async fn converse(&mut self) -> Stop {
        loop {
            let line = match self.line("onelook> ").await {
                Ok(line) => line.trim().to_owned(),
                Err(stop) => return stop,
            };
            let (word, rest) = line.split_once(' ').unwrap_or((&line, ""));
            let answer = match (word, self.command(word, rest.trim()).await) {
                _ if line.is_empty() || line.starts_with('#') => continue,
                ("exit" | "quit", _) => return Stop::Exit,
                ("restart", _) => return Stop::Restart,
                (_, Some(answer)) => {
                    self.editor.recall(&line, true);
                    answer
                }
                (_, None) => self.step(line.clone()).await,
            };
            self.has_failed |= answer.is_err();
            say(&indented(
                &answer.unwrap_or_else(|error| format!("{error:#}")),
            ));
        }
    }
}

async fn attend(
    suite: &Suite,
    warm: &Warm,
    url: Option<&str>,
    slot: &mut Option<Shell>,
) -> Result<Stop> {
    loop {
        let desk = suite.open_desk(warm).await?;
        let shell = match slot.take() {
            Some(old) => slot.insert(Shell {
                bench: Workbench::new(desk, old.bench.notebook),
                ..old
            }),
            None => slot.insert(Shell::new(desk)),
        };
        let begun = shell.bench.begin(url).await;
        shell.has_failed |= begun.is_err() && url.is_some();
        say(&indented(&begun.unwrap_or_else(|cause| cause)));
        if has_terminal() {
            say("Type a step, or `help`.\n");
        }
        match shell.converse().await {
            Stop::Restart => {
                say(&shell.bench.notebook.turn_page());
                shell.bench.desk.close().await?;
            }
            stop => return Ok(stop),
        }
    }
}

/// Runs steps from standard input, until that ends.
pub async fn shell(suite: Suite, url: Option<&str>) -> Result<Ending> {
    let (interrupt, warm, mut slot) = (Interrupt::listen(), Warm::default(), None);
    let stop = interrupt
        .unless(1, attend(&suite, &warm, url, &mut slot))
        .await;
    let mut ending = Ok(Ending::Done);
    if let Some(mut shell) = slot {
        say(&shell.bench.notebook.turn_page());
        ending = interrupt
            .unless(2, shell.bench.desk.close())
            .await
            .transpose()
            .map(|_| {
                // A person has seen each failure, and gone on.
                if shell.has_failed && !has_terminal() {
                    Ending::Failed
                } else {
                    Ending::Done
                }
            });
    }
    interrupt.unless(2, warm.close()).await;
    match stop.transpose()? {
        None | Some(Stop::Interrupt) => Ok(Ending::Interrupted),
        Some(_) => Ok(ending?),
    }
}

/// Has the suite open the shell where a step fails.
pub fn pausing(suite: Suite) -> Result<Suite> {
    ensure!(
        has_terminal(),
        "--pause needs a terminal to read steps from"
    );
    Ok(suite.pausing(|desk, failure| async move {
        let (interrupt, mut shell) = (Interrupt::listen(), Shell::new(desk));
        say(&format!(
            "paused at {failure}\nTry steps here, or type `help`. `exit` goes on with the run.\n"
        ));
        interrupt.unless(1, shell.bench.changes()).await;
        loop {
            match interrupt.unless(1, shell.converse()).await {
                Some(Stop::Restart) => say("  a paused scenario cannot restart: `exit` ends it\n"),
                // The terminal gave Ctrl-C to the editor as a key, and the run must hear of it too.
                #[cfg(unix)]
                Some(Stop::Interrupt) => {
                    let _ = rustix::process::kill_process(
                        rustix::process::getpid(),
                        rustix::process::Signal::INT,
                    );
                    interrupt.unless(1, std::future::pending::<()>()).await;
                    break;
                }
                _ => break,
            }
        }
        say(&shell.bench.notebook.turn_page());
        shell.bench.desk
    }))
}
