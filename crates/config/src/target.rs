//! A resolved target: everything that a backend needs to start a session.

use std::path::{Path, PathBuf};
use std::time::Duration;

use onelook_source::Platform;

use crate::environment::Environment;
use crate::error::Result;
use crate::secrets::Secrets;
use crate::settings::Settings;

/// A W3C capabilities object.
pub type Capabilities = serde_json::Map<String, serde_json::Value>;

/// One target of the config, with its devices chosen and its variables filled in.
///
/// Its methods answer for the first device. [`Target::devices`] gives one target for each.
#[derive(Clone)]
pub struct Target {
    name: String,
    physical: bool,
    devices: Vec<Settings>,
    position: usize,
    pooled: bool,
    secrets: Secrets,
}

impl Target {
    /// Checks the rules that involve several keys or devices. `devices` is never empty.
    pub(crate) fn new(
        name: &str,
        physical: bool,
        devices: Vec<Settings>,
        secrets: Secrets,
    ) -> Result<Self> {
        for (position, device) in devices.iter().enumerate() {
            if device.text("serve").is_some() && device.text("base_url").is_some() {
                return Err(device.mistake(
                    "serve",
                    "`serve` makes the base URL, so leave out `base_url`",
                ));
            }
            let server = device.mapping("app_server");
            if device.json("app_server").is_some() && !server.contains_key("command") {
                return Err(device.mistake("app_server", "`app_server` needs a `command`"));
            }
            let has_http_base_url = device
                .text("base_url")
                .is_some_and(|it| it.starts_with("http"));
            if !server.is_empty() && !server.contains_key("ready") && !has_http_base_url {
                return Err(device.mistake(
                    "app_server",
                    "`app_server` needs `ready:` and an address that answers once it is up",
                ));
            }
            for key in ["udid", "avd"] {
                let same = |id: &&str| {
                    devices[..position]
                        .iter()
                        .any(|earlier| earlier.text(key) == Some(id))
                };
                if let Some(id) = device.text(key).filter(same) {
                    return Err(device.mistake(key, format!("the device `{id}` is listed twice")));
                }
            }
        }
        Ok(Self {
            name: name.to_owned(),
            physical,
            pooled: devices.len() > 1,
            devices,
            position: 0,
            secrets,
        })
    }

    /// The device's place in its pool, from 0.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The target's name in the config.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of its backend.
    pub fn backend(&self) -> &str {
        self.settings().text("backend").unwrap_or_default()
    }

    /// What it shows: the web for any browser, and otherwise the device's system.
    pub fn platform(&self) -> Platform {
        let native = self
            .settings()
            .text("platform")
            .filter(|_| self.settings().text("browser").is_none());
        native
            .and_then(Platform::from_name)
            .unwrap_or(Platform::Web)
    }

    /// Whether it is a phone or tablet, real or simulated, which can run only one session at a time.
    pub fn is_device(&self) -> bool {
        matches!(self.settings().text("platform"), Some("ios" | "android"))
    }

    /// Whether physical devices were chosen.
    pub fn use_physical(&self) -> bool {
        self.physical
    }

    /// A name for the device or browser, for messages.
    pub fn device_name(&self) -> &str {
        ["udid", "avd", "device", "browser"]
            .iter()
            .find_map(|key| self.settings().text(key))
            .unwrap_or(&self.name)
    }

    /// One target for each device of the pool.
    pub fn devices(&self) -> Vec<Self> {
        let single = |(offset, device): (usize, &Settings)| Self {
            devices: vec![device.clone()],
            position: self.position + offset,
            ..self.clone()
        };
        self.devices.iter().enumerate().map(single).collect()
    }

    /// Each step's deadline.
    pub fn timeout(&self) -> Duration {
        self.settings()
            .duration("timeout")
            .unwrap_or(Duration::from_secs(10))
    }

    /// The longest that a check waits for a web page to finish what the last input set off.
    pub fn settle(&self) -> Duration {
        self.settings()
            .duration("settle")
            .unwrap_or(Duration::from_secs(2))
    }

    /// How long a snapshot may answer questions.
    pub fn snapshot_max_age(&self) -> Duration {
        self.settings()
            .duration("snapshot_max_age")
            .unwrap_or(Duration::from_millis(250))
    }

    /// The folder of the config file.
    pub fn folder(&self) -> &Path {
        self.settings().folder()
    }

    /// Where screenshots and snapshots go.
    pub fn output(&self) -> PathBuf {
        self.settings()
            .path("output")
            .unwrap_or_else(|| self.folder().join("onelook-output"))
    }

    /// The `server_url`, credentials included.
    pub fn server_url(&self) -> Option<&str> {
        self.settings().text("server_url")
    }

    /// The `capabilities:` of the target and the device, as written.
    pub fn capabilities(&self) -> Capabilities {
        self.settings().mapping("capabilities")
    }

    /// What must be masked in output. Sessions add what they type into secret fields.
    pub fn secrets(&self) -> &Secrets {
        &self.secrets
    }

    /// The same target with its browser's window shown.
    #[must_use]
    pub fn headed(mut self) -> Self {
        self.devices
            .iter_mut()
            .for_each(|device| device.set("headless", "false"));
        self
    }
}

/// The methods of [`Target`] that only onelook's own crates use.
pub trait TargetExt {
    /// The config's values for the first device.
    fn settings(&self) -> &Settings;

    /// Whether the device is one of several that the target lists.
    fn is_pooled(&self) -> bool;

    /// The project's variables.
    fn environment(&self) -> &Environment;

    /// Whether relative URLs can be opened, through `base_url` or `serve`.
    fn has_base_url(&self) -> bool;
}

impl TargetExt for Target {
    fn settings(&self) -> &Settings {
        &self.devices[0]
    }

    fn is_pooled(&self) -> bool {
        self.pooled
    }

    fn environment(&self) -> &Environment {
        self.settings().environment()
    }

    fn has_base_url(&self) -> bool {
        ["base_url", "serve"]
            .iter()
            .any(|key| self.settings().text(key).is_some())
    }
}

impl std::fmt::Debug for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Target({}, {})", self.name, self.backend())
    }
}
