//! Commands for the device. Appium drops a misspelt argument silently, so tests pin each one.

use base64::Engine;
use serde_json::{Value, json};

use super::native::Native;
use crate::serve::Site;
use crate::{Command, Error, ErrorKind, Orientation, Result};

/// Short names for permissions, spelt as on iOS.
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
        let is_iphone = !android && self.target.use_physical();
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
            Command::LaunchApp => self.launch().await,
            Command::CloseApp => self.close().await,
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
                self.has_false_location = !android;
                let method = if android { "setGeolocation" } else { "setSimulatedLocation" };
                self.mobile(method, json!({"latitude": latitude, "longitude": longitude})).await
            }
            Command::GrantPermission(name) if android => self.grant_on_android(name).await,
            Command::GrantPermission(_) if is_iphone => {
                Err(Error::unsupported("grant a permission on an iPhone: accept the system's alert instead"))
            }
            Command::GrantPermission(name) => {
                let access = json!({"bundleId": self.app_id()?, "access": {name.to_lowercase(): "yes"}});
                self.mobile("setPermission", access).await
            }
            // iOS ignores the request from an agent in the background, and reports no error.
            Command::SetClipboard(_) if is_iphone => {
                Err(Error::unsupported("set the clipboard on an iPhone"))
            }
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

    /// An iPhone would otherwise believe the false location until it restarts.
    pub async fn restore_location(&mut self) -> Result<()> {
        if std::mem::take(&mut self.has_false_location) {
            self.mobile("resetSimulatedLocation", json!({})).await?;
        }
        Ok(())
    }

    async fn grant_on_android(&self, name: &str) -> Result<Value> {
        let known = ANDROID_PERMISSIONS.iter().find(|(short, _)| short.eq_ignore_ascii_case(name));
        let bare = known.map_or_else(|| name.to_uppercase(), |(_, bare)| (*bare).to_owned());
        let permission =
            if name.contains('.') { name.to_owned() } else { format!("android.permission.{bare}") };
        // The name goes into a shell command on the device.
        if !permission.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '.' | '_')) {
            return Err(Error::new(
                ErrorKind::InvalidInput,
                format!("`{name}` is not the name of a permission"),
            ));
        }
        let app = self.app_id()?;
        self.mobile(
            "changePermissions",
            json!({"permissions": [permission], "appPackage": app, "action": "grant"}),
        )
        .await?;
        // Appium says nothing when Android refuses. Its list holds only Android's own permissions.
        if permission.starts_with("android.permission.") {
            let granted =
                self.mobile("getPermissions", json!({"type": "granted", "appPackage": app})).await?;
            if !granted.as_array().is_some_and(|all| all.iter().any(|it| *it == permission)) {
                let cause = format!(
                    "Android did not grant {permission}: check its spelling, and that the app asks for it"
                );
                return Err(Error::new(ErrorKind::Refused, cause));
            }
        }
        Ok(Value::Null)
    }
}
