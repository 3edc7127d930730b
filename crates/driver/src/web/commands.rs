//! Navigation, dialogs, windows and scripts.

use http::Method;
use serde_json::{Value, json};

use super::Page;
use super::arrival::BLANK;
use crate::serve::Site;
use crate::{Command, Error, ErrorKind, Result};

impl Page {
    pub async fn command(&mut self, command: Command<'_>, site: &Site) -> Result<Value> {
        let invalid = |cause| Error::new(ErrorKind::InvalidInput, cause);
        match command {
            Command::Open(BLANK) | Command::Back => self.may_be_blank = true,
            Command::Open(_) => self.expect_content(),
            _ => {}
        }
        match (command, &self.tab) {
            (Command::Open(address), Some(tab)) => tab.open(&site.resolve(address)?).await.map(Value::from),
            (Command::Open(address), None) => {
                let url = site.resolve(address)?;
                self.navigate("url", json!({"url": url})).await
            }
            (Command::Back, Some(tab)) => tab.back().await.map(Value::from),
            (Command::Back, None) => self.navigate("back", json!({})).await,
            (Command::Reload, Some(tab)) => tab.reload().await.map(Value::from),
            (Command::Reload, None) => self.navigate("refresh", json!({})).await,
            (Command::AlertText, Some(tab)) => Ok(tab.dialog().into()),
            // In a web context the XCUITest driver answers `null` where there is no alert.
            (Command::AlertText, None) if self.is_on_ios() => {
                self.wire.alert_text().await.map(|text| if text == "" { Value::Null } else { text })
            }
            (Command::AlertText, None) => self.wire.alert_text().await,
            (Command::AcceptAlert(answer), _) => self.close_alert(true, answer).await,
            (Command::DismissAlert, _) => self.close_alert(false, None).await,
            (Command::Windows, _) => self.windows().await.map(Value::from),
            (Command::SwitchToNewWindow, _) => {
                self.note_first_window().await?;
                let new = self.windows().await?.into_iter().find(|handle| !self.visited.contains(handle));
                let Some(handle) = new else { return Ok(false.into()) };
                self.switch_window(&handle).await.map(|()| true.into())
            }
            (Command::SwitchToWindow(handle), _) => {
                self.note_first_window().await?;
                self.switch_window(handle).await.map(Value::from)
            }
            (Command::CloseWindow, _) => self.close_window().await.map(Value::from),
            (Command::Script(script, arguments), _) => {
                self.top().await?.execute(script, arguments.into()).await
            }
            (Command::Raw(method, path, body), _) => {
                let result = self.top().await?.raw(method, path, body).await;
                // The command may have switched frames or windows.
                (self.at_top, self.webdriver_window) = (false, None);
                result
            }
            (Command::ElementReference(node), _) => match self.borrow(node).await? {
                Some(_) if !self.at_top => {
                    Err(invalid("a script runs in the top page, and cannot take an element of a frame"))
                }
                Some(reference) => Ok(reference),
                None => Err(Error::capture("the element was replaced")),
            },
            (Command::ElementLocator(reference), _) => {
                let (snapshot, nodes) = self.nodes_for(std::slice::from_ref(reference)).await?;
                Ok(nodes.first().and_then(|&id| snapshot.node(id)).map(|node| node.locator()).into())
            }
            (other, _) => Err(Error::unsupported(format_args!("{} in a browser", other.describe()))),
        }
    }

    async fn navigate(&mut self, path: &str, body: Value) -> Result<Value> {
        self.top().await?.post(path, body).await
    }

    async fn close_alert(&mut self, accept: bool, answer: Option<&str>) -> Result<Value> {
        match &self.tab {
            Some(tab) => tab.close_dialog(accept, answer).await.map(Value::from),
            None => self.wire.close_alert(accept, answer).await,
        }
    }

    async fn windows(&self) -> Result<Vec<String>> {
        match &self.tab {
            Some(tab) => tab.siblings().await,
            None => Ok(serde_json::from_value(self.wire.get("window/handles").await?).unwrap_or_default()),
        }
    }

    async fn note_first_window(&mut self) -> Result<()> {
        if self.visited.is_empty() {
            let current = match &self.tab {
                Some(tab) => tab.id().into(),
                None => self.wire.get("window").await?,
            };
            self.visited.extend(current.as_str().map(str::to_owned));
        }
        Ok(())
    }

    async fn switch_window(&mut self, handle: &str) -> Result<()> {
        match &self.tab {
            Some(tab) => self.tab = Some(tab.switch_to(handle).await?),
            None => drop(self.wire.post("window", json!({"handle": handle})).await?),
        }
        self.visited.retain(|earlier| earlier != handle);
        self.visited.push(handle.to_owned());
        self.at_top = true;
        self.expect_content();
        Ok(())
    }

    async fn close_window(&mut self) -> Result<()> {
        self.note_first_window().await?;
        let (open, current) = (self.windows().await?, self.visited.last().cloned());
        let mut others = self
            .visited
            .iter()
            .rev()
            .chain(&open)
            .filter(|it| open.contains(it) && Some(*it) != current.as_ref());
        let Some(next) = others.next().cloned() else {
            return Err(Error::new(
                ErrorKind::Refused,
                "this is the only window, and closing it would end the session",
            ));
        };
        // A popup may have closed itself already.
        if current.is_some_and(|current| open.contains(&current)) {
            match &self.tab {
                Some(tab) => tab.close().await?,
                None => drop(self.wire.send(Method::DELETE, "window", None).await?),
            }
        }
        self.switch_window(&next).await
    }
}
