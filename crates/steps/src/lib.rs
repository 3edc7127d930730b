//! The steps of onelook: the Gherkin reader, the step registry, the built-in steps and flows.
//!
//! [`gherkin::load`] reads a feature into scenarios. A [`StepRegistry`] matches each step with its definition, and
//! then either runs it on a [`ScenarioContext`] or analyses it without a device. A [`StepSession`] runs steps that
//! arrive one at a time. Scheduling, retries and reports belong to the crates above this one.
//!
//! This crate is internal to onelook and may change in any release. Use `onelook-cucumber` instead.

mod analysis;
mod built_in;
mod context;
mod definition;
mod error;
mod execute;
pub mod gherkin;
mod listing;
mod registry;
mod rust_steps;
mod session;
mod sign_in;

pub use analysis::Mentions;
pub use context::ScenarioContext;
pub use definition::StepInteraction;
pub use error::StepError;
pub use gherkin::sentence::{element_argument, quote_argument};
pub use listing::{steps_as_json, steps_as_markdown, steps_as_text};
pub use registry::{ConfigFlows, HookPoint, StepRegistry};
pub use rust_steps::{
    RustSteps, current_session, panic_message, run_user_code, silence_user_code_panics,
};
pub use session::{SecretVariables, StepSession};
