//! The driver of a scripted app.

use std::sync::{Arc, Mutex, MutexGuard};

use onelook::driver::{
    Awaited, Command, Driver, Error, Foreground, Input, Outcome, Result, async_trait,
};
use onelook::{Node, Platform, Snapshot};
use serde_json::Value;

use crate::screen::Screen;
use crate::state::{State, Unfinished};

#[derive(Clone)]
pub(crate) struct Reaction {
    pub event: String,
    pub react: Arc<dyn Fn(&mut State) + Send + Sync>,
}

/// What stays the same in every session of an app.
#[derive(Clone)]
pub(crate) struct Script {
    pub first_screen: String,
    pub reactions: Vec<Reaction>,
}

pub(crate) struct ScriptedDriver {
    script: Script,
    state: Arc<Mutex<State>>,
    platform: Platform,
    requests: u64,
    /// As a real driver does, it learns these two with each snapshot and not in between.
    unfinished: Unfinished,
    foreground: Foreground,
}

impl ScriptedDriver {
    pub fn start(script: Script, state: Arc<Mutex<State>>) -> Self {
        let platform = {
            let mut state = state.lock().unwrap();
            state.sessions += 1;
            if state.sessions > 1 {
                state.restart(&script.first_screen);
            }
            state.screen.snapshot().dialect().platform()
        };
        Self {
            script,
            state,
            platform: platform.unwrap_or(Platform::Web),
            requests: 0,
            unfinished: Unfinished::default(),
            foreground: Foreground::App,
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap();
        state.catch_up();
        state
    }

    /// Logs an event, and runs the script's reactions to it.
    fn deliver(&self, state: &mut State, event: String) {
        for reaction in self.script.reactions.iter().filter(|it| it.event == event) {
            (reaction.react)(state);
        }
        state.inputs.push(event);
    }
}

fn label(node: Node<'_>) -> String {
    let id = node.attribute("id").map(|id| format!("#{id}"));
    id.or_else(|| node.name().filter(|name| !name.is_empty()))
        .or_else(|| node.text())
        .unwrap_or_default()
}

/// Does what a browser does with this input by itself, and gives the input's words for the log.
fn apply(input: Input<'_>, screen: &mut Screen) -> Result<String> {
    Ok(match input {
        Input::Tap(node) => {
            if let Some(is_checked) = node.checked().filter(|_| node.tag() == "input") {
                screen.set_checked(node, !is_checked || node.role() == Some("radio"));
            }
            format!("tap {}", label(node))
        }
        Input::Type(node, text) | Input::Paste(node, text) => {
            screen.set_value(node, text);
            format!("type {text} into {}", label(node))
        }
        Input::Choose(list, option) => {
            screen.choose(option);
            format!("choose {} from {}", label(option), label(list))
        }
        Input::Keys(text) => format!("type {text}"),
        Input::Press(_) => "press a key".into(),
        Input::Hover(node) => format!("hover over {}", label(node)),
        Input::Leave(node) => format!("leave {}", label(node)),
        Input::ScrollTo(node) => format!("scroll to {}", label(node)),
        _ => return Err(Error::unsupported("take that input")),
    })
}

#[async_trait]
impl Driver for ScriptedDriver {
    fn platform(&self) -> Platform {
        self.platform
    }

    fn requests(&self) -> u64 {
        self.requests
    }

    async fn snapshot(&mut self) -> Result<Snapshot> {
        self.requests += 1;
        let time = self.state().snapshot_time;
        if !time.is_zero() {
            tokio::time::sleep(time).await;
        }
        let mut state = self.state();
        state.snapshots += 1;
        if let Some(error) = &state.snapshot_error {
            return Err(error.clone());
        }
        let (snapshot, unfinished) = (state.screen.snapshot(), state.unfinished());
        let foreground = state.foreground.clone();
        drop(state);
        (self.unfinished, self.foreground) = (unfinished, foreground);
        Ok(snapshot)
    }

    async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.requests += 1;
        let mut state = self.state();
        if let Some(obstacle) = &state.obstacle {
            return Ok(Outcome::Blocked(obstacle.clone()));
        }
        let event = apply(input, &mut state.screen)?;
        self.deliver(&mut state, event);
        match &state.input_error {
            Some(error) => Err(error.clone()),
            None => Ok(Outcome::Done(None)),
        }
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        self.requests += 1;
        let event = match command {
            Command::Open(address) => format!("open {address}"),
            Command::Back => "go back".into(),
            Command::Reload => "reload".into(),
            // No alert is ever open, and no list has more to show.
            Command::AlertText => return Ok(Value::Null),
            Command::Explore(..) | Command::ScrollPage(..) | Command::ScrollClear(_) => {
                return Ok(false.into());
            }
            _ => return Err(Error::unsupported(command.describe())),
        };
        self.deliver(&mut self.state(), event);
        Ok(Value::Null)
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        Err(Error::unsupported("take a screenshot"))
    }

    fn foreground(&self) -> Foreground {
        self.foreground.clone()
    }

    async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        Ok(self.unfinished.names(awaited))
    }

    async fn reset(&mut self) -> Result<()> {
        self.state().restart(&self.script.first_screen);
        Ok(())
    }

    async fn quit(&mut self) -> Result<()> {
        Ok(())
    }
}
