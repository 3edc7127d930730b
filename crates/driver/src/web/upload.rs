//! Getting a local file to where the browser can read it.

use std::io::Write;
use std::path::Path;

use base64::Engine;
use serde_json::{Value, json};

use super::Page;
use crate::{Error, ErrorKind, Result, files};

impl Page {
    pub(super) async fn path_on_server(&mut self, file: &Path) -> Result<Value> {
        let content = files::read(file)?;
        let local = Value::from(
            file.canonicalize()
                .unwrap_or_else(|_| file.to_owned())
                .to_string_lossy(),
        );
        if !self.options.is_remote {
            return Ok(local);
        }
        let archive = zipped(
            &file.file_name().unwrap_or_default().to_string_lossy(),
            &content,
        );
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
            .post(
                "se/file",
                json!({"file": base64::prelude::BASE64_STANDARD.encode(archive)}),
            )
            .await
        {
            // A bare driver has no such route, and shares its disk with us if it is of any use here.
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(local),
            other => other,
        }
    }
}

fn zipped(name: &str, content: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default())?;
    archive.write_all(content)?;
    Ok(archive.finish()?.into_inner())
}
