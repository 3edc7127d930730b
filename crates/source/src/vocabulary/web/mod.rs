//! What HTML and ARIA mean.

pub(crate) mod inner_text;
pub(crate) mod layout;
pub(crate) mod marks;
pub(crate) mod name;
pub(crate) mod role;
pub(crate) mod state;
