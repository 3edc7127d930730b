//! A web page. Selenium targets, mobile browsers and web views all use this.
//!
//! A script in the page (`js/`) captures the tree and aims input, and a channel carries the calls to it.

mod arrival;
mod capture;
mod channel;
mod commands;
mod cookies;
mod drag;
mod input;
mod network;
mod pointer;
mod progress;
mod protocol;
mod quirks;
mod script;
mod sign_in;
mod typing;
mod upload;
mod viewport;
mod windows;

use std::collections::HashSet;
use std::time::Duration;

use onelook_source::{Snapshot, WebCapture};

use crate::profile::Profile;
use crate::wire::Wire;
use crate::{Error, Result, Target};
use channel::Channel;
pub(crate) use channel::Reach;
use progress::Progress;
use protocol::Call;
use quirks::Quirks;

/// How pointer input is sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pointer {
    Mouse,
    Touch,
    /// WebDriver's element commands. On a phone, actions aim at the screen and not at the page.
    Elements,
}

pub(crate) struct Options {
    pointer: Pointer,
    /// Whether files must be sent to the server before a page can read them.
    is_remote: bool,
    /// How long a step waits by default.
    timeout: Duration,
    settle: Duration,
    test_id: Option<String>,
    profile: Profile,
}

impl Options {
    pub fn of(target: &Target, pointer: Pointer, is_remote: bool) -> Self {
        let test_id = target.settings().text("testid").map(str::to_owned);
        Self {
            pointer,
            is_remote,
            timeout: target.timeout(),
            settle: target.settle(),
            test_id,
            profile: Profile::default(),
        }
    }

    pub fn with_profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }
}

pub(crate) struct Page {
    channel: Box<dyn Channel>,
    quirks: Quirks,
    options: Options,
    /// The windows visited so far, the current one last. Empty until there is a second.
    visited: Vec<String>,
    /// Whether an empty window is where the session was put, as opposed to a page that has yet to arrive.
    may_be_blank: bool,
    /// The last capture, and its token.
    latest: Option<(u64, WebCapture, Snapshot)>,
    captures: u64,
    /// The capture that was asked for along with the input that is under way.
    ahead: Option<protocol::Capture>,
    progress: Progress,
    first_window: Option<String>,
    /// The sites that the browser is known to have been on.
    origins: HashSet<String>,
    /// Why it has no BiDi, if it should have had.
    pub refusal: Option<Error>,
}

impl Page {
    pub async fn open(wire: Wire, options: Options, reach: &Reach) -> Result<Self> {
        let (quirks, follows) = (Quirks::of(&wire), !options.settle.is_zero());
        let (mut channel, refusal) =
            channel::open(wire, reach, quirks, follows, &options.profile).await?;
        if let Some(wishes) = options.profile.wishes() {
            // A browser takes an unknown time zone or locale without a word.
            let unmet = channel
                .evaluate(
                    &script::alone(script::PROFILE, "unmetWish"),
                    std::slice::from_ref(&wishes),
                )
                .await?;
            if let Some(key) = unmet.as_str() {
                return Err(Error::start(format!(
                    "the browser does not take `{key}: {}`",
                    wishes[key].as_str().unwrap_or_default()
                )));
            }
        }
        if let Some(size) = options.profile.viewport {
            viewport::fit(&mut *channel, size).await?;
        }
        Ok(Self {
            channel,
            quirks,
            options,
            visited: Vec::new(),
            may_be_blank: true,
            latest: None,
            captures: 0,
            ahead: None,
            progress: Progress::default(),
            first_window: None,
            origins: HashSet::new(),

            refusal,
        })
    }

    /// Starts afresh within the session, where its channel can.
    pub async fn isolate(&mut self) -> Result<()> {
        (self.visited, self.first_window) = Default::default();
        (self.latest, self.may_be_blank) = (None, true);
        self.channel.isolate().await
    }

    pub fn needs_no_farewell(&self) -> bool {
        self.channel.abilities().needs_no_farewell
    }

    /// Notes that a page is due, so that a blank window is not taken for it.
    pub fn expect_content(&mut self) {
        (self.latest, self.may_be_blank) = (None, false);
    }

    pub async fn screenshot(&mut self) -> Result<Vec<u8>> {
        if self.quirks.pictures_lag {
            // A page that runs no script can still be pictured.
            let _ = self.channel.call(&[], &Call::Drawn).await;
        }
        self.channel.screenshot().await
    }

    pub async fn wait_for_change(&mut self, limit: Duration) {
        self.channel.wait_for_change(limit).await;
    }
}
