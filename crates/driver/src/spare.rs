//! The next scenario's context or session, made while this one runs.

use tokio::task::JoinHandle;

use crate::wire::Counter;
use crate::{Error, Result};

pub(crate) struct Spare<T> {
    making: JoinHandle<Result<T>>,
    /// Its requests count once it is taken, and not towards whichever step was running.
    requests: Counter,
}

impl<T: Send + 'static> Spare<T> {
    pub fn start<F: Future<Output = Result<T>> + Send + 'static>(
        make: impl FnOnce(Counter) -> F,
    ) -> Self {
        let requests = Counter::default();
        Self {
            making: tokio::spawn(make(requests.clone())),
            requests,
        }
    }

    pub async fn take(mut self, requests: &Counter) -> Result<T> {
        let made = (&mut self.making)
            .await
            .map_err(|_| Error::lost("the next scenario could not be prepared"))?;
        (0..self.requests.get()).for_each(|_| requests.add());
        made
    }
}

impl<T> Drop for Spare<T> {
    fn drop(&mut self) {
        self.making.abort();
    }
}
