//! A target's base URL: resolving relative URLs against it, and serving the `serve:` folder behind it.

use std::net::Ipv4Addr;
use std::path::PathBuf;

use onelook_config::internal::{ErrorExt, Settings, files};
use onelook_config::{Error, ErrorKind, Result};
use tokio::net::TcpListener;
use tokio::task::JoinHandle;
use url::Url;

use crate::static_server;

/// The site that relative URLs lead to. If the target has `serve:`, it serves that folder until it is dropped.
pub struct Site {
    base: Option<Url>,
    server: Option<JoinHandle<()>>,
}

impl Site {
    /// The real path of the `serve:` folder, if there is one. A folder that does not exist is an error.
    pub fn served_folder(settings: &Settings) -> Result<Option<PathBuf>> {
        let real = |folder: PathBuf| {
            let missing = || {
                settings.mistake(
                    "serve",
                    format!(
                        "there is no folder {} to serve",
                        files::display_path(&folder)
                    ),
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

    /// A site that has only the `base_url`, and ignores `serve:`.
    pub fn without_server(settings: &Settings) -> Self {
        Self {
            base: settings.url("base_url"),
            server: None,
        }
    }

    /// The origin of the base URL, if there is one.
    pub fn origin(&self) -> Option<String> {
        self.base
            .as_ref()
            .map(|base| base.origin().ascii_serialization())
    }

    /// Serves the `serve:` folder on a free loopback port, or else uses the `base_url`.
    pub async fn start(settings: &Settings) -> Result<Self> {
        let Some(folder) = Self::served_folder(settings)? else {
            return Ok(Self::without_server(settings));
        };
        let failed = |error| {
            Error::start(format!(
                "cannot serve {}: {error}",
                files::display_path(&folder)
            ))
        };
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
            server: Some(tokio::spawn(static_server::serve(listener, folder.into()))),
        })
    }

    /// The absolute URL for one that a step gives.
    ///
    /// A relative URL goes below the base URL's path even if it starts with a slash: with the base
    /// `https://a.test/shop`, `/cart` is `https://a.test/shop/cart`. A base that ends in `.html` or `.htm` is a page,
    /// whose folder is used.
    pub fn resolve(&self, written: &str) -> Result<String> {
        let invalid = |cause: &str| {
            Error::new(
                ErrorKind::InvalidInput,
                format!("cannot open `{written}`: {cause}"),
            )
        };
        match (Url::parse(written), &self.base) {
            // `localhost:3000` parses as the scheme `localhost` with the path `3000`.
            (Ok(url), _)
                if url.cannot_be_a_base()
                    && url.path().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                Err(invalid("put http:// or https:// before it"))
            }
            (Ok(_), _) => Ok(written.to_owned()),
            (Err(url::ParseError::RelativeUrlWithoutBase), Some(base)) => {
                let mut base = base.clone();
                let is_page = [".html", ".htm"]
                    .iter()
                    .any(|extension| base.path().ends_with(extension));
                if !base.path().ends_with('/') && !is_page {
                    base.set_path(&format!("{}/", base.path()));
                }
                let relative = written.trim_start_matches('/');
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
