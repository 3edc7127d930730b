//! The app's server.

use std::process::Stdio;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::tree::{MARK, Tree};
use crate::poll::Pace;
use crate::request::{Request, Url};
use crate::{Error, Result, Target};

const SERVER_START: Duration = Duration::from_secs(60);

/// The `app_server` of a target, while it runs.
pub struct AppServer {
    tree: Tree,
    command: String,
    /// Whether the command has left the server running and ended, as `docker compose up -d` does.
    is_detached: bool,
}

async fn answers(url: &Url, limit: Duration) -> Result<()> {
    let probe = Request {
        method: "GET".into(),
        url: url.clone(),
        headers: Vec::new(),
        body: None,
    };
    match probe.send(limit).await?.status {
        status @ 500.. => Err(Error::start(format!(
            "{} got status {status}",
            probe.shown()
        ))),
        _ => Ok(()),
    }
}

impl AppServer {
    /// Starts it and waits until it answers. It gives nothing where there is none to start, or one answers already.
    pub async fn start(target: &Target) -> Result<Option<Self>> {
        let settings = target.settings().mapping("app_server");
        let text = |key| settings.get(key).and_then(Value::as_str);
        let words: Vec<String> = settings
            .get("command")
            .and_then(|it| serde_json::from_value(it.clone()).ok())
            .unwrap_or_default();
        let ready = text("ready")
            .and_then(|it| it.parse().ok())
            .or_else(|| target.settings().url("base_url"));
        let Some(ready) = ready.filter(|_| !words.is_empty()) else {
            return Ok(None);
        };
        let limit = text("timeout")
            .and_then(|it| onelook_source::text::duration(it).ok())
            .unwrap_or(SERVER_START);
        let (started, mut pace) = (Instant::now(), Pace::default());
        if answers(&ready, limit).await.is_ok() {
            return Ok(None);
        }
        // Many servers end when their input does, so it gets one that stays open.
        let tree = Tree::start(&words, target, |command, scratch| {
            command
                .stdin(Stdio::piped())
                .env("PYTHONUNBUFFERED", "1")
                .env(MARK, scratch);
            Ok(())
        });
        let tree = tree.map_err(|error| target.settings().mistake("app_server", error))?;
        let mut server = Self {
            tree,
            command: words.join(" "),
            is_detached: false,
        };
        loop {
            let (status, left) = (
                server.tree.status(),
                limit.saturating_sub(started.elapsed()),
            );
            match (
                answers(&ready, left.max(Duration::from_secs(1))).await,
                status,
            ) {
                (Ok(()), _) => {
                    return Ok(Some(Self {
                        is_detached: status.is_some(),
                        ..server
                    }));
                }
                (_, Some(status)) if !status.success() => {
                    return Err(server.trouble(&format!("ended before it answered ({status})")));
                }
                (Err(cause), Some(_)) if left.is_zero() => {
                    return Err(server.trouble(&format!(
                        "ended, and nothing answered in {limit:.0?}: {cause}"
                    )));
                }
                (Err(cause), _) if left.is_zero() => {
                    return Err(server.trouble(&format!("did not answer in {limit:.0?}: {cause}")));
                }
                _ => pace.tick().await,
            }
        }
    }

    fn trouble(&self, what: &str) -> Error {
        Error::start(format!(
            "the app's server, `{}`, {what}{}",
            self.command,
            self.tree.tail("log")
        ))
    }

    /// Says so, with its last lines, if it has ended.
    pub fn death(&mut self) -> Option<Error> {
        let status = self.tree.status().filter(|_| !self.is_detached)?;
        Some(self.trouble(&format!("has died ({status})")))
    }

    pub async fn stop(self) {
        self.tree.stop().await;
    }
}
