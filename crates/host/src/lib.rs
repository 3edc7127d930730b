//! What onelook does on this machine apart from driving a screen: it starts processes, runs users' programs, serves
//! a folder and sends HTTP requests.
//!
//! This crate is internal to onelook, and may change in any release.

pub mod http;
pub mod poll;
pub mod process;
pub mod program;
pub mod request;
pub mod site;
mod static_server;
