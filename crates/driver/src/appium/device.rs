//! Commands for the app and the device. Appium drops a misspelt argument silently, so tests pin each one.

use base64::Engine;
use serde_json::{Value, json};

use super::capabilities;
use super::native::Native;
use crate::serve::Site;
use crate::{Command, Error, Orientation, Result};

/// The names that iOS has for permissions, so that one step serves both platforms.
const ANDROID_PERMISSIONS: [(&str, &str); 6] = [
    ("location", "ACCESS_FINE_LOCATION"),
    ("microphone", "RECORD_AUDIO"),
    ("notifications", "POST_NOTIFICATIONS"),
    ("contacts", "READ_CONTACTS"),
    ("calendar", "READ_CALENDAR"),
    ("photos", "READ_MEDIA_IMAGES"),
];

impl Native {
    pub async fn command(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        let android = self.is_android();
        match command {
            Command::Open(address) => {
                let mut link = json!({"url": site.resolve(address)?});
                if let Ok(id) = self.app_id() {
                    link[if android { "package" } else { "bundleId" }] = id.into();
                }
                self.mobile("deepLink", link).await
            }
            Command::Back => self.back().await.map(Value::from),
            Command::AlertText => self.wire.alert_text().await,
            Command::AcceptAlert(answer) => self.wire.close_alert(true, answer).await,
            Command::DismissAlert => self.wire.close_alert(false, None).await,
            Command::Script(script, arguments) => self.wire.execute(script, arguments.into()).await,
            Command::Raw(method, path, body) => self.wire.raw(method, path, body).await,
            Command::ElementReference(node) => Ok(crate::wire::element_reference(&self.element(node).await?)),
            Command::FullValue(node) => {
                self.wire.get(&format!("{}/attribute/value", self.element(node).await?)).await
            }
            Command::HasFocus(node) => {
                Ok((self.focused_element().await? == Some(self.element(node).await?)).into())
            }
            Command::ScrollPage(direction, list) => self.scroll(direction, list).await.map(Value::from),
            Command::LaunchApp => self.on_app("activateApp").await,
            Command::CloseApp => self.on_app("terminateApp").await,
            Command::ResetApp => self.wipe().await,
            Command::Background(time) => {
                self.mobile("backgroundApp", json!({"seconds": time.as_secs_f64()})).await
            }
            Command::Rotate(orientation) => {
                if self.first_orientation.is_none() {
                    self.first_orientation = Some(self.wire.get("orientation").await?);
                }
                let name = if orientation == Orientation::Portrait { "PORTRAIT" } else { "LANDSCAPE" };
                self.wire.post("orientation", json!({"orientation": name})).await
            }
            Command::HideKeyboard => self.mobile("hideKeyboard", json!({})).await,
            Command::SetLocation(latitude, longitude) => {
                let method = if android { "setGeolocation" } else { "setSimulatedLocation" };
                self.mobile(method, json!({"latitude": latitude, "longitude": longitude})).await
            }
            Command::GrantPermission(name) => self.grant(name).await,
            Command::SetClipboard(text) => {
                let content = base64::prelude::BASE64_STANDARD.encode(text);
                self.mobile("setClipboard", json!({"content": content, "contentType": "plaintext"})).await
            }
            other => Err(Error::unsupported(format_args!("{} on a native screen", other.describe()))),
        }
    }

    async fn element(&self, node: onelook_source::Node<'_>) -> Result<String> {
        self.live(node).await?.ok_or_else(|| Error::capture("the element was replaced"))
    }

    async fn on_app(&self, method: &str) -> Result<Value> {
        self.mobile(method, json!({if self.is_android() { "appId" } else { "bundleId" }: self.app_id()?}))
            .await
    }

    async fn wipe(&self) -> Result<Value> {
        if self.is_android() || !self.target.use_physical() {
            self.on_app("terminateApp").await?;
            self.on_app("clearApp").await?;
        } else {
            // An iPhone lets go of an app's data only with the app.
            let needs_build =
                || Error::unsupported("reset an app on an iPhone without an `app` to install again");
            let build = capabilities::app(self.target.settings()).ok_or_else(needs_build)?;
            self.on_app("removeApp").await?;
            self.mobile("installApp", json!({"app": build})).await?;
        }
        self.on_app("activateApp").await
    }

    async fn grant(&self, name: &str) -> Result<Value> {
        if self.is_android() {
            let known = ANDROID_PERMISSIONS.iter().find(|(short, _)| short.eq_ignore_ascii_case(name));
            let bare = known.map_or_else(|| name.to_uppercase(), |(_, bare)| (*bare).to_owned());
            let permission =
                if name.contains('.') { name.to_owned() } else { format!("android.permission.{bare}") };
            // The name goes into a shell command on the device.
            if !permission
                .chars()
                .all(|character| character.is_ascii_alphanumeric() || matches!(character, '.' | '_'))
            {
                return Err(Error::new(
                    crate::ErrorKind::InvalidInput,
                    format!("`{name}` is not the name of a permission"),
                ));
            }
            let change =
                json!({"permissions": [permission], "appPackage": self.app_id()?, "action": "grant"});
            return self.mobile("changePermissions", change).await;
        }
        if self.target.use_physical() {
            return Err(Error::unsupported(
                "grant a permission on an iPhone: accept the system's alert instead",
            ));
        }
        self.mobile(
            "setPermission",
            json!({"bundleId": self.app_id()?, "access": {name.to_lowercase(): "yes"}}),
        )
        .await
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
        match (self.app_id(), self.target.settings().text("reset")) {
            (Err(_), None) => Ok(()),
            (_, Some("data")) => self.wipe().await.map(drop),
            _ => {
                self.on_app("terminateApp").await?;
                self.on_app("activateApp").await.map(drop)
            }
        }
    }
}
