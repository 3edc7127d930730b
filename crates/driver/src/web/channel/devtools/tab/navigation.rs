//! Starting a tab's navigations, and waiting for them.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Tab, arrived};
use crate::{Error, ErrorKind, Result};

/// How long a navigation that was asked for may take to start. One that the page cancels never does.
const NAVIGATION_START: Duration = Duration::from_millis(1000);

impl Tab {
    /// Gives the count of navigations once none is under way. A long one is a capture error, to be tried again.
    pub async fn loaded(&self) -> Result<u64> {
        let requested = self.state.borrow().requested;
        if let Some(requested) = requested {
            let starts = self.state_when(|state| state.requested.is_none());
            let _ = tokio::time::timeout_at((requested + NAVIGATION_START).into(), starts).await;
        }
        let finished = tokio::time::timeout(
            Duration::from_millis(500),
            self.state_when(|state| !state.loading),
        )
        .await;
        Ok(finished
            .map_err(|_| Error::capture("the page is still loading"))??
            .navigations)
    }

    /// Sends a command that starts a navigation, and waits until that is over.
    async fn navigate(&self, method: &str, parameters: Value) -> Result<()> {
        self.unblocked()?;
        let before = self.navigations();
        let loading = async {
            let reply = self.send(method, parameters).await?;
            if let Some(cause) = reply["errorText"]
                .as_str()
                .filter(|cause| *cause != "net::ERR_ABORTED")
            {
                return Err(Error::new(
                    ErrorKind::Refused,
                    format!("the page failed to load: {cause}"),
                ));
            }
            let _ = tokio::time::timeout(
                NAVIGATION_START,
                self.state_when(|state| state.navigations > before),
            )
            .await;
            self.state_when(|state| !state.loading).await
        };
        arrived(loading.await)
    }

    pub async fn open(&self, url: &str) -> Result<()> {
        self.navigate("Page.navigate", json!({"url": url})).await
    }

    pub async fn reload(&self) -> Result<()> {
        self.navigate("Page.reload", json!({})).await
    }

    pub async fn back(&self) -> Result<()> {
        // The page that a click is still opening is the one to go back from.
        while self
            .loaded()
            .await
            .is_err_and(|error| error.kind() == ErrorKind::Capture)
        {}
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
