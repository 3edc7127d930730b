//! Stand-in phones behind the real Appium. One server is shared, and each test gets phones of its own.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use onelook::Session;
use serde_json::{Value, json};

use super::project::Project;
use super::{http, installed, root};

/// The child ends when its standard input closes, which is when this process does.
static STAND_IN: LazyLock<(Child, HashMap<String, String>)> = LazyLock::new(|| {
    installed("tools/appium/node_modules/appium");
    let mut command = Command::new("node");
    command
        .arg(root().join("tests/standin/main.mjs"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .expect("the stand-in did not start");
    (child, serde_json::from_str(&line.unwrap()).unwrap())
});

pub fn appium() -> &'static str {
    &STAND_IN.1["APPIUM_URL"]
}

/// Gives a project what it needs to find Appium, `adb` and the phones.
pub fn with_stand_in(project: Project) -> Project {
    STAND_IN.1.iter().fold(project, |project, (name, value)| {
        project.with_variable(name, value)
    })
}

fn control(method: &str, path: &str, body: &Value) -> Value {
    let (_, reply) = http::send(
        STAND_IN.1["STANDIN_PORT"].parse().unwrap(),
        method,
        path,
        &body.to_string(),
    )
    .unwrap();
    serde_json::from_str(&reply).unwrap()
}

pub struct Phone {
    pub platform: &'static str,
    pub udid: String,
    agent: Value,
    port: Value,
}

impl Phone {
    pub fn new(platform: &'static str, physical: bool) -> Self {
        let made = control(
            "POST",
            "/phones",
            &json!({"platform": platform, "physical": physical}),
        );
        Self {
            platform,
            udid: made["udid"].as_str().unwrap().into(),
            agent: made["agent"].clone(),
            port: made["port"].clone(),
        }
    }

    pub fn ios() -> Self {
        Self::new("ios", false)
    }

    pub fn android() -> Self {
        Self::new("android", false)
    }

    pub fn both() -> [Self; 2] {
        [Self::ios(), Self::android()]
    }

    /// The phone as a device of the config. Outside a pool it needs a port that no other test has.
    pub fn device(&self, pooled: bool) -> Value {
        let mut capabilities = match self.platform {
            "ios" => json!({"webDriverAgentUrl": self.agent, "skipLogCapture": true}),
            _ => json!({
                "skipServerInstallation": true, "skipDeviceInitialization": true, "skipLogcatCapture": true, "skipUnlock": true,
                "ensureWebviewsHavePages": false, "enableWebviewDetailsCollection": false, "chromedriverPort": http::free_port(),
                "chromedriverExecutable": root().join("tests/standin/bin/chromedriver.mjs"), "chromedriverDisableBuildCheck": true,
            }),
        };
        if !pooled {
            capabilities[if self.platform == "ios" {
                "mjpegServerPort"
            } else {
                "systemPort"
            }] = self.port.clone();
        }
        json!({"udid": self.udid, "capabilities": capabilities})
    }

    /// The keys of a target for the shop on these devices, which serve as its simulators and as its phones.
    pub fn keys(&self, devices: Value, more: &str) -> String {
        let server = if more.contains("server_url") {
            String::new()
        } else {
            format!("server_url: '{}',", appium())
        };
        let app = "app_id: com.example.lantern, base_url: 'lantern://shop/'";
        format!(
            "backend: appium, platform: {}, {app}, {server} simulator: {devices}, physical: {devices}, {more}",
            self.platform
        )
    }

    pub fn config(&self, more: &str) -> String {
        format!(
            "timeout: 30s\ntargets:\n  {}: {{{}}}\n",
            self.platform,
            self.keys(self.device(false), more)
        )
    }

    pub fn project(&self, more: &str) -> Project {
        with_stand_in(Project::empty().with("config.yml", self.config(more)))
    }

    pub async fn session(&self, more: &str) -> Session {
        Session::for_target(&super::site::any_target(
            root(),
            &self.keys(self.device(false), more),
        ))
        .await
        .unwrap()
    }

    pub fn set_faults(&self, faults: Value) {
        control("POST", &format!("/phones/{}", self.udid), &faults);
    }

    fn state(&self, key: &str) -> Value {
        let state = control("GET", &format!("/phones/{}", self.udid), &Value::Null);
        let unknown: Vec<_> = state["requests"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it.as_str().unwrap().starts_with("UNKNOWN"))
            .collect();
        assert!(unknown.is_empty(), "{unknown:?}");
        state[key].clone()
    }

    /// What input has done on it so far.
    pub fn effects(&self) -> Vec<String> {
        serde_json::from_value(self.state("effects")).unwrap()
    }

    /// Appium's settings, as the device has them.
    pub fn settings(&self) -> Value {
        self.state("settings")
    }

    pub fn sources(&self) -> usize {
        self.state("requests")
            .as_array()
            .unwrap()
            .iter()
            .filter(|route| *route == "GET ~/source")
            .count()
    }

    pub fn open_sessions(&self) -> u64 {
        self.state("sessions").as_u64().unwrap()
    }
}
