//! The delays between two polls of a condition.

use std::time::Duration;

/// Polls quickly at first, since most conditions soon come true, and slows down to once every 100 ms.
#[derive(Debug, Default)]
pub struct Backoff {
    polls: usize,
}

impl Backoff {
    /// How long to wait before the next poll.
    pub fn next_delay(&mut self) -> Duration {
        const DELAYS_MS: [u64; 8] = [2, 5, 10, 20, 20, 40, 40, 80];
        self.polls += 1;
        Duration::from_millis(DELAYS_MS.get(self.polls - 1).copied().unwrap_or(100))
    }

    /// Waits until the next poll is due.
    pub async fn wait(&mut self) {
        tokio::time::sleep(self.next_delay()).await;
    }
}
