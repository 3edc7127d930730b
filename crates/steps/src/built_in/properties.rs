//! Steps that check or remember an element's text, value and state, or the page's title and URL.

use anyhow::Result;
use onelook::Expect;

use crate::definition::{BuiltInStep, StepCall, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "{element} should have text {text}",
            "Its whole text, in the same case.",
            async |c| Ok(c.element(0)?.should_have_text(&c.text(0)?).await?),
        ),
        step(
            "{element} should contain text {text}",
            "A part of its text.",
            async |c| Ok(c.element(0)?.should_contain_text(&c.text(0)?).await?),
        ),
        step(
            "{element} should have value {typed}",
            "Exactly what a field holds.",
            async |c| Ok(c.element(0)?.should_have_value(&c.text(0)?).await?),
        ),
        step(
            "{element} should have type {text}",
            "Its tag or native type, long or short.",
            async |c| Ok(c.element(0)?.should(Expect::Type(c.text(0)?)).await?),
        ),
        step(
            "{element} should have attribute {name} with value {text}",
            "An attribute as the page source has it.",
            async |c| {
                Ok(c.element(0)?
                    .should(Expect::Attribute(c.text(0)?, c.text(1)?))
                    .await?)
            },
        ),
        step("{element} should be {state}", "Its state.", async |c| {
            Ok(c.element(0)?.should(c.chosen()?).await?)
        }),
        step(
            "{element} should not be {state}",
            "The opposite state.",
            async |c| {
                let opposite = match c.chosen()? {
                    Expect::Enabled(it) => Expect::Enabled(!it),
                    Expect::Checked(it) => Expect::Checked(!it),
                    Expect::Focused(it) => Expect::Focused(!it),
                    Expect::Selected(it) => Expect::Selected(!it),
                    Expect::Invalid(it) => Expect::Invalid(!it),
                    other => anyhow::bail!("to {other} has no opposite"),
                };
                Ok(c.element(0)?.should(opposite).await?)
            },
        ),
        step(
            "the title should be {text}",
            "The page's title.",
            async |c| Ok(c.session().title_should_be(&c.text(0)?).await?),
        )
        .web_only(),
        step(
            "the URL should contain {text}",
            "A part of the page's address.",
            async |c| Ok(c.session().url_should_contain(&c.text(0)?).await?),
        )
        .web_only(),
        step(
            "I remember the text of {element} as {name}",
            "Keeps it, once the screen has settled, as ${NAME} for the rest of the scenario.",
            remember,
        ),
    ]
}

async fn remember(call: StepCall<'_>) -> Result<()> {
    let text = call.element(0)?.settled_text().await?;
    call.context.variables.insert(call.text(0)?, text);
    Ok(())
}
