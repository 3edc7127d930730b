//! Runs a script in the page, or one of Appium's `mobile:` commands, and keeps what it returns as `${result}`.

use std::time::Duration;

use anyhow::{Context as _, Result, bail, ensure};
use onelook::internal::SessionExt;
use onelook_driver::Command;
use onelook_host::request::MAX_BYTES;
use serde_json::Value;

use crate::context::{encode, json_as_text};
use crate::definition::{NO_DOC_STRING, StepCall};

/// How much longer than the script's own timer the driver waits, so that the timer fires first.
const TIMER_MARGIN: Duration = Duration::from_secs(2);

fn keep_result(call: StepCall<'_>, value: &Value) -> Result<()> {
    let text = json_as_text(value);
    ensure!(
        text.len() <= MAX_BYTES,
        "its result has more than {} MiB, which is too large",
        MAX_BYTES >> 20
    );
    call.context.built_in_variables.result = Some(text);
    Ok(())
}

/// Escapes each `${…}` in a JavaScript template literal that names no variable of the scenario, so the script gets it.
fn escape_template_literals(script: &str, call: &StepCall<'_>) -> String {
    let mut pieces = script.split("${");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let name = piece.split('}').next().unwrap_or_default();
        let is_ours = name.contains(":-")
            || call.context.lookup(name).is_some()
            || call.context.built_in_variables.get(name).is_some();
        let is_its_own = !is_ours
            && !kept.ends_with('$')
            && encode::open_quote(&kept, &encode::SCRIPT_QUOTES) == Some('`');
        kept.extend([if is_its_own { "$${" } else { "${" }, piece]);
    }
    kept
}

pub(super) async fn run_in_page(call: StepCall<'_>) -> Result<()> {
    if call.session().platform() != onelook::Platform::Web {
        bail!(
            "a script is unsupported on a native screen: switch to the web view, or use `I run the mobile command`"
        );
    }
    let template = escape_template_literals(call.doc_string.context(NO_DOC_STRING)?, &call);
    let (body, limit) = (
        call.context.expand_as(&template, encode::in_script)?,
        call.session().step_timeout(),
    );
    // A timer in the page ends a script that awaits for too long. A timeout of the driver would lose the session.
    let source = format!(
        "let late; return Promise.race([(async () => {{\n{body}\n}})(), new Promise((_, fail) => late = setTimeout(fail, {}, new Error('the script did not end in {limit:?}')))]).finally(() => clearTimeout(late));",
        limit.as_millis().min(i32::MAX as u128)
    );
    let value = call
        .session()
        .with_timeout(limit.saturating_add(TIMER_MARGIN))
        .execute(Command::Script(&source, &[]))
        .await?;
    keep_result(call, &value)
}

pub(super) async fn run_mobile_command(call: StepCall<'_>) -> Result<()> {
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
        .execute(Command::Script(&format!("mobile: {name}"), &[arguments]))
        .await?;
    keep_result(call, &value)
}
