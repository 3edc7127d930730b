//! A proxy in front of a WebDriver server, which records requests and can spoil replies.

use std::sync::{Arc, Mutex};

use super::http::{self, Reply, Request};

pub struct Proxy {
    pub url: String,
    seen: Arc<Mutex<Vec<Request>>>,
}

/// Sends the request on, less the base path that a vendor might have.
pub fn forward(upstream: u16, request: &Request) -> Reply {
    match http::send(
        upstream,
        &request.method,
        request.path.trim_start_matches("/wd/hub"),
        &request.body,
    ) {
        Some((status, body)) => Reply::new(status, "content-type: application/json\r\n", &body),
        None => Reply::Raw(Vec::new()),
    }
}

impl Proxy {
    /// `intervene` may answer a request itself.
    pub fn start(
        upstream: u16,
        intervene: impl Fn(&Request) -> Option<Reply> + Send + Sync + 'static,
    ) -> Self {
        let seen = Arc::<Mutex<Vec<Request>>>::default();
        let log = seen.clone();
        let port = http::serve(move |request| {
            log.lock().unwrap().push(request.clone());
            intervene(&request).unwrap_or_else(|| forward(upstream, &request))
        });
        Self {
            url: format!("http://127.0.0.1:{port}"),
            seen,
        }
    }

    pub fn seen(&self) -> Vec<Request> {
        self.seen.lock().unwrap().clone()
    }
}
