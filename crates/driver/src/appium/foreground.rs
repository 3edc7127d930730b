//! Tracking whether the app under test is in the foreground.
//!
//! Without this, `I should not see "Error"` would pass on the home screen after a crash.

use serde_json::json;

use super::os::{MobileOs, ScreenOwner};
use super::session::{AppiumSession, as_capture_error, if_supported};
use crate::{Foreground, Result};

/// Two of the states that `mobile: queryAppState` returns. 0 is "not installed", and 2 and 3 are in the background.
const NOT_RUNNING: u64 = 1;
const IN_FRONT: u64 = 4;

/// Where the app may be, given what the last steps did on purpose.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum ExpectedAppState {
    /// It should be in the foreground.
    #[default]
    InFront,
    /// It may be in the background, as after Android's Back key or a link, but should still be running.
    MayLeave,
    /// It may have stopped, as after `I close the app`.
    MayStop,
}

/// Compares what each snapshot or search shows with what is expected of the app.
#[derive(Default)]
pub(super) struct ForegroundTracker {
    expected: ExpectedAppState,
    /// Whether the app has been on screen since its last launch. Until then it may still be starting.
    has_shown: bool,
    is_in_front: bool,
    /// The verdict on the latest snapshot or search.
    pub foreground: Foreground,
}

impl ForegroundTracker {
    pub fn expect(&mut self, expected: ExpectedAppState) {
        // A link can start an app that was closed, which then counts as not yet shown.
        self.has_shown &= self.expected != ExpectedAppState::MayStop;
        (self.expected, self.is_in_front) = (expected, false);
    }

    pub fn record_launch(&mut self) {
        *self = Self::default();
    }

    /// Input to the app means that the test expects it to stay in front again.
    pub fn record_input(&mut self) {
        if self.is_in_front {
            self.expected = ExpectedAppState::InFront;
        }
    }

    /// Updates the verdict from a snapshot. It sends a request only if the snapshot is not of the app.
    pub async fn record_snapshot(
        &mut self,
        owner: ScreenOwner,
        session: &AppiumSession,
        os: &dyn MobileOs,
    ) -> Result<()> {
        self.is_in_front = matches!(owner, ScreenOwner::App);
        self.has_shown |= self.is_in_front;
        self.foreground = match owner {
            ScreenOwner::CrashDialog(cause) => Foreground::Failed(cause),
            ScreenOwner::App => Foreground::App,
            _ if self.expected == ExpectedAppState::MayStop => Foreground::App,
            ScreenOwner::HomeScreen => {
                self.foreground_when_hidden(None, query_app_state(session, os).await?)
            }
            ScreenOwner::Other(name) => {
                self.foreground_when_hidden(Some(name), query_app_state(session, os).await?)
            }
        };
        Ok(())
    }

    /// Updates the verdict from a server locator's search. A match counts as the app being in front. With no match, the
    /// server is asked for the app's state.
    pub async fn record_search(
        &mut self,
        has_found: bool,
        session: &AppiumSession,
        os: &dyn MobileOs,
    ) -> Result<()> {
        self.foreground = Foreground::App;
        if has_found {
            (self.has_shown, self.is_in_front) = (true, true);
        } else if self.expected != ExpectedAppState::MayStop
            && session.app_id().is_ok()
            && let Some(state) = query_app_state(session, os)
                .await?
                .filter(|state| *state != IN_FRONT)
        {
            self.foreground = self.foreground_when_hidden(Some("another app".into()), Some(state));
        }
        Ok(())
    }

    /// The verdict when something else is in front. `other` describes that, and is `None` for the home screen.
    fn foreground_when_hidden(&self, other: Option<String>, state: Option<u64>) -> Foreground {
        let showing = format!(
            "{} is showing",
            other.as_deref().unwrap_or("the home screen")
        );
        match other {
            _ if state.is_some_and(|state| state <= NOT_RUNNING) => match self.has_shown {
                true => Foreground::Failed(format!(
                    "the app has crashed or quit: it is not running, and {showing}"
                )),
                false => Foreground::Away(format!(
                    "the app is not running, and {showing}: it may crash as it starts"
                )),
            },
            None if self.expected == ExpectedAppState::MayLeave => Foreground::App,
            None => Foreground::Away(format!("the app has left the screen, and {showing}")),
            Some(name) => Foreground::Other(name),
        }
    }
}

async fn query_app_state(session: &AppiumSession, os: &dyn MobileOs) -> Result<Option<u64>> {
    let app = json!({os.constants().app_argument: session.app_id()?});
    Ok(if_supported(session.mobile("queryAppState", app).await)
        .map_err(as_capture_error)?
        .as_u64())
}
