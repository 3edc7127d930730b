//! Navigation, dialogs, windows and scripts.

use serde_json::Value;

use super::Page;
use super::arrival::BLANK;
use super::channel::Navigation;
use super::protocol::{Address, Call, Reply};
use super::script;
use crate::serve::Site;
use crate::{Command, Error, ErrorKind, Result};

impl Page {
    pub async fn command(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        match self.obey(command, site).await {
            // A window that was closed has done nothing with the command.
            Err(error) if !matches!(command, Command::Script(..) | Command::Raw(..)) => {
                self.leave_closed_window(error).await?;
                self.obey(command, site).await
            }
            result => result,
        }
    }

    async fn obey(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        let invalid = |cause| Error::new(ErrorKind::InvalidInput, cause);
        match command {
            Command::Open(BLANK) | Command::Back => self.may_be_blank = true,
            Command::Open(_) => self.expect_content(),
            _ => {}
        }
        match command {
            Command::Open(address) => {
                let address = site.resolve(address)?;
                self.note_origin(&address);
                self.navigate(Navigation::To(&address)).await
            }
            Command::Resolve(address) => site.resolve(address).map(Value::from),
            Command::CookiesFor(address) => self.cookies_for(address).await,
            Command::StoreCookies(address, cookies) => {
                self.store_cookies(address, cookies).await.map(Value::from)
            }
            Command::Remember => self.remember(site.resolve("/").ok()).await,
            Command::Resume(state) => self.resume(state).await.map(Value::from),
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
                    .map(Address::of)
                    .map(|it| (it.frames, it.index))
                    .unzip();
                let call = Call::Explore { index, is_first };
                match self.channel.call(&frames.unwrap_or_default(), &call).await {
                    Err(error) if error.kind() == ErrorKind::Capture => Ok(false.into()),
                    reply => Ok(matches!(reply?, Reply::Done).into()),
                }
            }
            Command::Still(is_still) => {
                let body = script::alone(script::STILL, "holdStill");
                self.channel.evaluate(&body, &[is_still.into()]).await
            }
            Command::CloseWindow => self.close_window().await.map(Value::from),
            Command::Script(script, arguments) => self.channel.script(script, arguments).await,
            Command::Intercept(_)
            | Command::Requests(_)
            | Command::RequestBody(_)
            | Command::ConsoleErrors
            | Command::Record
            | Command::Recorded
            | Command::SetClock(_) => self.network_command(command).await,
            // A channel with a socket would not follow.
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
                match webdriver.reference_to(Address::of(node)).await? {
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
            other => Err(Error::unsupported(format_args!(
                "{} in a browser",
                other.describe()
            ))),
        }
    }

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<Value> {
        self.note_input_at(self.moment());
        self.channel.navigate(navigation).await.map(Value::from)
    }
}
