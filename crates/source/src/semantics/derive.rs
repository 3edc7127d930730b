//! The pass that completes a freshly parsed tree.

use super::{native, web};
use crate::error::ParseError;
use crate::tree::Arena;

/// Sets the flags that depend on more than one node, such as being inside a disabled control. A capture that shows no
/// screen is an error.
pub(crate) fn derive(arena: &mut Arena) -> Result<(), ParseError> {
    if arena.elements().next().is_none() {
        return Err(ParseError::junk("it has no elements"));
    }
    if arena.dialect.is_web() {
        web::rendering::derive(arena);
        Ok(())
    } else {
        native::bounds::derive(arena)
    }
}
