//! `onelook config` and `onelook doctor`.

use anyhow::Result;
use onelook::Backends;
use onelook::driver::Finding;
use onelook_config::internal::SecretsExt;
use onelook_report::print;
use serde_json::{Value, json};

use crate::arguments::GlobalOptions;
use crate::output::print_json;
use crate::status;

/// Prints the resolved target and each device's capabilities, with secrets masked.
pub fn config(global: &GlobalOptions) -> Result<()> {
    let (target, backends) = (global.resolve()?, Backends::default());
    let devices = target
        .devices()
        .into_iter()
        .map(|device| backends.factory(&device)?.capabilities(&device));
    let mut capabilities: Value = devices.collect::<Result<_, _>>()?;
    target.secrets().mask_json(&mut capabilities);
    let (name, backend, physical) = (target.name(), target.backend(), target.use_physical());
    if global.json {
        return print_json(
            &json!({"target": name, "backend": backend, "use_physical": physical, "capabilities": capabilities}),
        );
    }
    let server = target.server_url().map_or_else(
        || "started locally".into(),
        |url| target.secrets().mask(url),
    );
    print(&format!(
        "target: {name}\nbackend: {backend}\nplatform: {}\nuse_physical: {physical}\ntimeout: {:?}\nserver: {server}\ncapabilities: {capabilities:#}\n",
        target.platform(),
        target.timeout(),
    ));
    Ok(())
}

/// Prints what each device's backend finds of its browser, drivers and server. It fails if any is a problem.
pub async fn doctor(global: &GlobalOptions) -> Result<u8> {
    let (target, backends) = (global.resolve()?, Backends::default());
    let mut lines: Vec<(bool, String, String)> = Vec::new();
    for device in target.devices() {
        let factory = backends.factory(&device)?;
        let described = |_| {
            format!(
                "target `{}`, {} on {}",
                target.name(),
                target.platform(),
                target.backend()
            )
        };
        let config = Finding::new(
            "config",
            factory
                .capabilities(&device)
                .map(described)
                .map_err(|error| error.to_string()),
        );
        for finding in [config].into_iter().chain(factory.diagnose(&device).await) {
            let (Ok(detail) | Err(detail)) = finding.outcome();
            let line = (
                finding.outcome().is_ok(),
                finding.subject().to_owned(),
                target.secrets().mask(detail),
            );
            // The devices of a pool share their server, which is listed only once.
            lines.extend(Some(line).filter(|line| !lines.contains(line)));
        }
    }
    if global.json {
        print_json(
            &lines
                .iter()
                .map(
                    |(ok, subject, detail)| json!({"subject": subject, "ok": ok, "detail": detail}),
                )
                .collect::<Value>(),
        )?;
    } else {
        lines.iter().for_each(|(ok, subject, detail)| {
            print(&format!(
                "{:<8}{subject}: {detail}\n",
                if *ok { "ok" } else { "PROBLEM" }
            ))
        });
    }
    Ok(if lines.iter().all(|(ok, ..)| *ok) {
        status::SUCCESS
    } else {
        status::FAILURE
    })
}
