//! Native widgets that no one node of a tree stands for. It may change in any release.

mod alert;
mod entry;
mod list;
mod row;

pub use alert::Alert;
pub use entry::{code_boxes, counterpart, has_kept};
pub use list::{Axis, axes, lists_around, place_in, swipe_area};
pub use row::{step_buttons, switch_for};
