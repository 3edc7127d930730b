//! Uploads a file, through a file input or through a button that opens the file picker.

use std::path::Path;

use base64::Engine;
use onelook_config::internal::files;
use onelook_source::Node;
use serde_json::{Value, json};

use super::Page;
use crate::input::InputError;
use crate::web::protocol::{AimMode, Call, NodePath, OfferedFile, Reply};
use crate::webdriver::actions::Gesture;
use crate::webdriver::zip_base64;
use crate::{Error, ErrorKind, Result};

/// How long a button may take to open the picker. Browsers allow that only shortly after a click (HTML, "transient
/// activation").
const PICKER_TIMEOUT_MS: u64 = 1500;

impl Page {
    pub(super) async fn upload(&mut self, node: Node<'_>, file: &Path) -> Result<(), InputError> {
        if node.tag() == "input"
            && node
                .attribute("type")
                .is_some_and(|it| it.eq_ignore_ascii_case("file"))
        {
            let path = self.path_on_server(file).await?;
            return self.on_element(node, "value", json!({"text": path})).await;
        }
        let file = OfferedFile {
            name: file
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            media_type: mime_guess::from_path(file)
                .first_raw()
                .unwrap_or_default()
                .into(),
            base64: base64::prelude::BASE64_STANDARD.encode(files::read(file)?),
        };
        self.aim(node, AimMode::Point).await?;
        self.call_on_node(node, |index| Call::Offer { index, file: &file })
            .await?;
        self.press(node, Gesture::Tap).await?;
        match self
            .channel
            .call(
                &NodePath::of(node).frames,
                &Call::Picked {
                    limit_ms: PICKER_TIMEOUT_MS,
                },
            )
            .await
        {
            Ok(Reply::Missed) => Err(Error::new(
                ErrorKind::Refused,
                format!("{node} is no file input, and a click on it opened no file picker"),
            )
            .into()),
            Err(error) if error.kind() == ErrorKind::SessionLost => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// The path at which the browser can read the file. A remote server is sent a copy first.
    async fn path_on_server(&mut self, file: &Path) -> Result<Value> {
        let content = files::read(file)?;
        // Drivers refuse `..`, and browsers refuse the `\\?\` prefix that `std::fs::canonicalize` adds on Windows.
        let local = dunce::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let local = Value::from(local.to_string_lossy());
        if !self.options.is_remote {
            return Ok(local);
        }
        let archive = zip_base64(&[(
            &file.file_name().unwrap_or_default().to_string_lossy(),
            &content,
        )]);
        let archive = archive.map_err(|error| {
            Error::new(
                ErrorKind::InvalidInput,
                format!("cannot pack the file: {error}"),
            )
        })?;
        match self
            .channel
            .webdriver()
            .await?
            .session
            .post("se/file", json!({"file": archive}))
            .await
        {
            // `se/file` is Selenium's own command. A driver without it can work only if it shares our disk.
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(local),
            other => other,
        }
    }
}
