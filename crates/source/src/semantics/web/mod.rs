//! What HTML and ARIA markup means.

pub(crate) mod labels;
pub(crate) mod rendering;
pub(crate) mod role;
pub(crate) mod state;
