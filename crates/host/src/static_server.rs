//! Serves the files of one folder over HTTP, and nothing outside it.
//!
//! `tower-http`'s `ServeDir` does not fit: it follows symbolic links out of the folder, answers a form's POST with 405,
//! and declares no charset.

use std::convert::Infallible;
use std::path::Path;
use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderValue, Request, Response, StatusCode, header};
use http_body_util::Full;
use hyper::body::Incoming;
use hyper_util::rt::TokioIo;
use tokio::net::TcpListener;
use tokio::task::JoinSet;

/// Answers requests until its task is aborted, which also closes its connections. `folder` must be a real path.
pub(crate) async fn serve(listener: TcpListener, folder: Arc<Path>) {
    let mut connections = JoinSet::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::task::yield_now().await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let folder = folder.clone();
        let service = hyper::service::service_fn(move |request| {
            let folder = folder.clone();
            async move { Ok::<_, Infallible>(respond(&folder, &request).await) }
        });
        connections.spawn(
            hyper::server::conn::http1::Builder::new()
                .serve_connection(TokioIo::new(stream), service),
        );
        while connections.try_join_next().is_some() {}
    }
}

/// Answers any method with the file, or with a folder's `index.html`. A folder without its final slash redirects, so
/// that the relative links of its page work.
async fn respond(folder: &Path, request: &Request<Incoming>) -> Response<Full<Bytes>> {
    let url_path = request.uri().path();
    let path = folder.join(
        percent_encoding::percent_decode_str(url_path)
            .decode_utf8_lossy()
            .trim_start_matches('/'),
    );
    // The real path is checked, so that neither `..` nor a symbolic link can lead outside.
    let inside = |path: &Path| {
        path.canonicalize()
            .ok()
            .filter(|real| real.starts_with(folder))
    };
    let file = match inside(&path) {
        Some(real) if real.is_dir() && !url_path.ends_with('/') => {
            let query = request
                .uri()
                .query()
                .map(|query| format!("?{query}"))
                .unwrap_or_default();
            let location = format!("/{}/{query}", url_path.trim_start_matches('/'));
            return response_with(StatusCode::FOUND, header::LOCATION, &location, Vec::new());
        }
        Some(real) if real.is_dir() => inside(&real.join("index.html")),
        other => other,
    };
    if let Some(file) = file
        && let Ok(content) = tokio::fs::read(&file).await
    {
        let mime = mime_guess::from_path(&file).first_or_octet_stream();
        let charset = if mime.type_() == "text" && str::from_utf8(&content).is_ok() {
            "; charset=utf-8"
        } else {
            ""
        };
        return response_with(
            StatusCode::OK,
            header::CONTENT_TYPE,
            &format!("{mime}{charset}"),
            content,
        );
    }
    response_with(
        StatusCode::NOT_FOUND,
        header::CONTENT_TYPE,
        "text/plain",
        b"404 Not Found".into(),
    )
}

fn response_with(
    status: StatusCode,
    name: header::HeaderName,
    value: &str,
    body: Vec<u8>,
) -> Response<Full<Bytes>> {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    response
        .headers_mut()
        .extend(HeaderValue::from_str(value).map(|value| (name, value)));
    response
}
