//! One WebDriver session, and the commands that every backend sends to it.

use std::time::Duration;

use http::Method;
use onelook_config::internal::ErrorExt;
use serde_json::{Value, json};
use thirtyfour::common::command::FormatRequestData;
use thirtyfour::{RequestData, SessionId, WebDriver};
use tracing::instrument::WithSubscriber;
use tracing::subscriber::NoSubscriber;
use url::Url;

use super::client::{QUIT_TIMEOUT, TransportClient};
use super::counter::RequestCounter;
use super::values::decode_screenshot;
use crate::{Capabilities, Error, ErrorKind, Result};

/// A handle to a session. Dropping the last clone ends the session.
#[derive(Clone)]
pub(crate) struct WebDriverSession {
    session: WebDriver,
    client: TransportClient,
}

/// A method, a path below the session, and a body. `Debug` leaves out the body, which may hold a password.
struct RawCommand(Method, String, Option<Value>);

impl std::fmt::Debug for RawCommand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.0, self.1)
    }
}

impl FormatRequestData for RawCommand {
    fn format_request(&self, session: &SessionId) -> RequestData {
        let data = RequestData::new(self.0.clone(), format!("session/{session}/{}", self.1));
        RequestData {
            body: self.2.clone(),
            ..data
        }
    }
}

impl WebDriverSession {
    /// Starts a new session with exactly these capabilities.
    pub async fn connect(
        server: &Url,
        capabilities: Capabilities,
        requests: RequestCounter,
    ) -> Result<Self> {
        let client = TransportClient::new(server, Some(capabilities), requests)?;
        let builder = WebDriver::builder(
            client.server_url().as_str(),
            thirtyfour::Capabilities::new(),
        )
        .client(client.clone());
        // thirtyfour logs whole bodies, typed passwords included, so its tracing is turned off.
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

    /// Sends a command to a path below the session, and gives the `value` of its response.
    pub async fn send(&self, method: Method, path: &str, body: Option<Value>) -> Result<Value> {
        let request = RawCommand(method, path.trim_start_matches('/').to_owned(), body);
        let response = self
            .session
            .cmd(request)
            .with_subscriber(NoSubscriber::new())
            .await;
        response
            .and_then(|response| response.value_json())
            .map_err(|error| self.client.cause(&error))
    }

    /// Sends a user's own command. A POST without a body gets `{}`, which WebDriver requires.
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
        decode_screenshot(&self.get("screenshot").await?)
    }

    /// The text of the open alert, or `null`.
    pub async fn alert_text(&self) -> Result<Value> {
        match self.get("alert/text").await {
            Ok(Value::Null) => Ok("".into()),
            Err(error) if error.has_code("no such alert") => Ok(Value::Null),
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

    /// Ends the session, and does not try again when it is dropped. A server that has left a request unanswered
    /// probably hangs, so it gets less time.
    pub async fn quit(&self) -> Result<()> {
        let limit = if self.client.has_unanswered_request() {
            Duration::from_secs(2)
        } else {
            QUIT_TIMEOUT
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
