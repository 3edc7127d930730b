//! Widgets that no one node of a tree stands for. It may change in any release.

mod alert;
mod caption;
pub mod choice;
mod entry;
mod field;
mod layer;
mod list;
mod order;
pub mod outline;
mod row;
mod shown;
pub mod table;

pub use alert::Alert;
pub use caption::field_captioned_by;
pub use entry::{code_boxes, counterpart, has_kept};
pub use field::{field_named_by, is_hidden_editor, radios_named_by, stand_in};
pub use layer::{in_front, is_blank};
pub use list::{Axis, axes, lists_around, movable_lists, place_in, swipe_area};
pub use order::{Order, first_out_of_order};
pub use row::{step_buttons, switch_for};
pub use shown::{chosen_text, shown_text, shown_values};
