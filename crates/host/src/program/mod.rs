//! The user's own programs: the commands of steps, and the app's server.

mod command;
mod server;
mod tree;

pub use command::run;
pub use server::AppServer;
