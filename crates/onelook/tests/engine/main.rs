//! The engine's rules, on a scripted app and a paused clock. No test here needs a browser or takes real time.

mod explanations;
mod faults;
mod input;
mod names;
mod read_back;
mod settling;
mod support;
mod tables;
mod waiting;
