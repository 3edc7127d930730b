//! Lines from a person at a terminal, or from a pipe. Reading blocks, so it has a thread of its own.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::mpsc as blocking;

use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};
use rustyline::{CompletionType, Config, Context};
use tokio::sync::{mpsc, oneshot};

pub(crate) type Completions = (usize, Vec<String>);

pub(crate) enum Heard {
    Line(String),
    /// Tab was pressed after this text.
    Tab(String, oneshot::Sender<Completions>),
    End,
    Interrupt,
}

enum Order {
    Read(&'static str),
    /// A line for the history, and whether its file may have it too.
    Recall(String, bool),
}

pub(crate) struct Editor {
    orders: blocking::Sender<Order>,
    heard: mpsc::UnboundedReceiver<Heard>,
    #[cfg(unix)]
    modes: Option<rustix::termios::Termios>,
}

pub(crate) fn has_terminal() -> bool {
    std::io::stdin().is_terminal() && std::io::stdout().is_terminal()
}

struct Completer(mpsc::UnboundedSender<Heard>);

impl rustyline::completion::Completer for Completer {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<Completions> {
        let (sender, answer) = oneshot::channel();
        let _ = self.0.send(Heard::Tab(line[..cursor].into(), sender));
        Ok(answer.blocking_recv().unwrap_or_default())
    }
}

impl rustyline::hint::Hinter for Completer {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completer {}
impl rustyline::validate::Validator for Completer {}
impl rustyline::Helper for Completer {}

fn edit(
    orders: &blocking::Receiver<Order>,
    heard: &mpsc::UnboundedSender<Heard>,
    file: &Path,
) -> rustyline::Result<()> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .build();
    let mut editor = rustyline::Editor::<Completer, FileHistory>::with_config(config.clone())?;
    editor.set_helper(Some(Completer(heard.clone())));
    let mut lasting = FileHistory::with_config(&config);
    // A history that cannot be read or written is no reason to stop.
    let _ = (editor.load_history(file), lasting.load(file));
    for order in orders {
        match order {
            Order::Read(prompt) => drop(heard.send(Heard::Line(editor.readline(prompt)?))),
            Order::Recall(line, may_last) => {
                editor.add_history_entry(&line)?;
                if may_last && lasting.add(&line)? {
                    let _ = (
                        file.parent().map(std::fs::create_dir_all),
                        lasting.save(file),
                    );
                }
            }
        }
    }
    Ok(())
}

fn pipe(orders: &blocking::Receiver<Order>, heard: &mpsc::UnboundedSender<Heard>) {
    let lines = std::io::BufRead::split(std::io::stdin().lock(), b'\n').map_while(Result::ok);
    for (_, line) in orders
        .iter()
        .filter(|it| matches!(it, Order::Read(_)))
        .zip(lines)
    {
        let _ = heard.send(Heard::Line(
            String::from_utf8_lossy(&line)
                .trim_start_matches('\u{feff}')
                .trim_end_matches('\r')
                .into(),
        ));
    }
}

impl Editor {
    pub fn open(history: PathBuf) -> Self {
        let ((orders, taken), (told, heard)) = (blocking::channel(), mpsc::unbounded_channel());
        std::thread::spawn(move || {
            let outcome = has_terminal().then(|| edit(&taken, &told, &history));
            if outcome.is_none() {
                pipe(&taken, &told);
            }
            told.send(
                if matches!(outcome, Some(Err(ReadlineError::Interrupted))) {
                    Heard::Interrupt
                } else {
                    Heard::End
                },
            )
        });
        Self {
            orders,
            heard,
            #[cfg(unix)]
            modes: rustix::termios::tcgetattr(std::io::stdin()).ok(),
        }
    }

    pub fn ask(&self, prompt: &'static str) {
        let _ = self.orders.send(Order::Read(prompt));
    }

    pub async fn hear(&mut self) -> Heard {
        self.heard.recv().await.unwrap_or(Heard::End)
    }

    pub fn recall(&self, line: &str, may_last: bool) {
        let _ = self.orders.send(Order::Recall(line.into(), may_last));
    }
}

/// A signal can end the shell while its thread has the terminal in raw mode.
#[cfg(unix)]
impl Drop for Editor {
    fn drop(&mut self) {
        if let Some(modes) = &self.modes {
            let _ = rustix::termios::tcsetattr(
                std::io::stdin(),
                rustix::termios::OptionalActions::Now,
                modes,
            );
        }
    }
}
