//! The commands about the set-up.

use anyhow::Result;
use onelook::Backends;
use onelook_cucumber::internal::print;
use serde_json::{Value, json};

use crate::arguments::Common;
use crate::print_json;

pub fn config(common: &Common) -> Result<()> {
    let (target, backends) = (common.resolve()?, Backends::default());
    let devices = target.devices().into_iter().map(|device| backends.factory(&device)?.capabilities(&device));
    let mut capabilities: Value = devices.collect::<Result<_, _>>()?;
    target.secrets().mask_json(&mut capabilities);
    let (name, backend, physical) = (target.name(), target.backend(), target.use_physical());
    if common.json {
        return print_json(
            &json!({"target": name, "backend": backend, "use_physical": physical, "capabilities": capabilities}),
        );
    }
    let server =
        target.server_url().map_or_else(|| "started locally".into(), |url| target.secrets().mask(url));
    print(&format!(
        "target: {name}\nbackend: {backend}\nplatform: {}\nuse_physical: {physical}\ntimeout: {:?}\nserver: {server}\ncapabilities: {capabilities:#}\n",
        target.platform(),
        target.timeout(),
    ));
    Ok(())
}
