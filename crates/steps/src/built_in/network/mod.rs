//! Steps that mock and check the page's own requests, read its console and set its clock.

mod checks;

use std::time::Duration;

use anyhow::{Context as _, Result, ensure};
use onelook_config::internal::files;
use onelook_driver::internal::{RequestFilter, RouteAction};
use onelook_host::request::MAX_BYTES;

use crate::context::{RequestPattern, encode};
use crate::definition::{BuiltInStep, HttpMethod, Requirement, StepCall, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    let for_a_method = "The same, for one method.";
    let steps = [
        step(
            "requests to {requests} get status {number}",
            "They do not reach the server. A doc string is the body.",
            fulfill_with_status,
        )
        .with_doc_string()
        .optional(),
        step(
            "{method} requests to {requests} get status {number}",
            for_a_method,
            fulfill_with_status,
        )
        .with_doc_string()
        .optional(),
        step(
            "requests to {requests} get the file {file}",
            "It lies beside the feature or the config.",
            fulfill_with_file,
        ),
        step(
            "{method} requests to {requests} get the file {file}",
            for_a_method,
            fulfill_with_file,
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
            should_have_sent,
        ),
        step(
            "a|an {method} request to {requests} should have been sent",
            for_a_method,
            should_have_sent,
        ),
        step(
            "no request to {requests} should have been sent",
            "In the whole scenario, judged on a settled screen.",
            should_not_have_sent,
        ),
        step(
            "no {method} request to {requests} should have been sent",
            for_a_method,
            should_not_have_sent,
        ),
        step(
            "there should be no console errors",
            "The same. Uncaught errors count.",
            async |c| checks::should_have_no_console_errors(c.session()).await,
        ),
        step(
            "the time is {time}",
            "The page's clock goes on from there, in later pages too.",
            async |c| {
                let time = c.text(0)?;
                c.context
                    .overrides
                    .set_clock(&c.context.session, &time)
                    .await
            },
        ),
    ];
    steps
        .map(|it| it.web_only().requires(Requirement::Events))
        .into()
}

fn request_pattern(call: &StepCall<'_>) -> Result<RequestPattern> {
    let method = call.chosen().ok().map(|HttpMethod(it)| it);
    // A `*` in a variable's value is no wildcard.
    let pattern = call
        .context
        .expand_as(call.template(0), |_, value| value.replace('*', "%2A"))?;
    Ok(RequestPattern {
        filter: RequestFilter::new(method, &pattern)?,
        method,
        pattern,
    })
}

async fn add_route(call: StepCall<'_>, action: RouteAction) -> Result<()> {
    let wanted = request_pattern(&call)?;
    let context = call.context;
    context
        .overrides
        .add_route(&context.session, wanted, action)
        .await
}

async fn fail(call: StepCall<'_>) -> Result<()> {
    add_route(call, RouteAction::Abort).await
}

async fn delay(call: StepCall<'_>) -> Result<()> {
    let time = Duration::try_from_secs_f64(call.number(0)?)
        .ok()
        .context("a request cannot take that long")?;
    add_route(call, RouteAction::Delay(time)).await
}

async fn fulfill_with_status(call: StepCall<'_>) -> Result<()> {
    let (status, template) = (call.number(0)?, call.doc_string.unwrap_or_default());
    ensure!(
        (200..600).contains(&status),
        "a status is from 200 to 599, not {status}"
    );
    let body = match encode::guess_media_type(template) {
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
    add_route(
        call,
        RouteAction::Fulfill {
            status,
            content_type: media_type.into(),
            body: body.into_bytes().into(),
        },
    )
    .await
}

async fn fulfill_with_file(call: StepCall<'_>) -> Result<()> {
    let path = call.file(1)?;
    let size = path.metadata().map_or(0, |it| it.len());
    ensure!(
        size <= MAX_BYTES as u64,
        "{} has more than {} MiB, which is too large",
        files::display_path(&path),
        MAX_BYTES >> 20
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
    add_route(
        call,
        RouteAction::Fulfill {
            status: 200,
            content_type: format!("{kind}{charset}"),
            body: body.into(),
        },
    )
    .await
}

async fn should_have_sent(call: StepCall<'_>) -> Result<()> {
    let wanted = request_pattern(&call)?;
    checks::should_have_sent(call.context, &wanted).await
}

async fn should_not_have_sent(call: StepCall<'_>) -> Result<()> {
    checks::should_not_have_sent(call.session(), &request_pattern(&call)?).await
}
