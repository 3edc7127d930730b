//! Controls: what kind each is, which words name it, and the rules for those that are made of several nodes.

mod blank_page;
mod caption;
mod control;
pub mod dropdown;
mod kind;
mod native_row;
pub mod outline;
mod replacement;
mod same_element;
mod scrolling;
mod shown;
mod sort_order;
mod text_entry;

pub use blank_page::is_blank_page;
pub(crate) use caption::caption_of;
pub use caption::{control_named_by, radios_named_by};
pub(crate) use control::icon_of;
pub use control::{Control, is_pressable};
pub use kind::Kind;
pub use native_row::{stepper_buttons, switch_in_row};
pub use replacement::{is_hidden_editor, visible_replacement};
pub use same_element::find_same_element;
pub use scrolling::{
    Axis, bounds_in_list, scroll_ancestors, scroll_axes, swipe_area, swipeable_lists,
};
pub use shown::{selected_option_text, shown_text, shown_values};
pub use sort_order::{Order, first_out_of_order};
pub use text_entry::{accepted_text, otp_fields};
