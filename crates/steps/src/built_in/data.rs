//! Steps that prepare and check data: requests, commands, scripts and variables.

use std::time::Duration;

use anyhow::{Context as _, Result, bail, ensure};
use onelook::driver::request::MOST_BYTES;
use onelook::driver::{Command, program, variables};
use serde_json::{Value, json};

use crate::steps::call::{Call, NO_DOC_STRING};
use crate::steps::encode;
use crate::steps::entry::{Action, Entry, Need, Works, step};
use crate::steps::kind::Method;
use crate::steps::request::Order;
use crate::steps::results::as_text;
use crate::steps::rows::{Shape, headers};

pub(super) fn steps() -> Vec<Entry> {
    let request = |entry: Entry| {
        entry
            .with_table(Shape::Headers)
            .with_doc_string()
            .optional()
            .screenless()
    };
    vec![
        Entry::new("I am signed in as {login}", "Runs that login of the config once for each worker, and later starts from what it left.", Action::SignIn),
        request(step("I send a|an {method} request to {address}", "A doc string is its body, and a table its headers. It shares the browser's cookies. A status from 400 fails.", async |c| send(c, None).await)),
        request(step("I send a|an {method} request to {address} expecting {number}", "The same, with that status and no other.", async |c| {
            let status = c.number(0)?;
            send(c, Some(status)).await
        })),
        step("I run {command}", "Runs it in the config's folder, with no shell. A doc string is its input. A status other than 0 fails.", run).running_code().with_doc_string().optional().screenless(),
        step("I run the script:", "Runs the doc string in the page. It may return and await.", script).running_code().with_doc_string().works(Works::OnTheWeb).needs(Need::Page),
        step("I run the mobile command {name}", "One of Appium's, with a doc string of JSON arguments.", mobile).running_code().with_doc_string().optional().works(Works::OnDevices).needs(Need::Appium),
        step("I set the cookie {name} to {text}", "For the site that is showing, or else for the base URL's.", set_cookie).works(Works::OnTheWeb).needs(Need::Page),
        step("I remember {text} as {name}", "Keeps it as ${NAME} for the rest of the scenario.", async |c| {
            let (value, name) = (c.text(0)?, c.text(1)?);
            c.context.remembered.insert(name, value);
            Ok(())
        }).screenless(),
        step("the value {text} should be {text}", "Compares two texts, such as a variable and what it should hold.", async |c| compare(&c, "be", |value, expected| value == expected)).screenless(),
        step("the value {text} should contain {text}", "The same, for a part.", async |c| {
            ensure!(!c.text(1)?.is_empty(), "every text contains the empty one, so this check could not fail");
            compare(&c, "contain", |value, part| value.contains(part))
        }).screenless(),
        step("a file named {pattern} should be downloaded", "Waits until one has finished. In its name, * is any text.", async |c| {
            let (pattern, context) = (c.context.expand_as(c.template(0), |_, value| globset::escape(&value))?, c.context);
            context.downloads.wait_for(&pattern, &context.session, &context.folder).await
        }).works(Works::OnTheWeb).needs(Need::Downloads),
        step("the downloaded file should contain {text}", "The one that was last named, or else any.", async |c| {
            let (part, context) = (c.text(0)?, c.context);
            context.downloads.should_contain(&part, &context.session, &context.folder).await
        }).works(Works::OnTheWeb).needs(Need::Downloads),
    ]
}

fn compare(call: &Call<'_>, verb: &str, holds: fn(&str, &str) -> bool) -> Result<()> {
    let (value, expected) = (call.text(0)?, call.text(1)?);
    let shown =
        onelook::source::text::shorten(&call.session().target().secrets().mask(&value), 400);
    ensure!(
        holds(&value, &expected),
        "expected {:?} to {verb} {expected:?}, but it is {shown:?}",
        call.template(0)
    );
    Ok(())
}

