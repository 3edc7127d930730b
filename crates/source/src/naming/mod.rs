//! What a person reads on an element and would call it: its text, its accessible name, and shorter forms of that name.
//!
//! This lies above `layout`, since text that is hidden or covered is left out.

pub(crate) mod accessible_name;
mod aliases;
mod decoration;
mod inner_text;
mod native;
mod node;
mod page_text;
pub(crate) mod screen_reader;

pub(crate) use aliases::{loose_caption, undecorated_names};
pub(crate) use decoration::strip_decoration;
pub(crate) use inner_text::apply_text_transform;
pub(crate) use page_text::PageText;
