//! The Chrome DevTools Protocol (<https://chromedevtools.github.io/devtools-protocol/>), for a local Chrome or Edge. It
//! is faster than WebDriver, and gives each scenario a browser context that shares nothing with any other.
//!
//! Cross-origin frames and the longer gestures still go through WebDriver.

mod events;
mod keyboard;
mod network;
mod tab;

use std::path::PathBuf;
use std::time::Duration;

use async_trait::async_trait;
use serde_json::{Value, json};

use super::json::text;
use super::{
    Channel, ChannelFeatures, ChannelOptions, Navigation, WebDriverChannel, loading_scripts_in,
};
use crate::context_options::ContextOptions;
use crate::prefetch::Prefetched;
use crate::traffic::Traffic;
use crate::web::protocol::{Call, CaptureRequest, Reply};
use crate::webdriver::actions::Gesture;
use crate::webdriver::{WebDriverSession, open_websocket};
use crate::{Error, Key, Result};
use events::DevToolsListener;
use onelook_config::internal::ErrorExt;
use tab::Tab;

type Socket = super::socket::Socket<DevToolsListener>;

pub(super) struct DevToolsChannel {
    socket: Socket,
    setup: TabSetup,
    tab: Tab,
    /// The next scenario's tab, which is opened during this scenario.
    prefetched: Option<Prefetched<Tab>>,
    /// Whether the test's own navigation is held up by the page's prompt about leaving.
    is_held_up: bool,
    options: ChannelOptions,
    traffic: Traffic,
    webdriver: WebDriverChannel,
}

/// The settings for each new context, and the commands for each new tab.
#[derive(Clone)]
struct TabSetup {
    window: (u32, u32),
    downloads: Option<PathBuf>,
    commands: Vec<(&'static str, Value)>,
}

/// The socket's port and path, from the `DevToolsActivePort` file in the profile of a browser on this machine.
fn socket_address(session: &WebDriverSession) -> Option<(u16, String)> {
    let field = |name, key: &str| {
        session
            .capability(name)
            .and_then(|value| value[key].as_str())
    };
    let profile = field("chrome", "userDataDir").or_else(|| field("msedge", "userDataDir"))?;
    let announced =
        std::fs::read_to_string(std::path::Path::new(profile).join("DevToolsActivePort")).ok()?;
    let (port, path) = announced.trim().split_once('\n')?;
    Some((port.trim().parse().ok()?, path.to_owned()))
}

/// Opens a blank tab in a new browser context.
async fn isolated_tab(socket: &Socket, setup: &TabSetup) -> Result<Tab> {
    let (width, height) = setup.window;
    let made = socket
        .send(
            None,
            "Target.createBrowserContext",
            json!({"disposeOnDetach": true}),
        )
        .await?;
    let context = text(&made["browserContextId"]);
    socket.with_listener(|events| events.prepare_context(&context));
    let page = json!({"url": "about:blank", "browserContextId": context, "width": width, "height": height});
    let downloads = setup.downloads.iter().map(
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
        &setup.commands,
    )
    .await
}

impl DevToolsChannel {
    fn prepare(&self) -> Prefetched<Tab> {
        Prefetched::start(|requests| {
            let (socket, setup) = (self.socket.counted_by(requests), self.setup.clone());
            async move { isolated_tab(&socket, &setup).await }
        })
    }

