//! The exit statuses of the command.

use anyhow::{Result, bail};
use onelook_cucumber::{Error, Summary};
use onelook_live::LiveOutcome;

pub const SUCCESS: u8 = 0;
/// The command did its work, and found a failure or a mistake.
pub const FAILURE: u8 = 1;
/// The command could not do its work.
pub const CANNOT_RUN: u8 = 2;
/// 128 plus the number of SIGINT, as shells report it.
pub const INTERRUPTED: u8 = 130;

pub fn of_live(outcome: LiveOutcome) -> u8 {
    match outcome {
        LiveOutcome::Done => SUCCESS,
        LiveOutcome::Interrupted => INTERRUPTED,
        LiveOutcome::Failed => FAILURE,
    }
}

/// A run that could not start becomes an error, for `main` to print. Any other has printed its own result.
pub fn of_run(outcome: Result<Summary, Error>) -> Result<u8> {
    match outcome {
        Ok(_) => Ok(SUCCESS),
        Err(Error::CannotRun(cause)) => bail!(cause),
        Err(error) => Ok(error.exit_status()),
    }
}
