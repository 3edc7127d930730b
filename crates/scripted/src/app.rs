//! The scripted app as a test holds it: its first screen, its reactions, and what happened to it.

use std::sync::{Arc, Mutex, MutexGuard};

use onelook::driver::{self, Driver, DriverFactory};
use onelook::{Backends, Config, Selection, Session, Target};

use crate::driver::{Reaction, Script, ScriptedDriver};
use crate::state::State;

/// A scripted app. Clones are the same app.
#[derive(Clone)]
pub struct App {
    script: Script,
    state: Arc<Mutex<State>>,
}

impl App {
    /// An app that starts on this screen: HTML, an Android page source or a saved snapshot.
    ///
    /// Fields, checkboxes, radio buttons and `<select>`s take input as a browser's do. Nothing else reacts by itself.
    pub fn showing(source: &str) -> Self {
        Self {
            script: Script {
                first_screen: source.into(),
                reactions: Vec::new(),
            },
            state: Arc::new(Mutex::new(State::showing(source))),
        }
    }

    /// Adds a reaction to an event, written as [`inputs`](Self::inputs) lists it. It runs after the built-in one.
    #[must_use]
    pub fn on(mut self, event: &str, react: impl Fn(&mut State) + Send + Sync + 'static) -> Self {
        self.script.reactions.push(Reaction {
            event: event.into(),
            react: Arc::new(react),
        });
        self
    }

    /// The app's state as of now, to change it or to plan changes.
    pub fn state(&self) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap();
        state.catch_up();
        state
    }

    /// All input and navigation that has reached the app, such as `open /cart`, `tap Pay` or `type Ada into #name`.
    ///
    /// An element is called by its id where it has one, and otherwise by its name or its text.
    pub fn inputs(&self) -> Vec<String> {
        self.state().inputs.clone()
    }

    /// How many snapshots were asked for.
    pub fn snapshots(&self) -> usize {
        self.state().snapshots
    }

    /// How many sessions were started.
    pub fn sessions(&self) -> usize {
        self.state().sessions
    }

    /// Backends in which `backend: scripted` drives this app.
    pub fn backends(&self) -> Backends {
        let app = self.clone();
        backends(move |_| Ok(app.clone()))
    }

    /// A session with a deadline of ten seconds. `keys` are more keys of its target, such as `settle: 1s`.
    pub async fn session(&self, keys: &str) -> Session {
        let text = format!("timeout: 10s\ntargets:\n  app: {{backend: scripted, {keys}}}");
        let selection = Selection::default().target("app").physical(false);
        let target = Config::parse(&text, "config.yml").and_then(|it| it.resolve(&selection));
        Session::with_backends(&target.unwrap(), &self.backends())
            .await
            .unwrap()
    }
}

/// Backends in which `backend: scripted` drives the app that `choose` gives for a target, or fails to start.
pub fn backends(
    choose: impl Fn(&Target) -> driver::Result<App> + Send + Sync + 'static,
) -> Backends {
    Backends::default().with("scripted", Factory(choose))
}

struct Factory<F>(F);

#[driver::async_trait]
impl<F: Fn(&Target) -> driver::Result<App> + Send + Sync> DriverFactory for Factory<F> {
    async fn create(&self, target: &Target) -> driver::Result<Box<dyn Driver>> {
        let app = (self.0)(target)?;
        Ok(Box::new(ScriptedDriver::start(app.script, app.state)))
    }
}
