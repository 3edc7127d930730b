//! Tests that need no browser, Appium or Grid.

mod baselines;
mod browser_search;
pub mod check;
mod cli;
mod compatibility;
mod config;
mod devices;
mod gherkin;
mod layers;
pub mod manual;
mod reports;
mod secrets;
mod selection;
mod user_files;
