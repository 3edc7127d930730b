//! How a command that keeps a session open has ended.

/// How the shell, the watcher, the recorder or the MCP server ended. The binary turns it into an exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LiveOutcome {
    /// Its user ended it, or its input did.
    Done,
    /// A step failed in a shell that reads from a pipe.
    Failed,
    /// Ctrl-C or a signal ended it.
    Interrupted,
}
