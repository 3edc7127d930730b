//! The DevTools socket of a local Chrome or Edge: a faster channel for what every step does.
//!
//! It also gives each scenario a browser context of its own, which shares nothing with any other. Frames of other
//! origins and the longer gestures are left to WebDriver.

mod events;
mod keyboard;
mod network;
mod tab;

use std::path::PathBuf;
use std::time::Duration;

use async_trait::async_trait;
use serde_json::{Value, json};

use super::socket::text;
use super::{Abilities, Channel, Navigation, Reach, WebDriver, unanswered_scripts};
use crate::profile::Profile;
use crate::spare::Spare;
use crate::traffic::Traffic;
use crate::web::protocol::{Call, Capture, Reply};
use crate::wire::actions::Gesture;
use crate::wire::{Wire, open_websocket};
use crate::{Key, Result};
use events::Events;
use tab::Tab;

type Socket = super::socket::Socket<Events>;

pub(super) struct DevTools {
    socket: Socket,
    outfit: Outfit,
    tab: Tab,
    spare: Option<Spare<Tab>>,
    reach: Reach,
    traffic: Traffic,
    webdriver: WebDriver,
}

/// What each context and each tab gets.
#[derive(Clone)]
struct Outfit {
    window: (u32, u32),
    downloads: Option<PathBuf>,
    commands: Vec<(&'static str, Value)>,
}

/// The port and path that the browser of a WebDriver session announces, if it is on this machine.
fn socket_address(wire: &Wire) -> Option<(u16, String)> {
    let field = |name, key: &str| wire.capability(name).and_then(|value| value[key].as_str());
    let profile = field("chrome", "userDataDir").or_else(|| field("msedge", "userDataDir"))?;
    let announced =
        std::fs::read_to_string(std::path::Path::new(profile).join("DevToolsActivePort")).ok()?;
    let (port, path) = announced.trim().split_once('\n')?;
    Some((port.trim().parse().ok()?, path.to_owned()))
}

/// A blank tab in a new context.
async fn isolated_tab(socket: &Socket, outfit: &Outfit) -> Result<Tab> {
    let (width, height) = outfit.window;
    let made = socket
        .send(
            None,
            "Target.createBrowserContext",
            json!({"disposeOnDetach": true}),
        )
        .await?;
    let context = text(&made["browserContextId"]);
    socket.with_listener(|events| events.expect(&context));
    let page = json!({"url": "about:blank", "browserContextId": context, "width": width, "height": height});
    let downloads = outfit.downloads.iter().map(
        |folder| json!({"behavior": "allow", "browserContextId": context, "downloadPath": folder}),
    );
    let commands = downloads
        .map(|it| ("Browser.setDownloadBehavior", it))
        .chain([("Target.createTarget", page)]);
    let target = socket.send_all(None, commands.collect()).await?;
    Tab::attach(
        socket,
        &context,
        &text(&target["targetId"]),
        &outfit.commands,
    )
    .await
}

impl DevTools {
    fn prepare(&self) -> Spare<Tab> {
        Spare::start(|requests| {
            let (socket, outfit) = (self.socket.counted_by(requests), self.outfit.clone());
            async move { isolated_tab(&socket, &outfit).await }
        })
    }

    pub async fn connect(
        wire: &Wire,
        reach: &Reach,
        preload: String,
        profile: &Profile,
    ) -> Result<Option<Self>> {
        let Some((port, path)) = socket_address(wire) else {
            return Ok(None);
        };
        let Ok(stream) = open_websocket(&format!("ws://127.0.0.1:{port}{path}")).await else {
            return Ok(None);
        };
        let traffic = Traffic::default();
        let socket = Socket::over(
            stream,
            Events::new(profile.clone(), traffic.clone()),
            reach.requests.clone(),
        );
        let mut set_up = vec![events::attach_to(&[
            "page",
            "service_worker",
            "shared_worker",
        ])];
        if !profile.headers.is_empty() {
            // The browser itself holds each request to the origin, so pop-ups and workers are covered from their first one.
            set_up.push((
                "Fetch.enable",
                json!({"patterns": [{"urlPattern": format!("{}/*", profile.origin)}]}),
            ));
        }
        socket.send_all(None, set_up).await?;
        let commands = [
            vec![(
                "Page.addScriptToEvaluateOnNewDocument",
                json!({"source": preload}),
            )],
            profile.emulation(),
        ]
        .concat();
        let outfit = Outfit {
            window: reach.window,
            downloads: reach.downloads.clone(),
            commands,
        };
        let tab = isolated_tab(&socket, &outfit).await?;
        socket.with_listener(Events::move_on);
        Ok(Some(Self {
            socket,
            outfit,
            tab,
            spare: None,
            reach: reach.clone(),
            traffic,
            webdriver: WebDriver::new(wire.clone()),
        }))
    }
}

#[async_trait]
impl Channel for DevTools {
    fn abilities(&self) -> Abilities {
        Abilities {
            hears_navigation_in: Some(Duration::ZERO),

            inserts_text: true,
            misses_service_workers: false,
            needs_no_farewell: true,
        }
    }

