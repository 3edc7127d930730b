//! The driver of the hooks around a whole run, which have no browser or device.

use async_trait::async_trait;
use onelook_source::{Platform, Snapshot};
use serde_json::Value;

use crate::serve::Site;
use crate::{Command, Driver, Error, ErrorKind, Input, Outcome, Result, Target};

/// It resolves addresses, and refuses all else.
pub struct Screenless(pub Target);

fn refusal<T>() -> Result<T> {
    Err(Error::new(
        ErrorKind::Unsupported,
        "this step needs a screen, and the hooks around a run have none",
    ))
}

#[async_trait]
impl Driver for Screenless {
    fn platform(&self) -> Platform {
        self.0.platform()
    }

    fn requests(&self) -> u64 {
        0
    }

    async fn snapshot(&mut self) -> Result<Snapshot> {
        refusal()
    }

    async fn perform(&mut self, _: Input<'_>) -> Result<Outcome> {
        refusal()
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        match command {
            Command::Resolve(address) => Site::unserved(self.0.settings())
                .resolve(address)
                .map(Value::from),
            _ => refusal(),
        }
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        refusal()
    }

    async fn reset(&mut self) -> Result<()> {
        Ok(())
    }

    async fn quit(&mut self) -> Result<()> {
        Ok(())
    }
}
