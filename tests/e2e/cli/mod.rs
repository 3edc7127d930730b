//! The binary, as a user runs it.

mod files;
mod init;
mod look;
mod run;
