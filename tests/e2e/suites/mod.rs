//! Whole suites: choosing scenarios, running many at once, and reporting on them.

mod custom;
mod gherkin;
mod grid;
mod options;
mod pool;
mod reports;
