//! What onelook's other crates use. It is not part of the public API, and may change in any release.

pub use crate::document::{ConfigExt, locate_config};
pub use crate::environment::Environment;
pub use crate::error::{ConfigReason, ErrorExt};
pub use crate::secrets::{SecretsExt, is_secret_field};
pub use crate::settings::{Settings, merge_json};
pub use crate::target::TargetExt;

/// Reading, finding, naming and writing users' files.
pub mod files {
    pub use crate::files::*;
    pub use crate::paths::*;
}

/// `${NAME}` and `${NAME:-default}`.
pub mod variables {
    pub use crate::variables::*;
}

/// YAML with line numbers.
pub mod yaml {
    pub use crate::yaml::*;
}
