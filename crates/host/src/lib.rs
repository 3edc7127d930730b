//! The processes, static server and HTTP requests of onelook.
