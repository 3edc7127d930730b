//! Calls a driver's ability, also where that driver only wraps another.
//!
//! A user's driver may wrap a built-in one, to log its calls for example, and forward only the methods that it knows.
//! It then offers no ability itself, but it does forward [`Driver::command`]. So the call travels to the wrapped driver
//! inside [`Command::CallAbility`].

use std::panic::RefUnwindSafe;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};

use async_trait::async_trait;

use crate::ability::Operation;
use crate::driver::ForwardedCall;
use crate::{Command, Driver, Error, Result};

/// A call to one of a driver's optional abilities, or `None` if the driver lacks it.
pub type AbilityCall<'d, T> = Option<Pin<Box<dyn Future<Output = Result<T>> + Send + 'd>>>;

/// Starts an [`AbilityCall`] on a driver.
///
/// The bound `dyn Driver + 'a` tells the compiler that the arguments which the closure borrows outlive the call.
pub trait StartCall<'a, T>:
    for<'d> Fn(&'d mut (dyn Driver + 'a)) -> AbilityCall<'d, T> + Send + Sync
{
}

impl<'a, T, F> StartCall<'a, T> for F where
    F: for<'d> Fn(&'d mut (dyn Driver + 'a)) -> AbilityCall<'d, T> + Send + Sync
{
}

struct Forwarded<'s, 'a, T> {
    operation: Operation,
    start: &'s dyn StartCall<'a, T>,
    result: Mutex<Option<T>>,
}

/// Only `result` ever changes, and it is behind a mutex.
impl<T> RefUnwindSafe for Forwarded<'_, '_, T> {}

#[async_trait]
impl<T: Send> ForwardedCall for Forwarded<'_, '_, T> {
    fn operation(&self) -> Operation {
        self.operation
    }

    async fn run(&self, driver: &mut (dyn Driver + 'static)) -> Result<bool> {
        let Some(call) = (self.start)(driver) else {
            return Ok(false);
        };
        let result = call.await?;
        *self.result.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        Ok(true)
    }
}

/// Runs the call that `start` makes on this driver, or else on one that it wraps. If neither has the ability, the
/// error is the one that the driver's `command` gives.
pub async fn call_ability<'a, T: Send>(
    driver: &mut (dyn Driver + 'static),
    operation: Operation,
    start: impl StartCall<'a, T>,
) -> Result<T> {
    if let Some(call) = start(&mut *driver) {
        return call.await;
    }
    let forwarded = Forwarded {
        operation,
        start: &start,
        result: Mutex::new(None),
    };
    driver.command(Command::CallAbility(&forwarded)).await?;
    let result = forwarded.result.into_inner();
    result
        .unwrap_or_else(PoisonError::into_inner)
        .ok_or_else(|| Error::unsupported(operation.describe()))
}
