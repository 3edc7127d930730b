//! Brings a step that must fail to its deadline early, once its page has come to rest.
//!
//! A short deadline would make such a test flaky on a busy machine, and a long one would make it slow. So the deadline
//! is long, and Tokio's clock jumps ahead while the page has no unfinished work and does not change. A wrong pass is
//! still caught, since it comes with the first snapshot that the engine takes for settled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use futures::FutureExt;
use onelook::driver::{
    Awaited, Command, DiagnosticsSince, Driver, DriverFactory, Foreground, Input, Outcome, Result,
    async_trait,
};
use onelook::{Backends, Platform, Snapshot, Target};
use serde_json::Value;

/// How long a page must stay the same, in real time, to count as at rest.
const REST: Duration = Duration::from_millis(250);

/// How far the clock jumps between two snapshots. It takes several jumps, so that a step's inner waits end in order.
const JUMP: Duration = Duration::from_secs(2);

/// The Selenium backend with a switch for fast-forwarding. It needs a single-threaded runtime.
#[derive(Clone, Default)]
pub struct FastForward(Arc<AtomicBool>);

impl FastForward {
    pub fn backends(&self) -> Backends {
        Backends::default().with("selenium", self.clone())
    }

    pub fn switch(&self, is_on: bool) {
        self.0.store(is_on, Ordering::Relaxed);
    }
}

#[async_trait]
impl DriverFactory for FastForward {
    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>> {
        Ok(Box::new(Browser {
            real: Backends::default().factory(target)?.create(target).await?,
            is_on: self.0.clone(),
            tree: String::new(),
            last_activity: Instant::now(),
        }))
    }
}

struct Browser {
    real: Box<dyn Driver>,
    is_on: Arc<AtomicBool>,
    tree: String,
    /// When the page last changed, had unfinished work or got input.
    last_activity: Instant,
}

impl Browser {
    async fn is_at_rest(&mut self) -> bool {
        self.last_activity.elapsed() > REST
            && (self.pending(Awaited::Everything).await).is_ok_and(|work| work.is_empty())
    }
}

#[async_trait]
impl Driver for Browser {
    async fn snapshot(&mut self) -> Result<Snapshot> {
        let snapshot = self.real.snapshot().await;
        if self.is_on.load(Ordering::Relaxed) {
            let tree = snapshot.as_ref().map(Snapshot::to_json).unwrap_or_default();
            if tree.is_empty() || tree != self.tree {
                (self.tree, self.last_activity) = (tree, Instant::now());
            }
        }
        snapshot
    }

    async fn wait_for_change(&mut self, limit: Duration) {
        if self.is_on.load(Ordering::Relaxed) && self.is_at_rest().await {
            tokio::time::pause();
            // The first poll moves the clock. To await it would let the caller's timeout cancel this before `resume`.
            tokio::time::advance(JUMP).now_or_never();
            return tokio::time::resume();
        }
        self.real.wait_for_change(limit).await;
    }

    async fn pending(&mut self, awaited: Awaited) -> Result<Vec<String>> {
        let pending = self.real.pending(awaited).await;
        if !pending.as_ref().is_ok_and(Vec::is_empty) {
            self.last_activity = Instant::now();
        }
        pending
    }

    async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        let outcome = self.real.perform(input).await;
        if !matches!(outcome, Ok(Outcome::Blocked(_))) {
            self.last_activity = Instant::now();
        }
        outcome
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        self.real.command(command).await
    }

    fn platform(&self) -> Platform {
        self.real.platform()
    }

    fn requests(&self) -> u64 {
        self.real.requests()
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.real.screenshot().await
    }

    fn diagnostics(&self, since: DiagnosticsSince) -> Vec<String> {
        self.real.diagnostics(since)
    }

    fn foreground(&self) -> Foreground {
        self.real.foreground()
    }

    fn note_check(&mut self) {
        self.real.note_check();
    }

    async fn reset(&mut self) -> Result<()> {
        self.real.reset().await
    }

    async fn quit(&mut self) -> Result<()> {
        self.real.quit().await
    }
}
