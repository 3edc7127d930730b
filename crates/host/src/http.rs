//! The HTTP client that WebDriver sessions, WebSockets and tests' own requests share.

use std::time::Duration;

use onelook_config::internal::ErrorExt;
use onelook_config::{Error, Result};
use url::{Host, Url};

/// A client for requests to the server of `url`, each of which may take `limit`.
///
/// It never retries, since a request may have had its effect, and it follows no redirects. Requests to loopback skip
/// any proxy.
pub fn client(url: &Url, limit: Duration) -> Result<reqwest::Client> {
    let mut builder = reqwest::Client::builder()
        .timeout(limit)
        .connect_timeout(Duration::from_secs(15))
        // Shorter than servers keep an idle connection, so that none closes under a request.
        .pool_idle_timeout(Duration::from_secs(4))
        .retry(reqwest::retry::never())
        .redirect(reqwest::redirect::Policy::none());
    if url.scheme() == "http" {
        // Reading the system's certificates takes longer than many steps.
        builder = builder.tls_certs_only([]);
    }
    if is_loopback(url) {
        builder = builder.no_proxy();
    }
    builder
        .build()
        .map_err(|error| Error::start(format!("cannot set up HTTP: {error}")))
}

/// Whether the URL's host is `localhost` or a loopback address.
pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}
