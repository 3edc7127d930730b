//! The session's methods for phones and tablets: the app's life cycle, web views and device settings.

use std::time::Duration;

use onelook_driver::Command;

use super::{LIFECYCLE_TIMEOUT, Session};
use crate::{Error, Orientation, Result};

impl Session {
    /// Starts the app, or brings it to the front.
    pub async fn launch_app(&self) -> Result<()> {
        self.lifecycle_command(Command::LaunchApp, Duration::ZERO)
            .await
    }

    /// Stops the app.
    pub async fn close_app(&self) -> Result<()> {
        self.lifecycle_command(Command::CloseApp, Duration::ZERO)
            .await
    }

    /// Stops and starts the app. Its data stays.
    pub async fn restart_app(&self) -> Result<()> {
        self.close_app().await?;
        self.launch_app().await
    }

    /// Wipes the app's data and starts it, on a physical device too.
    pub async fn reset_app(&self) -> Result<()> {
        self.lifecycle_command(Command::ResetApp, Duration::ZERO)
            .await
    }

    /// Sends the app to the background, and brings it back after this long.
    pub async fn background_app(&self, time: Duration) -> Result<()> {
        self.lifecycle_command(Command::Background(time), time)
            .await
    }

    /// Turns the device.
    pub async fn rotate(&self, orientation: Orientation) -> Result<()> {
        self.command(Command::Rotate(orientation)).await.map(drop)
    }

    /// Hides the keyboard, if it shows.
    pub async fn hide_keyboard(&self) -> Result<()> {
        self.command(Command::HideKeyboard).await.map(drop)
    }

    /// Waits for the app's web view, and reads and drives it as a web page from then on.
    pub async fn switch_to_web_view(&self) -> Result<()> {
        let otherwise =
            "the app has none that can be inspected: enable web debugging in its test build";
        self.repeat_until_true("a web view", Command::SwitchToWebView, otherwise)
            .await
    }

    /// Returns from a web view to the native views.
    pub async fn switch_to_native_view(&self) -> Result<()> {
        self.command(Command::SwitchToNative).await.map(drop)
    }

    /// Sets the device's location, in degrees.
    pub async fn set_location(&self, latitude: f64, longitude: f64) -> Result<()> {
        if !(-90.0..=90.0).contains(&latitude) || !(-180.0..=180.0).contains(&longitude) {
            return Err(Error::invalid(format!(
                "{latitude}, {longitude} is not a latitude and a longitude"
            )));
        }
        self.command(Command::SetLocation(latitude, longitude))
            .await
            .map(drop)
    }

    /// Grants a permission, such as `camera` or `android.permission.CAMERA`.
    pub async fn grant_permission(&self, name: &str) -> Result<()> {
        self.command(Command::GrantPermission(name)).await.map(drop)
    }

    /// Sets the clipboard's text.
    pub async fn set_clipboard(&self, text: &str) -> Result<()> {
        self.command(Command::SetClipboard(text)).await.map(drop)
    }

    async fn lifecycle_command(&self, command: Command<'_>, extra_time: Duration) -> Result<()> {
        self.with_timeout(
            self.timeout
                .max(LIFECYCLE_TIMEOUT)
                .saturating_add(extra_time),
        )
        .command(command)
        .await
        .map(drop)
    }
}
