//! The pool of browsers or devices, each of which is leased to one scenario at a time.
//!
//! A fault is a failure of the browser or the device, and not of the app: a session that does not start, or is lost. A
//! slot with too many faults in a row is retired, and the scenarios that it failed run again on another.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::pin;
use std::time::Duration;

use onelook::{Backends, ErrorKind, Session, SignIns, Target};
use onelook_config::internal::TargetExt;
use tokio::sync::Notify;
use tokio::time::Instant;

use crate::error::{RunError, RunErrorKind};
use crate::events::{Observer, RunEvent};
use crate::session_cache::SessionCache;

/// After this many faults in a row, a slot is retired. One alone may be chance.
const MAX_FAULTS: usize = 2;
/// How often the observer hears that a session is still starting, so that a slow boot does not look like a hang.
const SLOW_START_INTERVAL: Duration = Duration::from_secs(30);

/// One browser or device. It outlives the sessions that are started on it.
struct Slot {
    target: Target,
    /// The previous scenario's session, which must be reset before it is used again.
    used_session: Option<Session>,
    /// An entry for each fault in a row: the index of the scenario that it failed, or `None` for a failed start.
    faults: Vec<Option<usize>>,
    has_started: bool,
    sign_ins: SignIns,
}

/// A slot with a clean session. It must go back through [`Pool::release`].
pub(crate) struct Lease {
    slot: Slot,
    pub session: Session,
}

impl Lease {
    /// The sign-ins that earlier scenarios have saved in this slot.
    pub fn sign_ins(&self) -> SignIns {
        self.slot.sign_ins.clone()
    }
}

#[derive(Default)]
struct PoolState {
    idle: VecDeque<Slot>,
    /// How many slots have not been retired, leased ones included.
    remaining: usize,
    last_error: Option<RunError>,
    notices: Vec<String>,
    /// The indexes of the scenarios that failed on slots which have since been retired.
    failed_on_retired: Vec<usize>,
}

pub(crate) struct Pool {
    backends: Backends,
    /// Where the sessions go at the end. Without it, they are quit.
    cache: Option<SessionCache>,
    has_several_devices: bool,
    state: RefCell<PoolState>,
    changed: Notify,
}

