//! What a runner or the shell configures on a session, and what it collects from one. Library tests use neither.

use onelook_source::internal::SnapshotExt;

use super::notes::Notes;
use crate::Snapshot;
use crate::pages::Interruptions;

/// Reasons to end a wait before its deadline.
#[derive(Default)]
pub(crate) struct RunnerSettings {
    /// Whether a locator that is not found or is ambiguous on a settled screen fails at once, as suits a prompt.
    pub fail_fast: bool,
    /// Set only while a runner can dismiss an interruption and try its step again.
    pub interruptions: Option<Interruptions>,
}

/// What is gathered for reports. Snapshots and notes are kept only once a runner has asked for them.
#[derive(Default)]
pub(crate) struct Collector {
    query_count: u64,
    /// The snapshots on which waits ended. The earlier snapshots of a wait depend on timing, and are left out.
    judged: Option<Vec<Snapshot>>,
    notes: Option<Notes>,
}

impl Collector {
    pub fn query_count(&self) -> u64 {
        self.query_count
    }

    pub fn count_queries(&mut self, count: usize) {
        self.query_count += count as u64;
    }

    /// Records the snapshot on which a wait ended.
    pub fn record_judged(&mut self, snapshot: &Snapshot) {
        if let Some(notes) = &mut self.notes {
            notes.record_screen(snapshot);
        }
        if let Some(judged) = &mut self.judged
            && !judged.last().is_some_and(|last| last.is_same(snapshot))
        {
            judged.push(snapshot.clone());
        }
    }

    /// The snapshots recorded since the last call. The first call starts the recording.
    pub fn take_judged(&mut self) -> Vec<Snapshot> {
        self.judged.replace(Vec::new()).unwrap_or_default()
    }

    /// The notes, if a runner collects them.
    pub fn notes(&mut self) -> Option<&mut Notes> {
        self.notes.as_mut()
    }

    /// The notes, which are collected from now on.
    pub fn enable_notes(&mut self) -> &mut Notes {
        self.notes.get_or_insert_default()
    }
}