async fn send(call: Call<'_>, status: Option<u16>) -> Result<()> {
    let written = call.table.map(headers).transpose()?.unwrap_or_default();
    let filled = written
        .into_iter()
        .map(|(name, value)| Ok((call.context.expand(name)?, call.context.expand(value)?)));
    let (headers, Method(method), address) = (
        filled.collect::<Result<_>>()?,
        call.chosen()?,
        call.template(0).to_owned(),
    );
    call.context
        .send(Order {
            method,
            address: &address,
            body: call.doc_string,
            headers,
            status,
        })
        .await
}

async fn run(call: Call<'_>) -> Result<()> {
    let words = variables::words(call.template(0)).map_err(anyhow::Error::msg)?;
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
    call.context.results.result = Some(printed.trim_end_matches(['\r', '\n']).to_owned());
    Ok(())
}

fn keep_result(call: Call<'_>, value: &Value) -> Result<()> {
    let text = as_text(value);
    ensure!(
        text.len() <= MOST_BYTES,
        "its result has more than {} MiB, which is too large",
        MOST_BYTES >> 20
    );
    call.context.results.result = Some(text);
    Ok(())
}

/// In a template literal, a `${…}` that names no variable of ours is the script's own.
fn with_own_placeholders(script: &str, call: &Call<'_>) -> String {
    let mut pieces = script.split("${");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let name = piece.split('}').next().unwrap_or_default();
        let is_ours = name.contains(":-")
            || call.context.lookup(name).is_some()
            || call.context.results.get(name).is_some();
        let is_its_own = !is_ours
            && !kept.ends_with('$')
            && encode::open_quote(&kept, &encode::SCRIPT_QUOTES) == Some('`');
        kept.extend([if is_its_own { "$${" } else { "${" }, piece]);
    }
    kept
}

async fn script(call: Call<'_>) -> Result<()> {
    if call.session().platform() != onelook::Platform::Web {
        bail!(
            "a script is unsupported on a native screen: switch to the web view, or use `I run the mobile command`"
        );
    }
    let template = with_own_placeholders(call.doc_string.context(NO_DOC_STRING)?, &call);
    let (body, limit) = (
        call.context.expand_as(&template, encode::in_script)?,
        call.session().step_timeout(),
    );
    // A script that only waits too long must not cost the session.
    let source = format!(
        "let late; return Promise.race([(async () => {{\n{body}\n}})(), new Promise((_, fail) => late = setTimeout(fail, {}, new Error('the script did not end in {limit:?}')))]).finally(() => clearTimeout(late));",
        limit.as_millis().min(i32::MAX as u128)
    );
    let value = call
        .session()
        .with_timeout(limit.saturating_add(Duration::from_secs(2)))
        .obey(Command::Script(&source, &[]))
        .await?;
    keep_result(call, &value)
}

async fn mobile(call: Call<'_>) -> Result<()> {
    ensure!(
        call.session().target().backend() != "selenium",
        "a mobile command is unsupported in a desktop browser"
    );
    let name = call.text(0)?;
    let name = name.trim().trim_start_matches("mobile:").trim();
    ensure!(
        !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric()),
        "{name:?} is no name of a mobile command"
    );
    let written = call
        .context
        .expand_as(call.doc_string.unwrap_or("{}"), encode::in_json)?;
    let arguments: Value = serde_json::from_str(&written).context("its arguments are not JSON")?;
    let value = call
        .session()
        .obey(Command::Script(&format!("mobile: {name}"), &[arguments]))
        .await?;
    keep_result(call, &value)
}

async fn set_cookie(call: Call<'_>) -> Result<()> {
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
        .resolve(if showing.starts_with("http") {
            &showing
        } else {
            "/"
        })
        .await?;
    call.session()
        .obey(Command::StoreCookies(
            site.as_str(),
            &[json!({"name": name, "value": value, "path": "/"})],
        ))
        .await?;
    Ok(())
}
