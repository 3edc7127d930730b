//! Reads the shell's lines, from a terminal with completion and history, or from a pipe. Reading blocks, so it has a
//! thread of its own.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::mpsc as blocking;

use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};
use rustyline::{CompletionType, Config, Context};
use tokio::sync::{mpsc, oneshot};

/// The byte offset at which the completed text starts, and the candidates for it.
pub(crate) type Completions = (usize, Vec<String>);

/// What the reading thread sends to the shell.
pub(crate) enum EditorEvent {
    Line(String),
    /// Tab was pressed after this text. The thread waits for the completions.
    Tab(String, oneshot::Sender<Completions>),
    /// Ctrl-D, or the end of the pipe.
    End,
    /// Ctrl-C.
    Interrupt,
}

/// What the shell sends to the reading thread.
enum EditorRequest {
    /// Reads one line after this prompt.
    Read(&'static str),
    /// Adds a line to the history, and if `true`, to the history file too.
    AddToHistory(String, bool),
}

/// The shell's end of the reading thread.
pub(crate) struct LineEditor {
    requests: blocking::Sender<EditorRequest>,
    events: mpsc::UnboundedReceiver<EditorEvent>,
    #[cfg(unix)]
    terminal_modes: Option<rustix::termios::Termios>,
}

pub(crate) fn has_terminal() -> bool {
    std::io::stdin().is_terminal() && std::io::stdout().is_terminal()
}

struct Completer(mpsc::UnboundedSender<EditorEvent>);

impl rustyline::completion::Completer for Completer {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<Completions> {
        let (sender, completions) = oneshot::channel();
        let _ = self.0.send(EditorEvent::Tab(line[..cursor].into(), sender));
        Ok(completions.blocking_recv().unwrap_or_default())
    }
}

impl rustyline::hint::Hinter for Completer {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completer {}
impl rustyline::validate::Validator for Completer {}
impl rustyline::Helper for Completer {}

fn read_terminal(
    requests: &blocking::Receiver<EditorRequest>,
    events: &mpsc::UnboundedSender<EditorEvent>,
    file: &Path,
) -> rustyline::Result<()> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .build();
    let mut editor = rustyline::Editor::<Completer, FileHistory>::with_config(config.clone())?;
    editor.set_helper(Some(Completer(events.clone())));
    // The file has a history of its own, which leaves out the lines that may hold a secret.
    let mut persisted = FileHistory::with_config(&config);
    // A history that cannot be read or written is no reason to stop.
    let _ = (editor.load_history(file), persisted.load(file));
    for request in requests {
        match request {
            EditorRequest::Read(prompt) => {
                drop(events.send(EditorEvent::Line(editor.readline(prompt)?)))
            }
            EditorRequest::AddToHistory(line, may_persist) => {
                editor.add_history_entry(&line)?;
                if may_persist && persisted.add(&line)? {
                    let _ = (
                        file.parent().map(std::fs::create_dir_all),
                        persisted.save(file),
                    );
                }
            }
        }
    }
    Ok(())
}

fn read_pipe(
    requests: &blocking::Receiver<EditorRequest>,
    events: &mpsc::UnboundedSender<EditorEvent>,
) {
    let lines = std::io::BufRead::split(std::io::stdin().lock(), b'\n').map_while(Result::ok);
    for (_, line) in requests
        .iter()
        .filter(|it| matches!(it, EditorRequest::Read(_)))
        .zip(lines)
    {
        let _ = events.send(EditorEvent::Line(
            String::from_utf8_lossy(&line)
                .trim_start_matches('\u{feff}')
                .trim_end_matches('\r')
                .into(),
        ));
    }
}

impl LineEditor {
    pub fn open(history: PathBuf) -> Self {
        let ((requests, request_receiver), (event_sender, events)) =
            (blocking::channel(), mpsc::unbounded_channel());
        std::thread::spawn(move || {
            let outcome =
                has_terminal().then(|| read_terminal(&request_receiver, &event_sender, &history));
            if outcome.is_none() {
                read_pipe(&request_receiver, &event_sender);
            }
            event_sender.send(
                if matches!(outcome, Some(Err(ReadlineError::Interrupted))) {
                    EditorEvent::Interrupt
                } else {
                    EditorEvent::End
                },
            )
        });
        Self {
            requests,
            events,
            #[cfg(unix)]
            terminal_modes: rustix::termios::tcgetattr(std::io::stdin()).ok(),
        }
    }

    /// Asks for one line, which `next_event` then gives.
    pub fn request_line(&self, prompt: &'static str) {
        let _ = self.requests.send(EditorRequest::Read(prompt));
    }

    pub async fn next_event(&mut self) -> EditorEvent {
        self.events.recv().await.unwrap_or(EditorEvent::End)
    }

    pub fn add_to_history(&self, line: &str, may_persist: bool) {
        let _ = self
            .requests
            .send(EditorRequest::AddToHistory(line.into(), may_persist));
    }
}

/// Restores the terminal's modes, since a signal can end the shell while its thread has the terminal in raw mode.
#[cfg(unix)]
impl Drop for LineEditor {
    fn drop(&mut self) {
        if let Some(terminal_modes) = &self.terminal_modes {
            let _ = rustix::termios::tcsetattr(
                std::io::stdin(),
                rustix::termios::OptionalActions::Now,
                terminal_modes,
            );
        }
    }
}
