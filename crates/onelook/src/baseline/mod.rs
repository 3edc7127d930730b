//! Baselines: a screen or an element as it once was, stored as an outline or a screenshot, and how it differs now.
//!
//! `store` finds and writes the files, and `subject` looks at the screen until it matches. `outline` and `screenshot`
//! each have a file format and a comparison. `assertions` has the public methods.

mod advice;
mod assertions;
mod name;
mod outline;
mod screenshot;
mod store;
mod subject;
mod verdict;

pub use store::Baselines;

/// What a runner needs of baselines beyond the public methods.
pub mod internal {
    pub use super::advice::BaselineAdvice;
    pub use super::name::{BaselineKind, baseline_of_file, name_mistake};
    pub use super::outline::{OutlineCheck, outline_file_mistake};
    pub use super::screenshot::{ScreenshotCheck, compare_screenshots, screenshot_file_mistake};
    pub use super::store::{baselines_folder, update_report};
    pub use super::subject::BaselineSubject;
}
