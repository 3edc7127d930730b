//! Tests that drive real browsers, the real Appium and a real Selenium Grid. Only the phones are stand-ins.

mod baselines;
mod cli;
mod compatibility;
mod contract;
mod devices;
mod explanations;
mod live;
mod network;
mod pages;
mod runner;
mod secrets;
mod steps;
mod verdicts;
mod web;
