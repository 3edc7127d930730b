//! Ctrl-C and the signals that ask a process to end.

use std::time::{Duration, Instant};

use tokio::sync::watch;
use tokio::task::JoinHandle;

const ECHO: Duration = Duration::from_millis(250);

/// Counts the signals that have arrived since it was made.
#[doc(hidden)]
pub struct Interrupt {
    count: watch::Receiver<u32>,
    listener: JoinHandle<()>,
}

/// As under `nohup`. Asking the system itself takes unsafe code.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    match status.lines().find_map(|it| it.strip_prefix("SigIgn:")) {
        Some(mask) => u128::from_str_radix(mask.trim(), 16).is_ok_and(|it| it & 1 == 1),
        // A child inherits what is ignored.
        None => std::process::Command::new("/bin/sh")
            .args(["-c", "kill -s HUP $$"])
            .status()
            .is_ok_and(|it| it.success()),
    }
}

#[cfg(unix)]
fn signals() -> impl futures::Stream<Item = ()> + Send + Unpin {
    use tokio::signal::unix::{SignalKind, signal};
    static HEEDS_HANGUP: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| !ignores_hangup());
    let kinds = [SignalKind::interrupt(), SignalKind::terminate()];
    let streams = kinds
        .into_iter()
        .chain(HEEDS_HANGUP.then(SignalKind::hangup))
        .filter_map(|kind| signal(kind).ok());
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
            // A Ctrl-C reaches both this process and a launcher, which passes it on.
            let (echoes, mut last) = (std::env::var_os("ONELOOK_LAUNCHER").is_some(), None);
            while futures::StreamExt::next(&mut signals).await.is_some() {
                let since = last.replace(Instant::now()).map(|it: Instant| it.elapsed());
                if !(echoes && since.is_some_and(|it| it < ECHO)) {
                    sender.send_modify(|count| *count += 1);
                }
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
