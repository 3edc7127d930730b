//! [`Page`]: what a driver does with a web page. Each submodule adds the methods for one job.

mod abilities;
mod capture;
mod commands;
mod cookies;
mod drag;
mod input;
mod load_state;
mod network;
mod pointer;
mod settling;
mod storage_state;
mod typing;
mod upload;
mod viewport;
mod windows;

use std::collections::HashSet;
use std::time::Duration;

use onelook_config::internal::{ErrorExt, TargetExt};
use onelook_source::Snapshot;
use onelook_source::internal::WebCapture;

use super::channel::{self, Channel, ChannelOptions};
use super::protocol::{Call, CaptureRequest};
use super::quirks::Quirks;
use super::script;
use crate::context_options::ContextOptions;
use crate::webdriver::WebDriverSession;
use crate::{Error, Result, Target};
use settling::SettleState;

/// How pointer input is sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PointerMode {
    Mouse,
    Touch,
    /// WebDriver's element commands, such as Element Click. On a phone, pointer actions use the screen's coordinates
    /// and not the page's.
    Elements,
}

/// The target's settings that affect a page.
pub(crate) struct PageOptions {
    pointer: PointerMode,
    /// Whether files must be sent to the server before a page can read them.
    is_remote: bool,
    /// How long a step waits by default.
    timeout: Duration,
    settle: Duration,
    test_id: Option<String>,
    context_options: ContextOptions,
}

impl PageOptions {
    pub fn of(target: &Target, pointer: PointerMode, is_remote: bool) -> Self {
        let test_id = target.settings().text("testid").map(str::to_owned);
        Self {
            pointer,
            is_remote,
            timeout: target.timeout(),
            settle: target.settle(),
            test_id,
            context_options: ContextOptions::default(),
        }
    }

    pub fn with_context_options(self, context_options: ContextOptions) -> Self {
        Self {
            context_options,
            ..self
        }
    }
}

/// The web content of one session, in whichever window is current.
pub(crate) struct Page {
    channel: Box<dyn Channel>,
    quirks: Quirks,
    options: PageOptions,
    /// The windows visited so far, the current one last. Empty until there is a second.
    visited: Vec<String>,
    /// Whether an empty `about:blank` is expected, as at the start or after opening it. Otherwise it means that a page
    /// has yet to arrive.
    may_be_blank: bool,
    /// The last capture: its token, its raw form and its snapshot.
    latest: Option<(u64, WebCapture, Snapshot)>,
    /// The number of captures requested so far, which is also the latest one's token.
    captures: u64,
    /// The capture that was requested together with the current input.
    early_capture: Option<CaptureRequest>,
    settling: SettleState,
    first_window: Option<String>,
    /// The origins that the browser is known to have visited, and so may have cookies for.
    origins: HashSet<String>,
    /// Why BiDi failed, if it was tried.
    bidi_error: Option<Error>,
}

impl Page {
    /// Connects over the best channel that the session offers, and applies the target's emulation and viewport.
    pub async fn open(
        session: WebDriverSession,
        options: PageOptions,
        channel_options: &ChannelOptions,
    ) -> Result<Self> {
        let (quirks, tracks_activity) = (Quirks::of(&session), !options.settle.is_zero());
        let (mut channel, bidi_error) = channel::open(
            session,
            channel_options,
            quirks,
            tracks_activity,
            &options.context_options,
        )
        .await?;
        if let Some(emulation) = options.context_options.requested_emulation() {
            // Browsers accept an unknown time zone or locale without an error, so ask the page what is in effect.
            let ignored = channel
                .evaluate(
                    &script::webdriver_body(script::CHECK_PROFILE),
                    std::slice::from_ref(&emulation),
                )
                .await?;
            if let Some(key) = ignored.as_str() {
                return Err(Error::start(format!(
                    "the browser does not take `{key}: {}`",
                    emulation[key].as_str().unwrap_or_default()
                )));
            }
        }
        if let Some(size) = options.context_options.viewport {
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
            early_capture: None,
            settling: SettleState::default(),
            first_window: None,
            origins: HashSet::new(),
            bidi_error,
        })
    }

    /// Moves to a fresh browser context within the session. It is unsupported if the channel has no contexts.
    pub async fn isolate(&mut self) -> Result<()> {
        (self.visited, self.first_window) = Default::default();
        (self.latest, self.may_be_blank) = (None, true);
        self.channel.isolate().await
    }

    /// Why the session uses plain WebDriver, if it was meant to use BiDi.
    pub fn bidi_error(&self) -> Option<&Error> {
        self.bidi_error.as_ref()
    }

    /// Whether the browser may be killed with its driver, without ending the session first.
    pub fn can_skip_quit(&self) -> bool {
        self.channel.features().can_skip_quit
    }

    /// Notes that a page is on its way, so that a blank window is not mistaken for it.
    pub fn expect_content(&mut self) {
        (self.latest, self.may_be_blank) = (None, false);
    }

    pub async fn screenshot(&mut self) -> Result<Vec<u8>> {
        if self.quirks.screenshots_lag {
            // A page that cannot run the agent still gets its screenshot.
            let _ = self.channel.call(&[], &Call::Drawn).await;
        }
        self.channel.screenshot().await
    }

    pub async fn wait_for_change(&mut self, limit: Duration) {
        self.channel.wait_for_change(limit).await;
    }
}
