//! The scripted app's state: its screen, what it has planned, and the faults that a test gives it.

use std::time::Duration;

use onelook::driver::{Awaited, Error, Foreground, Obstacle};
use tokio::time::Instant;

use crate::screen::Screen;

const ORIGIN: &str = "http://app.test";

/// A kind of unfinished work that the driver reports, so that steps can wait for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// A script that a new page is loading.
    Script,
    /// A request that input caused.
    Request,
    /// A short timer that input caused, such as a debounce.
    Timer,
    /// Work that only a full settling waits for, such as an animation.
    Animation,
}

impl Work {
    fn is_among(self, awaited: Awaited) -> bool {
        match awaited {
            Awaited::Start => self == Self::Script,
            Awaited::Replies => self == Self::Request,
            Awaited::Results => matches!(self, Self::Request | Self::Timer),
            _ => true,
        }
    }
}

/// A change that happens at a set time.
struct Planned {
    due: Instant,
    /// What the driver reports until then. `None` is a change that nothing announces.
    work: Option<(Work, String)>,
    change: Box<dyn FnOnce(&mut State) + Send>,
}

/// What a test's script reads and changes.
pub struct State {
    /// While this is set, it holds all input back.
    pub obstacle: Option<Obstacle>,
    /// While this is set, every snapshot fails with it.
    pub snapshot_error: Option<Error>,
    /// While this is set, input reaches the app, and then its reply fails with this.
    pub input_error: Option<Error>,
    /// How long a snapshot takes.
    pub snapshot_time: Duration,
    /// Whose screen is showing.
    pub foreground: Foreground,
    pub(crate) screen: Screen,
    pub(crate) inputs: Vec<String>,
    pub(crate) snapshots: usize,
    pub(crate) sessions: usize,
    path: String,
    planned: Vec<Planned>,
    /// The time at which the running change was due, so that a chain of changes does not depend on when it is seen.
    now: Instant,
}

impl State {
    pub(crate) fn showing(source: &str) -> Self {
        Self {
            obstacle: None,
            snapshot_error: None,
            input_error: None,
            snapshot_time: Duration::ZERO,
            foreground: Foreground::App,
            screen: Screen::parse(source, &format!("{ORIGIN}/")),
            inputs: Vec::new(),
            snapshots: 0,
            sessions: 0,
            path: "/".into(),
            planned: Vec::new(),
            now: Instant::now(),
        }
    }

    /// Replaces the screen with HTML, an Android page source or a saved snapshot.
    pub fn show(&mut self, source: &str) {
        self.screen = Screen::parse(source, &format!("{ORIGIN}{}", self.path));
    }

    /// Shows another page, at a path such as `/receipt`.
    pub fn navigate(&mut self, path: &str, source: &str) {
        self.path = path.into();
        self.show(source);
    }

    /// Sets what a field holds.
    pub fn set_value(&mut self, locator: &str, value: &str) {
        self.screen
            .edit_match(locator, |screen, node| screen.set_value(node, value));
    }

    /// Checks or unchecks a control.
    pub fn set_checked(&mut self, locator: &str, is_checked: bool) {
        self.screen
            .edit_match(locator, |screen, node| screen.set_checked(node, is_checked));
    }

    /// Chooses the `<option>` that a locator matches.
    pub fn choose(&mut self, locator: &str) {
        self.screen.edit_match(locator, Screen::choose);
    }

    /// Plans a change that the driver knows nothing of beforehand, like a message that a server pushes.
    pub fn after(&mut self, delay: Duration, change: impl FnOnce(&mut Self) + Send + 'static) {
        self.plan(None, delay, change);
    }

    /// Starts work, which the driver reports under `name` until it ends with `change`.
    pub fn start(
        &mut self,
        work: Work,
        name: &str,
        length: Duration,
        change: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        self.plan(Some((work, name.into())), length, change);
    }

    fn plan(
        &mut self,
        work: Option<(Work, String)>,
        delay: Duration,
        change: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        let due = self.now + delay;
        let position = self.planned.partition_point(|it| it.due <= due);
        let change = Box::new(change);
        self.planned.insert(position, Planned { due, work, change });
    }

    /// Makes every change that is due, in order.
    pub(crate) fn catch_up(&mut self) {
        let now = Instant::now();
        while self.planned.first().is_some_and(|next| next.due <= now) {
            let next = self.planned.remove(0);
            self.now = next.due;
            (next.change)(self);
        }
        self.now = now;
    }

    pub(crate) fn unfinished(&self) -> Unfinished {
        let reported = self.planned.iter().filter_map(|it| it.work.clone());
        Unfinished(reported.collect())
    }

    /// Starts again from this screen, and keeps the counts, the log of input and the faults.
    pub(crate) fn restart(&mut self, source: &str) {
        self.planned.clear();
        self.navigate("/", source);
    }
}

/// The work that had not finished at one snapshot.
#[derive(Default)]
pub(crate) struct Unfinished(Vec<(Work, String)>);

impl Unfinished {
    pub fn names(&self, awaited: Awaited) -> Vec<String> {
        let among = self.0.iter().filter(|(work, _)| work.is_among(awaited));
        among.map(|(_, name)| name.clone()).collect()
    }
}
