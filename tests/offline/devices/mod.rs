//! What is asked of Appium, with no Appium to answer.

mod appium_process;
mod capabilities;
mod starter;
