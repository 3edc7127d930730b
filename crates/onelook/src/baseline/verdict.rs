//! The result of comparing one look at the screen with a baseline.

use std::fmt::Display;

use crate::Error;
use crate::error::Detail;

/// How many differences a failure lists before it only counts the rest.
const MAX_LISTED_DIFFERENCES: usize = 12;

pub(super) enum BaselineVerdict {
    /// The screen matches its baseline, or has been written as the baseline.
    Matches,
    /// An update needs a second look to agree with the first, even if the deadline has passed.
    LookAgain,
    /// The screen differs for now. A later look may match.
    Differs { cause: String, details: Vec<Detail> },
}

impl BaselineVerdict {
    /// A failure that lists the first differences, and then every line of `advice`.
    pub fn differs(
        cause: impl Into<String>,
        mut differences: Vec<String>,
        advice: impl IntoIterator<Item = Detail>,
    ) -> Self {
        // "and 1 more" would take as much room as the line that it stands for.
        if differences.len() > MAX_LISTED_DIFFERENCES + 1 {
            let more = differences.split_off(MAX_LISTED_DIFFERENCES).len();
            differences.push(format!("and {more} more"));
        }
        let listed = differences.into_iter().map(Detail::Line);
        Self::Differs {
            cause: cause.into(),
            details: listed.chain(advice).collect(),
        }
    }
}

/// The error for a baseline that no later look could match, such as one whose file is missing or damaged.
pub(super) fn unusable(cause: impl Display) -> Error {
    Error::invalid(cause.to_string())
}
