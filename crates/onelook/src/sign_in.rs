//! Saving what a login leaves in a browser, and restoring it in place of logging in again.

use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;

use crate::driver::Command;
use crate::{Error, ErrorKind, Result, Session};

/// A cookie value of at least this many bytes becomes a secret. A shorter one, such as `dark`, is taken for a
/// preference, and masking it would blank words that the page shows.
const MIN_SECRET_COOKIE_BYTES: usize = 16;

/// A browser's cookies, with the URL, `localStorage` and `sessionStorage` of the page that was showing.
///
/// It holds credentials, so it lives only in memory and its `Debug` shows none of its content.
#[derive(Clone)]
pub struct StorageState(Arc<Value>);

impl StorageState {
    async fn read(session: &Session) -> Result<Self> {
        let state = session.command(Command::Remember).await?;
        Ok(Self(Arc::new(state)))
    }

    /// Puts the state into a clean browser, and opens its URL.
    async fn write(&self, session: &Session) -> Result<()> {
        session.command(Command::Resume(&self.0)).await.map(drop)
    }

    fn cookies(&self) -> &[Value] {
        self.0["cookies"].as_array().map_or(&[], Vec::as_slice)
    }

    /// The URL that the cookies were read for: the page's, or the base URL if no page was showing.
    fn cookie_url(&self) -> &str {
        self.0["site"].as_str().unwrap_or_default()
    }

    /// Whether the browser had no page open and no cookies.
    fn is_clean(&self) -> bool {
        self.0["address"].is_null() && self.cookies().is_empty()
    }

    fn register_secrets(&self, session: &Session) {
        let values = self.cookies().iter().filter_map(|it| it["value"].as_str());
        for value in values.filter(|it| it.len() >= MIN_SECRET_COOKIE_BYTES) {
            session.target().secrets().add(value);
        }
    }
}

impl fmt::Debug for StorageState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StorageState").finish_non_exhaustive()
    }
}

/// The [`StorageState`] that each named login has left, for [`Session::sign_in`]. Clones share their content.
#[derive(Clone, Default)]
pub struct SignIns(Arc<Mutex<HashMap<String, StorageState>>>);

impl SignIns {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    fn states(&self) -> MutexGuard<'_, HashMap<String, StorageState>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for SignIns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SignIns").finish_non_exhaustive()
    }
}

/// [`Session::sign_in`] in two halves, for a caller that has work of its own to do around the reset between them.
pub struct PendingSignIn {
    session: Session,
    /// What the browser held before the sign-in.
    before: StorageState,
}

impl PendingSignIn {
    /// Reads what the browser holds. Gives `None` where a sign-in cannot be saved, so the login must simply be run.
    pub async fn begin(session: &Session) -> Result<Option<Self>> {
        if session.target().is_device() {
            return Ok(None);
        }
        match StorageState::read(session).await {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            before => Ok(Some(Self {
                session: session.clone(),
                before: before?,
            })),
        }
    }

    /// Whether the caller must reset the session before `finish`. Without that, what this test has done so far would
    /// be saved with the login, and so reach other tests.
    pub fn needs_reset(&self) -> bool {
        !self.before.is_clean()
    }

    /// Restores the state saved under `name`, or else awaits `login` and saves what it leaves.
    ///
    /// The cookies from before the reset are put back, except those whose names the login uses. If `was_signed_in`,
    /// they belong to the previous user, and none is put back.
    pub async fn finish<E: From<Error>>(
        self,
        sign_ins: &SignIns,
        name: &str,
        was_signed_in: bool,
        login: impl Future<Output = Result<(), E>>,
    ) -> Result<(), E> {
        let Self { session, before } = self;
        let saved = sign_ins.states().get(name).cloned();
        let state = match saved {
            Some(state) => {
                state.write(&session).await?;
                state.register_secrets(&session);
                state
            }
            None => {
                login.await?;
                session.save_storage_state().await?
            }
        };
        let is_kept = |old: &&Value| {
            !was_signed_in && state.cookies().iter().all(|new| new["name"] != old["name"])
        };
        let kept: Vec<Value> = before.cookies().iter().filter(is_kept).cloned().collect();
        session
            .command(Command::StoreCookies(before.cookie_url(), &kept))
            .await?;
        sign_ins.states().insert(name.to_owned(), state);
        session.is_signed_in().store(true, Ordering::Relaxed);
        Ok(())
    }
}

impl Session {
    /// Waits until the page has settled, and saves the browser's cookies and the page's URL and storage.
    ///
    /// Each cookie value of 16 bytes or more becomes a secret, and is masked from then on. A native app has no such
    /// state, and gives [`ErrorKind::Unsupported`].
    pub async fn save_storage_state(&self) -> Result<StorageState> {
        self.settle().await?;
        let state = StorageState::read(self).await?;
        state.register_secrets(self);
        Ok(state)
    }

    /// Replaces all that the browser holds with a saved state, and opens the URL at which that was saved.
    ///
    /// The state may come from another session. Its long cookie values become secrets of this one too.
    pub async fn restore_storage_state(&self, state: &StorageState) -> Result<()> {
        state.register_secrets(self);
        // Reading comes first, so that a target with no such state is refused before it is reset.
        if !StorageState::read(self).await?.is_clean() {
            self.reset().await?;
        }
        state.write(self).await?;
        self.is_signed_in().store(true, Ordering::Relaxed);
        Ok(())
    }

    /// Signs in as `name`. The first call for that name awaits `login` and saves what it leaves in `sign_ins`. Later
    /// calls restore that, and drop `login` without running it. On a device, `login` runs every time.
    ///
    /// A browser that has been used is reset first. It keeps the cookies that the test had set, unless the login sets
    /// one of the same name or the session was already signed in. End `login` with an assertion, since whatever it
    /// leaves is saved once it returns `Ok`.
    ///
    /// ```no_run
    /// # async fn test(session: &onelook::Session) -> onelook::Result<()> {
    /// let sign_ins = onelook::SignIns::new();
    /// let login = async {
    ///     session.open("/login.html").await?;
    ///     session.find("label=User name").type_text("ada").await?;
    ///     session.find("Sign in").tap().await?;
    ///     session.find("Hello, Ada").should_be_visible().await
    /// };
    /// session.sign_in("ada", &sign_ins, login).await
    /// # }
    /// ```
    pub async fn sign_in<E: From<Error>>(
        &self,
        name: &str,
        sign_ins: &SignIns,
        login: impl Future<Output = Result<(), E>>,
    ) -> Result<(), E> {
        let Some(pending) = PendingSignIn::begin(self).await? else {
            return login.await;
        };
        let was_signed_in = self.is_signed_in().load(Ordering::Relaxed);
        if pending.needs_reset() {
            self.reset().await?;
        }
        pending.finish(sign_ins, name, was_signed_in, login).await
    }
}
