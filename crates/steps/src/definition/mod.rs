//! What a step definition is made of: a pattern, typed arguments, a table, and the function that runs.

pub(crate) mod argument;
mod built_in_step;
mod call;
mod pattern;
pub(crate) mod table;

pub(crate) use argument::{Argument, ArgumentKind, HttpMethod};
pub use built_in_step::StepInteraction;
pub(crate) use built_in_step::{Availability, BuiltInStep, Requirement, StepAction, step};
pub(crate) use call::{NO_DOC_STRING, NO_TABLE, StepCall};
pub(crate) use pattern::{Phrases, StepPattern, lowercase_words};
pub(crate) use table::TableShape;
