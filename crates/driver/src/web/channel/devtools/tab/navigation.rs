//! Navigates a tab, and waits for the page to load.

use serde_json::{Value, json};

use super::Tab;
use crate::{Error, ErrorKind, Result};

impl Tab {
    async fn navigate(&self, method: &'static str, parameters: Value) -> Result<()> {
        let starting = async {
            let reply = self.send(method, parameters).await?;
            // `net::ERR_ABORTED` is no failure: the URL was a download, or another navigation replaced this one.
            match reply["errorText"]
                .as_str()
                .filter(|cause| *cause != "net::ERR_ABORTED")
            {
                Some(cause) => Err(Error::new(
                    ErrorKind::Refused,
                    format!("the page failed to load: {cause}"),
                )),
                None => Ok(()),
            }
        };
        self.state.navigate(starting).await
    }

    pub async fn open(&self, url: &str) -> Result<()> {
        self.navigate("Page.navigate", json!({"url": url})).await
    }

    pub async fn reload(&self) -> Result<()> {
        self.navigate("Page.reload", json!({})).await
    }

    pub async fn back(&self) -> Result<()> {
        self.state.until_loaded().await;
        let history = self.send("Page.getNavigationHistory", json!({})).await?;
        let previous = history["currentIndex"]
            .as_u64()
            .and_then(|index| index.checked_sub(1));
        let previous = previous
            .ok_or_else(|| Error::new(ErrorKind::Refused, "there is no page to go back to"))?;
        self.navigate(
            "Page.navigateToHistoryEntry",
            json!({"entryId": history["entries"][previous as usize]["id"]}),
        )
        .await
    }
}
