//! Why a check cannot be made at all. A mistake that it finds is a result, and not one of these errors.

use std::path::PathBuf;

use onelook_config::internal::files::display_path;

/// A failure that keeps a check from being made.
#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    /// No config was given or found.
    #[error(
        "there is no config.yml here or in a parent folder: run `onelook init`, or pass --config"
    )]
    NoConfig,
    /// This folder should hold recorded screens, and has none.
    #[error("there are no screens in {}: record some with `onelook run --record`", display_path(.0))]
    NoScreens(PathBuf),
    /// The config, a folder or a recorded screen cannot be read.
    #[error(transparent)]
    File(#[from] onelook_config::Error),
}
