//! What can be learnt about steps without running them: what they name, their secrets and their mistakes.

mod mentions;
mod mistakes;
mod secrets;
mod support;

pub use mentions::Mentions;
pub(crate) use support::refuse_without_events;
