//! Formats paths for messages, and makes names for the files that onelook writes.

use std::path::Path;

/// A path as messages show it: relative to the working folder where it lies inside that.
pub fn display_path(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let relative = path
        .strip_prefix(&here)
        .or_else(|_| path.strip_prefix("."))
        .unwrap_or(path);
    if relative.as_os_str().is_empty() {
        ".".into()
    } else {
        // Forward slashes keep reports the same on every system.
        relative
            .display()
            .to_string()
            .replace(std::path::MAIN_SEPARATOR, "/")
    }
}

/// Makes any text safe as one part of a file name: `Sign in: twice` becomes `Sign-in-twice`. It keeps at most 50
/// characters.
pub fn slug(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let slug: String = words.join("-").chars().take(50).collect();
    if slug.is_empty() {
        "unnamed".into()
    } else {
        slug
    }
}
