//! The processes that onelook starts, such as drivers and servers. Each is killed with its children.
//!
//! The `process-wrap` crate does not replace this. On Unix it has no way to kill a whole group once onelook itself is
//! killed, nor to spare emulators. Its job objects would give Windows the watchdog that it lacks.

mod child;
mod system;
mod watchdog;

pub use child::{Process, last_lines};
pub use system::{find_on_path, free_port, is_root, output};
pub use watchdog::KillScope;
