//! Steps that prepare and check data: logins, requests, commands, scripts, cookies, variables and downloads.

mod request;
mod script;

use anyhow::{Result, ensure};
use onelook::internal::SessionExt;
use onelook_config::internal::{SecretsExt, variables};
use onelook_driver::Command;
use onelook_host::program;
use onelook_source::internal::text::shorten;
use serde_json::json;

use crate::context::encode;
use crate::definition::table::headers;
use crate::definition::{
    BuiltInStep, HttpMethod, Requirement, StepAction, StepCall, TableShape, step,
};
use request::RequestTemplate;

pub(super) fn steps() -> Vec<BuiltInStep> {
    let request = |step: BuiltInStep| {
        step.with_table(TableShape::Headers)
            .with_doc_string()
            .optional()
            .without_screen()
    };
    vec![
        BuiltInStep::new(
            "I am signed in as {login}",
            "Runs that login of the config once for each worker, and later starts from what it left.",
            StepAction::SignIn,
        ),
        request(step(
            "I send a|an {method} request to {url}",
            "A doc string is its body, and a table its headers. It shares the browser's cookies. A status from 400 fails.",
            async |c| send(c, None).await,
        )),
        request(step(
            "I send a|an {method} request to {url} expecting {number}",
            "The same, with that status and no other.",
            async |c| {
                let status = c.number(0)?;
                send(c, Some(status)).await
            },
        )),
        step(
            "I run {command}",
            "Runs it in the config's folder, with no shell. A doc string is its input. A status other than 0 fails.",
            run_command,
        )
        .running_code()
        .with_doc_string()
        .optional()
        .without_screen(),
        step(
            "I run the script:",
            "Runs the doc string in the page. It may return and await.",
            script::run_in_page,
        )
        .running_code()
        .with_doc_string()
        .web_only()
        .requires(Requirement::WebPage),
        step(
            "I run the mobile command {name}",
            "One of Appium's, with a doc string of JSON arguments.",
            script::run_mobile_command,
        )
        .running_code()
        .with_doc_string()
        .optional()
        .devices_only()
        .requires(Requirement::Appium),
        step(
            "I set the cookie {name} to {text}",
            "For the site that is showing, or else for the base URL's.",
            set_cookie,
        )
        .web_only()
        .requires(Requirement::WebPage),
        step(
            "I remember {text} as {name}",
            "Keeps it as ${NAME} for the rest of the scenario.",
            async |c| {
                let (value, name) = (c.text(0)?, c.text(1)?);
                c.context.variables.insert(name, value);
                Ok(())
            },
        )
        .without_screen(),
        step(
            "the value {text} should be {text}",
            "Compares two texts, such as a variable and what it should hold.",
            async |c| compare(&c, "be", |value, expected| value == expected),
        )
        .without_screen(),
        step(
            "the value {text} should contain {text}",
            "The same, for a part.",
            async |c| {
                ensure!(
                    !c.text(1)?.is_empty(),
                    "every text contains the empty one, so this check could not fail"
                );
                compare(&c, "contain", |value, part| value.contains(part))
            },
        )
        .without_screen(),
        step(
            "a file named {pattern} should be downloaded",
            "Waits until one has finished. In its name, * is any text.",
            should_be_downloaded,
        )
        .web_only()
        .requires(Requirement::Downloads),
        step(
            "the downloaded file should contain {text}",
            "The one that was last named, or else any.",
            download_should_contain,
        )
        .web_only()
        .requires(Requirement::Downloads),
    ]
}

fn compare(call: &StepCall<'_>, verb: &str, holds: fn(&str, &str) -> bool) -> Result<()> {
    let (value, expected) = (call.text(0)?, call.text(1)?);
    let shown = shorten(&call.session().target().secrets().mask(&value), 400);
    ensure!(
        holds(&value, &expected),
        "expected {:?} to {verb} {expected:?}, but it is {shown:?}",
        call.template(0)
    );
    Ok(())
}

async fn send(call: StepCall<'_>, expected_status: Option<u16>) -> Result<()> {
    let written = call.table.map(headers).transpose()?.unwrap_or_default();
    let filled = written
        .into_iter()
        .map(|(name, value)| Ok((call.context.expand(name)?, call.context.expand(value)?)));
    let (headers, HttpMethod(method), url) = (
        filled.collect::<Result<_>>()?,
        call.chosen()?,
        call.template(0).to_owned(),
    );
    call.context
        .send_request(RequestTemplate {
            method,
            url: &url,
            body: call.doc_string,
            headers,
            expected_status,
        })
        .await
}

async fn run_command(call: StepCall<'_>) -> Result<()> {
    let words = variables::split_command(call.template(0)).map_err(anyhow::Error::msg)?;
    let words = words
        .iter()
        .map(|word| call.context.expand(word))
        .collect::<Result<Vec<_>>>()?;
    let is_json = |text: &str| text.trim_start().starts_with(['{', '[']);
    let fill = |text| {
        if is_json(text) {
            call.context.expand_as(text, encode::in_json)
        } else {
            call.context.expand(text)
        }
    };
    let input = call
        .doc_string
        .map(fill)
        .transpose()?
        .map(|text| text + "\n");
    let printed = program::run(
        &words,
        input,
        call.session().step_timeout(),
        call.session().target(),
    )
    .await?;
    call.session().discard_snapshot().await;
    call.context.built_in_variables.result =
        Some(printed.trim_end_matches(['\r', '\n']).to_owned());
    Ok(())
}

async fn set_cookie(call: StepCall<'_>) -> Result<()> {
    ensure!(
        call.session().platform() == onelook::Platform::Web,
        "a cookie is unsupported on a native screen: switch to the web view"
    );
    let (name, value) = (call.text(0)?, call.text(1)?);
    let is_plain = |text: &str| !text.contains(|it: char| it == ';' || it.is_control());
    ensure!(
        is_plain(&name) && is_plain(&value) && !name.is_empty() && !name.contains(['=', ' ']),
        "a cookie needs one word for its name, and no semicolon or line break in its value"
    );
    call.session()
        .target()
        .secrets()
        .add_from_header(&name, &value);
    let showing = call.session().url().await?;
    let site = call
        .context
        .resolve_url(if showing.starts_with("http") {
            &showing
        } else {
            "/"
        })
        .await?;
    call.session()
        .execute(Command::StoreCookies(
            site.as_str(),
            &[json!({"name": name, "value": value, "path": "/"})],
        ))
        .await?;
    Ok(())
}

async fn should_be_downloaded(call: StepCall<'_>) -> Result<()> {
    let pattern = call
        .context
        .expand_as(call.template(0), |_, value| globset::escape(&value))?;
    let context = call.context;
    context
        .downloads
        .wait_for(&pattern, &context.session, &context.output_folder)
        .await
}

async fn download_should_contain(call: StepCall<'_>) -> Result<()> {
    let (part, context) = (call.text(0)?, call.context);
    context
        .downloads
        .should_contain(&part, &context.session, &context.output_folder)
        .await
}
