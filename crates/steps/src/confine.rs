//! What a coding agent's steps may not do without `--allow-run`. It is checked as each step runs, and so holds in
//! flows, logins, hooks and saved scenarios too.

use anyhow::{Result, ensure};
use onelook::Platform;

use super::context::Context;
use super::entry::Entry;
use super::kind::Kind;
use super::pattern::Argument;

const CURE: &str = "needs `onelook mcp --allow-run`";

/// As a browser reads it, which skips white space and control characters.
fn scheme_of(address: &str) -> Option<String> {
    let (start, _) = address.split_once(':')?;
    let scheme: String = start.chars().filter(|it| *it > ' ').collect();
    (!scheme.contains(['/', '?', '#'])).then(|| scheme.to_lowercase())
}

pub(super) fn check(entry: &Entry, arguments: &[Argument], context: &Context) -> Result<()> {
    ensure!(
        !entry.runs_code,
        "a step that runs a command or a script {CURE}"
    );
    let project = context.session.target().folder();
    for argument in arguments
        .iter()
        .filter(|it| matches!(it.kind, Kind::Address | Kind::File))
    {
        let value = context.expand(&argument.text)?;
        if argument.kind == Kind::File {
            let project = project.canonicalize()?;
            let is_open = |file: std::path::PathBuf| {
                file.strip_prefix(&project).is_ok_and(|it| {
                    it.iter()
                        .all(|part| !part.as_encoded_bytes().starts_with(b"."))
                })
            };
            let mut files = [&context.feature_folder, &project]
                .into_iter()
                .filter_map(|it| it.join(&value).canonicalize().ok());
            ensure!(
                files.all(is_open),
                "a file that is hidden or outside the project {CURE}"
            );
        } else if let Some(scheme) = scheme_of(&value) {
            let is_deep_link = context.session.platform() != Platform::Web
                && !["javascript", "data", "file", "intent"].contains(&&*scheme);
            ensure!(
                is_deep_link || ["http", "https"].contains(&&*scheme),
                "an address that starts with `{scheme}:` {CURE}"
            );
        }
    }
    Ok(())
}
