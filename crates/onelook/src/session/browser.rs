//! Navigation, alerts, windows and cookies.

use onelook_config::internal::SecretsExt;
use onelook_driver::Command;
use onelook_source::internal::text::{fold, tidy};
use serde_json::{Value, json};

use super::Session;
use crate::find::RetryReason;
use crate::wait::Wait;
use crate::{ErrorKind, Result};

/// A browser's cookie.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cookie {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: String,
    /// The domain that it is sent to.
    pub domain: String,
    /// The path that it is sent to.
    pub path: String,
}

impl Session {
    /// Opens a URL, which may be relative to the base URL. On a device it is a deep link.
    pub async fn open(&self, url: &str) -> Result<()> {
        self.target().secrets().add_from_url(url);
        self.command(Command::Open(url)).await.map(drop)
    }

    /// Goes back.
    pub async fn back(&self) -> Result<()> {
        self.command(Command::Back).await.map(drop)
    }

    /// Reloads the page.
    pub async fn reload(&self) -> Result<()> {
        self.command(Command::Reload).await.map(drop)
    }

    /// Waits for an alert, and gives its text.
    pub async fn alert_text(&self) -> Result<String> {
        wait_for_alert(&mut self.wait("an alert").await).await
    }

    /// Waits for an alert with this text. On a device its title or its message alone will do.
    pub async fn alert_should_say(&self, expected: &str) -> Result<()> {
        let mut wait = self.wait(format!("the alert to say {expected:?}")).await;
        loop {
            let text = wait_for_alert(&mut wait).await?;
            let parts = text
                .split_once('\n')
                .filter(|_| self.platform() != crate::Platform::Web);
            if parts
                .into_iter()
                .flat_map(<[&str; 2]>::from)
                .chain([text.as_str()])
                .any(|part| fold(part) == fold(expected))
            {
                // A system alert belongs to another app, and the scenario has now shown that it expects this one.
                wait.scenario().set_expects_foreign_app(true);
                return Ok(());
            }
            wait.retry_because(RetryReason::Mismatch {
                node: None,
                property: "text".into(),
                expected: tidy(expected),
                actual: Some(tidy(&text)),
            });
        }
    }

    /// Waits for an alert, and accepts it. On a device the button is chosen by what its text means, and this fails
    /// where that is unclear.
    pub async fn accept_alert(&self) -> Result<()> {
        self.close_alert(Command::AcceptAlert(None)).await
    }

    /// Waits for a prompt, types the answer and accepts it.
    pub async fn answer_alert(&self, answer: &str) -> Result<()> {
        self.close_alert(Command::AcceptAlert(Some(answer))).await
    }

    /// Waits for an alert, and dismisses it.
    pub async fn dismiss_alert(&self) -> Result<()> {
        self.close_alert(Command::DismissAlert).await
    }

    /// Waits for an alert, and taps the button of this name. A browser's has `OK` and `Cancel`.
    pub async fn tap_in_alert(&self, button: &str) -> Result<()> {
        match (self.platform(), button.trim().to_lowercase().as_str()) {
            (crate::Platform::Web, "ok") => self.accept_alert().await,
            (crate::Platform::Web, "cancel") => self.dismiss_alert().await,
            (crate::Platform::Web, _) => Err(crate::Error::invalid(format!(
                "a browser's alert has only \"OK\" and \"Cancel\", and no {button:?}"
            ))),
            _ => self.close_alert(Command::AlertButton(button)).await,
        }
    }

    async fn close_alert(&self, command: Command<'_>) -> Result<()> {
        let mut wait = self.wait("an alert").await;
        loop {
            wait_for_alert(&mut wait).await?;
            if wait.command(command).await? != false {
                return Ok(());
            }
            wait.retry_because(RetryReason::unmet(
                ErrorKind::NotReady,
                "its button cannot be tapped",
            ));
        }
    }

    /// Waits for a window that was not visited before, and switches to it.
    pub async fn switch_to_new_window(&self) -> Result<()> {
        self.repeat_until_true(
            "a new window",
            Command::SwitchToNewWindow,
            "none has opened",
        )
        .await
    }

    /// Switches to the window that the session began in, and closes nothing.
    pub async fn switch_to_first_window(&self) -> Result<()> {
        self.command(Command::SwitchToFirstWindow).await.map(drop)
    }

    /// The handles of the open windows.
    pub async fn windows(&self) -> Result<Vec<String>> {
        Ok(serde_json::from_value(self.command(Command::Windows).await?).unwrap_or_default())
    }

    /// Switches to the window with this handle.
    pub async fn switch_to_window(&self, handle: &str) -> Result<()> {
        self.command(Command::SwitchToWindow(handle))
            .await
            .map(drop)
    }

    /// Closes the window, and returns to the one before it.
    pub async fn close_window(&self) -> Result<()> {
        self.command(Command::CloseWindow).await.map(drop)
    }

    /// The cookies of the page that is showing.
    pub async fn cookies(&self) -> Result<Vec<Cookie>> {
        let listed = self.raw("GET", "cookie", None).await?;
        let cookies = listed.as_array().into_iter().flatten().map(|cookie| {
            let [name, value, domain, path] = ["name", "value", "domain", "path"]
                .map(|key| cookie[key].as_str().unwrap_or_default().into());
            Cookie {
                name,
                value,
                domain,
                path,
            }
        });
        Ok(cookies.collect())
    }

    /// Sets a cookie for the site that is showing.
    pub async fn set_cookie(&self, name: &str, value: &str) -> Result<()> {
        self.raw(
            "POST",
            "cookie",
            Some(json!({"cookie": {"name": name, "value": value, "path": "/"}})),
        )
        .await
        .map(drop)
    }

    /// Deletes the cookies of the page that is showing.
    pub async fn clear_cookies(&self) -> Result<()> {
        self.raw("DELETE", "cookie", None).await.map(drop)
    }

    /// Repeats a command until it gives `true`. `otherwise` is the failure's cause if it never does.
    pub(super) async fn repeat_until_true(
        &self,
        goal: &str,
        command: Command<'_>,
        otherwise: &str,
    ) -> Result<()> {
        let mut wait = self.wait(goal).await;
        loop {
            wait.next_attempt().await?;
            if wait.command(command).await? == true {
                return Ok(());
            }
            wait.retry_because(RetryReason::unmet(ErrorKind::NotFound, otherwise));
        }
    }
}

/// Waits for an alert, and gives its text.
async fn wait_for_alert(wait: &mut Wait<'_>) -> Result<String> {
    loop {
        wait.next_attempt().await?;
        if let Value::String(text) = wait.command(Command::AlertText).await? {
            return Ok(text);
        }
        wait.retry_because(RetryReason::unmet(ErrorKind::NotFound, "no alert is open"));
    }
}
