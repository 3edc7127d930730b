//! What is known about pages, and which one a screen shows. Page files and `#[derive(Page)]` build the same model.

mod file;
mod flow;
mod generate;
mod interruption;
mod model;
mod recorded_screen;
mod registry;
mod route;
mod schema;
mod suggest;
mod tracker;

pub(crate) use generate::{extended_page_file, new_page_file};
pub(crate) use interruption::Interruptions;
pub use interruption::MentionedNames;
pub use model::{ElementModel, Flow, FlowStep, PageModel};
pub use recorded_screen::RecordedScreen;
pub use registry::Pages;
pub use route::Hop;
pub(crate) use route::first_hop;
pub(crate) use tracker::PageTracker;
