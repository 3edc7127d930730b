//! What all the clones of a session, and each of its waits, share.

use std::sync::{Arc, PoisonError};

use tokio::sync::Mutex;

use crate::driver::Driver;
use crate::link::Link;
use crate::pages::Whereabouts;
use crate::{Platform, Target};

pub(crate) struct Connection {
    pub link: Mutex<Link>,
    pub target: Target,
    pub whereabouts: Arc<Whereabouts>,
    platform: Arc<std::sync::Mutex<Platform>>,
}

impl Connection {
    pub fn new(driver: Box<dyn Driver>, target: Target) -> Self {
        let platform = Arc::new(std::sync::Mutex::new(driver.platform()));
        let link = Mutex::new(Link::new(
            driver,
            target.snapshot_max_age(),
            platform.clone(),
        ));
        Self {
            link,
            target,
            whereabouts: Arc::default(),
            platform,
        }
    }

    /// What is showing, and then the target's own platform, which differs in a web view.
    pub fn platforms(&self) -> [Platform; 2] {
        [
            *self.platform.lock().unwrap_or_else(PoisonError::into_inner),
            self.target.platform(),
        ]
    }
}
