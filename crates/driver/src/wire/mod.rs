//! A WebDriver session over HTTP. thirtyfour carries the traffic, through a client of our own.

pub(crate) mod actions;
mod client;
mod reply;
mod websocket;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use base64::Engine;
use http::Method;
use serde_json::{Value, json};
use thirtyfour::common::command::FormatRequestData;
use thirtyfour::{RequestData, SessionId, WebDriver};
use tracing::instrument::WithSubscriber;
use tracing::subscriber::NoSubscriber;
use url::Url;

use crate::{Capabilities, Error, ErrorKind, Result};
use client::Client;
pub(crate) use client::{http_client, status};
pub(crate) use reply::is_loopback;
pub(crate) use websocket::{WebSocket, open_websocket};

const ELEMENT_KEY: &str = "element-6066-11e4-a52e-4f735466cecf";
/// How long a server gets to end a session.
const FAREWELL: Duration = Duration::from_secs(10);

/// Counts round trips over every channel and session of a driver.
#[derive(Clone, Default)]
pub(crate) struct Counter(Arc<AtomicU64>);

impl Counter {
    pub fn add(&self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone)]
pub(crate) struct Wire {
    session: WebDriver,
    client: Client,
}

struct Request(Method, String, Option<Value>);

impl std::fmt::Debug for Request {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.0, self.1)
    }
}

impl FormatRequestData for Request {
    fn format_request(&self, session: &SessionId) -> RequestData {
        let data = RequestData::new(self.0.clone(), format!("session/{session}/{}", self.1));
        RequestData {
            body: self.2.clone(),
            ..data
        }
    }
}

impl Wire {
    pub async fn connect(
        server: &Url,
        capabilities: Capabilities,
        requests: Counter,
    ) -> Result<Self> {
        let client = Client::new(server, Some(capabilities), requests)?;
        let builder =
            WebDriver::builder(client.address().as_str(), thirtyfour::Capabilities::new())
                .client(client.clone());
        // thirtyfour logs whole bodies, typed passwords included, so no subscriber may hear it.
        let session = builder.connect().with_subscriber(NoSubscriber::new()).await;
        let session = session.map_err(|error| {
            Error::start(format!("cannot start a session: {}", client.cause(&error)))
        })?;
        Ok(Self { session, client })
    }

    /// A capability that the server returned.
    pub fn capability(&self, name: &str) -> Option<&Value> {
        self.session.capabilities().get(name)
    }

    pub async fn send(&self, method: Method, path: &str, body: Option<Value>) -> Result<Value> {
        let request = Request(method, path.trim_start_matches('/').to_owned(), body);
        let response = self
            .session
            .cmd(request)
            .with_subscriber(NoSubscriber::new())
            .await;
        response
            .and_then(|response| response.value_json())
            .map_err(|error| self.client.cause(&error))
    }

    pub async fn raw(&self, method: &str, path: &str, body: Option<&Value>) -> Result<Value> {
        let invalid = |_| {
            Error::new(
                ErrorKind::InvalidInput,
                format!("`{method}` is not an HTTP method"),
            )
        };
        let method: Method = method.to_ascii_uppercase().parse().map_err(invalid)?;
        let body = body
            .cloned()
            .or_else(|| (method == Method::POST).then(|| json!({})));
        self.send(method, path, body).await
    }

    pub async fn get(&self, path: &str) -> Result<Value> {
        self.send(Method::GET, path, None).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Result<Value> {
        self.send(Method::POST, path, Some(body)).await
    }

    pub async fn execute(&self, script: &str, arguments: Value) -> Result<Value> {
        self.post("execute/sync", json!({"script": script, "args": arguments}))
            .await
    }

    pub async fn screenshot(&self) -> Result<Vec<u8>> {
        decode_picture(&self.get("screenshot").await?)
    }

    /// The text of the open alert, or `null`.
    pub async fn alert_text(&self) -> Result<Value> {
        match self.get("alert/text").await {
            Ok(Value::Null) => Ok("".into()),
            Err(error) if error.is("no such alert") => Ok(Value::Null),
            other => other,
        }
    }

    pub async fn close_alert(&self, accept: bool, answer: Option<&str>) -> Result<Value> {
        if let Some(answer) = answer {
            self.post("alert/text", json!({"text": answer})).await?;
        }
        self.post(
            if accept {
                "alert/accept"
            } else {
                "alert/dismiss"
            },
            json!({}),
        )
        .await
    }

    /// Ends the session, and does not try again when it is dropped.
    pub async fn quit(&self) -> Result<()> {
        let limit = if self.client.is_stuck() {
            Duration::from_secs(2)
        } else {
            FAREWELL
        };
        let ending = self
            .session
            .clone()
            .quit()
            .with_subscriber(NoSubscriber::new());
        let ended = tokio::time::timeout(limit, ending).await;
        self.abandon();
        ended
            .map_err(|_| Error::lost("the server did not end the session"))?
            .map_err(|error| self.client.cause(&error))
    }

    /// Leaves the session as it is, for when its server is about to be stopped.
    pub fn abandon(&self) {
        let _ = self.session.clone().leak();
    }
}

pub(crate) async fn diagnose(server: &Url) -> crate::Finding {
    crate::Finding::new(
        "server",
        status(server)
            .await
            .map_err(|cause| format!("{cause}. Start it, or correct `server_url`")),
    )
}

pub(crate) fn decode_picture(encoded: &Value) -> Result<Vec<u8>> {
    let text: String = encoded
        .as_str()
        .unwrap_or_default()
        .split_whitespace()
        .collect();
    let picture = base64::prelude::BASE64_STANDARD
        .decode(text)
        .ok()
        .filter(|bytes| !bytes.is_empty());
    picture.ok_or_else(|| Error::capture("the screenshot that came back is not a picture"))
}

/// The path of the element in a W3C reference.
pub(crate) fn element_path(reference: &Value) -> Option<String> {
    let id = reference
        .get(ELEMENT_KEY)
        .or_else(|| reference.get("ELEMENT"))?
        .as_str()?;
    Some(format!("element/{}", id.replace('/', "%2F")))
}

pub(crate) fn has_element(value: &Value) -> bool {
    value.to_string().contains(ELEMENT_KEY)
}

/// The reverse of [`element_path`].
pub(crate) fn element_reference(path: &str) -> Value {
    json!({ELEMENT_KEY: path.trim_start_matches("element/").replace("%2F", "/")})
}

/// Named files as drivers take them: zipped, in Base64.
pub(crate) fn zipped(files: &[(&str, &[u8])]) -> zip::result::ZipResult<String> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default())?;
        std::io::Write::write_all(&mut archive, content)?;
    }
    Ok(base64::prelude::BASE64_STANDARD.encode(archive.finish()?.into_inner()))
}