    /// Gives `None` if the browser has no socket that can be reached.
    pub async fn connect(
        session: &WebDriverSession,
        options: &ChannelOptions,
        preload: String,
        context_options: &ContextOptions,
    ) -> Result<Option<Self>> {
        let Some((port, path)) = socket_address(session) else {
            return Ok(None);
        };
        let Ok(stream) = open_websocket(&format!("ws://127.0.0.1:{port}{path}")).await else {
            return Ok(None);
        };
        let traffic = Traffic::default();
        let socket = Socket::over(
            stream,
            DevToolsListener::new(context_options.clone(), traffic.clone()),
            options.requests.clone(),
        );
        let mut set_up = vec![events::attach_to(&[
            "page",
            "service_worker",
            "shared_worker",
        ])];
        if !context_options.headers.is_empty() {
            // Intercept at the browser and not in each page, so that the first request of a pop-up or a worker gets the
            // headers too.
            set_up.push((
                "Fetch.enable",
                json!({"patterns": [{"urlPattern": format!("{}/*", context_options.origin)}]}),
            ));
        }
        socket.send_all(None, set_up).await?;
        let commands = [
            vec![(
                "Page.addScriptToEvaluateOnNewDocument",
                json!({"source": preload}),
            )],
            context_options.devtools_commands(),
        ]
        .concat();
        let setup = TabSetup {
            window: options.window_size,
            downloads: options.downloads.clone(),
            commands,
        };
        let tab = isolated_tab(&socket, &setup).await?;
        socket.with_listener(DevToolsListener::switch_context);
        Ok(Some(Self {
            socket,
            setup,
            tab,
            prefetched: None,
            is_held_up: false,
            options: options.clone(),
            traffic,
            webdriver: WebDriverChannel::new(session.clone()),
        }))
    }
}

#[async_trait]
impl Channel for DevToolsChannel {
    fn features(&self) -> ChannelFeatures {
        ChannelFeatures {
            navigation_event_delay: Some(Duration::ZERO),

            inserts_text: true,
            misses_service_workers: false,
            can_skip_quit: true,
        }
    }

    async fn webdriver(&mut self) -> Result<&mut WebDriverChannel> {
        self.webdriver.follow(self.tab.id()).await?;
        self.webdriver.webdriver().await
    }

    async fn call(&mut self, frames: &[u32], call: &Call<'_>) -> Result<Reply> {
        match frames {
            [] => self.tab.call(call).await,
            _ => self.webdriver().await?.call(frames, call).await,
        }
    }

    async fn capture(&mut self, capture: CaptureRequest) -> Result<Option<Reply>> {
        // A step that says to reload or to open a page has answered that prompt. It stays open until now, so that the
        // next step may still answer it otherwise.
        if std::mem::take(&mut self.is_held_up) && self.tab.state.asks_before_leaving() {
            self.tab.close_dialog(true, None).await?;
            return Err(Error::capture("the page is being left"));
        }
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
        self.tab.send_unblocked(method, parameters).await.map(Some)
    }

    async fn loading_scripts(&mut self) -> Result<Option<Vec<String>>> {
        Ok(self
            .tab
            .resources()
            .await
            .ok()
            .map(|tree| loading_scripts_in(&tree["frameTree"])))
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
        let started = match navigation {
            Navigation::To(url) => self.tab.open(url).await,
            Navigation::Back => self.tab.back().await,
            Navigation::Reload => self.tab.reload().await,
        };
        self.is_held_up = self.tab.state.asks_before_leaving();
        started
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
        self.tab = self.tab.switch_to(handle, &self.setup.commands).await?;
        Ok(())
    }

    async fn close_window(&mut self) -> Result<()> {
        self.tab.close().await
    }

    fn traffic(&self) -> Option<&Traffic> {
        Some(&self.traffic)
    }

    async fn intercept(&mut self) -> Result<()> {
        self.tab.state.check_not_blocked()?;
        let commands = self
            .socket
            .with_listener(|it| it.for_each_session(DevToolsListener::route_commands));
        self.socket.try_each(commands).await.map(drop)
    }

    async fn fetch_request_body(&mut self, session: &str, id: &str) -> Option<String> {
        let request = self.socket.send(
            Some(session),
            "Network.getRequestPostData",
            json!({"requestId": id}),
        );
        self.tab
            .state
            .unless_blocked(request)
            .await
            .ok()
            .map(|it| text(&it["postData"]))
    }

    async fn run_in_all_frames(&mut self, source: String) -> Result<()> {
        let commands = self.socket.with_listener(|events| {
            events.init_script = Some(source);
            events.for_each_session(DevToolsListener::init_script_commands)
        });
        self.socket.try_each(commands).await.map(drop)
    }

    async fn isolate(&mut self) -> Result<()> {
        let prefetched = self.prefetched.take().unwrap_or_else(|| self.prepare());
        let (ended, fresh) =
            tokio::join!(self.tab.dispose(), prefetched.take(&self.options.requests));
        self.tab = ended.and(fresh)?.with_socket(&self.socket);
        self.socket.with_listener(DevToolsListener::switch_context);
        // Prefetching starts only here, so a run of one scenario opens no second context.
        self.prefetched = self.options.is_headless.then(|| self.prepare());
        Ok(())
    }
}
