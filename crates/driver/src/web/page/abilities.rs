//! The driver's optional abilities, as a web page has them. All but [`Animations`] need a channel with events, and are
//! "unsupported" over plain WebDriver.

use async_trait::async_trait;
use serde_json::Value;

use super::Page;
use crate::ability::{
    Animations, InternalAbilities, Network, Operation, PageScale, RecordedEvent, Recorder,
    StoppedPage,
};
use crate::traffic::{MatchedRequests, RequestFilter, Route};
use crate::web::script;
use crate::{Clock, Console, ConsoleErrors, Result};

/// Evaluates `$attempt`. If that fails because a pop-up has closed itself, evaluates it once more in the window before.
macro_rules! in_open_window {
    ($page:ident, $attempt:expr) => {
        match $attempt {
            Err(error) => {
                $page.leave_closed_window(error).await?;
                $attempt
            }
            done => done,
        }
    };
}

impl InternalAbilities for Page {
    fn network(&mut self) -> Option<&mut dyn Network> {
        Some(self)
    }

    fn recorder(&mut self) -> Option<&mut dyn Recorder> {
        Some(self)
    }

    fn animations(&mut self) -> Option<&mut dyn Animations> {
        Some(self)
    }
}

#[async_trait]
impl Clock for Page {
    async fn set_time(&mut self, unix_ms: i64) -> Result<()> {
        in_open_window!(self, self.shift_clock_to(unix_ms).await)
    }
}

#[async_trait]
impl Console for Page {
    async fn errors(&mut self) -> Result<ConsoleErrors> {
        let traffic = in_open_window!(self, self.current_traffic(Operation::ReadConsole).await)?;
        Ok(traffic.log().errors())
    }
}

#[async_trait]
impl Network for Page {
    async fn route(&mut self, route: &Route) -> Result<()> {
        in_open_window!(self, self.add_route(route).await)
    }

    async fn requests(&mut self, filter: &RequestFilter) -> Result<MatchedRequests> {
        let traffic = in_open_window!(self, self.current_traffic(Operation::ReadRequests).await)?;
        Ok(traffic.log().matching_requests(filter))
    }

    async fn request_body(&mut self, filter: &RequestFilter) -> Result<Option<String>> {
        in_open_window!(self, self.latest_body(filter).await)
    }
}

#[async_trait]
impl Recorder for Page {
    async fn start_recording(&mut self) -> Result<()> {
        in_open_window!(self, self.inject_recorder().await)
    }

    async fn take_recorded(&mut self) -> Result<Option<Vec<RecordedEvent>>> {
        in_open_window!(self, self.drain_recorded().await)
    }
}

#[async_trait]
impl Animations for Page {
    async fn stop_animations(&mut self) -> Result<StoppedPage> {
        let mut reply = in_open_window!(self, self.set_frozen(true).await)?;
        let mut field = |name| reply.get_mut(name).map(Value::take).unwrap_or_default();
        let loading = serde_json::from_value(field("loading")).unwrap_or_default();
        let scale = serde_json::from_value(field("density")).ok();
        Ok(StoppedPage {
            loading,
            scale: scale.map(|(device_pixel_ratio, zoom, viewport)| PageScale {
                device_pixel_ratio,
                zoom,
                viewport,
            }),
        })
    }

    async fn resume_animations(&mut self) -> Result<()> {
        in_open_window!(self, self.set_frozen(false).await).map(drop)
    }
}

impl Page {
    async fn shift_clock_to(&mut self, unix_ms: i64) -> Result<()> {
        self.current_traffic(Operation::SetClock).await?;
        // The browser may be on a machine whose clock differs from ours.
        let body = "return Date.now() - (window.__onelookClock?.offsetMs ?? 0)";
        let real = self.channel.evaluate(body, &[]).await?;
        let offset_ms = unix_ms - real.as_f64().unwrap_or_default() as i64;
        self.channel
            .run_in_all_frames(script::shift_clock(offset_ms))
            .await
    }

    async fn inject_recorder(&mut self) -> Result<()> {
        let traffic = self.current_traffic(Operation::Record).await?;
        traffic.log().recorded = Some(Vec::new());
        self.channel
            .run_in_all_frames(script::start_recorder())
            .await
    }

    async fn drain_recorded(&mut self) -> Result<Option<Vec<RecordedEvent>>> {
        let traffic = self.traffic(Operation::Record)?;
        // This round trip flushes the events. Its error waits, so that what came before the browser died is kept.
        let windows = self.channel.windows().await;
        let events = traffic.log().recorded.replace(Vec::new());
        let events = events.unwrap_or_default();
        let has_ended = events.is_empty() && windows?.is_empty();
        Ok((!has_ended).then_some(events))
    }

    async fn set_frozen(&mut self, is_frozen: bool) -> Result<Value> {
        let body = script::webdriver_body(script::SET_FROZEN);
        self.channel.evaluate(&body, &[is_frozen.into()]).await
    }
}
