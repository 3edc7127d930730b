//! Decodes bytes to text, allowing for the encodings and flaws that files and servers really have.

use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16 and drops a byte-order mark.
///
/// # Errors
/// Where some bytes are invalid, the error holds the text with U+FFFD in their place.
pub fn text(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // With no byte-order mark, UTF-16 shows by the zero byte in its first character, which is ASCII.
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Ok(Cow::Borrowed(text.trim_start_matches('\u{feff}'))),
            Err(_) => Err(String::from_utf8_lossy(bytes)
                .trim_start_matches('\u{feff}')
                .to_owned()),
        },
    }
}

/// The offset of the first byte of a legacy code page, if the source is likelier to be in one than to be flawed UTF-8.
/// That is so when its unexplained invalid bytes outnumber its valid non-ASCII characters.
pub(crate) fn legacy_byte(bytes: &[u8]) -> Option<usize> {
    let (mut offset, mut first, mut legacy, mut valid, mut in_flaw) = (0, None, 0, 0, false);
    for chunk in bytes.utf8_chunks() {
        offset += chunk.valid().len();
        valid += chunk
            .valid()
            .chars()
            .filter(|character| !character.is_ascii())
            .count();
        // These flaws are expected from devices: Java's modified UTF-8 for surrogates and zero, filler bytes, and
        // characters that are cut short.
        in_flaw = match chunk.invalid() {
            [0x80..=0xBF] => in_flaw && chunk.valid().is_empty(),
            [byte] => matches!(byte, 0xED | 0xC0 | 0xFE | 0xFF),
            _ => true,
        };
        if !in_flaw {
            legacy += 1;
            first = first.or(Some(offset));
        }
        offset += chunk.invalid().len();
    }
    first.filter(|_| legacy > valid)
}

/// Decodes markup in the code page that its first 1,024 bytes declare with `charset=` or `encoding=`.
pub(crate) fn as_declared(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_lowercase();
    let (_, rest) = head
        .split_once("charset=")
        .or(head.split_once("encoding="))?;
    let label = rest
        .trim_start_matches(['"', '\''])
        .split(['"', '\'', '>', ' ', ';', '/'])
        .next()?;
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes())?;
    encoding
        .is_ascii_compatible()
        .then(|| encoding.decode_without_bom_handling_and_without_replacement(bytes))?
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, String> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut units: Vec<u16> = pairs.iter().map(|pair| unit(*pair)).collect();
    units.extend(odd.first().map(|_| 0xD800));
    String::from_utf16(&units)
        .map(Cow::Owned)
        .map_err(|_| String::from_utf16_lossy(&units))
}

/// Replaces each `\u` escape of a lone surrogate in JSON text with that of U+FFFD.
///
/// Devices cut strings in the middle of an emoji, and a strict parser would lose the whole screen for it.
pub fn repair_json(json: &str) -> Cow<'_, str> {
    let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut repaired = Cow::Borrowed(json);
    let mut resume = 0;
    for at in memchr::memchr_iter(b'\\', json.as_bytes()) {
        if at < resume {
            continue;
        }
        resume = at + 2;
        match unit(at) {
            Some(0xD800..=0xDBFF) if matches!(unit(at + 6), Some(0xDC00..=0xDFFF)) => {
                resume = at + 12
            }
            Some(0xD800..=0xDFFF) => repaired.to_mut().replace_range(at..at + 6, "\\ufffd"),
            _ => {}
        }
    }
    repaired
}
