//! What a runner needs of a session, and tests do not.

use std::sync::Arc;

use onelook_source::NodeId;
use serde_json::Value;

use super::Session;
use crate::connection::Connection;
use crate::driver::{Command, Screenless};
use crate::find::Miss;
use crate::pages::{Addressed, Interruptions, PageModel};
use crate::{Error, Result, Snapshot, Target};

#[doc(hidden)]
impl Session {
    pub fn without_screen(target: &Target) -> Self {
        let connection = Connection::new(Box::new(Screenless(target.clone())), target.clone());
        Self {
            connection: Arc::new(connection),
            timeout: target.timeout(),
        }
    }

    pub fn step_timeout(&self) -> std::time::Duration {
        self.timeout
    }

    pub async fn obey(&self, command: Command<'_>) -> Result<Value> {
        self.command(command).await
    }

    /// With `Some`, a step that an interruption keeps from going on ends in an error that names it.
    pub async fn heed_interruptions(&self, addressed: Option<&Addressed>) {
        self.link().await.interruptions =
            addressed.and_then(|it| Interruptions::new(&self.whereabouts().pages(), it));
    }

    pub async fn wait_until_gone(&self, page: &PageModel) -> Result<()> {
        let mut wait = self.wait(format!("{} to go", page.name)).await;
        wait.until(|view| {
            if page.is_showing(view) {
                Err(Miss::unmet(None, "it is still showing, or has come back"))
            } else {
                Ok(())
            }
        })
        .await
    }

    /// The matches of a server locator, as nodes of a snapshot.
    pub async fn ask_server(&self, locator: &crate::Locator) -> Result<(Snapshot, Vec<NodeId>)> {
        let search = locator
            .as_server()
            .ok_or_else(|| Error::invalid("this is no server locator"))?;
        let (snapshot, found) = self
            .link()
            .await
            .find(search, self.deadline())
            .await
            .map_err(|error| self.masked(error))?;
        Ok((snapshot, locator.narrow(found)))
    }

    /// Has a wrong name on a settled screen fail at once, until the next reset.
    pub async fn set_impatient(&self, is_impatient: bool) {
        self.link().await.is_impatient = is_impatient;
    }

    /// The last snapshot if it is still good, and else a new one.
    pub async fn recent_snapshot(&self) -> Result<Snapshot> {
        Ok(self
            .wait("to read the screen")
            .await
            .of_any_app()
            .look()
            .await?
            .snapshot)
    }

    pub fn pages(&self) -> Arc<crate::Pages> {
        self.whereabouts().pages()
    }

    pub fn forget_pages(&self) {
        self.whereabouts()
            .change_pages(|known| *known = crate::Pages::default());
    }

    pub async fn is_lost(&self) -> bool {
        self.link().await.is_lost()
    }

    pub async fn hint(&self) -> Option<String> {
        self.link().await.hint()
    }

    pub async fn notice(&self) -> Option<String> {
        let notice = self.link().await.notice()?;
        Some(self.target().secrets().mask(&notice))
    }

    pub async fn troubles(&self, since: crate::driver::traffic::Since) -> Vec<String> {
        self.masked_all(self.link().await.troubles(since))
    }

    /// Tells the server how a scenario ended.
    pub async fn record_verdict(&self, scenario: &str, failure: Option<&str>) {
        let mask = |text| self.target().secrets().mask(text);
        self.link()
            .await
            .record_verdict(&mask(scenario), failure.map(mask).as_deref())
            .await;
    }

    /// What the steps since the last call have to say though they passed. The first call starts keeping that.
    pub async fn take_notes(&self) -> Vec<String> {
        self.masked_all(self.link().await.notes.get_or_insert_default().take())
    }

    /// The warnings about a scenario that has run to its end.
    pub async fn close_notes(&self) -> Vec<String> {
        self.masked_all(self.link().await.notes.get_or_insert_default().close())
    }

    fn masked_all(&self, notes: Vec<String>) -> Vec<String> {
        notes
            .iter()
            .map(|note| self.target().secrets().mask(note))
            .collect()
    }

    pub async fn discard_snapshot(&self) {
        self.link().await.discard();
    }

    /// The screen and the node of the last action or check.
    pub async fn take_moment(&self) -> Option<(Snapshot, Option<NodeId>)> {
        self.link().await.take_moment()
    }

    /// The screens seen since the last call. The first call starts keeping them.
    pub async fn take_trail(&self) -> Vec<Snapshot> {
        self.link()
            .await
            .trail
            .replace(Vec::new())
            .unwrap_or_default()
    }
}
