//! The pace at which a condition is looked at again.

use std::time::Duration;

/// Looks again soon at first, since most conditions come true quickly, and then less often.
#[derive(Debug, Default)]
pub struct Pace {
    looks: usize,
}

impl Pace {
    /// How long to leave before the next look.
    pub fn next_gap(&mut self) -> Duration {
        const GAPS_MS: [u64; 8] = [2, 5, 10, 20, 20, 40, 40, 80];
        self.looks += 1;
        Duration::from_millis(GAPS_MS.get(self.looks - 1).copied().unwrap_or(100))
    }

    /// Waits until the next look is due.
    pub async fn tick(&mut self) {
        tokio::time::sleep(self.next_gap()).await;
    }
}
