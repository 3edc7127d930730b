//! Page objects: Rust types that derive [`Page`].

mod list;
mod navigation;
mod page;

pub use list::List;
pub use page::{Page, PageField, PageScope, Part};
