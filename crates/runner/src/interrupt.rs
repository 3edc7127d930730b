//! Listens for Ctrl-C and the other signals that ask a process to end.
//!
//! The first signal stops the work in progress, and lets the clean-up run. The second abandons the clean-up too.

use std::time::Duration;

use futures::{Stream, StreamExt};
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tokio::time::Instant;

/// Under a launcher, one Ctrl-C arrives twice: from the terminal, and passed on by the launcher. Signals that are
/// closer together than this then count as one.
const DUPLICATE_SIGNAL_WINDOW: Duration = Duration::from_millis(250);

/// Counts the signals that have arrived since it was made.
pub struct Interrupt {
    count: watch::Receiver<u32>,
    listener: JoinHandle<()>,
}

/// Whether the process was started with SIGHUP ignored, as under `nohup`. Calling `sigaction` would take unsafe code.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    match status.lines().find_map(|it| it.strip_prefix("SigIgn:")) {
        // The lowest bit of Linux's mask stands for signal 1, which is SIGHUP.
        Some(mask) => u128::from_str_radix(mask.trim(), 16).is_ok_and(|it| it & 1 == 1),
        // A child inherits ignored signals, so it survives its own SIGHUP only if this process ignores that.
        None => std::process::Command::new("/bin/sh")
            .args(["-c", "kill -s HUP $$"])
            .status()
            .is_ok_and(|it| it.success()),
    }
}

#[cfg(unix)]
fn signals() -> impl Stream<Item = ()> + Send + Unpin {
    use std::sync::LazyLock;

    use tokio::signal::unix::{SignalKind, signal};

    static HANDLES_HANGUP: LazyLock<bool> = LazyLock::new(|| !ignores_hangup());
    let kinds = [SignalKind::interrupt(), SignalKind::terminate()];
    let streams = kinds
        .into_iter()
        .chain(HANDLES_HANGUP.then(SignalKind::hangup))
        .filter_map(|kind| signal(kind).ok());
    futures::stream::select_all(
        streams
            .map(|mut signal| futures::stream::poll_fn(move |context| signal.poll_recv(context))),
    )
}

#[cfg(not(unix))]
fn signals() -> impl Stream<Item = ()> + Send + Unpin {
    Box::pin(futures::stream::unfold((), |()| async {
        tokio::signal::ctrl_c().await.ok().map(|()| ((), ()))
    }))
}

impl Interrupt {
    /// Starts to listen. It must be called inside a tokio runtime.
    pub fn listen() -> Self {
        let ((sender, count), mut signals) = (watch::channel(0), signals());
        let listener = tokio::spawn(async move {
            let has_launcher = std::env::var_os("ONELOOK_LAUNCHER").is_some();
            let mut last: Option<Instant> = None;
            while signals.next().await.is_some() {
                let gap = last.replace(Instant::now()).map(|it| it.elapsed());
                if !(has_launcher && gap.is_some_and(|gap| gap < DUPLICATE_SIGNAL_WINDOW)) {
                    sender.send_modify(|count| *count += 1);
                }
            }
        });
        Self { count, listener }
    }

    /// Whether a signal has arrived.
    pub fn is_interrupted(&self) -> bool {
        *self.count.borrow() > 0
    }

    /// Runs `work`, or gives `None` once a signal has arrived.
    pub fn unless_interrupted<F: Future>(
        &self,
        work: F,
    ) -> impl Future<Output = Option<F::Output>> {
        self.unless_signalled(1, work)
    }

    /// Runs clean-up `work`, or gives `None` once two signals have arrived.
    pub fn unless_interrupted_twice<F: Future>(
        &self,
        work: F,
    ) -> impl Future<Output = Option<F::Output>> {
        self.unless_signalled(2, work)
    }

    pub(crate) async fn unless_signalled<F: Future>(
        &self,
        signals: u32,
        work: F,
    ) -> Option<F::Output> {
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
