//! Steps about the page's own requests, its console and its clock.

use std::time::Duration;

use anyhow::{Context as _, Result, ensure};
use onelook::driver::files;
use onelook::driver::request::MOST_BYTES;
use onelook::driver::traffic::{Effect, Filter};

use crate::steps::call::Call;
use crate::steps::entry::{Entry, Need, Works, step};
use crate::steps::kind::Method;
use crate::steps::traffic::Wanted;
use crate::steps::{encode, request};

pub(super) fn steps() -> Vec<Entry> {
    let for_a_method = "The same, for one method.";
    let steps = [
        step(
            "requests to {requests} get status {number}",
            "They do not reach the server. A doc string is the body.",
            status,
        )
        .with_doc_string()
        .optional(),
        step(
            "{method} requests to {requests} get status {number}",
            for_a_method,
            status,
        )
        .with_doc_string()
        .optional(),
        step(
            "requests to {requests} get the file {file}",
            "It lies beside the feature or the config.",
            file,
        ),
        step(
            "{method} requests to {requests} get the file {file}",
            for_a_method,
            file,
        ),
        step(
            "requests to {requests} fail",
            "As if the network were down.",
            fail,
        ),
        step("{method} requests to {requests} fail", for_a_method, fail),
        step(
            "requests to {requests} take {number} seconds|second",
            "They reach the server that much later.",
            delay,
        ),
        step(
            "{method} requests to {requests} take {number} seconds|second",
            for_a_method,
            delay,
        ),
        step(
            "a request to {requests} should have been sent",
            "The body of the latest is then ${request}.",
            sent,
        ),
        step(
            "a|an {method} request to {requests} should have been sent",
            for_a_method,
            sent,
        ),
        step(
            "no request to {requests} should have been sent",
            "In the whole scenario, judged on a settled screen.",
            unsent,
        ),
        step(
            "no {method} request to {requests} should have been sent",
            for_a_method,
            unsent,
        ),
        step(
            "there should be no console errors",
            "The same. Uncaught errors count.",
            async |c| c.context.should_have_logged_nothing().await,
        ),
        step(
            "the time is {time}",
            "The page's clock goes on from there, in later pages too.",
            async |c| {
                let time = c.text(0)?;
                c.context.set_clock(&time).await
            },
        ),
    ];
    steps
        .map(|it| it.works(Works::OnTheWeb).needs(Need::Events))
        .into()
}

fn wanted(call: &Call<'_>) -> Result<Wanted> {
    let method = call.chosen().ok().map(|Method(it)| it);
    // A star in a variable is only a star.
    let pattern = call
        .context
        .expand_as(call.template(0), |_, value| value.replace('*', "%2A"))?;
    Ok(Wanted {
        filter: Filter::new(method, &pattern)?,
        method,
        pattern,
    })
}

async fn add_rule(call: Call<'_>, effect: Effect) -> Result<()> {
    let wanted = wanted(&call)?;
    call.context.add_rule(wanted, effect).await
}

async fn fail(call: Call<'_>) -> Result<()> {
    add_rule(call, Effect::Fail).await
}

async fn delay(call: Call<'_>) -> Result<()> {
    let time = Duration::try_from_secs_f64(call.number(0)?)
        .ok()
        .context("a request cannot take that long")?;
    add_rule(call, Effect::Delay(time)).await
}

async fn status(call: Call<'_>) -> Result<()> {
    let (status, template) = (call.number(0)?, call.doc_string.unwrap_or_default());
    ensure!(
        (200..600).contains(&status),
        "a status is from 200 to 599, not {status}"
    );
    let body = match request::media_type(template) {
        "application/json" => call.context.expand_as(template, encode::in_json),
        "application/xml" => call.context.expand_as(template, encode::in_xml),
        _ => call.context.expand(template),
    }?;
    let media_type = match body.trim_start() {
        _ if serde_json::from_str::<serde_json::Value>(&body).is_ok() => "application/json",
        start if start.starts_with("<?xml") => "application/xml",
        start if start.starts_with('<') => "text/html; charset=utf-8",
        _ => "text/plain; charset=utf-8",
    };
    add_rule(
        call,
        Effect::Answer {
            status,
            media_type: media_type.into(),
            body: body.into_bytes().into(),
        },
    )
    .await
}

async fn file(call: Call<'_>) -> Result<()> {
    let path = call.file(1)?;
    let size = path.metadata().map_or(0, |it| it.len());
    ensure!(
        size <= MOST_BYTES as u64,
        "{} has more than {} MiB, which is too large",
        files::shown(&path),
        MOST_BYTES >> 20
    );
    let (body, kind) = (
        files::read(&path)?,
        mime_guess::from_path(&path).first_or_octet_stream(),
    );
    let charset = if kind.type_() == "text" && str::from_utf8(&body).is_ok() {
        "; charset=utf-8"
    } else {
        ""
    };
    add_rule(
        call,
        Effect::Answer {
            status: 200,
            media_type: format!("{kind}{charset}"),
            body: body.into(),
        },
    )
    .await
}

async fn sent(call: Call<'_>) -> Result<()> {
    let wanted = wanted(&call)?;
    call.context.should_have_sent(&wanted).await
}

async fn unsent(call: Call<'_>) -> Result<()> {
    call.context.should_not_have_sent(&wanted(&call)?).await
}
