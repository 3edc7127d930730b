//! What all the clones of a session share: the state behind its lock, and what can be read without that lock.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use onelook_driver::Driver;
use tokio::sync::{Mutex, MutexGuard, watch};

use super::driver_handle::{CurrentPlatform, DriverHandle};
use super::session_state::SessionState;
use crate::pages::PageTracker;
use crate::{Platform, Target};

pub(crate) struct SharedSession {
    state: Mutex<SessionState>,
    target: Target,
    page_tracker: Arc<PageTracker>,
    platform: CurrentPlatform,
    is_signed_in: AtomicBool,
    long_wait: watch::Sender<String>,
}

impl SharedSession {
    pub fn new(driver: Box<dyn Driver>, target: Target) -> Self {
        let driver = DriverHandle::new(driver);
        Self {
            platform: driver.platform(),
            state: Mutex::new(SessionState::new(driver, target.snapshot_max_age())),
            target,
            page_tracker: Arc::default(),
            is_signed_in: AtomicBool::new(false),
            long_wait: watch::Sender::default(),
        }
    }

    /// Waits until no other clone is using the driver.
    pub async fn lock(&self) -> MutexGuard<'_, SessionState> {
        self.state.lock().await
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    pub fn page_tracker(&self) -> &Arc<PageTracker> {
        &self.page_tracker
    }

    /// The platform that is showing, and then the target's own. In an iOS web view these are web and iOS.
    pub fn platforms(&self) -> [Platform; 2] {
        [self.platform.get(), self.target.platform()]
    }

    /// What a step that has waited for long is still waiting for.
    pub fn long_wait(&self) -> &watch::Sender<String> {
        &self.long_wait
    }

    pub fn is_signed_in(&self) -> &AtomicBool {
        &self.is_signed_in
    }
}
