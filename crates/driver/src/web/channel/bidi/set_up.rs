//! Connecting to a session's BiDi socket, and giving each scenario a user context.

use serde_json::{Value, json};
use url::Url;

use super::events::{self, Events};
use super::window::Window;
use super::{Bidi, Socket};
use crate::profile::Profile;
use crate::request::MOST_BYTES;
use crate::spare::Spare;
use crate::traffic::Traffic;
use crate::web::channel::socket::{Order, text};
use crate::web::channel::{Reach, WebDriver};
use crate::web::quirks::Quirks;
use crate::wire::{WebSocket, Wire, open_websocket};
use crate::{Error, Result};

const SHARED_CONTEXT: &str = "default";

/// A Grid may name an address that only it can reach, so the socket is also sought where the session was.
async fn reach_socket(announced: &str, server: Option<&Url>) -> Result<WebSocket, String> {
    let beside_server = server
        .zip(Url::parse(announced).ok())
        .map(|(server, announced)| {
            let base = server
                .path()
                .trim_end_matches('/')
                .trim_end_matches("/wd/hub");
            let mut url = server.clone();
            url.set_path(&format!(
                "{}{}",
                if announced.path().starts_with(base) {
                    ""
                } else {
                    base
                },
                announced.path()
            ));
            url.set_query(announced.query().or(server.query()));
            url.to_string()
        });
    let is_another = |it: &String| it.strip_prefix("http") != announced.strip_prefix("ws");
    let addresses: Vec<String> = beside_server
        .filter(is_another)
        .into_iter()
        .chain([announced.into()])
        .collect();
    let tries = addresses.iter().map(|it| Box::pin(open_websocket(it)));
    futures::future::select_ok(tries)
        .await
        .map(|(socket, _)| socket)
}

fn orders(commands: impl IntoIterator<Item = (&'static str, Value)>) -> Vec<Order> {
    commands
        .into_iter()
        .map(|it| Order::new(None, it))
        .collect()
}

/// Gives the ids of a user context and of a blank window in it.
async fn open_context(
    socket: &Socket,
    wire: &Wire,
    reach: &Reach,
    profile: &Profile,
    is_ahead: bool,
) -> Result<(String, String)> {
    let id = match reach.isolates {
        true => text(
            &socket
                .send(None, "browser.createUserContext", json!({}))
                .await?["userContext"],
        ),
        false => SHARED_CONTEXT.into(),
    };

    let downloads = reach.downloads.iter().map(|folder| {
        (
            "browser.setDownloadBehavior",
            json!({"downloadBehavior": {"type": "allowed", "destinationFolder": folder}}),
        )
    });
    let mut outfit: Vec<_> = downloads.chain(profile.overrides()).collect();
    outfit
        .iter_mut()
        .for_each(|(_, it)| it["userContexts"] = json!([id]));
    outfit.extend(reach.isolates.then(|| {
        (
            "browsingContext.create",
            json!({"type": "tab", "userContext": id, "background": is_ahead}),
        )
    }));
    // An older browser lacks some of these. The page is asked later whether it has what the target wishes.
    let made = socket.try_each(orders(outfit)).await?.pop();
    let window = match made.filter(|_| reach.isolates) {
        Some(made) => made?["context"].take(),
        None => wire.get("window").await?,
    };
    Ok((id, text(&window)))
}

/// Makes that window the scenario's.
fn enter(socket: &Socket, user_context: &str, window: &str) -> Window {
    socket.with_listener(|events| events.move_to(user_context));
    Window::new(socket, window)
}

impl Bidi {
    fn prepare(&self) -> Spare<(String, String)> {
        Spare::start(|requests| {
            let (socket, wire) = (
                self.socket.counted_by(requests),
                self.webdriver.wire.clone(),
            );
            let (reach, profile) = (self.reach.clone(), self.profile.clone());
            async move { open_context(&socket, &wire, &reach, &profile, true).await }
        })
    }

    pub async fn connect(
        wire: &Wire,
        reach: &Reach,
        preload: &str,
        profile: &Profile,
        quirks: Quirks,
    ) -> Result<Self> {
        let announced = wire.capability("webSocketUrl").and_then(Value::as_str);
        let announced =
            announced.ok_or_else(|| Error::start("the server granted no `webSocketUrl`"))?;
        let stream = reach_socket(announced, reach.server.as_ref())
            .await
            .map_err(Error::start)?;
        let traffic = Traffic::default();
        let socket = Socket::over(
            stream,
            Events::new(traffic.clone(), quirks.listens_late),
            reach.requests.clone(),
        );
        let commands = vec![
            (
                "network.addDataCollector",
                json!({"dataTypes": ["request"], "maxEncodedDataSize": MOST_BYTES}),
            ),
            ("session.subscribe", json!({"events": events::NAMES})),
            (
                "script.addPreloadScript",
                json!({"functionDeclaration": format!("() => {{{preload}}}")}),
            ),
        ];
        // Without the first, only the bodies of requests are missing.
        socket
            .try_each(orders(commands))
            .await?
            .into_iter()
            .skip(1)
            .try_for_each(|it| it.map(drop))?;
        let (user_context, window) = open_context(&socket, wire, reach, profile, false).await?;
        let window = enter(&socket, &user_context, &window);
        Ok(Self {
            socket,
            reach: reach.clone(),
            profile: profile.clone(),
            traffic,
            user_context,
            focus: window.id.clone(),
            window,
            webdriver: WebDriver::new(wire.clone()),
            undoing: Vec::new(),
            spare: None,
            ahead: None,
            quirks,
            last_sign_of_life: std::time::Instant::now(),
        })
    }

    pub(super) async fn move_on(&mut self) -> Result<()> {
        /// A server may end a session that has only used its socket for a minute or more.
        const SILENCE: std::time::Duration = std::time::Duration::from_secs(20);
        let old = (
            "browser.removeUserContext",
            json!({"userContext": self.user_context}),
        );
        let spare = self.spare.take().unwrap_or_else(|| self.prepare());
        let (user_context, window) = spare.take(&self.reach.requests).await?;
        let front = ("browsingContext.activate", json!({"context": window}));
        self.socket
            .send_all(None, self.undoing.drain(..).chain([old, front]).collect())
            .await?;
        self.window = enter(&self.socket, &user_context, &window);
        (self.user_context, self.focus) = (user_context, window);
        self.spare = self.reach.is_headless.then(|| self.prepare());
        if self.last_sign_of_life.elapsed() > SILENCE {
            self.last_sign_of_life = std::time::Instant::now();
            self.webdriver.wire.get("window/handles").await?;
        }
        Ok(())
    }
}
