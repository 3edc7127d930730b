//! Files as users really write and save them.

mod encodings;
mod fuzzing;
mod limits;
mod typos;
