//! The history of a wait, which a failure shows as `waited: 5s (not found ×3, then disabled ×40)`.

use std::time::Duration;

use onelook_config::Secrets;
use onelook_driver::Obstacle;
use onelook_source::internal::text::shorten;

use super::text::format_duration;
use crate::error::Detail;
use crate::find::RetryReason;

/// The most characters of one entry, so that the whole history fits on a line or two.
const MAX_ENTRY: usize = 60;

/// Each different retry reason in turn, and how often it repeated.
#[derive(Default)]
pub(crate) struct RetryLog(Vec<(String, usize)>);

impl RetryLog {
    pub fn push(&mut self, reason: &RetryReason) {
        let entry = in_brief(reason);
        match self.0.last_mut() {
            Some((last, count)) if *last == entry => *count += 1,
            _ => self.0.push((entry, 1)),
        }
    }

    /// The `waited:` line. Of more than five entries, it keeps the first and the last three.
    pub(super) fn detail(&self, timeout: Duration, secrets: &Secrets) -> Detail {
        let show = |(entry, count): &(String, usize)| {
            // Masking comes first, since shortening could cut a secret in two.
            let entry = shorten(&secrets.mask(entry), MAX_ENTRY);
            if *count > 1 {
                format!("{entry} ×{count}")
            } else {
                entry
            }
        };
        let entries: Vec<String> = match &self.0[..] {
            [first, _, _, .., third_last, second_last, last] => {
                vec![
                    show(first),
                    "…".into(),
                    show(third_last),
                    show(second_last),
                    show(last),
                ]
            }
            all => all.iter().map(show).collect(),
        };
        Detail::labelled(
            "waited",
            format!("{} ({})", format_duration(timeout), entries.join(", then ")),
        )
    }
}

fn in_brief(reason: &RetryReason) -> String {
    match reason {
        RetryReason::Fatal(error) => error.to_string(),
        RetryReason::NotFound | RetryReason::NotInList => "not found".into(),
        RetryReason::Place(place) if place.candidates.is_empty() => "place not found".into(),
        RetryReason::Place(place) => format!("{} places", place.candidates.len()),
        RetryReason::Hidden { .. } => "hidden".into(),
        RetryReason::Ambiguous { matches } => format!("{} matches", matches.len()),
        RetryReason::Unsuitable { needed, .. } => format!("not {needed}"),
        RetryReason::Blocked { obstacle, .. } => obstacle_in_brief(obstacle),
        RetryReason::Mismatch {
            actual: Some(actual),
            ..
        } => format!("{actual:?}"),
        RetryReason::Mismatch { property, .. } => format!("no {property}"),
        RetryReason::Unmet { cause, .. } => cause.clone(),
    }
}

fn obstacle_in_brief(obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::Gone => "replaced".into(),
        Obstacle::Hidden => "hidden".into(),
        Obstacle::Disabled => "disabled".into(),
        Obstacle::ReadOnly => "read-only".into(),
        Obstacle::Moving(None) => "moving".into(),
        Obstacle::Moving(Some(ancestor)) => format!("moving with {ancestor}"),
        Obstacle::Covered(cover) => format!("covered by {cover}"),
        Obstacle::OutOfView => "outside the screen, and scrolling does not reach it".into(),
        other => other.to_string(),
    }
}
