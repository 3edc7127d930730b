//! Getting a local file to where the browser can read it.

use std::path::Path;

use base64::Engine;
use onelook_source::Node;
use serde_json::{Value, json};

use super::Page;
use super::protocol::{Address, Call, Offered, Purpose, Reply};
use crate::input::Halt;
use crate::wire::actions::Gesture;
use crate::wire::zipped;
use crate::{Error, ErrorKind, Result, files};

/// How long a button may take to open the picker. Browsers allow it only for a moment after the click.
const PICKER_MS: u64 = 1500;

impl Page {
    pub(super) async fn upload(&mut self, node: Node<'_>, file: &Path) -> Result<(), Halt> {
        if node.tag() == "input"
            && node
                .attribute("type")
                .is_some_and(|it| it.eq_ignore_ascii_case("file"))
        {
            let path = self.path_on_server(file).await?;
            return self.on_element(node, "value", json!({"text": path})).await;
        }
        let file = Offered {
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
        self.aim(node, Purpose::Point).await?;
        self.tell(node, |index| Call::Offer { index, file: &file })
            .await?;
        self.press(node, Gesture::Tap).await?;
        match self
            .channel
            .call(
                &Address::of(node).frames,
                &Call::Picked {
                    limit_ms: PICKER_MS,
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

    async fn path_on_server(&mut self, file: &Path) -> Result<Value> {
        let content = files::read(file)?;
        // A driver takes no `..`, and a browser not the `\\?\` that the standard library's canonical path has on Windows.
        let local = dunce::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        let local = Value::from(local.to_string_lossy());
        if !self.options.is_remote {
            return Ok(local);
        }
        let archive = zipped(&[(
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
            .wire
            .post("se/file", json!({"file": archive}))
            .await
        {
            // A bare driver has no such route, and shares its disk with us if it is of any use here.
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(local),
            other => other,
        }
    }
}
