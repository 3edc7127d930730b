//! Steps that check what is visible.

use std::time::Duration;

use anyhow::Context as _;

use crate::definition::{BuiltInStep, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "I should see {elements}",
            "A match is visible. Plain words also match whole words inside longer text.",
            async |c| Ok(c.element(0)?.should_be_visible().await?),
        ),
        step(
            "I should not see {elements}",
            "No match is visible.",
            async |c| Ok(c.element(0)?.should_not_be_visible().await?),
        ),
        step(
            "{elements} should not appear for {number} seconds|second",
            "Watches for that long, and fails as soon as a match is visible.",
            async |c| {
                let period = Duration::try_from_secs_f64(c.number(0)?)
                    .context("that is no length of time")?;
                Ok(c.element(0)?.should_not_appear(period).await?)
            },
        ),
        step(
            "I should see {number} of {elements}",
            "Exactly this many matches are visible.",
            async |c| Ok(c.element(0)?.should_have_count(c.number(0)?).await?),
        ),
    ]
}
