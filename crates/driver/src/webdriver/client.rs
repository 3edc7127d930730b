//! The HTTP client under thirtyfour. It keeps the cause of each failure, and never sends anything twice.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use http::{Method, Request, Response, StatusCode, header};
use onelook_config::internal::ErrorExt;
use onelook_host::http::client as http_client;
use onelook_host::poll::Backoff;
use onelook_source::internal::text::shorten;
use percent_encoding::percent_decode_str;
use serde_json::{Value, json};
use thirtyfour::error::{WebDriverError, WebDriverResult};
use thirtyfour::session::http::{Body, HttpClient};
use url::Url;

use super::counter::RequestCounter;
use super::response::{check_response, transport_error};
use crate::{Capabilities, Error, Finding, Result};

/// How long a server gets to end a session, or to give its status.
pub(super) const QUIT_TIMEOUT: Duration = Duration::from_secs(10);
/// A first session on a phone can include a first boot and building the agent. Steps have their own deadlines.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(30 * 60);
/// A vendor holds each request for a queued session open for a while, so this many means a loop.
const MAX_REDIRECTS: usize = 100;

struct Shared {
    server_url: Url,
    credentials: Option<(String, String)>,
    capabilities: Option<Capabilities>,
    requests: RequestCounter,
    timeouts_skipped: AtomicBool,
    /// Set during each request. It stays set if the caller times out and drops the request.
    in_flight: AtomicBool,
    /// The latest failure. thirtyfour reduces errors to strings, so the typed one is kept here.
    failure: Mutex<Option<Error>>,
}

/// Sends thirtyfour's requests to one server.
#[derive(Clone)]
pub(super) struct TransportClient {
    http: reqwest::Client,
    shared: Arc<Shared>,
}

impl TransportClient {
    pub fn new(
        server: &Url,
        capabilities: Option<Capabilities>,
        requests: RequestCounter,
    ) -> Result<Self> {
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let credentials =
            (!server.username().is_empty() || server.password().is_some()).then(|| {
                (
                    decoded(server.username()),
                    decoded(server.password().unwrap_or_default()),
                )
            });
        let mut server_url = server.clone();
        let _ = (server_url.set_username(""), server_url.set_password(None));
        // Paths are joined as relative URLs, which would drop the last part of `/wd/hub`.
        server_url.set_path(&format!("{}/", server.path().trim_end_matches('/')));
        let http = http_client(&server_url, REQUEST_TIMEOUT)?;
        let (timeouts_skipped, in_flight, failure) = Default::default();
        let shared = Shared {
            server_url,
            credentials,
            capabilities,
            requests,
            timeouts_skipped,
            in_flight,
            failure,
        };
        Ok(Self {
            http,
            shared: Arc::new(shared),
        })
    }

    /// The server's URL without credentials.
    pub fn server_url(&self) -> &Url {
        &self.shared.server_url
    }

    pub fn has_unanswered_request(&self) -> bool {
        self.shared.in_flight.load(Ordering::Relaxed)
    }

    /// The typed error behind one that thirtyfour has returned.
    pub fn cause(&self, error: &WebDriverError) -> Error {
        let kept = self
            .shared
            .failure
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        kept.unwrap_or_else(|| {
            let message = error.to_string();
            let message = shorten(message.lines().next().unwrap_or_default(), 200);
            Error::lost(format!(
                "the server's reply is not a WebDriver reply: {message}"
            ))
        })
    }

    /// Parses a URL of thirtyfour's, and restores the server URL's query, which may hold a token.
    fn url(&self, url: &str) -> Result<Url> {
        let mut url = Url::parse(url).map_err(|error| Error::lost(error.to_string()))?;
        url.set_query(
            url.query()
                .or(self.shared.server_url.query())
                .map(str::to_owned)
                .as_deref(),
        );
        Ok(url)
    }

    async fn exchange(&self, method: Method, url: &str, body: Option<&Value>) -> Result<Bytes> {
        let (status, _, body) = self.send_once(method, self.url(url)?, body).await?;
        check_response(status, body)
    }

    /// A busy vendor answers New Session with a redirect. That is followed with GET, since a second POST
    /// would start a second session.
    async fn open_session(&self, url: &str, body: Option<&Value>) -> Result<Bytes> {
        let (mut url, mut backoff) = (self.url(url)?, Backoff::default());
        let mut answer = self.send_once(Method::POST, url.clone(), body).await?;
        for _ in 0..MAX_REDIRECTS {
            let next = match &answer {
                (StatusCode::FOUND | StatusCode::SEE_OTHER, Some(location), _) => {
                    url.join(location).ok()
                }
                (status, Some(_), _) if status.is_redirection() => {
                    return Err(Error::lost(format!(
                        "the server answered {status}: give its new address as `server_url`"
                    )));
                }
                _ => None,
            };
            let Some(next) = next else {
                return check_response(answer.0, answer.2);
            };
            url = next;
            backoff.wait().await;
            answer = self.send_once(Method::GET, url.clone(), None).await?;
        }
        Err(Error::lost(format!(
            "the server redirected the request {MAX_REDIRECTS} times, and gave no session"
        )))
    }

