//! Ctrl-C and the signals that ask a process to end.

use tokio::sync::watch;
use tokio::task::JoinHandle;

/// Counts the signals that have arrived since it was made.
#[doc(hidden)]
pub struct Interrupt {
    count: watch::Receiver<u32>,
    listener: JoinHandle<()>,
}

#[cfg(unix)]
fn signals() -> impl futures::Stream<Item = ()> + Send + Unpin {
    use tokio::signal::unix::{SignalKind, signal};
    let kinds = [
        SignalKind::interrupt(),
        SignalKind::terminate(),
        SignalKind::hangup(),
    ];
    let streams = kinds.into_iter().filter_map(|kind| signal(kind).ok());
    futures::stream::select_all(
        streams
            .map(|mut signal| futures::stream::poll_fn(move |context| signal.poll_recv(context))),
    )
}

#[cfg(not(unix))]
fn signals() -> impl futures::Stream<Item = ()> + Send + Unpin {
    Box::pin(futures::stream::unfold((), |()| async {
        tokio::signal::ctrl_c().await.ok().map(|()| ((), ()))
    }))
}

impl Interrupt {
    pub fn listen() -> Self {
        let ((sender, count), mut signals) = (watch::channel(0), signals());
        let listener = tokio::spawn(async move {
            while futures::StreamExt::next(&mut signals).await.is_some() {
                sender.send_modify(|count| *count += 1);
            }
        });
        Self { count, listener }
    }

    pub fn has_come(&self) -> bool {
        *self.count.borrow() > 0
    }

    /// Runs `work`, unless this many signals arrive first.
    pub async fn unless<T>(&self, signals: u32, work: impl Future<Output = T>) -> Option<T> {
        let mut count = self.count.clone();
        tokio::select! {
            biased;
            Ok(_) = count.wait_for(|count| *count >= signals) => None,
            done = work => Some(done),
        }
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        self.listener.abort();
    }
}
