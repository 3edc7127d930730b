//! The DevTools socket of a local Chrome or Edge: a faster channel for what every step does.
//!
//! It also gives each scenario a browser context of its own, which shares nothing with any other.

mod keyboard;
mod socket;
mod tab;

use serde_json::{Value, json};

use crate::Result;
use crate::wire::{Counter, Wire};
use socket::Socket;
pub(crate) use tab::Tab;

#[derive(Clone)]
pub(crate) struct Browser {
    socket: Socket,
    window: (u32, u32),
}

impl Browser {
    /// Connects to the browser of a WebDriver session, if it has a socket on this machine.
    pub async fn connect(wire: &Wire, window: (u32, u32), requests: Counter) -> Option<Self> {
        let field = |name, key: &str| wire.capability(name).and_then(|value| value[key].as_str());
        let profile = field("chrome", "userDataDir").or_else(|| field("msedge", "userDataDir"))?;
        let announced =
            std::fs::read_to_string(std::path::Path::new(profile).join("DevToolsActivePort")).ok()?;
        let (port, path) = announced.trim().split_once('\n')?;
        Some(Self { socket: Socket::connect(port.trim().parse().ok()?, path, requests).await?, window })
    }

    /// A blank tab in a new context.
    pub async fn isolated_tab(&self) -> Result<Tab> {
        let made =
            self.socket.send(None, "Target.createBrowserContext", json!({"disposeOnDetach": true})).await?;
        let (context, (width, height)) = (text(&made["browserContextId"]), self.window);
        let page =
            json!({"url": "about:blank", "browserContextId": context, "width": width, "height": height});
        let target = self.socket.send(None, "Target.createTarget", page).await?;
        Tab::attach(&self.socket, &context, &text(&target["targetId"])).await
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}
