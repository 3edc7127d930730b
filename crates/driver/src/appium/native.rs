//! A native screen, read through its page source.

use std::time::{Duration, Instant};

use onelook_source::{Node, ParseErrorKind, Platform, Snapshot};
use serde_json::Value;

use super::options;
use super::overlays::Overlays;
use super::remote::{Remote, as_capture};
use super::rest::Rest;
use super::system::System;
use super::watch::{Intent, Watch};
use crate::wire::Wire;
use crate::{Error, ErrorKind, Result, Target};

const SLOW_SOURCE: Duration = Duration::from_secs(2);

pub(super) struct Native {
    pub remote: Remote,
    pub system: &'static dyn System,
    pub watch: Watch,
    pub overlays: Overlays,
    /// The orientation from before a scenario turned the device.
    pub first_orientation: Option<Value>,
    pub has_false_location: bool,
    /// The titles of the navigation bars that this scenario has seen.
    pub titles: Vec<String>,
    pub rest: Rest,
    /// When the last page source was asked for, and how long it took if it came.
    timing: Option<(Instant, Option<Duration>)>,
}

fn parse(source: Result<Value>) -> Result<Snapshot> {
    let source = source.map_err(as_capture)?;
    let snapshot =
        Snapshot::parse(source.as_str().unwrap_or_default()).map_err(|error| {
            match error.kind() {
                ParseErrorKind::TooLarge => Error::new(ErrorKind::Unsupported, error.to_string()),
                _ => Error::capture(error),
            }
        })?;
    // A proxy's error page can arrive inside a well-formed reply.
    if snapshot.dialect().platform() == Some(Platform::Web) {
        return Err(Error::capture("the page source is HTML, not a native tree"));
    }
    Ok(snapshot)
}

impl Native {
    pub fn new(wire: Wire, target: &Target, system: &'static dyn System) -> Self {
        let found_app_id = wire
            .capability(system.facts().app_capability)
            .and_then(Value::as_str)
            .map(str::to_owned);
        let mut watch = Watch::default();
        if options::written(target, "autoLaunch") == Some(false.into()) {
            watch.expect(Intent::End);
        }
        Self {
            remote: Remote {
                wire,
                target: target.clone(),
                found_app_id,
            },
            system,
            watch,
            overlays: Overlays::default(),
            first_orientation: None,
            has_false_location: false,
            titles: Vec::new(),
            rest: Rest::new(system.idle_limit(target)),
            timing: None,
        }
    }

    pub async fn snapshot(&mut self) -> Result<Snapshot> {
        let asked = Instant::now();
        self.timing = Some((asked, None));
        let source = self.remote.wire.get("source").await;
        let took = asked.elapsed();
        self.timing = Some((asked, Some(took)));
        let mut snapshot = parse(source)?;
        if snapshot.lacks_needed_visibility() {
            snapshot = parse(self.system.full_source(&self.remote).await)?;
        }
        let front = self.system.front(&snapshot, self.remote.app_id().ok());
        self.watch
            .note_screen(front, &self.remote, self.system)
            .await?;
        for title in snapshot
            .nodes()
            .filter(|node| node.role() == Some("navigation"))
            .filter_map(Node::name)
        {
            if !self.titles.contains(&title) {
                self.titles.push(title);
            }
        }
        self.rest.note_source(&snapshot, took);
        Ok(snapshot)
    }

    pub fn hint(&self) -> Option<String> {
        let facts = self.system.facts();
        let configured = options::setting(&self.remote.target, "snapshotMaxDepth")
            .and_then(|depth| depth.as_u64());
        let limit = configured.map_or(facts.default_depth, |depth| depth as usize);
        let is_cut = self
            .rest
            .latest()
            .is_some_and(|latest| latest.nodes().any(|node| node.ancestors().count() >= limit));
        if is_cut {
            return Some(format!(
                "the page source reaches the depth limit of {limit}, and may be cut there: raise `snapshotMaxDepth` under `settings:`{}",
                facts.depth_remark
            ));
        }
        let took = self
            .timing
            .map(|(asked, took)| took.unwrap_or_else(|| asked.elapsed()))
            .filter(|took| *took >= SLOW_SOURCE)?;
        Some(format!(
            "the page source is slow ({}s or more): {} under `settings:`, or use a server locator, which needs none",
            took.as_secs(),
            facts.remedy_for_slowness
        ))
    }
}
