//! What the page is still busy with, and whether it is a page of the app at all.

use std::time::{Duration, Instant};

use onelook_source::widgets::is_blank;

use super::Page;
use super::protocol::{Activity, Pending, Work};
use crate::{Awaited, Foreground, Result};

/// The pause that shows one piece of work not to have started another in a way that cannot be followed.
const QUIET: Duration = Duration::from_millis(50);

/// What is known of scripts that are loading, which the page itself cannot see.
#[derive(Clone, Copy, Default)]
enum Imports {
    #[default]
    Unknown,
    /// None was loading at this time. They have run once a later capture shows that.
    Arrived(Instant),
    Loading,
    Ran,
}

#[derive(Default)]
pub(super) struct Progress {
    activity: Activity,
    captured: Option<Instant>,
    imports: Imports,
    has_had_input: bool,
    /// How many uncaught errors the document had when a check last found something in it.
    checked: Option<u32>,
}

impl Progress {
    pub fn note_capture(&mut self, mut activity: Activity, tree: &str) {
        if activity.page != self.activity.page {
            *self = Self::default();
        }
        // A handler in an attribute can import too.
        activity.may_import |=
            tree.contains("import(") || (tree.is_empty() && self.activity.may_import);
        (self.activity, self.captured) = (activity, Some(Instant::now()));
    }

    pub fn add_frame(&mut self, frame: Activity) {
        self.activity.pending.extend(frame.pending);
        self.activity.idle_ms = self.activity.idle_ms.min(frame.idle_ms);
    }

    pub fn note_input(&mut self) {
        (self.imports, self.has_had_input) = (Imports::Unknown, true);
    }

    pub fn note_check(&mut self) {
        self.checked = Some(self.activity.errors);
    }
}

impl Page {
    pub async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        let Progress {
            activity,
            has_had_input,
            ..
        } = &self.progress;
        let matters = |it: &&Pending| match awaited {
            Awaited::Everything => true,
            Awaited::Start => {
                matches!(it.work, Work::Script | Work::Rendering)
                    && it.is_from_load
                    && !has_had_input
            }
            Awaited::Replies => {
                matches!(it.work, Work::Request | Work::Rendering) && !it.is_from_load
            }
            Awaited::Results => {
                matches!(it.work, Work::Request | Work::Rendering | Work::Timer) && !it.is_from_load
            }
        };
        let mut pending: Vec<String> = activity
            .pending
            .iter()
            .filter(matters)
            .map(|it| it.what.clone())
            .collect();
        pending.dedup();
        if pending.is_empty()
            && awaited == Awaited::Everything
            && activity.idle_ms < QUIET.as_millis() as f64
        {
            pending.push("the page's last reaction".into());
        }
        let needs_scripts =
            awaited == Awaited::Everything || (awaited == Awaited::Start && !has_had_input);
        if pending.is_empty() && needs_scripts && activity.may_import {
            return self.pending_imports().await;
        }
        Ok(pending)
    }

    async fn pending_imports(&mut self) -> Result<Vec<String>> {
        let lag = match self.progress.imports {
            Imports::Ran => return Ok(Vec::new()),
            Imports::Arrived(at)
                if self.progress.captured.is_some_and(|captured| captured > at) =>
            {
                self.progress.imports = Imports::Ran;
                return Ok(Vec::new());
            }
            Imports::Arrived(_) => return Ok(vec!["a script's start".into()]),
            Imports::Loading => QUIET,
            Imports::Unknown => Duration::ZERO,
        };
        let Some(loading) = self.channel.loading_scripts().await? else {
            self.progress.imports = Imports::Ran;
            return Ok(Vec::new());
        };
        if loading.is_empty() && lag.is_zero() {
            self.progress.imports = Imports::Arrived(Instant::now());
            return Ok(vec!["a script's start".into()]);
        }
        // One script that has arrived may ask for the next, so the browser is asked until twice none is loading.
        self.progress.imports = if loading.is_empty() {
            Imports::Unknown
        } else {
            Imports::Loading
        };
        if loading.is_empty() {
            self.channel.wait_for_change(lag).await;
            return Ok(vec!["a script's start".into()]);
        }
        Ok(loading)
    }

    /// Everything is absent from an error page, and from an app that has crashed.
    pub fn foreground(&self) -> Foreground {
        let Progress {
            activity, checked, ..
        } = &self.progress;
        let is_empty = || {
            self.latest
                .as_ref()
                .is_some_and(|(.., page)| !self.may_be_blank && is_blank(page))
        };
        match (activity.status, *checked) {
            (status @ 400.., None) => Foreground::Other(format!("an error page (HTTP {status})")),
            (_, checked) if checked != Some(activity.errors) && is_empty() => {
                Foreground::Other("a blank page".into())
            }
            _ => Foreground::App,
        }
    }

    pub fn note_check(&mut self) {
        self.progress.note_check();
    }
}
