//! What the attributes of iOS, Android and desktop trees mean.

mod attributes;
pub(crate) mod bounds;
pub(crate) mod react_native;
pub(crate) mod role;
mod state;

pub(crate) use attributes::*;
pub(crate) use state::*;
