//! Steps about tables, lists, and several elements at once.

use anyhow::Result;
use onelook::{Element, Expect, Kind, Locator, Phrase, Place};

use crate::definition::table::{checks, expectation};
use crate::definition::{BuiltInStep, StepCall, TableShape, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "the screen should show:",
            "Columns element, property and value. All rows are judged on one snapshot.",
            screen_shows,
        )
        .with_table(TableShape::Checks),
        step(
            "the table {element} should contain:",
            "The first row names columns. The others are in it, in any order.",
            async |c| Ok(c.element(0)?.table().should_contain(&c.cells()?).await?),
        )
        .with_table(TableShape::Cells),
        step(
            "the table {element} should contain exactly:",
            "The same, with no other rows and in this order.",
            async |c| {
                Ok(c.element(0)?
                    .table()
                    .should_contain_exactly(&c.cells()?)
                    .await?)
            },
        )
        .with_table(TableShape::Cells),
        step(
            "{element} should contain:",
            "The same for a phrase, as in `the table should contain:`.",
            async |c| Ok(c.element(0)?.table().should_contain(&c.cells()?).await?),
        )
        .with_table(TableShape::Cells),
        step(
            "{element} should contain exactly:",
            "The same, with no other rows and in this order.",
            async |c| {
                Ok(c.element(0)?
                    .table()
                    .should_contain_exactly(&c.cells()?)
                    .await?)
            },
        )
        .with_table(TableShape::Cells),
        step(
            "{element} should have {number} rows|row|items|item",
            "A table or a list shows this many, not counting its header.",
            async |c| Ok(c.element(0)?.table().should_have_rows(c.number(0)?).await?),
        ),
        step(
            "the table {element} should have {number} rows|row",
            "The same.",
            async |c| Ok(c.element(0)?.table().should_have_rows(c.number(0)?).await?),
        ),
        step(
            "{elements} should come before {elements}",
            "Both are visible, and the first is earlier in reading order.",
            async |c| Ok(c.element(0)?.should_come_before(&c.element(1)?).await?),
        ),
        step(
            "I should see {elements} in the row of {elements} with {text}",
            "It is visible inside the row that holds this text.",
            async |c| Ok(c.in_row()?.should_be_visible().await?),
        ),
        step(
            "I should not see {elements} in the row of {elements} with {text}",
            "The row is there, and it is not.",
            async |c| {
                Ok(c.session()
                    .should_show(&[
                        (c.row()?, Expect::Visible(true)),
                        (c.in_row()?, Expect::Visible(false)),
                    ])
                    .await?)
            },
        ),
        step(
            "I check {elements} in the row of {elements} with {text}",
            "Checks a box or switch in that row.",
            async |c| Ok(c.in_row()?.check().await?),
        ),
        step(
            "I uncheck {elements} in the row of {elements} with {text}",
            "Unchecks it.",
            async |c| Ok(c.in_row()?.uncheck().await?),
        ),
        step(
            "{elements} in the row of {elements} with {text} should be {state}",
            "Its state.",
            async |c| Ok(c.in_row()?.should(c.chosen()?).await?),
        ),
        step(
            "{elements} should be sorted {order}",
            "Its matches, or the entries of its one list. Numbers count as numbers.",
            async |c| Ok(c.element(0)?.should_be_sorted(c.chosen()?).await?),
        ),
        step(
            "the {text} column of {elements} should be sorted {order}",
            "The same, for a column of a table.",
            async |c| {
                Ok(c.element(0)?
                    .table()
                    .column(&c.text(0)?)
                    .should_be_sorted(c.chosen()?)
                    .await?)
            },
        ),
        step(
            "the {text} column should be sorted {order}",
            "The same, in the one table that has this column.",
            async |c| Ok(column(&c)?.should_be_sorted(c.chosen()?).await?),
        ),
        step(
            "{elements} should not be sorted {order}",
            "They are in any other order.",
            async |c| Ok(c.element(0)?.should_not_be_sorted(c.chosen()?).await?),
        ),
        step(
            "the {text} column of {elements} should not be sorted {order}",
            "The same, for a column of a table.",
            async |c| {
                Ok(c.element(0)?
                    .table()
                    .column(&c.text(0)?)
                    .should_not_be_sorted(c.chosen()?)
                    .await?)
            },
        ),
        step(
            "the {text} column should not be sorted {order}",
            "The same, in the one table that has this column.",
            async |c| Ok(column(&c)?.should_not_be_sorted(c.chosen()?).await?),
        ),
    ]
}

/// The cells under the title that is the step's first text.
fn column(call: &StepCall<'_>) -> Result<Element> {
    let place = Place::column(&Locator::quote(&call.text(0)?));
    Ok(call.session().the(Phrase::of(Kind::Cell).place(place)))
}

async fn screen_shows(call: StepCall<'_>) -> Result<()> {
    let checks = checks(call.rows()?)?
        .into_iter()
        .map(|[element, property, value]| {
            Ok((
                call.context.element_in_cell(element)?,
                expectation(property, call.context.expand(value)?)?,
            ))
        });
    Ok(call
        .session()
        .should_show(&checks.collect::<Result<Vec<_>>>()?)
        .await?)
}
