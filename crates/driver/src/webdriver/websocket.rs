//! Opens a WebSocket through the HTTP client, and so with its certificates and proxies.

use std::time::Duration;

use http::{StatusCode, header};
use onelook_host::http::client as http_client;
use percent_encoding::percent_decode_str;
use tokio_tungstenite::WebSocketStream;
use tokio_tungstenite::tungstenite::handshake::client::generate_key;
use tokio_tungstenite::tungstenite::protocol::{Role, WebSocketConfig};
use url::Url;

const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(10);

pub(crate) type WebSocket = WebSocketStream<reqwest::Upgraded>;

/// Connects to a `ws:` or `wss:` URL. Its error never repeats the URL's path, which lets anyone into the session.
pub(crate) async fn open_websocket(socket_url: &str) -> Result<WebSocket, String> {
    let over_http = socket_url
        .strip_prefix("ws")
        .map_or(socket_url.into(), |rest| format!("http{rest}"));
    let mut url = Url::parse(&over_http).map_err(|error| error.to_string())?;
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let account = url
        .password()
        .map(|it| (decoded(url.username()), decoded(it)));
    let _ = (url.set_username(""), url.set_password(None));
    let authority = url.authority().to_owned();
    let client = http_client(&url, HANDSHAKE_TIMEOUT).map_err(|error| error.to_string())?;
    let mut request = client
        .get(url)
        .header(header::CONNECTION, "Upgrade")
        .header(header::UPGRADE, "websocket")
        .header(header::SEC_WEBSOCKET_VERSION, 13)
        .header(header::SEC_WEBSOCKET_KEY, generate_key());
    if let Some((user, password)) = account {
        request = request.basic_auth(user, Some(password));
    }
    let unreachable = |_| format!("its socket at {authority} cannot be reached");
    let response = request.send().await.map_err(unreachable)?;
    if response.status() != StatusCode::SWITCHING_PROTOCOLS {
        return Err(format!(
            "its socket at {authority} answered {}",
            response.status()
        ));
    }
    let stream = response.upgrade().await.map_err(unreachable)?;
    let unlimited = WebSocketConfig::default()
        .max_message_size(None)
        .max_frame_size(None);
    Ok(WebSocketStream::from_raw_socket(stream, Role::Client, Some(unlimited)).await)
}
