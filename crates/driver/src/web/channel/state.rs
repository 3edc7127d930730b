//! One window's state as a socket's events report it, and the waits on that state.

use std::time::{Duration, Instant};

use onelook_config::internal::ErrorExt;
use tokio::sync::watch;

use super::dialog_error;
use super::socket::closed;
use crate::{Error, ErrorKind, Result};

/// How long a requested navigation may take to start. One that the page cancels never starts.
const NAVIGATION_START: Duration = Duration::from_millis(1000);

#[derive(Clone, Default)]
pub(super) struct PageState {
    /// When the page requested a navigation that the browser has not yet started.
    pub requested: Option<Instant>,
    pub loading: bool,
    /// Increases with each navigation event, so a change shows that one overlapped a call.
    pub navigations: u64,
    /// The text of the open alert.
    pub dialog: Option<String>,
    /// Whether that alert is the page's `beforeunload` prompt.
    pub asks_before_leaving: bool,
    /// Why the window is gone, if it is.
    pub ended: Option<Error>,
}

pub(super) fn window_closed() -> Error {
    Error::new(ErrorKind::Refused, "the window was closed").with_code("no such window")
}

fn still_loading() -> Error {
    Error::capture("the page is still loading")
}

/// Counts input or a navigation as done if it opened a dialog or closed the window.
pub(super) fn ignore_interruption<T>(result: Result<T>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::Dialog && !error.has_code("no such window") => {
            Err(error)
        }
        _ => Ok(()),
    }
}

impl PageState {
    fn interruption(&self) -> Option<Error> {
        let dialog = || {
            self.dialog
                .as_deref()
                .map(|text| dialog_error(&text.into()))
        };
        self.ended.clone().or_else(dialog)
    }
}

/// Reads and awaits a [`PageState`].
pub(super) struct PageWatcher(pub watch::Receiver<PageState>);

impl PageWatcher {
    pub fn navigations(&self) -> u64 {
        self.0.borrow().navigations
    }

    pub fn is_navigating(&self) -> bool {
        let state = self.0.borrow();
        state.loading || state.requested.is_some()
    }

    pub fn dialog(&self) -> Option<String> {
        self.0.borrow().dialog.clone()
    }

    pub fn asks_before_leaving(&self) -> bool {
        self.0.borrow().asks_before_leaving
    }

    /// Waits for a condition. It fails if a dialog opens or the window goes first.
    pub async fn when(&self, condition: impl Fn(&PageState) -> bool) -> Result<PageState> {
        let mut changes = self.0.clone();
        let reached = changes
            .wait_for(|state| condition(state) || state.dialog.is_some() || state.ended.is_some());
        let state = reached.await.map_err(|_| closed())?.clone();
        state.interruption().map_or(Ok(state), Err)
    }

    pub async fn ended(&self) {
        let _ = self.0.clone().wait_for(|state| state.ended.is_some()).await;
    }

    /// Fails if a dialog is open or the window is gone.
    pub fn check_not_blocked(&self) -> Result<()> {
        self.0.borrow().interruption().map_or(Ok(()), Err)
    }

    /// Awaits a request, but fails if a dialog opens. A dialog pauses the page (HTML, "Simple dialogs"), so no reply
    /// would come.
    pub async fn unless_blocked<T>(&self, request: impl Future<Output = Result<T>>) -> Result<T> {
        self.check_not_blocked()?;
        tokio::select! {
            biased;
            result = request => result,
            Err(interruption) = self.when(|_| false) => Err(interruption),
        }
    }

    /// Awaits a request, but fails if a navigation starts, since the browser holds messages back during one.
    pub async fn unless_loading<T>(&self, request: impl Future<Output = Result<T>>) -> Result<T> {
        tokio::select! {
            biased;
            result = request => result,
            Ok(_) = self.when(|state| state.loading) => Err(still_loading()),
        }
    }

    /// Gives the count of navigations once none is under way. After half a second of loading it gives a capture error,
    /// so that the caller can check its deadline and try again.
    pub async fn loaded(&self) -> Result<u64> {
        let requested = self.0.borrow().requested;
        if let Some(requested) = requested {
            let starts = self.when(|state| state.requested.is_none());
            let _ = tokio::time::timeout_at((requested + NAVIGATION_START).into(), starts).await;
        }
        let finished = tokio::time::timeout(
            Duration::from_millis(500),
            self.when(|state| !state.loading),
        );
        Ok(finished.await.map_err(|_| still_loading())??.navigations)
    }

    /// Waits for a page that a click is still opening, however long it takes.
    pub async fn until_loaded(&self) {
        while self
            .loaded()
            .await
            .is_err_and(|error| error.kind() == ErrorKind::Capture)
        {}
    }

    /// Awaits a command that starts a navigation, and then the end of that.
    pub async fn navigate(&self, starting: impl Future<Output = Result<()>>) -> Result<()> {
        self.check_not_blocked()?;
        let before = self.navigations();
        let loading = async {
            starting.await?;
            let _ = tokio::time::timeout(
                NAVIGATION_START,
                self.when(|state| state.navigations > before),
            )
            .await;
            self.when(|state| !state.loading).await
        };
        ignore_interruption(loading.await)
    }
}
