//! What each dialect's tags and attributes mean, in the same terms on every platform: roles, labels, values and states.
//!
//! Whether one view covers another is decided above, in `layout`. Names and text depend on that, and are in `naming`.

pub(crate) mod aria;
mod derive;
mod ids;
pub(crate) mod native;
mod node;
mod role;
pub(crate) mod web;

pub(crate) use derive::derive;
pub(crate) use ids::ids;
