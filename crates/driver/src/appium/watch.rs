//! Whether the app under test is still the one showing.

use serde_json::json;

use super::remote::{Remote, as_capture, if_supported};
use super::system::{Front, System};
use crate::{Foreground, Result};

/// The states that `queryAppState` gives.
const NOT_RUNNING: u64 = 1;
const IN_FRONT: u64 = 4;

/// What the last steps may have done to the app on purpose.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Intent {
    #[default]
    Stay,
    Leave,
    End,
}

#[derive(Default)]
pub(super) struct Watch {
    intent: Intent,
    /// Whether it has shown since its last start. Until then it may still be starting.
    has_shown: bool,
    is_in_front: bool,
    pub foreground: Foreground,
}

impl Watch {
    pub fn expect(&mut self, intent: Intent) {
        // A link can also start an app that was closed.
        self.has_shown &= self.intent != Intent::End;
        (self.intent, self.is_in_front) = (intent, false);
    }

    pub fn note_start(&mut self) {
        *self = Self::default();
    }

    /// Whoever works the app again expects it to stay.
    pub fn note_input(&mut self) {
        if self.is_in_front {
            self.intent = Intent::Stay;
        }
    }

    /// Judges a page source. Only another app's costs a request.
    pub async fn note_screen(
        &mut self,
        front: Front,
        remote: &Remote,
        system: &dyn System,
    ) -> Result<()> {
        self.is_in_front = matches!(front, Front::App);
        self.has_shown |= self.is_in_front;
        self.foreground = match front {
            Front::Trouble(cause) => Foreground::Failed(cause),
            Front::App => Foreground::App,
            _ if self.intent == Intent::End => Foreground::App,
            Front::Home => self.behind(None, state(remote, system).await?),
            Front::Other(name) => self.behind(Some(name), state(remote, system).await?),
        };
        Ok(())
    }

    /// Judges a server's search, which shows no screen. One that found something speaks for itself.
    pub async fn note_search(
        &mut self,
        has_found: bool,
        remote: &Remote,
        system: &dyn System,
    ) -> Result<()> {
        self.foreground = Foreground::App;
        if has_found {
            (self.has_shown, self.is_in_front) = (true, true);
        } else if self.intent != Intent::End
            && remote.app_id().is_ok()
            && let Some(state) = state(remote, system)
                .await?
                .filter(|state| *state != IN_FRONT)
        {
            self.foreground = self.behind(Some("another app".into()), Some(state));
        }
        Ok(())
    }

    /// `other` is what shows in the app's place, unless that is the home screen.
    fn behind(&self, other: Option<String>, state: Option<u64>) -> Foreground {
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
            None if self.intent == Intent::Leave => Foreground::App,
            None => Foreground::Away(format!("the app has left the screen, and {showing}")),
            Some(name) => Foreground::Other(name),
        }
    }
}

async fn state(remote: &Remote, system: &dyn System) -> Result<Option<u64>> {
    let app = json!({system.facts().app_argument: remote.app_id()?});
    Ok(if_supported(remote.mobile("queryAppState", app).await)
        .map_err(as_capture)?
        .as_u64())
}
