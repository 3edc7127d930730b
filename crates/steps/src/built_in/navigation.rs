//! Steps that open URLs and go from one page to another.

use crate::definition::{BuiltInStep, StepAction, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "I open {url}",
            "Opens an address, which may be relative to the base URL. On a device it is a deep link.",
            async |c| Ok(c.session().open(&c.text(0)?).await?),
        ),
        step("I go back", "Goes back.", async |c| {
            Ok(c.session().back().await?)
        }),
        step("I reload", "Reloads the page.", async |c| {
            Ok(c.session().reload().await?)
        })
        .web_only(),
        step(
            "I am on the {page} page|screen",
            "Waits until the page's ready elements are visible.",
            async |c| Ok(c.session().should_be_on(&c.text(0)?).await?),
        ),
        step(
            "I should be on the {page} page|screen",
            "The same.",
            async |c| Ok(c.session().should_be_on(&c.text(0)?).await?),
        ),
        BuiltInStep::new(
            "I go to the {page} page|screen",
            "Takes the shortest way there, by routes and addresses.",
            StepAction::GoToPage,
        ),
    ]
}
