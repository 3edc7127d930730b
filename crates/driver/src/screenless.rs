//! The driver for the `before_run` and `after_run` hooks, which have no browser or device.

use async_trait::async_trait;
use onelook_config::internal::TargetExt;
use onelook_host::site::Site;
use onelook_source::{Platform, Snapshot};
use serde_json::Value;

use crate::{Command, Driver, Error, ErrorKind, Input, Outcome, Result, Target};

/// Resolves URLs, so that request steps work, and refuses everything that needs a screen.
pub struct ScreenlessDriver(pub Target);

fn no_screen() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "this step needs a screen, and the hooks around a run have none",
    )
}

#[async_trait]
impl Driver for ScreenlessDriver {
    fn platform(&self) -> Platform {
        self.0.platform()
    }

    fn requests(&self) -> u64 {
        0
    }

    async fn snapshot(&mut self) -> Result<Snapshot> {
        Err(no_screen())
    }

    async fn perform(&mut self, _: Input<'_>) -> Result<Outcome> {
        Err(no_screen())
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        match command {
            Command::Resolve(url) => Site::without_server(self.0.settings())
                .resolve(url)
                .map(Value::from),
            _ => Err(no_screen()),
        }
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        Err(no_screen())
    }

    async fn reset(&mut self) -> Result<()> {
        Ok(())
    }

    async fn quit(&mut self) -> Result<()> {
        Ok(())
    }
}
