//! A session that stays open: the shell, the watcher, the recorder and the MCP server of the `onelook` command.
//!
//! It is what that command is built from, and may change in any release.

mod editor;
mod gestures;
mod mcp;
mod notebook;
mod record;
mod screen;
mod shell;
mod tools;
mod watch;
mod workbench;

pub use mcp::mcp;
pub use record::record;
pub use shell::{pausing, shell};
pub use watch::watch;
pub use workbench::Ending;
