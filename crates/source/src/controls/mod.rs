//! Rules for controls that are made of several nodes, such as dropdowns, tables, alerts and scrolling lists.

mod alert;
mod blank_page;
mod caption;
pub mod dropdown;
mod frontmost;
mod native_row;
pub mod outline;
mod same_element;
mod scrolling;
mod shown;
mod sort_order;
pub mod table;
mod text_entry;
mod web_field;

pub use alert::Alert;
pub use blank_page::is_blank_page;
pub use caption::field_captioned_by;
pub use frontmost::prefer_frontmost;
pub use native_row::{stepper_buttons, switch_in_row};
pub use same_element::find_same_element;
pub use scrolling::{
    Axis, bounds_in_list, scroll_ancestors, scroll_axes, swipe_area, swipeable_lists,
};
pub use shown::{selected_option_text, shown_text, shown_values};
pub use sort_order::{Order, first_out_of_order};
pub use text_entry::{accepted_text, otp_fields};
pub use web_field::{field_named_by, is_hidden_editor, radios_named_by, visible_replacement};
