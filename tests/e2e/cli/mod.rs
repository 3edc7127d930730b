//! The command line.

mod init;
mod inspect;
mod run;
