//! Encodes and decodes the values in WebDriver's JSON: screenshots, element references and files.

use base64::Engine;
use onelook_config::internal::ErrorExt;
use serde_json::{Value, json};

use crate::{Error, Result};

/// The web element identifier of the WebDriver specification.
const ELEMENT_KEY: &str = "element-6066-11e4-a52e-4f735466cecf";

/// Decodes a Base64 screenshot, which some servers wrap into lines.
pub(crate) fn decode_screenshot(encoded: &Value) -> Result<Vec<u8>> {
    let text: String = encoded
        .as_str()
        .unwrap_or_default()
        .split_whitespace()
        .collect();
    let image = base64::prelude::BASE64_STANDARD
        .decode(text)
        .ok()
        .filter(|bytes| !bytes.is_empty());
    image.ok_or_else(|| Error::capture("the screenshot that came back is not a picture"))
}

/// The path below the session for the element in a reference, in its W3C or its older JSON Wire form.
pub(crate) fn element_path(reference: &Value) -> Option<String> {
    let id = reference
        .get(ELEMENT_KEY)
        .or_else(|| reference.get("ELEMENT"))?
        .as_str()?;
    Some(format!("element/{}", id.replace('/', "%2F")))
}

/// Whether a value holds an element reference at any depth.
pub(crate) fn has_element(value: &Value) -> bool {
    value.to_string().contains(ELEMENT_KEY)
}

/// The reverse of [`element_path`].
pub(crate) fn element_reference(path: &str) -> Value {
    json!({ELEMENT_KEY: path.trim_start_matches("element/").replace("%2F", "/")})
}

/// Named files as drivers take them: zip_base64, in Base64.
pub(crate) fn zip_base64(files: &[(&str, &[u8])]) -> zip::result::ZipResult<String> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default())?;
        std::io::Write::write_all(&mut archive, content)?;
    }
    Ok(base64::prelude::BASE64_STANDARD.encode(archive.finish()?.into_inner()))
}
