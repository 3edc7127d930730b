//! The binary, as a user runs it.

mod look;
mod run;
