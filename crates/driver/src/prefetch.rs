//! Makes the next scenario's browser context or session in the background, while this scenario runs.

use onelook_config::internal::ErrorExt;
use tokio::task::JoinHandle;

use crate::webdriver::RequestCounter;
use crate::{Error, Result};

/// A value that a background task is making. Dropping it aborts the task.
pub(crate) struct Prefetched<T> {
    task: JoinHandle<Result<T>>,
    /// Its requests count once it is taken, and not towards whichever step was running.
    requests: RequestCounter,
}

impl<T: Send + 'static> Prefetched<T> {
    pub fn start<F: Future<Output = Result<T>> + Send + 'static>(
        make: impl FnOnce(RequestCounter) -> F,
    ) -> Self {
        let requests = RequestCounter::default();
        Self {
            task: tokio::spawn(make(requests.clone())),
            requests,
        }
    }

    /// Waits for the value, and adds the round trips that it took to `requests`.
    pub async fn take(mut self, requests: &RequestCounter) -> Result<T> {
        let made = (&mut self.task)
            .await
            .map_err(|_| Error::lost("the next scenario could not be prepared"))?;
        (0..self.requests.get()).for_each(|_| requests.add());
        made
    }
}

impl<T> Drop for Prefetched<T> {
    fn drop(&mut self) {
        self.task.abort();
    }
}
