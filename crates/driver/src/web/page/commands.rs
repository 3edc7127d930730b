//! Runs a [`Command`] on a web page: navigation, alerts, windows, cookies and scripts.

use onelook_config::internal::ErrorExt;
use onelook_host::site::Site;
use serde_json::Value;

use super::Page;
use super::load_state::BLANK;
use crate::web::channel::Navigation;
use crate::web::protocol::{Call, NodePath, Reply};
use crate::{Command, Error, ErrorKind, Result};

impl Page {
    pub async fn command(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        match self.execute(command, site).await {
            // A closed window has not run the command, so it is safe to repeat. A script may be what closed it.
            Err(error) if !matches!(command, Command::Script(..) | Command::Raw(..)) => {
                self.leave_closed_window(error).await?;
                self.execute(command, site).await
            }
            result => result,
        }
    }

    async fn execute(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        let invalid = |cause| Error::new(ErrorKind::InvalidInput, cause);
        match command {
            Command::Open(BLANK) | Command::Back => self.may_be_blank = true,
            Command::Open(_) => self.expect_content(),
            _ => {}
        }
        match command {
            Command::Open(url) => {
                let url = site.resolve(url)?;
                self.note_origin(&url);
                self.navigate(Navigation::To(&url)).await
            }
            Command::Resolve(url) => site.resolve(url).map(Value::from),
            Command::CookiesFor(url) => self.cookies_for(url).await,
            Command::StoreCookies(url, cookies) => {
                self.store_cookies(url, cookies).await.map(Value::from)
            }
            Command::Remember => self.save_storage_state(site.resolve("/").ok()).await,
            Command::Resume(state) => self.restore_storage_state(state).await.map(Value::from),
            Command::Back => self.navigate(Navigation::Back).await,
            Command::Reload => self.navigate(Navigation::Reload).await,
            Command::AlertText => {
                let text = self.channel.alert_text().await?;
                Ok(if text == "" && self.quirks.has_no_empty_alerts {
                    Value::Null
                } else {
                    text
                })
            }
            Command::AcceptAlert(answer) => self
                .channel
                .close_alert(true, answer)
                .await
                .map(Value::from),
            Command::DismissAlert => self.channel.close_alert(false, None).await.map(Value::from),
            Command::Windows => self.channel.windows().await.map(Value::from),
            Command::SwitchToNewWindow => {
                self.note_first_window().await?;
                let new = self
                    .channel
                    .windows()
                    .await?
                    .into_iter()
                    .find(|handle| !self.visited.contains(handle));
                let Some(handle) = new else {
                    return Ok(false.into());
                };
                self.switch_window(&handle).await.map(|()| true.into())
            }
            Command::SwitchToWindow(handle) => {
                self.note_first_window().await?;
                self.switch_window(handle).await.map(Value::from)
            }
            Command::SwitchToFirstWindow => match self.first_window.clone() {
                Some(first) => self.switch_window(&first).await.map(Value::from),
                None => Ok(Value::Null),
            },
            Command::Explore(popup, is_first) => {
                let (frames, index) = popup
                    .map(NodePath::of)
                    .map(|it| (it.frames, it.index))
                    .unzip();
                let call = Call::Explore { index, is_first };
                match self.channel.call(&frames.unwrap_or_default(), &call).await {
                    Err(error) if error.kind() == ErrorKind::Capture => Ok(false.into()),
                    reply => Ok(matches!(reply?, Reply::Done).into()),
                }
            }
            Command::CloseWindow => self.close_window().await.map(Value::from),
            Command::Script(script, arguments) => self.channel.script(script, arguments).await,
            // Switch through the channel, since a socket would otherwise stay on the old window.
            Command::Raw(method, "window" | "/window", Some(body))
                if method.eq_ignore_ascii_case("POST") =>
            {
                self.channel
                    .switch_window(body["handle"].as_str().unwrap_or_default())
                    .await
                    .map(Value::from)
            }
            Command::Raw(method, path, body) => self.channel.raw(method, path, body).await,
            Command::ElementReference(node) => {
                let webdriver = self.channel.webdriver().await?;
                match webdriver.reference_to(NodePath::of(node)).await? {
                    Some(_) if !webdriver.is_at_top() => Err(invalid(
                        "a script runs in the top page, and cannot take an element of a frame",
                    )),
                    Some(reference) => Ok(reference),
                    None => Err(Error::capture("the element was replaced")),
                }
            }
            Command::ElementLocator(reference) => {
                let (snapshot, nodes) = self.nodes_for(std::slice::from_ref(reference)).await?;
                Ok(nodes
                    .first()
                    .and_then(|&id| snapshot.node(id))
                    .map(|node| node.locator())
                    .into())
            }
            other => Err(crate::Error::unsupported(format_args!(
                "{} in a browser",
                other.describe()
            ))),
        }
    }

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<Value> {
        self.note_input_at(self.log_time());
        self.channel.navigate(navigation).await.map(Value::from)
    }
}
