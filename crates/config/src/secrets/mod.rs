//! Text that must appear in no output: how it is recognised, and how it is masked.

mod detect;
mod mask;

pub use detect::{SecretsExt, is_secret_field};
pub use mask::Secrets;
