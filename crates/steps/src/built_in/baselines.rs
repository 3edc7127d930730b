//! Steps that compare a screen or an element with its baseline.

use anyhow::Result;
use onelook::Element;
use onelook::internal::Whole;

use crate::baseline::outline::should_match;
use crate::baseline::picture::should_look_like;
use crate::steps::call::Call;
use crate::steps::entry::{Entry, step};
use crate::steps::rows::{self, Shape};

pub(super) fn steps() -> Vec<Entry> {
    let ignoring = |entry: Entry| entry.with_table(Shape::Elements).optional();
    vec![
        step(
            "the screen should match {outline}",
            "Its roles, names and states are those of the stored outline.",
            async |c| outline(c, None).await,
        ),
        step(
            "{element} should match {outline}",
            "The same, for one element.",
            async |c| {
                let part = c.element(0)?;
                outline(c, Some(&part)).await
            },
        ),
        ignoring(step(
            "the screen should look like {picture}",
            "It looks like the stored picture. A table of one column lists elements to ignore.",
            async |c| picture(c, None).await,
        )),
        ignoring(step(
            "{element} should look like {picture}",
            "The same, for one element.",
            async |c| {
                let part = c.element(0)?;
                picture(c, Some(&part)).await
            },
        )),
    ]
}

async fn outline(c: Call<'_>, part: Option<&Element>) -> Result<()> {
    let whole = Whole {
        session: c.session(),
        part,
    };
    should_match(whole, &c.text(0)?, &c.context.baselines).await
}

async fn picture(c: Call<'_>, part: Option<&Element>) -> Result<()> {
    let (name, session) = (c.text(0)?, c.session().clone());
    let listed = rows::elements(c.table.unwrap_or_default())?.into_iter();
    let ignored =
        listed.map(|it| Ok((session.target().secrets().mask(it), c.context.element(it)?)));
    let (ignored, whole) = (
        ignored.collect::<Result<_>>()?,
        Whole {
            session: &session,
            part,
        },
    );
    should_look_like(
        whole,
        &name,
        ignored,
        &c.context.baselines,
        &mut c.context.comparison,
    )
    .await
}
