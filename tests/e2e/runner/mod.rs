//! Whole runs: options, hooks, workers, faults and reports.

mod app_server;
mod faults;
mod grid;
mod hooks;
mod options;
mod pool;
mod reports;
mod reruns;
mod rust_steps;
