//! The Appium backend, through the real Appium and its drivers. The phones are stand-ins.

mod capabilities;
mod doctor;
mod screens;
mod steps;
