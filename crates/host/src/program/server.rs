//! Starts a target's `app_server`, and waits until it answers.

use std::process::Stdio;
use std::time::{Duration, Instant};

use onelook_config::internal::{ErrorExt, TargetExt};
use onelook_config::{Error, Result, Target};
use onelook_source::internal::text::parse_duration;
use serde_json::Value;

use super::tree::{MARKER_VARIABLE, ProcessTree};
use crate::poll::Backoff;
use crate::request::{Request, Url};

/// How long the server may take to answer, unless its `timeout` says otherwise.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// The `app_server` of a target, while it runs.
pub struct AppServer {
    tree: ProcessTree,
    command: String,
    /// Whether the command has left the server running and ended, as `docker compose up -d` does.
    is_detached: bool,
}

/// Succeeds if the URL answers with a status below 500. A 404 or a redirect shows that the server is up.
async fn probe(url: &Url, limit: Duration) -> Result<()> {
    let request = Request {
        method: "GET".into(),
        url: url.clone(),
        headers: Vec::new(),
        body: None,
    };
    match request.send(limit).await?.status {
        status @ 500.. => Err(Error::start(format!(
            "{} got status {status}",
            request.summary()
        ))),
        _ => Ok(()),
    }
}

impl AppServer {
    /// Starts the server and waits until it answers. It gives `None` if the target has no `app_server`, or if a server
    /// answers there already.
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
            .and_then(|it| parse_duration(it).ok())
            .unwrap_or(DEFAULT_TIMEOUT);
        let (started, mut backoff) = (Instant::now(), Backoff::default());
        if probe(&ready, limit).await.is_ok() {
            return Ok(None);
        }
        // Many servers end when their input does, so it gets one that stays open.
        let tree = ProcessTree::start(&words, target, |command, temp_dir| {
            command
                .stdin(Stdio::piped())
                .env("PYTHONUNBUFFERED", "1")
                .env(MARKER_VARIABLE, temp_dir);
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
                probe(&ready, left.max(Duration::from_secs(1))).await,
                status,
            ) {
                (Ok(()), _) => {
                    return Ok(Some(Self {
                        is_detached: status.is_some(),
                        ..server
                    }));
                }
                (_, Some(status)) if !status.success() => {
                    return Err(server.error(&format!("ended before it answered ({status})")));
                }
                (Err(cause), Some(_)) if left.is_zero() => {
                    return Err(server.error(&format!(
                        "ended, and nothing answered in {limit:.0?}: {cause}"
                    )));
                }
                (Err(cause), _) if left.is_zero() => {
                    return Err(server.error(&format!("did not answer in {limit:.0?}: {cause}")));
                }
                _ => backoff.wait().await,
            }
        }
    }

    fn error(&self, what: &str) -> Error {
        Error::start(format!(
            "the app's server, `{}`, {what}{}",
            self.command,
            self.tree.tail("log")
        ))
    }

    /// If the server has ended, an error that says so and shows its last output.
    pub fn exit_error(&mut self) -> Option<Error> {
        let status = self.tree.status().filter(|_| !self.is_detached)?;
        Some(self.error(&format!("has died ({status})")))
    }

    /// Stops the server and all that it has started.
    pub async fn stop(self) {
        self.tree.stop().await;
    }
}
