//! What a coding agent's steps may not do without `--allow-run`. It is checked as each step runs, and so holds in
//! flows, logins, hooks and saved scenarios too.

use anyhow::{Result, ensure};
use onelook::Platform;

use crate::context::ScenarioContext;
use crate::definition::{Argument, ArgumentKind, BuiltInStep};

const FIX: &str = "needs `onelook mcp --allow-run`";

/// A URL's scheme as a browser reads it, which ignores white space and control characters: ` java\nscript:` is
/// `javascript`.
fn scheme_of(url: &str) -> Option<String> {
    let (start, _) = url.split_once(':')?;
    let scheme: String = start.chars().filter(|it| *it > ' ').collect();
    (!scheme.contains(['/', '?', '#'])).then(|| scheme.to_lowercase())
}

/// Refuses a step that runs code, names a file that is hidden or outside the project, or opens a URL that is neither
/// HTTP nor a deep link.
pub(super) fn check(
    built_in: &BuiltInStep,
    arguments: &[Argument],
    context: &ScenarioContext,
) -> Result<()> {
    ensure!(
        !built_in.runs_code,
        "a step that runs a command or a script {FIX}"
    );
    let project = context.session.target().folder();
    for argument in arguments
        .iter()
        .filter(|it| matches!(it.kind, ArgumentKind::Url | ArgumentKind::File))
    {
        let value = context.expand(&argument.text)?;
        if argument.kind == ArgumentKind::File {
            let project = project.canonicalize()?;
            let is_allowed = |file: std::path::PathBuf| {
                file.strip_prefix(&project).is_ok_and(|it| {
                    it.iter()
                        .all(|part| !part.as_encoded_bytes().starts_with(b"."))
                })
            };
            let mut files = [&context.feature_folder, &project]
                .into_iter()
                .filter_map(|it| it.join(&value).canonicalize().ok());
            ensure!(
                files.all(is_allowed),
                "a file that is hidden or outside the project {FIX}"
            );
        } else if let Some(scheme) = scheme_of(&value) {
            let is_deep_link = context.session.platform() != Platform::Web
                && !["javascript", "data", "file", "intent"].contains(&&*scheme);
            ensure!(
                is_deep_link || ["http", "https"].contains(&&*scheme),
                "an address that starts with `{scheme}:` {FIX}"
            );
        }
    }
    Ok(())
}
