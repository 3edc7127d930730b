//! Reading and answering a native alert.

use onelook_source::Snapshot;
use onelook_source::widgets::{self, Alert};
use serde_json::{Value, json};

use super::meaning::{Answer, Button};
use super::native::Native;
use super::options;
use super::remote::if_supported;
use crate::input::Halt;
use crate::{Error, ErrorKind, Result};

fn refused(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Refused, cause)
}

impl Native {
    /// The drivers know only the platform's own alerts, and on Android only those with a title.
    pub(super) async fn alert_text(&mut self) -> Result<Value> {
        let told = self.remote.wire.alert_text().await?;
        if !told.is_null() {
            return Ok(told);
        }
        match self.snapshot().await {
            Err(error) if error.kind() == ErrorKind::Capture => Ok(Value::Null),
            screen => Ok(Alert::on(&screen?).map(Alert::text).into()),
        }
    }

    /// Types into a prompt if there is text for it, and taps a button. Says whether that could be reached.
    pub(super) async fn close_alert(
        &mut self,
        answer: Answer<'_>,
        typed: Option<&str>,
    ) -> Result<bool> {
        match self.answer(answer, typed).await {
            Ok(()) => Ok(true),
            Err(Halt::Blocked(_)) => Ok(false),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    async fn answer(&mut self, answer: Answer<'_>, typed: Option<&str>) -> Result<(), Halt> {
        let selector = match answer {
            Answer::Accept => options::setting(&self.remote.target, "acceptAlertButtonSelector"),
            Answer::Dismiss => options::setting(&self.remote.target, "dismissAlertButtonSelector"),
            Answer::Named(_) => None,
        };
        if selector.is_some() {
            return self.leave_to_appium(answer, typed).await;
        }
        let mut screen = self.snapshot().await.map_err(Halt::before_input)?;
        if Alert::on(&screen).is_none_or(|alert| alert.buttons().is_empty()) {
            return self.answer_unseen(answer, typed).await;
        }
        if let Some(text) = typed {
            screen = self.fill_prompt(&screen, text).await?;
        }
        let nodes = Alert::on(&screen).ok_or(crate::Obstacle::Gone)?.buttons();
        let described = nodes.iter().map(|node| Button {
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

    async fn leave_to_appium(&self, answer: Answer<'_>, typed: Option<&str>) -> Result<(), Halt> {
        self.remote
            .wire
            .close_alert(matches!(answer, Answer::Accept), typed)
            .await?;
        Ok(())
    }

    /// Gives the screen afterwards, on which the keyboard may have moved the alert.
    async fn fill_prompt(&mut self, screen: &Snapshot, text: &str) -> Result<Snapshot, Halt> {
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
            self.remote.target.secrets().add(text);
        }
        self.type_text(field, text).await?;
        let after = self.snapshot().await.map_err(Halt::before_input)?;
        let held = widgets::counterpart(field, &after).and_then(|now| now.value());
        if held.is_some_and(|held| {
            !widgets::has_kept(field, field.value().unwrap_or_default(), text, held)
        }) {
            return Err(refused("the alert's field lost some of the answer").into());
        }
        Ok(after)
    }

    /// For an alert that is not in the page source, as the system's own on iOS can be.
    async fn answer_unseen(&self, answer: Answer<'_>, typed: Option<&str>) -> Result<(), Halt> {
        let listed = match if_supported(
            self.remote
                .mobile("alert", json!({"action": "getButtons"}))
                .await,
        ) {
            Err(error) if error.is("no such alert") => return Err(crate::Obstacle::Gone.into()),
            listed => listed?,
        };
        let names = listed
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        let buttons: Vec<Button> = names
            .map(|name| Button {
                name: name.into(),
                id: String::new(),
            })
            .collect();
        if buttons.is_empty() && !matches!(answer, Answer::Named(_)) {
            return self.leave_to_appium(answer, typed).await;
        }
        let label = &buttons[answer.pick(&buttons).map_err(refused)?].name;
        if let Some(text) = typed {
            self.remote
                .wire
                .post("alert/text", json!({"text": text}))
                .await?;
        }
        Ok(self
            .remote
            .mobile("alert", json!({"action": "accept", "buttonLabel": label}))
            .await
            .map(drop)?)
    }
}
