//! Secrets are masked in everything that a run prints or stores.

mod masking;
mod output;
mod screenshots;
