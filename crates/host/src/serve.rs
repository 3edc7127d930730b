//! Serves one folder on loopback, and nothing outside it.

use std::convert::Infallible;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytes::Bytes;
use http::{HeaderValue, Request, Response, StatusCode, header};
use http_body_util::Full;
use hyper::body::Incoming;
use hyper_util::rt::TokioIo;
use tokio::net::TcpListener;
use tokio::task::{JoinHandle, JoinSet};
use url::Url;

use crate::{Error, Result, files};
use onelook_config::Settings;

/// Where relative addresses lead. It serves the `serve:` folder for as long as it lives.
pub(crate) struct Site {
    base: Option<Url>,
    server: Option<JoinHandle<()>>,
}

impl Site {
    pub fn folder(settings: &Settings) -> Result<Option<PathBuf>> {
        let real = |folder: PathBuf| {
            let missing = || {
                settings.mistake(
                    "serve",
                    format!("there is no folder {} to serve", files::shown(&folder)),
                )
            };
            folder
                .canonicalize()
                .ok()
                .filter(|real| real.is_dir())
                .ok_or_else(missing)
        };
        settings.path("serve").map(real).transpose()
    }

    pub fn unserved(settings: &Settings) -> Self {
        Self {
            base: settings.url("base_url"),
            server: None,
        }
    }

    pub fn origin(&self) -> Option<String> {
        self.base
            .as_ref()
            .map(|base| base.origin().ascii_serialization())
    }

    pub async fn start(settings: &Settings) -> Result<Self> {
        let Some(folder) = Self::folder(settings)? else {
            return Ok(Self::unserved(settings));
        };
        let failed =
            |error| Error::start(format!("cannot serve {}: {error}", files::shown(&folder)));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))
            .await
            .map_err(failed)?;
        let base = Url::parse(&format!(
            "http://{}/",
            listener.local_addr().map_err(failed)?
        ))
        .ok();
        Ok(Self {
            base,
            server: Some(tokio::spawn(accept(listener, folder.into()))),
        })
    }

    /// A relative address goes below the base URL's path, even when it starts with a slash.
    pub fn resolve(&self, address: &str) -> Result<String> {
        let invalid = |cause: &str| {
            Error::new(
                crate::ErrorKind::InvalidInput,
                format!("cannot open `{address}`: {cause}"),
            )
        };
        match (Url::parse(address), &self.base) {
            (Ok(url), _)
                if url.cannot_be_a_base()
                    && url.path().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                Err(invalid("put http:// or https:// before it"))
            }
            (Ok(_), _) => Ok(address.to_owned()),
            (Err(url::ParseError::RelativeUrlWithoutBase), Some(base)) => {
                let mut base = base.clone();
                let is_page = [".html", ".htm"]
                    .iter()
                    .any(|ending| base.path().ends_with(ending));
                if !base.path().ends_with('/') && !is_page {
                    base.set_path(&format!("{}/", base.path()));
                }
                let relative = address.trim_start_matches('/');
                base.join(relative)
                    .map(String::from)
                    .map_err(|error| invalid(&error.to_string()))
            }
            (Err(url::ParseError::RelativeUrlWithoutBase), None) => Err(invalid(
                "it is relative, and the target has neither `base_url` nor `serve`",
            )),
            (Err(error), _) => Err(invalid(&error.to_string())),
        }
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        self.server.iter().for_each(JoinHandle::abort);
    }
}

async fn accept(listener: TcpListener, folder: Arc<Path>) {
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

async fn respond(folder: &Path, request: &Request<Incoming>) -> Response<Full<Bytes>> {
    let asked = request.uri().path();
    let path = folder.join(
        percent_encoding::percent_decode_str(asked)
            .decode_utf8_lossy()
            .trim_start_matches('/'),
    );
    // Resolving first means that neither `..` nor a link can lead outside.
    let inside = |path: &Path| {
        path.canonicalize()
            .ok()
            .filter(|real| real.starts_with(folder))
    };
    let file = match inside(&path) {
        Some(real) if real.is_dir() && !asked.ends_with('/') => {
            let query = request
                .uri()
                .query()
                .map(|query| format!("?{query}"))
                .unwrap_or_default();
            let location = format!("/{}/{query}", asked.trim_start_matches('/'));
            return reply(StatusCode::FOUND, header::LOCATION, &location, Vec::new());
        }
        Some(real) if real.is_dir() => inside(&real.join("index.html")),
        other => other,
    };
    if let Some(file) = file
        && let Ok(content) = tokio::fs::read(&file).await
    {
        let kind = mime_guess::from_path(&file).first_or_octet_stream();
        let charset = if kind.type_() == "text" && str::from_utf8(&content).is_ok() {
            "; charset=utf-8"
        } else {
            ""
        };
        return reply(
            StatusCode::OK,
            header::CONTENT_TYPE,
            &format!("{kind}{charset}"),
            content,
        );
    }
    reply(
        StatusCode::NOT_FOUND,
        header::CONTENT_TYPE,
        "text/plain",
        b"404 Not Found".into(),
    )
}

fn reply(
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
