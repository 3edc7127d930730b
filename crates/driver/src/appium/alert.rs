//! Reading and answering a native alert.

use onelook_config::internal::ErrorExt;
use onelook_source::Snapshot;
use onelook_source::internal::controls;
use onelook_source::internal::layers::Alert;
use serde_json::{Value, json};

use super::alert_buttons::{AlertAnswer, AlertButton};
use super::native::NativeScreen;
use super::options;
use super::session::if_supported;
use crate::input::InputError;
use crate::{Error, ErrorKind, Result};

fn refused(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Refused, cause)
}

impl NativeScreen {
    /// The open alert's text, or `null`. Appium's drivers recognise only the platform's own alerts, and on Android only
    /// those with a title, so the page source is the fallback. That finds a Compose dialog, for example.
    pub(super) async fn alert_text(&mut self) -> Result<Value> {
        let text = self.session.webdriver.alert_text().await?;
        if !text.is_null() {
            return Ok(text);
        }
        match self.snapshot().await {
            Err(error) if error.kind() == ErrorKind::Capture => Ok(Value::Null),
            screen => Ok(Alert::on(&screen?).map(Alert::text).into()),
        }
    }

    /// Types `typed` into the prompt, if given, and taps a button. Returns `false` if the button cannot be reached yet.
    pub(super) async fn close_alert(
        &mut self,
        answer: AlertAnswer<'_>,
        typed: Option<&str>,
    ) -> Result<bool> {
        match self.answer(answer, typed).await {
            Ok(()) => Ok(true),
            Err(InputError::Blocked(_)) => Ok(false),
            Err(InputError::Failed(error)) => Err(error),
        }
    }

    async fn answer(
        &mut self,
        answer: AlertAnswer<'_>,
        typed: Option<&str>,
    ) -> Result<(), InputError> {
        // If the user has told Appium which button to press, Appium presses it.
        let selector = match answer {
            AlertAnswer::Accept => {
                options::setting(&self.session.target, "acceptAlertButtonSelector")
            }
            AlertAnswer::Dismiss => {
                options::setting(&self.session.target, "dismissAlertButtonSelector")
            }
            AlertAnswer::Named(_) => None,
        };
        if selector.is_some() {
            return self.answer_through_appium(answer, typed).await;
        }
        let mut screen = self.snapshot().await.map_err(InputError::before_input)?;
        if Alert::on(&screen).is_none_or(|alert| alert.buttons().is_empty()) {
            return self.answer_outside_source(answer, typed).await;
        }
        if let Some(text) = typed {
            screen = self.fill_prompt(&screen, text).await?;
        }
        let nodes = Alert::on(&screen).ok_or(crate::Obstacle::Gone)?.buttons();
        let described = nodes.iter().map(|node| AlertButton {
            name: node.name().unwrap_or_default(),
            id: node.identifier().unwrap_or_default().to_owned(),
        });
        let button = nodes[answer
            .pick(&described.collect::<Vec<_>>())
            .map_err(refused)?];
        if !button.is_enabled() {
            return Err(crate::Obstacle::Disabled.into());
        }
        self.tap(button).await
    }

    async fn answer_through_appium(
        &self,
        answer: AlertAnswer<'_>,
        typed: Option<&str>,
    ) -> Result<(), InputError> {
        self.session
            .webdriver
            .close_alert(matches!(answer, AlertAnswer::Accept), typed)
            .await?;
        Ok(())
    }

    /// Types into the alert's only field and reads it back. Returns a new snapshot, since the keyboard may have moved
    /// the alert.
    async fn fill_prompt(&mut self, screen: &Snapshot, text: &str) -> Result<Snapshot, InputError> {
        let field = match Alert::on(screen).map(Alert::fields).unwrap_or_default()[..] {
            [only] => only,
            [] => return Err(refused("the alert has no field to answer in").into()),
            _ => {
                return Err(refused(
                    "the alert has several fields: type into each, and then accept it",
                )
                .into());
            }
        };
        if field.is_password() {
            self.session.target.secrets().add(text);
        }
        self.type_text(field, text).await?;
        let after = self.snapshot().await.map_err(InputError::before_input)?;
        let held = controls::find_same_element(field, &after).and_then(|now| now.value());
        if held.is_some_and(|held| {
            !controls::accepted_text(field, field.value().unwrap_or_default(), text, held)
        }) {
            return Err(refused("the alert's field lost some of the answer").into());
        }
        Ok(after)
    }

    /// Answers an alert that is missing from the page source, as an iOS system alert can be, through `mobile: alert`.
    async fn answer_outside_source(
        &self,
        answer: AlertAnswer<'_>,
        typed: Option<&str>,
    ) -> Result<(), InputError> {
        let listed = match if_supported(
            self.session
                .mobile("alert", json!({"action": "getButtons"}))
                .await,
        ) {
            Err(error) if error.has_code("no such alert") => {
                return Err(crate::Obstacle::Gone.into());
            }
            listed => listed?,
        };
        let names = listed
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        let buttons: Vec<AlertButton> = names
            .map(|name| AlertButton {
                name: name.into(),
                id: String::new(),
            })
            .collect();
        if buttons.is_empty() && !matches!(answer, AlertAnswer::Named(_)) {
            return self.answer_through_appium(answer, typed).await;
        }
        let label = &buttons[answer.pick(&buttons).map_err(refused)?].name;
        if let Some(text) = typed {
            self.session
                .webdriver
                .post("alert/text", json!({"text": text}))
                .await?;
        }
        Ok(self
            .session
            .mobile("alert", json!({"action": "accept", "buttonLabel": label}))
            .await
            .map(drop)?)
    }
}
