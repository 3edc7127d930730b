//! Running a [`Command`] on a native screen, and answering [`DeviceInfo`].
//!
//! Appium silently ignores a misspelt argument of a `mobile:` command, so the tests assert on what reaches the device.

use async_trait::async_trait;
use base64::Engine;
use onelook_config::internal::ErrorExt;
use onelook_host::site::Site;
use onelook_source::Node;
use serde_json::{Value, json};

use super::alert_buttons::AlertAnswer;
use super::crash;
use super::foreground::ExpectedAppState;
use super::native::NativeScreen;
use super::os::OverlayKind;
use crate::{Command, DeviceInfo, Error, Orientation, Result};

impl NativeScreen {
    pub async fn command(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        match command {
            Command::Open(_) => self.app_state.expect(ExpectedAppState::MayLeave),
            // A user's own command may do anything, including stopping the app.
            Command::Script(..) | Command::Raw("POST" | "post", ..) => {
                self.app_state.expect(ExpectedAppState::MayStop)
            }
            _ => {}
        }
        let (session, constants) = (&self.session, self.os.constants());
        match command {
            Command::Open(address) => {
                let mut link = json!({"url": site.resolve(address)?});
                if let Ok(id) = session.app_id() {
                    link[constants.link_argument] = id.into();
                }
                session.mobile("deepLink", link).await
            }
            Command::Back => self.back().await.map(Value::from),
            Command::AlertText => self.alert_text().await,
            Command::AcceptAlert(typed) => self
                .close_alert(AlertAnswer::Accept, typed)
                .await
                .map(Value::from),
            Command::DismissAlert => self
                .close_alert(AlertAnswer::Dismiss, None)
                .await
                .map(Value::from),
            Command::AlertButton(name) => self
                .close_alert(AlertAnswer::Named(name), None)
                .await
                .map(Value::from),
            Command::Script(script, arguments) => {
                session.webdriver.execute(script, arguments.into()).await
            }
            Command::Raw(method, path, body) => session.webdriver.raw(method, path, body).await,
            Command::ElementReference(node) => Ok(crate::webdriver::element_reference(
                &self.element(node).await?,
            )),
            Command::FullValue(node) => {
                session
                    .webdriver
                    .get(&format!("{}/attribute/value", self.element(node).await?))
                    .await
            }
            Command::HasFocus(node) => {
                Ok((session.focused_element().await? == Some(self.element(node).await?)).into())
            }
            Command::ScrollPage(direction, list) => {
                self.scroll(direction, list).await.map(Value::from)
            }
            Command::ScrollClear(node) => self.scroll_clear(node).await.map(Value::from),
            Command::LaunchApp => self.launch().await.map(Value::from),
            Command::CloseApp => self.close().await.map(Value::from),
            Command::ResetApp => self.clear_data().await.map(Value::from),
            Command::Background(time) => {
                session
                    .mobile("backgroundApp", json!({"seconds": time.as_secs_f64()}))
                    .await
            }
            Command::Rotate(orientation) => {
                if self.original_orientation.is_none() {
                    self.original_orientation = Some(session.webdriver.get("orientation").await?);
                }
                let name = if orientation == Orientation::Portrait {
                    "PORTRAIT"
                } else {
                    "LANDSCAPE"
                };
                session
                    .webdriver
                    .post("orientation", json!({"orientation": name}))
                    .await
            }
            Command::HideKeyboard => session.mobile("hideKeyboard", json!({})).await,
            Command::SetLocation(latitude, longitude) => {
                self.has_mock_location = true;
                session
                    .mobile(
                        constants.set_location,
                        json!({"latitude": latitude, "longitude": longitude}),
                    )
                    .await
            }
            Command::GrantPermission(name) => self.os.grant(session, name).await.map(Value::from),
            Command::SetClipboard(text) => {
                self.os.check_clipboard(&session.target)?;
                let content = base64::prelude::BASE64_STANDARD.encode(text);
                session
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

    /// The path of the node's WebDriver element. It is a capture error if the screen has changed since the snapshot.
    async fn element(&self, node: Node<'_>) -> Result<String> {
        self.find_element(node)
            .await?
            .ok_or_else(|| Error::capture("the element was replaced"))
    }
}

#[async_trait]
impl DeviceInfo for NativeScreen {
    async fn status_bar_height(&mut self, screen: Node<'_>) -> Result<Option<f64>> {
        let overlays = self.os.overlays(&self.session, screen).await?;
        let bar = overlays.iter().find(|it| it.kind == OverlayKind::StatusBar);
        Ok(bar.map(|it| it.area.bottom()))
    }

    async fn crash_log(&mut self) -> Result<Vec<String>> {
        crash::read_report(&self.session, &self.os.constants().crash_log_format).await
    }
}
