//! The Appium backend, through the real Appium and its drivers. The phones are stand-ins.

mod builds;
mod capabilities;
mod doctor;
mod screens;
mod steps;
