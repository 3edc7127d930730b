//! Connects to a session's BiDi socket, and gives each scenario a user context (WebDriver BiDi, "User Contexts").

use onelook_config::internal::ErrorExt;
use onelook_host::request::MAX_BYTES;
use serde_json::{Value, json};
use url::Url;

use super::events::{self, BidiListener};
use super::window::Window;
use super::{BidiChannel, Socket};
use crate::context_options::ContextOptions;
use crate::prefetch::Prefetched;
use crate::traffic::Traffic;
use crate::web::channel::json::text;
use crate::web::channel::socket::SocketCommand;
use crate::web::channel::{ChannelOptions, WebDriverChannel};
use crate::web::quirks::Quirks;
use crate::webdriver::{WebDriverSession, WebSocket, open_websocket};
use crate::{Error, Result};

/// The id of the user context that every browser starts with.
const SHARED_CONTEXT: &str = "default";

/// Connects to the announced URL or to the same path on the server, whichever opens first. A Grid may announce a host
/// that only it can reach.
async fn connect_socket(announced: &str, server: Option<&Url>) -> Result<WebSocket, String> {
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

fn socket_commands(
    commands: impl IntoIterator<Item = (&'static str, Value)>,
) -> Vec<SocketCommand> {
    commands
        .into_iter()
        .map(|it| SocketCommand::new(None, it))
        .collect()
}

/// Opens a user context with a blank window, and gives both ids. Without isolation, gives the session's own.
async fn open_context(
    socket: &Socket,
    session: &WebDriverSession,
    options: &ChannelOptions,
    context_options: &ContextOptions,
    is_prefetch: bool,
) -> Result<(String, String)> {
    let id = match options.can_isolate {
        true => text(
            &socket
                .send(None, "browser.createUserContext", json!({}))
                .await?["userContext"],
        ),
        false => SHARED_CONTEXT.into(),
    };

    let downloads = options.downloads.iter().map(|folder| {
        (
            "browser.setDownloadBehavior",
            json!({"downloadBehavior": {"type": "allowed", "destinationFolder": folder}}),
        )
    });
    let mut commands: Vec<_> = downloads.chain(context_options.bidi_commands()).collect();
    commands
        .iter_mut()
        .for_each(|(_, it)| it["userContexts"] = json!([id]));
    commands.extend(options.can_isolate.then(|| {
        (
            "browsingContext.create",
            json!({"type": "tab", "userContext": id, "background": is_prefetch}),
        )
    }));
    // An older browser lacks some of these commands. `Page::open` checks that the target's settings took effect.
    let made = socket.try_each(socket_commands(commands)).await?.pop();
    let window = match made.filter(|_| options.can_isolate) {
        Some(made) => made?["context"].take(),
        None => session.get("window").await?,
    };
    Ok((id, text(&window)))
}

/// Starts a scenario in this user context and window.
fn enter(socket: &Socket, user_context: &str, window: &str) -> Window {
    socket.with_listener(|events| events.switch_context(user_context));
    Window::new(socket, window)
}

impl BidiChannel {
    fn prepare(&self) -> Prefetched<(String, String)> {
        Prefetched::start(|requests| {
            let (socket, session) = (
                self.socket.counted_by(requests),
                self.webdriver.session.clone(),
            );
            let (options, context_options) = (self.options.clone(), self.context_options.clone());
            async move { open_context(&socket, &session, &options, &context_options, true).await }
        })
    }

    pub async fn connect(
        session: &WebDriverSession,
        options: &ChannelOptions,
        preload: &str,
        context_options: &ContextOptions,
        quirks: Quirks,
    ) -> Result<Self> {
        let announced = session.capability("webSocketUrl").and_then(Value::as_str);
        let announced =
            announced.ok_or_else(|| Error::start("the server granted no `webSocketUrl`"))?;
        let stream = connect_socket(announced, options.server.as_ref())
            .await
            .map_err(Error::start)?;
        let traffic = Traffic::default();
        let socket = Socket::over(
            stream,
            BidiListener::new(traffic.clone(), quirks.misses_new_processes),
            options.requests.clone(),
        );
        let commands = vec![
            (
                "network.addDataCollector",
                json!({"dataTypes": ["request"], "maxEncodedDataSize": MAX_BYTES}),
            ),
            ("session.subscribe", json!({"events": events::NAMES})),
            (
                "script.addPreloadScript",
                json!({"functionDeclaration": format!("() => {{{preload}}}")}),
            ),
        ];
        // The data collector is optional. Without it, only the bodies of requests are missing.
        socket
            .try_each(socket_commands(commands))
            .await?
            .into_iter()
            .skip(1)
            .try_for_each(|it| it.map(drop))?;
        let (user_context, window) =
            open_context(&socket, session, options, context_options, false).await?;
        let window = enter(&socket, &user_context, &window);
        Ok(Self {
            socket,
            options: options.clone(),
            context_options: context_options.clone(),
            traffic,
            user_context,
            focus: window.id.clone(),
            window,
            webdriver: WebDriverChannel::new(session.clone()),
            cleanup: Vec::new(),
            prefetched: None,
            early_verdict: None,
            quirks,
            last_keep_alive: std::time::Instant::now(),
        })
    }

    /// Moves to a fresh user context, and removes the old one with all that it stored.
    pub(super) async fn next_context(&mut self) -> Result<()> {
        /// How often to send an HTTP request. A server may end a session that has used only its socket for a minute.
        const KEEP_ALIVE: std::time::Duration = std::time::Duration::from_secs(20);
        let old = (
            "browser.removeUserContext",
            json!({"userContext": self.user_context}),
        );
        let prefetched = self.prefetched.take().unwrap_or_else(|| self.prepare());
        let (user_context, window) = prefetched.take(&self.options.requests).await?;
        let front = ("browsingContext.activate", json!({"context": window}));
        self.socket
            .send_all(None, self.cleanup.drain(..).chain([old, front]).collect())
            .await?;
        self.window = enter(&self.socket, &user_context, &window);
        (self.user_context, self.focus) = (user_context, window);
        self.prefetched = self.options.is_headless.then(|| self.prepare());
        if self.last_keep_alive.elapsed() > KEEP_ALIVE {
            self.last_keep_alive = std::time::Instant::now();
            self.webdriver.session.get("window/handles").await?;
        }
        Ok(())
    }
}
