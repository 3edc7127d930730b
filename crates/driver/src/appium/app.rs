//! The app's lifecycle: installing, launching, closing, clearing its data, and the reset between scenarios.

use std::time::Duration;

use onelook_config::internal::TargetExt;
use serde_json::{Value, json};

use super::alert_buttons::AlertAnswer;
use super::app_build::AppBuild;
use super::foreground::ExpectedAppState;
use super::native::NativeScreen;
use super::os::ScreenOwner;
use super::stability::StabilityTracker;
use crate::{ErrorKind, Result};

/// How long `quit` waits for the device to drop its mock location.
const RESTORE_LOCATION_TIMEOUT: Duration = Duration::from_secs(5);

impl NativeScreen {
    /// Finishes the set-up of the target's `app` after a session starts: learns its id, and installs it if Appium did
    /// not.
    pub async fn prepare_build(&mut self) -> Result<()> {
        let Some(build) = AppBuild::of(&self.session.target) else {
            return Ok(());
        };
        if self.session.app_id().is_err() {
            self.session.found_app_id = self.os.identify_app(&self.session).await?;
        }
        // With `noReset`, Appium keeps the installed build as well as its data, so the new one is installed here.
        if self.session.webdriver.capability("noReset") == Some(&Value::Bool(true))
            && !matches!(build, AppBuild::Uploaded(_))
        {
            self.session
                .mobile(
                    "installApp",
                    json!({self.os.constants().build_argument: build.name()}),
                )
                .await?;
            self.restart().await?;
        }
        Ok(())
    }

    pub async fn launch(&mut self) -> Result<()> {
        self.app_state.record_launch();
        self.os.launch(&self.session).await
    }

    pub async fn close(&mut self) -> Result<()> {
        self.app_state.expect(ExpectedAppState::MayStop);
        let app = json!({self.os.constants().app_argument: self.session.app_id()?});
        self.session.mobile("terminateApp", app).await.map(drop)
    }

    async fn restart(&mut self) -> Result<()> {
        self.close().await?;
        self.launch().await
    }

    pub async fn clear_data(&mut self) -> Result<()> {
        self.os.clear_data(&self.session).await?;
        self.launch().await
    }

    /// Closes any alert, restores the orientation and the location, and restarts the app. Its data is kept unless the
    /// target has `reset: data`.
    pub async fn reset_for_scenario(&mut self) -> Result<()> {
        match self.clear_alert().await {
            // Neither error should fail the next scenario: the restart closes the app's own alerts, and a crash belongs
            // to the scenario before.
            Err(error) if matches!(error.kind(), ErrorKind::AppGone | ErrorKind::Refused) => {}
            cleared => cleared?,
        }
        if let Some(orientation) = self.original_orientation.take() {
            self.session
                .webdriver
                .post("orientation", json!({"orientation": orientation}))
                .await?;
        }
        self.restore_location().await?;
        self.seen_titles.clear();
        self.stability = StabilityTracker::new(self.os.idle_timeout(&self.session.target));
        match (
            self.session.app_id(),
            self.session.target.settings().text("reset"),
        ) {
            (Err(_), None) => Ok(()),
            (_, Some("data")) => self.clear_data().await,
            _ => self.restart().await,
        }
    }

    /// Dismisses any open alert. A system alert would survive the restart, so if no button clearly dismisses it, Appium
    /// chooses one.
    async fn clear_alert(&mut self) -> Result<()> {
        // A fresh snapshot without an alert, as the scenario's last check often leaves, saves a request.
        let is_clear = self.stability.fresh_snapshot().is_some_and(|screen| {
            matches!(
                self.os.screen_owner(screen, self.session.app_id().ok()),
                ScreenOwner::App
            ) && onelook_source::internal::layers::Alert::on(screen).is_none()
        });
        if !is_clear
            && !self.session.webdriver.alert_text().await?.is_null()
            && !self
                .close_alert(AlertAnswer::Dismiss, None)
                .await
                .unwrap_or(false)
        {
            self.session.webdriver.close_alert(false, None).await?;
        }
        Ok(())
    }

    /// Drops the mock location, which an iPhone would otherwise keep until it restarts.
    async fn restore_location(&mut self) -> Result<()> {
        if let Some(reset) = self
            .os
            .constants()
            .reset_location
            .filter(|_| self.has_mock_location)
        {
            self.has_mock_location = false;
            self.session.mobile(reset, json!({})).await?;
        }
        Ok(())
    }

    pub async fn quit(&mut self) -> Result<()> {
        // A device that has stopped answering must not keep the session from ending.
        let _ = tokio::time::timeout(RESTORE_LOCATION_TIMEOUT, self.restore_location()).await;
        self.session.webdriver.quit().await
    }
}
