//! The app's life: installing, starting, wiping, and a fresh start for each scenario.

use std::time::Duration;

use serde_json::{Value, json};

use super::build::Build;
use super::meaning::Answer;
use super::native::Native;
use super::rest::Rest;
use super::system::Front;
use super::watch::Intent;
use crate::{ErrorKind, Result};

const RESTORING: Duration = Duration::from_secs(5);

impl Native {
    /// Does what Appium leaves undone with a build at the start of a session.
    pub async fn adopt_build(&mut self) -> Result<()> {
        let Some(build) = Build::of(&self.remote.target) else {
            return Ok(());
        };
        if self.remote.app_id().is_err() {
            self.remote.found_app_id = self.system.identify_app(&self.remote).await?;
        }
        // To keep a phone's data, Appium keeps its old build too.
        if self.remote.wire.capability("noReset") == Some(&Value::Bool(true))
            && !matches!(build, Build::Uploaded(_))
        {
            self.remote
                .mobile(
                    "installApp",
                    json!({self.system.facts().build_argument: build.name()}),
                )
                .await?;
            self.restart().await?;
        }
        Ok(())
    }

    pub async fn launch(&mut self) -> Result<()> {
        self.watch.note_start();
        self.system.launch(&self.remote).await
    }

    pub async fn close(&mut self) -> Result<()> {
        self.watch.expect(Intent::End);
        let app = json!({self.system.facts().app_argument: self.remote.app_id()?});
        self.remote.mobile("terminateApp", app).await.map(drop)
    }

    async fn restart(&mut self) -> Result<()> {
        self.close().await?;
        self.launch().await
    }

    pub async fn wipe(&mut self) -> Result<()> {
        self.system.wipe(&self.remote).await?;
        self.launch().await
    }

    /// Restarts the app, upright and with no alert over it. Its data stays unless the config says otherwise.
    pub async fn start_afresh(&mut self) -> Result<()> {
        match self.clear_alert().await {
            // The restart ends the app's own, and a crash is the last scenario's failure.
            Err(error) if matches!(error.kind(), ErrorKind::AppGone | ErrorKind::Refused) => {}
            cleared => cleared?,
        }
        if let Some(orientation) = self.first_orientation.take() {
            self.remote
                .wire
                .post("orientation", json!({"orientation": orientation}))
                .await?;
        }
        self.restore_location().await?;
        self.titles.clear();
        self.rest = Rest::new(self.system.idle_limit(&self.remote.target));
        match (
            self.remote.app_id(),
            self.remote.target.settings().text("reset"),
        ) {
            (Err(_), None) => Ok(()),
            (_, Some("data")) => self.wipe().await,
            _ => self.restart().await,
        }
    }

    /// A system alert outlives the app, so any button is better than none.
    async fn clear_alert(&mut self) -> Result<()> {
        // The scenario's last check has often just shown that there is none.
        let is_clear = self.rest.current().is_some_and(|screen| {
            matches!(
                self.system.front(screen, self.remote.app_id().ok()),
                Front::App
            ) && onelook_source::widgets::Alert::on(screen).is_none()
        });
        if !is_clear
            && !self.remote.wire.alert_text().await?.is_null()
            && !self
                .close_alert(Answer::Dismiss, None)
                .await
                .unwrap_or(false)
        {
            self.remote.wire.close_alert(false, None).await?;
        }
        Ok(())
    }

    /// An iPhone would otherwise believe the false location until it restarts.
    async fn restore_location(&mut self) -> Result<()> {
        if let Some(reset) = self
            .system
            .facts()
            .reset_location
            .filter(|_| self.has_false_location)
        {
            self.has_false_location = false;
            self.remote.mobile(reset, json!({})).await?;
        }
        Ok(())
    }

    pub async fn quit(&mut self) -> Result<()> {
        // A device that has stopped answering must not keep the session from ending.
        let _ = tokio::time::timeout(RESTORING, self.restore_location()).await;
        self.remote.wire.quit().await
    }
}
