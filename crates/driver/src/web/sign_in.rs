//! Keeping what a sign-in has left in the browser, and giving it to a clean one.

use serde_json::{Value, json};

use super::Page;
use super::arrival::BLANK;
use super::channel::Navigation;
use super::cookies::list;
use super::script::{STORAGE, alone, function};
use crate::Result;

impl Page {
    /// `base` is where the cookies are sought if no page is showing, as after a sign-in by request.
    pub(super) async fn remember(&mut self, base: Option<String>) -> Result<Value> {
        let address = Some(self.address().await?).filter(|it| it.starts_with("http"));
        let site = address.clone().or(base).unwrap_or_default();
        self.note_origin(&site);
        let cookies = match self.channel.all_cookies().await? {
            Some(all) => all.into(),
            None => self.cookies_for(&site).await?,
        };
        let storage = match address {
            Some(_) => {
                self.channel
                    .evaluate(&alone(STORAGE, "readStorage"), &[])
                    .await?
            }
            None => Value::Null,
        };
        Ok(json!({"address": address, "site": site, "cookies": cookies, "storage": storage}))
    }

    pub(super) async fn resume(&mut self, state: &Value) -> Result<()> {
        let (storage, site) = (
            &state["storage"],
            state["site"].as_str().unwrap_or_default(),
        );
        let has_storage = ["local", "session"]
            .iter()
            .any(|kind| !list(&storage[kind]).is_empty());
        let mut early = None;
        if has_storage {
            let source = format!("{}({storage})", function(STORAGE, "writeStorage"));
            early = self.channel.preload(&source).await?;
        }
        let writes_by_visit = has_storage && early.is_none();
        if writes_by_visit {
            self.visit_origin(site).await?;
            self.channel
                .webdriver()
                .await?
                .wire
                .execute(&alone(STORAGE, "writeStorage"), json!([storage]))
                .await?;
        }
        self.store_cookies(site, &list(&state["cookies"])).await?;
        if writes_by_visit {
            // An address that differs only in its fragment would not be loaded.
            self.channel.navigate(Navigation::To(BLANK)).await?;
        }
        if let Some(address) = state["address"].as_str() {
            self.expect_content();
            self.note_origin(address);
            self.channel.navigate(Navigation::To(address)).await?;
        }
        if let Some(script) = early {
            self.channel.unload(script).await?;
        }
        Ok(())
    }
}
