//! The runner's rules, on a scripted app and a paused clock. No test here needs a browser or takes real time.

mod devices;
mod interruptions;
mod phrases;
mod retries;
mod rows;
mod scheduling;
mod support;
