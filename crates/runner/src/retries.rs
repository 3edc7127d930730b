//! How often a failed scenario is tried again, by its `@retry` tag or the run's option.

use std::time::Duration;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Retries {
    pub count: usize,
    /// The wait between a failure and the next attempt.
    pub delay: Duration,
}

impl Retries {
    /// Reads the first of `@retry`, `@retry(2)` or `@retry(2).after(3s)`. Without such a tag the count is `default`,
    /// and for a tag without a number it is `default` but at least 1.
    pub fn from_tags(tags: &[String], default: usize) -> Self {
        let tagged = tags.iter().find_map(|tag| {
            tag.strip_prefix("@retry")
                .filter(|rest| rest.is_empty() || rest.starts_with('('))
        });
        let Some(rest) = tagged else {
            return Self {
                count: default,
                ..Self::default()
            };
        };
        let (count, rest) = rest
            .trim_start_matches('(')
            .split_once(')')
            .unwrap_or_default();
        let delay = rest
            .strip_prefix(".after(")
            .and_then(|rest| humantime::parse_duration(rest.split_once(')')?.0).ok());
        Self {
            count: count.parse().unwrap_or(default.max(1)),
            delay: delay.unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_beats_the_option() {
        let cases = [
            ("@slow", 0, 0, 0),
            ("@retrying", 2, 2, 0),
            ("@retry", 0, 1, 0),
            ("@retry", 3, 3, 0),
            ("@retry(0)", 3, 0, 0),
            ("@retry(2).after(1min)", 0, 2, 60),
        ];
        for (tag, option, count, seconds) in cases {
            let expected = Retries {
                count,
                delay: Duration::from_secs(seconds),
            };
            assert_eq!(Retries::from_tags(&[tag.into()], option), expected, "{tag}");
        }
    }
}
