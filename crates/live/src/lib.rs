//! The commands of `onelook` that keep a session open: the shell, the watcher, the recorder and the MCP server.
//!
//! The binary is built from this crate, which may change in any release.

mod draft;
mod line_editor;
mod live_session;
mod mcp;
mod mcp_tools;
mod outcome;
mod record;
mod screen;
mod shell;
mod step_recorder;
mod watch;

pub use mcp::mcp;
pub use outcome::LiveOutcome;
pub use record::record;
pub use shell::{shell, shell_on_failure};
pub use watch::watch;