impl Pool {
    /// A slot for each of the target's devices, or `browsers` slots for a target that is one browser.
    pub fn new(
        target: &Target,
        backends: Backends,
        browsers: usize,
        cache: Option<SessionCache>,
    ) -> Self {
        let devices = target.devices();
        let has_several_devices = devices.len() > 1;
        let targets = if target.is_device() || has_several_devices {
            devices
        } else {
            vec![target.clone(); browsers]
        };
        let idle: VecDeque<Slot> = targets
            .into_iter()
            .map(|target| Slot {
                used_session: cache.as_ref().and_then(|it| it.take_session(&target)),
                target,
                faults: Vec::new(),
                has_started: false,
                sign_ins: SignIns::default(),
            })
            .collect();
        Self {
            backends,
            cache,
            has_several_devices,
            state: RefCell::new(PoolState {
                remaining: idle.len(),
                idle,
                ..PoolState::default()
            }),
            changed: Notify::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.state.borrow().remaining
    }

    /// Whether the slots are different devices, so that one can be faulty while the others work.
    pub fn has_several_devices(&self) -> bool {
        self.has_several_devices
    }

    /// Waits for a free slot and gives it a clean session. Once every slot is retired, it fails with the last one's
    /// error.
    pub async fn lease(&self, observer: &dyn Observer) -> Result<Lease, RunError> {
        loop {
            let changed = self.changed.notified();
            let next = self.state.borrow_mut().idle.pop_front();
            let Some(mut slot) = next else {
                if self.size() == 0 {
                    let last_error = self.state.borrow().last_error.clone();
                    let kind = RunErrorKind::Session(ErrorKind::Start);
                    return Err(last_error
                        .unwrap_or_else(|| RunError::new(kind, "the target has no device")));
                }
                changed.await;
                continue;
            };
            match self.clean_session(&mut slot, observer).await {
                Ok(session) => {
                    slot.has_started = true;
                    return Ok(Lease { slot, session });
                }
                Err(error) => {
                    slot.faults.push(None);
                    // If the only browser or device fails at its first start, the set-up is wrong, and a retry would
                    // only delay the error.
                    let is_setup_mistake = error.kind() == ErrorKind::Config
                        || (!slot.has_started && !self.has_several_devices);
                    if is_setup_mistake || slot.faults.len() >= MAX_FAULTS {
                        self.retire(slot, error.into())
                    } else {
                        self.put_back(slot)
                    }
                }
            }
        }
    }

    /// Resets the slot's session, or starts a new one.
    async fn clean_session(
        &self,
        slot: &mut Slot,
        observer: &dyn Observer,
    ) -> onelook::Result<Session> {
        if let Some(session) = slot.used_session.take() {
            if session.reset().await.is_ok() {
                return Ok(session);
            }
            let _ = session.quit().await;
        }
        // A new session serves its folder on another port, and the saved sign-ins belong to the old origin.
        if slot.target.settings().text("serve").is_some() {
            slot.sign_ins = SignIns::default();
        }
        let began = Instant::now();
        let mut starting = pin!(Session::with_backends(&slot.target, &self.backends));
        loop {
            if let Ok(started) = tokio::time::timeout(SLOW_START_INTERVAL, &mut starting).await {
                return started;
            }
            let why = if slot.target.is_device() {
                ": a first boot or a first build of the agent takes minutes"
            } else {
                ""
            };
            observer.on_event(RunEvent::Notice(&format!(
                "{} is still starting after {}s{why}",
                slot.target.device_name(),
                began.elapsed().as_secs()
            )));
        }
    }

    /// Takes a slot back from the scenario with this index. After a `fault`, its session is quit.
    pub async fn release(&self, lease: Lease, scenario: usize, fault: Option<RunError>) {
        let Lease { mut slot, session } = lease;
        let Some(fault) = fault else {
            slot.faults.clear();
            slot.used_session = Some(session);
            return self.put_back(slot);
        };
        let _ = session.quit().await;
        if self.has_several_devices {
            slot.faults.push(Some(scenario));
        }
        if slot.faults.len() >= MAX_FAULTS && self.size() > 1 {
            self.retire(slot, fault)
        } else {
            self.put_back(slot)
        }
    }

    /// Makes the slot the next to be leased. A running session is the cheapest to use, and a faulty device is best
    /// found out while scenarios remain to try it with.
    fn put_back(&self, slot: Slot) {
        self.state.borrow_mut().idle.push_front(slot);
        self.changed.notify_waiters();
    }

    fn retire(&self, slot: Slot, error: RunError) {
        let mut state = self.state.borrow_mut();
        state.remaining = state.remaining.saturating_sub(1);
        state
            .failed_on_retired
            .extend(slot.faults.into_iter().flatten());
        // Identical browsers tend to fail alike, so a cause is not repeated. The last one's ends the run as its error.
        let is_news = state.remaining > 0 && state.last_error.as_ref() != Some(&error);
        if self.has_several_devices || is_news {
            state.notices.push(format!(
                "{} leaves the pool: {}",
                slot.target.device_name(),
                error.summary()
            ));
        }
        state.last_error = Some(error);
        self.changed.notify_waiters();
    }

    /// Fails every lease that waits for a slot, when a leased one will never come back.
    pub fn abort(&self, error: RunError) {
        let mut state = self.state.borrow_mut();
        (state.remaining, state.last_error) = (0, Some(error));
        self.changed.notify_waiters();
    }

    pub fn take_notices(&self) -> Vec<String> {
        std::mem::take(&mut self.state.borrow_mut().notices)
    }

    /// The indexes of the scenarios that failed on devices which have since been retired.
    pub fn take_failed_on_retired(&self) -> Vec<usize> {
        std::mem::take(&mut self.state.borrow_mut().failed_on_retired)
    }

    /// Quits the idle sessions, or leaves them in the cache.
    pub async fn close(&self) {
        let idle = std::mem::take(&mut self.state.borrow_mut().idle);
        let sessions = idle.into_iter().filter_map(|slot| slot.used_session);
        match &self.cache {
            Some(cache) => cache.put_sessions(sessions),
            None => drop(futures::future::join_all(sessions.map(Session::quit)).await),
        }
    }
}
