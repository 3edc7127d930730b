//! Says what work the page has not finished, and whether it shows the app at all. Both come from the activity report
//! (`js/activity.js`) that arrives with each capture.

use std::time::{Duration, Instant};

use onelook_source::internal::controls::is_blank_page;

use super::Page;
use crate::web::protocol::{Activity, PendingWork, WorkKind};
use crate::{Awaited, Foreground, Result};

/// How long a page must be idle to count as settled. Finished work may start more by a path that is not tracked.
const QUIET: Duration = Duration::from_millis(50);

/// What is known of the scripts that `import()` is loading. The agent cannot see those, so the browser is asked.
#[derive(Clone, Copy, Default)]
enum ImportState {
    #[default]
    Unknown,
    /// No script was loading at this time. A capture that is later than this shows that they have all run.
    Arrived(Instant),
    Loading,
    Ran,
}

/// The latest activity report, and what has happened since its document loaded.
#[derive(Default)]
pub(super) struct SettleState {
    activity: Activity,
    captured: Option<Instant>,
    imports: ImportState,
    has_had_input: bool,
    /// How many uncaught errors the document had when a check last found something in it.
    checked: Option<u32>,
}

impl SettleState {
    pub fn note_capture(&mut self, mut activity: Activity, tree: &str) {
        if activity.page != self.activity.page {
            *self = Self::default();
        }
        // An inline handler can import too, as in `onclick="import('./cart.js')"`. An empty tree is an unchanged one.
        activity.may_import |=
            tree.contains("import(") || (tree.is_empty() && self.activity.may_import);
        (self.activity, self.captured) = (activity, Some(Instant::now()));
    }

    pub fn add_frame(&mut self, frame: Activity) {
        self.activity.pending.extend(frame.pending);
        self.activity.idle_ms = self.activity.idle_ms.min(frame.idle_ms);
    }

    pub fn note_input(&mut self) {
        (self.imports, self.has_had_input) = (ImportState::Unknown, true);
    }

    pub fn note_check(&mut self) {
        self.checked = Some(self.activity.errors);
    }
}

impl Page {
    /// Describes the awaited work that was unfinished at the last capture.
    pub async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        let SettleState {
            activity,
            has_had_input,
            ..
        } = &self.settling;
        let matters = |it: &&PendingWork| match awaited {
            Awaited::Everything => true,
            Awaited::Start => {
                matches!(it.work, WorkKind::Script | WorkKind::Rendering)
                    && it.is_from_load
                    && !has_had_input
            }
            Awaited::Replies => {
                matches!(it.work, WorkKind::Request | WorkKind::Rendering) && !it.is_from_load
            }
            Awaited::Results => {
                matches!(
                    it.work,
                    WorkKind::Request | WorkKind::Rendering | WorkKind::Timer
                ) && !it.is_from_load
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
        let lag = match self.settling.imports {
            ImportState::Ran => return Ok(Vec::new()),
            ImportState::Arrived(at)
                if self.settling.captured.is_some_and(|captured| captured > at) =>
            {
                self.settling.imports = ImportState::Ran;
                return Ok(Vec::new());
            }
            ImportState::Arrived(_) => return Ok(vec!["a script's start".into()]),
            ImportState::Loading => QUIET,
            ImportState::Unknown => Duration::ZERO,
        };
        let Some(loading) = self.channel.loading_scripts().await? else {
            self.settling.imports = ImportState::Ran;
            return Ok(Vec::new());
        };
        if loading.is_empty() && lag.is_zero() {
            self.settling.imports = ImportState::Arrived(Instant::now());
            return Ok(vec!["a script's start".into()]);
        }
        // A script that has just arrived may import another, so the browser must report twice that none is loading.
        self.settling.imports = if loading.is_empty() {
            ImportState::Unknown
        } else {
            ImportState::Loading
        };
        if loading.is_empty() {
            self.channel.wait_for_change(lag).await;
            return Ok(vec!["a script's start".into()]);
        }
        Ok(loading)
    }

    /// Whether absence may be judged here. It may not on a page with a status of 400 or more, unless a check has found
    /// something in it. Nor may it on a blank page, unless a check has found something since its last uncaught error.
    /// For example, `I should not see "Error"` must not pass on an app that has crashed.
    pub fn foreground(&self) -> Foreground {
        let SettleState {
            activity, checked, ..
        } = &self.settling;
        let is_empty = || {
            self.latest
                .as_ref()
                .is_some_and(|(.., page)| !self.may_be_blank && is_blank_page(page))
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
        self.settling.note_check();
    }
}
