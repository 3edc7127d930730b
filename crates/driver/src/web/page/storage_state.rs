//! Saves the cookies, storage and URL that a sign-in leaves in the browser, and restores them in a clean one.

use serde_json::{Value, json};

use super::Page;
use super::load_state::BLANK;
use crate::Result;
use crate::web::channel::{Navigation, list};
use crate::web::script::{read_storage, webdriver_body, write_storage};

impl Page {
    /// `base` is the URL whose cookies are saved if no page is showing, as after a sign-in by request.
    pub(super) async fn save_storage_state(&mut self, base: Option<String>) -> Result<Value> {
        let address = Some(self.current_url().await?).filter(|it| it.starts_with("http"));
        let site = address.clone().or(base).unwrap_or_default();
        self.note_origin(&site);
        let cookies = match self.channel.all_cookies().await? {
            Some(all) => all.into(),
            None => self.cookies_for(&site).await?,
        };
        let storage = match address {
            Some(_) => {
                self.channel
                    .evaluate(&webdriver_body(&read_storage()), &[])
                    .await?
            }
            None => Value::Null,
        };
        Ok(json!({"address": address, "site": site, "cookies": cookies, "storage": storage}))
    }

    /// Storage must be in place before the app's first script runs. A preload script writes it where the channel has
    /// those. Otherwise the browser first visits the origin.
    pub(super) async fn restore_storage_state(&mut self, state: &Value) -> Result<()> {
        let (storage, site) = (
            &state["storage"],
            state["site"].as_str().unwrap_or_default(),
        );
        let has_storage = ["local", "session"]
            .iter()
            .any(|kind| !list(&storage[kind]).is_empty());
        let mut preloaded = None;
        if has_storage {
            let source = format!("{}({storage})", write_storage());
            preloaded = self.channel.preload(&source).await?;
        }
        let writes_by_visit = has_storage && preloaded.is_none();
        if writes_by_visit {
            self.visit_origin(site).await?;
            self.channel
                .webdriver()
                .await?
                .session
                .execute(&webdriver_body(&write_storage()), json!([storage]))
                .await?;
        }
        self.store_cookies(site, &list(&state["cookies"])).await?;
        if writes_by_visit {
            // Otherwise a URL that differs only in its fragment would not load (HTML, "Fragment navigations").
            self.channel.navigate(Navigation::To(BLANK)).await?;
        }
        if let Some(address) = state["address"].as_str() {
            self.expect_content();
            self.note_origin(address);
            self.channel.navigate(Navigation::To(address)).await?;
        }
        if let Some(script) = preloaded {
            self.channel.remove_preload(script).await?;
        }
        Ok(())
    }
}
