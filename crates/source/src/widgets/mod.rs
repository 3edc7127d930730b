//! Widgets that no one node of a tree stands for. It may change in any release.

mod alert;
mod entry;
mod list;
mod order;
mod row;
mod shown;
pub mod table;

pub use alert::Alert;
pub use entry::{code_boxes, counterpart, has_kept};
pub use list::{Axis, axes, lists_around, movable_lists, place_in, swipe_area};
pub use order::{Order, first_out_of_order};
pub use row::{step_buttons, switch_for};
pub use shown::{chosen_text, shown_text};
