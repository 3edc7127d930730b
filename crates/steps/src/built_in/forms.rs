//! Steps that type, press keys and give form controls their values.

use anyhow::{Context as _, Result};

use crate::definition::table::fields;
use crate::definition::{BuiltInStep, NO_TABLE, StepCall, StepInteraction, TableShape, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "I type {typed} into {element}",
            "Replaces what a field holds.",
            async |c| Ok(c.element(0)?.type_text(&c.text(0)?).await?),
        )
        .interacts(StepInteraction::Type),
        step(
            "I type {text}",
            "Sends keys to whatever has the focus, and replaces nothing.",
            async |c| Ok(c.session().type_text(&c.text(0)?).await?),
        ),
        step(
            "I paste into {element}:",
            "Replaces what a field holds with the doc string, in one piece, so that an editor does not indent it.",
            async |c| Ok(c.element(0)?.paste(&c.doc_string()?).await?),
        )
        .with_doc_string(),
        step("I clear {element}", "Empties a field.", async |c| {
            Ok(c.element(0)?.clear().await?)
        }),
        step(
            "I press {key}",
            "Presses a key such as Enter, Tab, ArrowDown or Control+A. ControlOrMeta is Command on a Mac. Devices also have Back and Home.",
            async |c| Ok(c.session().press(&c.text(0)?).await?),
        ),
        step(
            "I check {element}",
            "Checks a checkbox, radio button or switch, unless it is checked.",
            async |c| Ok(c.element(0)?.check().await?),
        )
        .interacts(StepInteraction::Check),
        step(
            "I uncheck {element}",
            "Unchecks it, unless it is unchecked.",
            async |c| Ok(c.element(0)?.uncheck().await?),
        )
        .interacts(StepInteraction::Check),
        step(
            "I select {text} from {element}",
            "Chooses an option by its text or value.",
            async |c| Ok(c.element(0)?.select(&c.text(0)?).await?),
        )
        .interacts(StepInteraction::Fill),
        step(
            "I set {element} to {typed}",
            "Brings a slider, stepper or wheel to a value. A native slider also takes a share, such as 70%.",
            async |c| Ok(c.element(0)?.set(&c.text(0)?).await?),
        )
        .interacts(StepInteraction::Fill),
        step(
            "I upload {file} to {element}",
            "Gives a file to a file input, or to the picker that a button opens. The path is relative to the feature or the config.",
            upload,
        )
        .web_only(),
        step(
            "I fill in:",
            "Rows of element and value. It types, selects or checks, as each element needs.",
            fill_in,
        )
        .interacts(StepInteraction::Fill)
        .with_table(TableShape::Fields),
    ]
}

async fn upload(call: StepCall<'_>) -> Result<()> {
    let path = call.file(0)?;
    Ok(call.element(0)?.upload(path).await?)
}

async fn fill_in(call: StepCall<'_>) -> Result<()> {
    for (element, value) in fields(call.table.context(NO_TABLE)?)?
        .into_iter()
        .skip(call.context.rows_done)
    {
        call.context
            .element_in_cell(element)?
            .fill(&call.context.expand(value)?)
            .await?;
        call.context.rows_done += 1;
    }
    Ok(())
}
