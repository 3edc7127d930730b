//! Steps that compare a screen or an element with its baseline.

use anyhow::{Result, anyhow};
use onelook::internal::baseline::{BaselineAdvice, BaselineSubject, OutlineCheck, ScreenshotCheck};
use onelook::{Element, ErrorKind, Session};

use crate::definition::{BuiltInStep, StepCall, TableShape, step, table};

const ADVICE: BaselineAdvice = BaselineAdvice {
    to_write: "write it with `onelook run --update-baselines`",
    to_accept: "if this is meant, run with --update-baselines",
    to_rename: "another step of this run saw something else under this name, so give each a name of its own",
    to_ignore: "list what never rests in a table under the step, to ignore it",
    check_noun: "step",
};

pub(super) fn steps() -> Vec<BuiltInStep> {
    let ignoring = |step: BuiltInStep| step.with_table(TableShape::Elements).optional();
    vec![
        step(
            "the screen should match {outline}",
            "Its roles, names and states are those of the stored outline.",
            async |c| match_outline(c, None).await,
        ),
        step(
            "{element} should match {outline}",
            "The same, for one element.",
            async |c| {
                let element = c.element(0)?;
                match_outline(c, Some(&element)).await
            },
        ),
        ignoring(step(
            "the screen should look like {picture}",
            "It looks like the stored picture. A table of one column lists elements to ignore.",
            async |c| match_screenshot(c, None).await,
        )),
        ignoring(step(
            "{element} should look like {picture}",
            "The same, for one element.",
            async |c| {
                let element = c.element(0)?;
                match_screenshot(c, Some(&element)).await
            },
        )),
    ]
}

/// The screen, or the step's element if it has one.
fn subject<'a>(session: &'a Session, element: Option<&'a Element>) -> BaselineSubject<'a> {
    element.map_or(BaselineSubject::Screen(session), BaselineSubject::Element)
}

/// Makes a bad name or a missing file a plain failure of the step. The runner saves no evidence for a session's
/// `InvalidInput`, and the screen is worth seeing where a baseline has yet to be written.
fn as_step_failure(error: onelook::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::InvalidInput => anyhow!(error.to_string()),
        _ => error.into(),
    }
}

async fn match_outline(c: StepCall<'_>, element: Option<&Element>) -> Result<()> {
    let (subject, name) = (subject(c.session(), element), c.text(0)?);
    let check = OutlineCheck::prepare(subject, &name, &c.context.baselines, &ADVICE);
    Ok(check.map_err(as_step_failure)?.run().await?)
}

async fn match_screenshot(c: StepCall<'_>, element: Option<&Element>) -> Result<()> {
    let (subject, name) = (subject(c.session(), element), c.text(0)?);
    let ignored: Vec<(String, Element)> = table::elements(c.table.unwrap_or_default())?
        .into_iter()
        .map(|cell| Ok((cell.to_owned(), c.context.element_in_cell(cell)?)))
        .collect::<Result<_>>()?;
    let check = ScreenshotCheck::prepare(subject, &name, &c.context.baselines, &ADVICE).await;
    let outcome = check.map_err(as_step_failure)?.run(&ignored).await;
    let diff = outcome.as_ref().err().and_then(|it| it.screenshot_diff());
    c.context.comparison =
        diff.map(|it| [it.expected(), it.actual(), it.difference()].map(<[u8]>::to_vec));
    Ok(outcome?)
}
