//! The commands about the set-up.

use anyhow::Result;
use onelook::Backends;
use onelook::driver::Finding;
use onelook_cucumber::internal::print;
use serde_json::{Value, json};

use crate::arguments::Common;
use crate::{print_json, status};

pub fn config(common: &Common) -> Result<()> {
    let (target, backends) = (common.resolve()?, Backends::default());
    let devices = target
        .devices()
        .into_iter()
        .map(|device| backends.factory(&device)?.capabilities(&device));
    let mut capabilities: Value = devices.collect::<Result<_, _>>()?;
    target.secrets().mask_json(&mut capabilities);
    let (name, backend, physical) = (target.name(), target.backend(), target.use_physical());
    if common.json {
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

pub async fn doctor(common: &Common) -> Result<u8> {
    let (target, backends) = (common.resolve()?, Backends::default());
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
            // The devices of a pool share their server.
            lines.extend(Some(line).filter(|line| !lines.contains(line)));
        }
    }
    if common.json {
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
