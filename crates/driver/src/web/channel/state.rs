//! What a socket's events have said about one window, and waiting on that.

use std::time::{Duration, Instant};

use tokio::sync::watch;

use super::dialog_error;
use super::socket::closed;
use crate::{Error, ErrorKind, Result};

/// How long a navigation that was asked for may take to start. One that the page cancels never does.
const NAVIGATION_START: Duration = Duration::from_millis(1000);

#[derive(Clone, Default)]
pub(super) struct PageState {
    /// When the page asked to navigate, until the browser starts to. It may never.
    pub requested: Option<Instant>,
    pub loading: bool,
    pub navigations: u64,
    pub dialog: Option<String>,
    pub ended: Option<Error>,
}

pub(super) fn window_closed() -> Error {
    Error::new(ErrorKind::Refused, "the window was closed").with_code("no such window")
}

fn still_loading() -> Error {
    Error::capture("the page is still loading")
}

/// Input and navigation have happened when they open a dialog or close the window.
pub(super) fn arrived<T>(result: Result<T>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::Dialog && !error.is("no such window") => {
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

pub(super) struct Watch(pub watch::Receiver<PageState>);

impl Watch {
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

    pub fn unblocked(&self) -> Result<()> {
        self.0.borrow().interruption().map_or(Ok(()), Err)
    }

    /// A page answers nothing while it shows a dialog, so one that opens ends the wait.
    pub async fn unless_blocked<T>(&self, asking: impl Future<Output = Result<T>>) -> Result<T> {
        self.unblocked()?;
        tokio::select! {
            biased;
            result = asking => result,
            Err(interruption) = self.when(|_| false) => Err(interruption),
        }
    }

    /// The browser holds messages back while it navigates, so a navigation ends the wait.
    pub async fn unless_loading<T>(&self, asking: impl Future<Output = Result<T>>) -> Result<T> {
        tokio::select! {
            biased;
            result = asking => result,
            Ok(_) = self.when(|state| state.loading) => Err(still_loading()),
        }
    }

    /// Gives the count of navigations once none is under way. A long one is a capture error, to be tried again.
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
        self.unblocked()?;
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
        arrived(loading.await)
    }
}
