//! The app's life: installing, starting, wiping, and a fresh start for each scenario.

use serde_json::{Value, json};

use super::capabilities;
use super::native::Native;
use crate::{Error, ErrorKind, Result};

/// What a launcher sends: a new task, or the app's own brought to the front.
const LAUNCHER_FLAGS: &str = "0x10200000";

impl Native {
    /// Does what Appium leaves undone with a build at the start of a session.
    pub async fn adopt_build(&mut self) -> Result<()> {
        let Some(build) = capabilities::app(self.target.settings()) else { return Ok(()) };
        if !self.is_android() && self.app_id().is_err() {
            // The XCUITest driver reads the id from the build, and keeps it to itself.
            let front = self.mobile("activeAppInfo", json!({})).await?;
            let id = front["bundleId"].as_str().filter(|id| !id.starts_with("com.apple."));
            let unknown =
                || self.target.settings().mistake("app", "the app is not in front, so give its `app_id` too");
            self.found_app_id = Some(id.ok_or_else(unknown)?.to_owned());
        }
        // To keep a phone's data, Appium keeps its old build too. A vendor installs its own references.
        let is_vendors = capabilities::is_reference(&build) && !build.starts_with("http");
        if self.wire.capability("noReset") == Some(&Value::Bool(true)) && !is_vendors {
            self.install(&build).await?;
            self.restart().await?;
        }
        Ok(())
    }

    async fn install(&self, build: &str) -> Result<Value> {
        self.mobile("installApp", json!({if self.is_android() { "appPath" } else { "app" }: build})).await
    }

    async fn on_app(&self, method: &str) -> Result<Value> {
        self.mobile(method, json!({if self.is_android() { "appId" } else { "bundleId" }: self.app_id()?}))
            .await
    }

    pub async fn launch(&self) -> Result<Value> {
        let Some(activity) = self.target.settings().text("activity") else {
            return self.on_app("activateApp").await;
        };
        let dot = if activity.contains('.') { "" } else { "." };
        let component = if activity.contains('/') {
            activity.to_owned()
        } else {
            format!("{}/{dot}{activity}", self.app_id()?)
        };
        let intent = json!({
            // It goes into a shell command on the device, and a nested class has a `$` in its name.
            "component": format!("'{}'", component.replace('\'', r"'\''")),
            "action": "android.intent.action.MAIN",
            "categories": "android.intent.category.LAUNCHER",
            "flags": LAUNCHER_FLAGS,
            "wait": true,
        });
        let said = self.mobile("startActivity", intent).await?;
        match said.as_str().unwrap_or_default().lines().find(|line| line.starts_with("Error: ")) {
            Some(cause) => Err(Error::new(ErrorKind::Refused, format!("cannot start {component}: {cause}"))),
            None => Ok(Value::Null),
        }
    }

    pub async fn close(&self) -> Result<Value> {
        self.on_app("terminateApp").await
    }

    async fn restart(&self) -> Result<Value> {
        self.close().await?;
        self.launch().await
    }

    pub async fn wipe(&self) -> Result<Value> {
        if self.is_android() || !self.target.use_physical() {
            self.close().await?;
            self.on_app("clearApp").await?;
        } else {
            // An iPhone lets go of an app's data only with the app.
            let needs_build =
                || Error::unsupported("reset an app on an iPhone without an `app` to install again");
            let build = capabilities::app(self.target.settings()).ok_or_else(needs_build)?;
            if self.on_app("removeApp").await? == false {
                return Err(Error::new(ErrorKind::Refused, "the iPhone kept the app, and so its data"));
            }
            self.install(&build).await?;
        }
        self.launch().await
    }

    /// Restarts the app, upright and with no alert over it. Its data stays unless the config says otherwise.
    pub async fn start_afresh(&mut self) -> Result<()> {
        // A system alert outlives the app.
        if !self.wire.alert_text().await?.is_null() {
            self.wire.close_alert(false, None).await?;
        }
        if let Some(orientation) = self.first_orientation.take() {
            self.wire.post("orientation", json!({"orientation": orientation})).await?;
        }
        self.restore_location().await?;
        match (self.app_id(), self.target.settings().text("reset")) {
            (Err(_), None) => Ok(()),
            (_, Some("data")) => self.wipe().await.map(drop),
            _ => self.restart().await.map(drop),
        }
    }
}
