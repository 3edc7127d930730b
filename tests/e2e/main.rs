//! End-to-end tests of the binary and the library. They are one binary, since each would take long to link.

mod baselines;
mod brought;
mod cli;
mod compatibility;
mod config;
mod contract;
mod devices;
mod explanations;
mod faults;
mod layers;
mod live;
mod manual;
mod pages;
mod quoting;
mod screenshots;
mod secrets;
mod suites;
mod support;
mod web;
mod whole;
