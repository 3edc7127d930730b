//! Commands for the device. Appium drops a misspelt argument silently, so tests pin each one.

use base64::Engine;
use serde_json::{Value, json};

use super::meaning::Answer;
use super::native::Native;
use super::system::STATUS_BAR;
use super::watch::Intent;
use crate::serve::Site;
use crate::{Command, Error, Orientation, Result};

impl Native {
    pub async fn command(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        match command {
            Command::Open(_) => self.watch.expect(Intent::Leave),
            // There is no telling what the user's own command does.
            Command::Script(..) | Command::Raw("POST" | "post", ..) => {
                self.watch.expect(Intent::End)
            }
            _ => {}
        }
        let (remote, facts) = (&self.remote, self.system.facts());
        match command {
            Command::Open(address) => {
                let mut link = json!({"url": site.resolve(address)?});
                if let Ok(id) = remote.app_id() {
                    link[facts.link_argument] = id.into();
                }
                remote.mobile("deepLink", link).await
            }
            Command::Back => self.back().await.map(Value::from),
            Command::AlertText => self.alert_text().await,
            Command::AcceptAlert(typed) => self
                .close_alert(Answer::Accept, typed)
                .await
                .map(Value::from),
            Command::DismissAlert => self
                .close_alert(Answer::Dismiss, None)
                .await
                .map(Value::from),
            Command::AlertButton(name) => self
                .close_alert(Answer::Named(name), None)
                .await
                .map(Value::from),
            Command::Script(script, arguments) => {
                remote.wire.execute(script, arguments.into()).await
            }
            Command::Raw(method, path, body) => remote.wire.raw(method, path, body).await,
            Command::ElementReference(node) => {
                Ok(crate::wire::element_reference(&self.element(node).await?))
            }
            Command::FullValue(node) => {
                remote
                    .wire
                    .get(&format!("{}/attribute/value", self.element(node).await?))
                    .await
            }
            Command::HasFocus(node) => {
                Ok((remote.focused_element().await? == Some(self.element(node).await?)).into())
            }
            Command::ScrollPage(direction, list) => {
                self.scroll(direction, list).await.map(Value::from)
            }
            Command::ScrollClear(node) => self.scroll_clear(node).await.map(Value::from),
            Command::StatusBar(node) => {
                let overlays = self.system.overlays(remote, node).await?;
                let bar = overlays.iter().find(|it| it.name == STATUS_BAR);
                Ok(bar.map(|it| it.area.bottom()).into())
            }
            Command::CrashLog => self.crash_log().await,
            Command::LaunchApp => self.launch().await.map(Value::from),
            Command::CloseApp => self.close().await.map(Value::from),
            Command::ResetApp => self.wipe().await.map(Value::from),
            Command::Background(time) => {
                remote
                    .mobile("backgroundApp", json!({"seconds": time.as_secs_f64()}))
                    .await
            }
            Command::Rotate(orientation) => {
                if self.first_orientation.is_none() {
                    self.first_orientation = Some(remote.wire.get("orientation").await?);
                }
                let name = if orientation == Orientation::Portrait {
                    "PORTRAIT"
                } else {
                    "LANDSCAPE"
                };
                remote
                    .wire
                    .post("orientation", json!({"orientation": name}))
                    .await
            }
            Command::HideKeyboard => remote.mobile("hideKeyboard", json!({})).await,
            Command::SetLocation(latitude, longitude) => {
                self.has_false_location = true;
                remote
                    .mobile(
                        facts.set_location,
                        json!({"latitude": latitude, "longitude": longitude}),
                    )
                    .await
            }
            Command::GrantPermission(name) => {
                self.system.grant(remote, name).await.map(Value::from)
            }
            Command::SetClipboard(text) => {
                self.system.check_clipboard(&remote.target)?;
                let content = base64::prelude::BASE64_STANDARD.encode(text);
                remote
                    .mobile(
                        "setClipboard",
                        json!({"content": content, "contentType": "plaintext"}),
                    )
                    .await
            }
            other => Err(Error::unsupported(format_args!(
                "{} on a native screen",
                other.describe()
            ))),
        }
    }

    async fn element(&self, node: onelook_source::Node<'_>) -> Result<String> {
        self.live(node)
            .await?
            .ok_or_else(|| Error::capture("the element was replaced"))
    }
}
