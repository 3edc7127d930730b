//! Browsers or devices, each lent to one scenario at a time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::pin;
use std::time::{Duration, Instant};

use onelook::{Backends, ErrorKind, Session, Target};
use tokio::sync::Notify;

use super::warm::Warm;
use crate::steps::context::SignIns;

/// After this many faults in a row, a device leaves the pool.
const MOST_FAULTS: usize = 2;
/// How often a start that goes on is reported.
const SLOW_START: Duration = Duration::from_secs(30);

struct Seat {
    target: Target,
    /// The session of the scenario before, which must be reset.
    used: Option<Session>,
    /// The scenarios that its current run of faults has cost. A start that fails costs none.
    faults: Vec<Option<usize>>,
    has_worked: bool,
    sign_ins: SignIns,
}

pub(crate) struct Lease {
    seat: Seat,
    pub session: Session,
}

impl Lease {
    pub fn sign_ins(&self) -> SignIns {
        self.seat.sign_ins.clone()
    }
}

#[derive(Default)]
struct State {
    idle: VecDeque<Seat>,
    /// The seats that have not left, lent ones included.
    remaining: usize,
    last_error: Option<String>,
    notices: Vec<String>,
    excused: Vec<usize>,
}

pub(crate) struct Pool {
    backends: Backends,
    /// Where the sessions go at the end, unless they end too.
    warm: Option<Warm>,
    /// Whether the seats are different devices, so that one can be bad while the others are good.
    has_spares: bool,
    state: RefCell<State>,
    changed: Notify,
}

impl Pool {
    pub fn new(target: &Target, backends: Backends, jobs: usize, warm: Option<Warm>) -> Self {
        let devices = target.devices();
        let has_spares = devices.len() > 1;
        let seats = if target.is_device() || has_spares {
            devices
        } else {
            vec![target.clone(); jobs]
        };
        let idle: VecDeque<Seat> = seats
            .into_iter()
            .map(|target| Seat {
                used: warm.as_ref().and_then(|it| it.take_session(&target)),
                target,
                faults: Vec::new(),
                has_worked: false,
                sign_ins: SignIns::default(),
            })
            .collect();
        Self {
            backends,
            warm,
            has_spares,
            state: RefCell::new(State {
                remaining: idle.len(),
                idle,
                ..State::default()
            }),
            changed: Notify::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.state.borrow().remaining
    }

    pub fn has_spares(&self) -> bool {
        self.has_spares
    }

    /// A clean session, or why no seat can give one any more. `tell` hears of a start that takes long.
    pub async fn lease(&self, tell: impl Fn(String)) -> Result<Lease, String> {
        loop {
            let changed = self.changed.notified();
            let next = self.state.borrow_mut().idle.pop_front();
            let Some(mut seat) = next else {
                if self.size() == 0 {
                    return Err(self.state.borrow().last_error.clone().unwrap_or_default());
                }
                changed.await;
                continue;
            };
            match self.clean_session(&mut seat, &tell).await {
                Ok(session) => {
                    return Ok(Lease {
                        seat: Seat {
                            has_worked: true,
                            ..seat
                        },
                        session,
                    });
                }
                Err(error) => {
                    seat.faults.push(None);
                    // What never worked, with nothing else to try, is a mistake in the set-up.
                    let hopeless =
                        error.kind() == ErrorKind::Config || (!seat.has_worked && !self.has_spares);
                    if hopeless || seat.faults.len() >= MOST_FAULTS {
                        self.retire(seat, &error.to_string())
                    } else {
                        self.put_back(seat)
                    }
                }
            }
        }
    }

    async fn clean_session(
        &self,
        seat: &mut Seat,
        tell: &impl Fn(String),
    ) -> onelook::Result<Session> {
        if let Some(session) = seat.used.take() {
            if session.reset().await.is_ok() {
                return Ok(session);
            }
            let _ = session.quit().await;
        }
        // A new session serves its folder at another address.
        if seat.target.settings().text("serve").is_some() {
            seat.sign_ins = SignIns::default();
        }
        let (began, mut starting) = (
            Instant::now(),
            pin!(Session::with_backends(&seat.target, &self.backends)),
        );
        loop {
            if let Ok(started) = tokio::time::timeout(SLOW_START, &mut starting).await {
                return started;
            }
            let why = if seat.target.is_device() {
                ": a first boot or a first build of the agent takes minutes"
            } else {
                ""
            };
            tell(format!(
                "{} is still starting after {}s{why}",
                seat.target.device_name(),
                began.elapsed().as_secs()
            ));
        }
    }

    /// `fault` is what went wrong with the device itself during the scenario, if anything did.
    pub async fn release(
        &self,
        Lease { mut seat, session }: Lease,
        scenario: usize,
        fault: Option<&str>,
    ) {
        let Some(fault) = fault else {
            seat.faults.clear();
            seat.used = Some(session);
            // A session that is running already is the cheapest one to use next.
            self.state.borrow_mut().idle.push_front(seat);
            return self.changed.notify_waiters();
        };
        let _ = session.quit().await;
        if self.has_spares {
            seat.faults.push(Some(scenario));
        }
        if seat.faults.len() >= MOST_FAULTS && self.size() > 1 {
            self.retire(seat, fault)
        } else {
            self.put_back(seat)
        }
    }

    fn put_back(&self, seat: Seat) {
        // It goes first, so that a bad device is found out while there are still scenarios to find it with.
        self.state.borrow_mut().idle.push_front(seat);
        self.changed.notify_waiters();
    }

    fn retire(&self, seat: Seat, cause: &str) {
        let mut state = self.state.borrow_mut();
        state.remaining = state.remaining.saturating_sub(1);
        state.excused.extend(seat.faults.into_iter().flatten());
        if self.has_spares || (state.remaining > 0 && state.last_error.as_deref() != Some(cause)) {
            state.notices.push(format!(
                "{} leaves the pool: {}",
                seat.target.device_name(),
                cause.lines().next().unwrap_or_default()
            ));
        }
        state.last_error = Some(cause.to_owned());
        self.changed.notify_waiters();
    }

    /// Wakes whoever waits for a seat that will never come back.
    pub fn give_up(&self, cause: &str) {
        let mut state = self.state.borrow_mut();
        (state.remaining, state.last_error) = (0, Some(cause.to_owned()));
        self.changed.notify_waiters();
    }

    pub fn take_notices(&self) -> Vec<String> {
        std::mem::take(&mut self.state.borrow_mut().notices)
    }

    /// The scenarios that failed on devices which have since left.
    pub fn take_excused(&self) -> Vec<usize> {
        std::mem::take(&mut self.state.borrow_mut().excused)
    }

    pub async fn close(&self) {
        let sessions: Vec<Session> = self
            .state
            .borrow_mut()
            .idle
            .drain(..)
            .filter_map(|seat| seat.used)
            .collect();
        match &self.warm {
            Some(warm) => warm.0.borrow_mut().sessions.extend(sessions),
            None => drop(futures::future::join_all(sessions.into_iter().map(Session::quit)).await),
        }
    }
}
