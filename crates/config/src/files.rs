//! The one place where users' files are read and written.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use onelook_source::internal::decode;

use crate::error::{Error, ErrorKind, Result};
use crate::paths::display_path;

fn io_error(verb: &str, path: &Path, error: &std::io::Error) -> Error {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default();
    Error::new(
        ErrorKind::Config,
        format!("cannot {verb} {}: {cause}", display_path(path)),
    )
}

/// Reads a file whole.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| io_error("read", path, &error))
}

/// The size limit of a config, feature, page file or outline, in bytes. It stops a wrong path from filling the memory.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// Reads a file whole, or fails if it has more than `limit` bytes.
pub fn read_up_to(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let file = std::fs::File::open(path).map_err(|error| io_error("read", path, &error))?;
    let known_size = file.metadata().map_or(0, |it| it.len());
    read_stream(file, known_size, limit).map_err(|error| io_error("read", path, &error))
}

/// Reads a stream to its end, or fails if it has more than `limit` bytes. If `known_size` is over the limit already, it
/// fails without reading.
pub fn read_stream(stream: impl Read, known_size: u64, limit: usize) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if known_size <= limit as u64 && stream.take(limit as u64 + 1).read_to_end(&mut bytes)? <= limit
    {
        return Ok(bytes);
    }
    Err(std::io::Error::other(format!(
        "it is larger than the limit of {} MiB",
        limit >> 20
    )))
}

/// The folder `name` in `parent`, ignoring case as macOS and Windows do: `Features` serves for `features`.
pub fn folder_named(parent: &Path, name: &str) -> PathBuf {
    let exact = parent.join(name);
    let others = (!exact.exists())
        .then(|| std::fs::read_dir(parent.join(".")).ok())
        .flatten();
    let mut names = others
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.file_name());
    names
        .find(|it| it.eq_ignore_ascii_case(name))
        .map_or(exact, |it| parent.join(it))
}

/// Where a project's page files are.
pub fn pages_folder(project: &Path) -> PathBuf {
    folder_named(&folder_named(project, "features"), "pages")
}

/// Reads UTF-8 or UTF-16, and turns every line ending into `\n`. A legacy code page is an error, since the bytes do not
/// say which one it is.
pub fn read_text(path: &Path) -> Result<String> {
    let unix = |text: &str| {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    };
    let bytes = read_up_to(path, MAX_TEXT_BYTES)?;
    decode::text(&bytes).map(|text| unix(&text)).map_err(|lossy| {
        let lossy = unix(&lossy);
        let (index, line) =
            lossy.lines().enumerate().find(|(_, line)| line.contains('\u{fffd}')).unwrap_or_default();
        let column = line.chars().take_while(|&character| character != '\u{fffd}').count() + 1;
        let cause = format!(
            "column {column} is not valid UTF-8, and may be in a legacy code page: save the file as UTF-8"
        );
        Error::in_file(path, index + 1, cause)
    })
}

/// The files below `folder` that end in one of `extensions`, in a fixed order. Hidden files and folders
/// and `node_modules` are left out.
pub fn find(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![folder.to_owned()], Vec::new());
    while let Some(folder) = pending.pop() {
        let unreadable = |error| io_error("read", &folder, &error);
        // Symbolic links can form a cycle.
        let real = folder.canonicalize().map_err(unreadable)?;
        if seen.contains(&real) {
            continue;
        }
        seen.push(real);
        for entry in std::fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let (path, name) = (entry.path(), entry.file_name());
            if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                continue;
            }
            if path.is_dir() {
                pending.push(path);
            } else if path.extension().is_some_and(|it| {
                extensions
                    .iter()
                    .any(|wanted| it.eq_ignore_ascii_case(wanted))
            }) {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Writes a file so that a failure leaves the old one whole. Missing folders are made.
pub fn write(path: &Path, content: &[u8]) -> Result<()> {
    write_atomically(path, content).map_err(|error| io_error("write", path, &error))
}

fn write_atomically(path: &Path, content: &[u8]) -> std::io::Result<()> {
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return std::fs::write(path, content);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    std::fs::create_dir_all(folder)?;
    let mut temporary = tempfile::Builder::new()
        .prefix(".onelook-")
        .make_in(folder, |at| std::fs::File::create_new(at))?;
    temporary.write_all(content)?;
    if let Ok(old) = path.metadata() {
        // Some file systems have no permissions to set.
        let _ = temporary.as_file().set_permissions(old.permissions());
    }
    temporary
        .persist(&path)
        .map(drop)
        .map_err(|failure| failure.error)
}
