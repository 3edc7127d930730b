//! The keys of the config. One table defines them, and both the checks and the JSON Schema are made from it.

mod check;
mod definition;
mod schema;
mod table;

pub(crate) use check::{check, parse_size};
pub(crate) use definition::{ConfigKey, KeyLevel, ValueType};
pub(crate) use schema::schema;
pub(crate) use table::find;
