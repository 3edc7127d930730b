//! Explains a failed wait: its cause, and then the evidence. All of it comes from snapshots that were already taken.

mod advice;
mod changes;
mod diff;
mod failed_wait;
mod hidden;
mod nearest;
mod page;
mod retry_log;
pub(crate) mod table;
mod text;

pub(crate) use advice::list_matches;
pub(crate) use changes::InputRecord;
pub(crate) use failed_wait::{FailedWait, cause};
pub use nearest::nearest;
pub(crate) use page::check_showing;
pub(crate) use retry_log::RetryLog;
pub(crate) use text::format_duration;