    async fn webdriver(&mut self) -> Result<&mut WebDriver> {
        self.webdriver.follow(self.tab.id()).await?;
        self.webdriver.webdriver().await
    }

    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply> {
        match frames {
            [] => self.tab.call(call).await,
            _ => self.webdriver().await?.call(frames, call).await,
        }
    }

    async fn capture(&mut self, capture: Capture) -> Result<Option<Reply>> {
        let navigations = self.tab.state.loaded().await?;
        let reply = self.tab.call(&Call::Snapshot { capture }).await?;
        Ok((self.tab.state.navigations() == navigations).then_some(reply))
    }

    async fn verdict(&mut self, call: &Call<'_>) -> Result<Reply> {
        let navigations = self.tab.state.navigations();
        let reply = self.tab.call(call).await?;
        let may_be_leaving =
            self.tab.state.is_navigating() || self.tab.state.navigations() != navigations;
        Ok(if may_be_leaving && !matches!(reply, Reply::Missed) {
            Reply::Done
        } else {
            reply
        })
    }

    async fn devtools(&mut self, method: &'static str, parameters: Value) -> Result<Option<Value>> {
        self.tab.ask(method, parameters).await.map(Some)
    }

    async fn loading_scripts(&mut self) -> Result<Option<Vec<String>>> {
        Ok(self
            .tab
            .resources()
            .await
            .ok()
            .map(|tree| unanswered_scripts(&tree["frameTree"])))
    }

    async fn wait_for_change(&mut self, limit: Duration) {
        if self
            .tab
            .call(&Call::Change {
                limit_ms: limit.as_millis() as u64,
            })
            .await
            .is_err()
        {
            tokio::time::sleep(limit).await;
        }
    }

    async fn gesture(&mut self, frames: &[u32], gesture: Gesture, touch: bool) -> Result<()> {
        match gesture {
            Gesture::Hover(point) => self.tab.click(point, 0).await,
            Gesture::Tap(point) => self.tab.click(point, 1).await,
            Gesture::DoubleTap(point) => self.tab.click(point, 2).await,
            _ => {
                self.webdriver()
                    .await?
                    .gesture(frames, gesture, touch)
                    .await
            }
        }
    }

    async fn press(&mut self, keys: &[Key]) -> Result<()> {
        self.tab.press(keys).await
    }

    async fn navigate(&mut self, navigation: Navigation<'_>) -> Result<()> {
        match navigation {
            Navigation::To(url) => self.tab.open(url).await,
            Navigation::Back => self.tab.back().await,
            Navigation::Reload => self.tab.reload().await,
        }
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.tab.screenshot().await
    }

    async fn alert_text(&mut self) -> Result<Value> {
        Ok(self.tab.state.dialog().into())
    }

    async fn close_alert(&mut self, accept: bool, answer: Option<&str>) -> Result<()> {
        self.tab.close_dialog(accept, answer).await
    }

    async fn windows(&mut self) -> Result<Vec<String>> {
        self.tab.siblings().await
    }

    async fn current_window(&mut self) -> Result<Option<String>> {
        Ok(Some(self.tab.id().to_owned()))
    }

    async fn switch_window(&mut self, handle: &str) -> Result<()> {
        self.tab = self.tab.switch_to(handle, &self.outfit.commands).await?;
        Ok(())
    }

    async fn close_window(&mut self) -> Result<()> {
        self.tab.close().await
    }

    fn traffic(&self) -> Option<&Traffic> {
        Some(&self.traffic)
    }

    async fn intercept(&mut self) -> Result<()> {
        self.tab.state.unblocked()?;
        let orders = self
            .socket
            .with_listener(|it| it.for_each(Events::rule_commands));
        self.socket.try_each(orders).await.map(drop)
    }

    async fn held_body(&mut self, session: &str, id: &str) -> Option<String> {
        let asking = self.socket.send(
            Some(session),
            "Network.getRequestPostData",
            json!({"requestId": id}),
        );
        self.tab
            .state
            .unless_blocked(asking)
            .await
            .ok()
            .map(|it| text(&it["postData"]))
    }

    async fn run_everywhere(&mut self, source: String) -> Result<()> {
        let orders = self.socket.with_listener(|events| {
            events.clock = Some(source);
            events.for_each(Events::clock_commands)
        });
        self.socket.try_each(orders).await.map(drop)
    }

    async fn isolate(&mut self) -> Result<()> {
        let spare = self.spare.take().unwrap_or_else(|| self.prepare());
        let (ended, fresh) = tokio::join!(self.tab.dispose(), spare.take(&self.reach.requests));
        self.tab = ended.and(fresh)?.over(&self.socket);
        self.socket.with_listener(Events::move_on);
        // A run of one scenario never gets here, and so pays for no second context.
        self.spare = self.reach.is_headless.then(|| self.prepare());
        Ok(())
    }
}