    /// Gives the reply's status, its `Location` and its body.
    async fn send_once(
        &self,
        method: Method,
        url: Url,
        body: Option<&Value>,
    ) -> Result<(StatusCode, Option<String>, Bytes)> {
        let shared = &self.shared;
        let is_own_server = url.origin() == shared.server_url.origin();
        let mut request = self
            .http
            .request(method, url)
            .header(header::ACCEPT, "application/json");
        if let Some(body) = body {
            // Grid refuses the type without its charset.
            request = request
                .header(header::CONTENT_TYPE, "application/json; charset=utf-8")
                .body(body.to_string());
        }
        if let Some((user, password)) = shared.credentials.as_ref().filter(|_| is_own_server) {
            request = request.basic_auth(user, Some(password));
        }
        if body.is_some_and(|body| {
            ["text", "actions", "script"]
                .iter()
                .any(|key| body.get(key).is_some())
        }) {
            // Appium then keeps what is typed out of its log.
            request = request.header("x-appium-is-sensitive", "true");
        }
        shared.requests.add();
        shared.in_flight.store(true, Ordering::Relaxed);
        let answer = async {
            let response = request.send().await?;
            let location = response
                .headers()
                .get(header::LOCATION)
                .and_then(|it| it.to_str().ok());
            Ok((
                response.status(),
                location.map(str::to_owned),
                response.bytes().await?,
            ))
        };
        let answer = answer
            .await
            .map_err(|error| transport_error(&shared.server_url, &error));
        shared.in_flight.store(false, Ordering::Relaxed);
        answer
    }
}

#[async_trait::async_trait]
impl HttpClient for TransportClient {
    async fn send(&self, request: Request<Body<'_>>) -> WebDriverResult<Response<Bytes>> {
        let (shared, path) = (&self.shared, request.uri().path());
        // thirtyfour follows New Session with timeouts that UiAutomator2 refuses, orphaning the session.
        if path.ends_with("/timeouts") && !shared.timeouts_skipped.swap(true, Ordering::Relaxed) {
            return Ok(Response::new(Bytes::from_static(br#"{"value":null}"#)));
        }
        // It also drops and renames capabilities, so they go as they were given.
        let opening = path.strip_prefix(shared.server_url.path()) == Some("session");
        let new_session = opening.then(
            || json!({"capabilities": {"alwaysMatch": shared.capabilities, "firstMatch": [{}]}}),
        );
        let body = match request.body() {
            Body::Json(body) => Some(new_session.as_ref().unwrap_or(body)),
            Body::Empty => None,
        };
        let url = request.uri().to_string();
        let answer = match opening {
            true => self.open_session(&url, body).await,
            false => self.exchange(request.method().clone(), &url, body).await,
        };
        answer.map(Response::new).map_err(|error| {
            *shared
                .failure
                .lock()
                .unwrap_or_else(PoisonError::into_inner) = Some(error);
            // thirtyfour does not retry after this kind of error.
            WebDriverError::RequestFailed(String::new())
        })
    }

    /// The client for the thread that ends a dropped session, which cannot share this runtime's connections.
    async fn new(&self) -> Arc<dyn HttpClient> {
        let http =
            http_client(self.server_url(), QUIT_TIMEOUT).unwrap_or_else(|_| self.http.clone());
        Arc::new(Self {
            http,
            shared: self.shared.clone(),
        })
    }
}

/// Checks a `server_url`, for `onelook doctor`.
pub(crate) async fn diagnose(server: &Url) -> Finding {
    let outcome = status(server)
        .await
        .map_err(|cause| format!("{cause}. Start it, or correct `server_url`"));
    Finding::new("server", outcome)
}

/// Asks a server whether it is ready, and says so in words.
pub(crate) async fn status(server: &Url) -> Result<String, String> {
    let client = TransportClient::new(server, None, RequestCounter::default())
        .map_err(|error| error.to_string())?;
    let url = client
        .server_url()
        .join("status")
        .map_err(|error| error.to_string())?;
    let asking = client.exchange(Method::GET, url.as_str(), None);
    let answer = tokio::time::timeout(QUIT_TIMEOUT, asking)
        .await
        .map_err(|_| format!("{url} does not answer"))?;
    let reply: Value =
        serde_json::from_slice(&answer.map_err(|error| error.to_string())?).unwrap_or_default();
    match reply["value"]["ready"].as_bool() {
        Some(false) => Err(format!(
            "{url} is not ready: {}",
            reply["value"]["message"].as_str().unwrap_or_default()
        )),
        _ => Ok(format!("{} is ready", client.server_url())),
    }
}
