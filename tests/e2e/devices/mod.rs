//! The Appium backend, through the real Appium and its drivers. The phones are stand-ins.

mod builds;
mod doctor;
mod phrases;
mod screens;
mod sessions;
mod steps;
mod verdicts;

/// A scenario that leaves the app with data to keep.
const REMEMBER: &str = r#"Scenario: First
    * I type "ada" into "User name"
    * I type "glow-worm" into "Password"
    * I check "Remember me"
    * I tap "Sign in"
    * I should see "Hello, Ada""#;
