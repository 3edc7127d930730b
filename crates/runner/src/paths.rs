//! Paths that several parts of the runner must agree on.

use std::path::{Path, PathBuf};

use onelook::Target;
use onelook_config::internal::files;

/// The absolute path with links resolved, or the path as it is if it does not exist.
pub(crate) fn canonical(path: impl AsRef<Path>) -> PathBuf {
    let path = path.as_ref();
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The target's own folder in the output folder, such as `onelook-output/web`.
pub(crate) fn target_output(target: &Target) -> PathBuf {
    target.output().join(files::slug(target.name()))
}
