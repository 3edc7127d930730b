//! Recognises device and browser clouds, and reports each session's name and status to their dashboards.

use onelook_config::internal::TargetExt;
use onelook_source::internal::text::shorten;
use serde_json::{Value, json};

use crate::Target;
use crate::webdriver::WebDriverSession;

/// The vendors cut a name or a reason off at about this length, or refuse it.
const MAX_TEXT_CHARS: usize = 250;
/// The prefixes of the `…:options` capabilities that belong to a server or a browser.
const NOT_VENDORS: [&str; 7] = ["appium", "goog", "moz", "ms", "se", "safari", "webkitgtk"];

#[derive(Clone, Copy)]
enum Vendor {
    BrowserStack,
    SauceLabs,
    LambdaTest,
}

/// Each with its domain, its options, and the option that names a session.
const VENDORS: [(Vendor, &str, &str, &str); 3] = [
    (
        Vendor::BrowserStack,
        ".browserstack.com",
        "bstack:options",
        "sessionName",
    ),
    (Vendor::SauceLabs, ".saucelabs.com", "sauce:options", "name"),
    (Vendor::LambdaTest, ".lambdatest.com", "lt:options", "name"),
];

/// The target's vendor if it is a known one, and whether the config names the session itself.
fn known_vendor(target: &Target) -> Option<(Vendor, bool)> {
    let (server, capabilities) = (target.settings().url("server_url")?, target.capabilities());
    VENDORS
        .into_iter()
        .find_map(|(vendor, domain, options, name)| {
            let given = capabilities
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(options));
            let is_theirs =
                given.is_some() || server.host_str().is_some_and(|host| host.ends_with(domain));
            is_theirs.then(|| {
                (
                    vendor,
                    given.is_some_and(|(_, given)| given.get(name).is_some()),
                )
            })
        })
}

/// Whether the target's server is any vendor's, also through a tunnel on this machine.
pub(crate) fn is_vendor(target: &Target) -> bool {
    let is_theirs = |key: &String| {
        key.to_lowercase()
            .strip_suffix(":options")
            .is_some_and(|prefix| !NOT_VENDORS.contains(&prefix))
    };
    known_vendor(target).is_some()
        || (target.server_url().is_some() && target.capabilities().keys().any(is_theirs))
}

/// Reports a session's scenarios to its vendor. It keeps each one's name and failure, since a vendor has one status for
/// the whole session: failed if any scenario has failed.
#[derive(Default)]
pub(crate) struct VendorReporter(Vec<(String, Option<String>)>);

impl VendorReporter {
    /// Adds a scenario and reports at once, since a session that is lost later can report nothing.
    pub async fn record(
        &mut self,
        session: &WebDriverSession,
        target: &Target,
        scenario: &str,
        failure: Option<&str>,
    ) {
        let Some((vendor, is_named)) = known_vendor(target) else {
            return;
        };
        self.0
            .push((scenario.to_owned(), failure.map(str::to_owned)));
        let [name, verdict] = self.scripts(vendor);
        for script in [name].into_iter().filter(|_| !is_named).chain([verdict]) {
            // A report that fails must not fail the test.
            let _ = session.execute(&script, json!([])).await;
        }
    }

    /// The pseudo-scripts that set the session's name and its status.
    fn scripts(&self, vendor: Vendor) -> [String; 2] {
        let first = self.0.first().map_or("", |(name, _)| name);
        let name = match self.0.len() {
            1 => shorten(first, MAX_TEXT_CHARS),
            count => format!(
                "{} and {} more",
                shorten(first, MAX_TEXT_CHARS - 20),
                count - 1
            ),
        };
        let failure = self
            .0
            .iter()
            .find_map(|(name, failure)| Some(format!("{name}: {}", failure.as_ref()?)));
        let status = if failure.is_some() {
            "failed"
        } else {
            "passed"
        };
        let reason = shorten(
            failure
                .as_deref()
                .unwrap_or_default()
                .lines()
                .next()
                .unwrap_or_default(),
            MAX_TEXT_CHARS,
        );
        let executor = |action: &str, arguments: Value| {
            format!(
                "browserstack_executor: {}",
                json!({"action": action, "arguments": arguments})
            )
        };
        match vendor {
            Vendor::BrowserStack => [
                executor("setSessionName", json!({"name": name})),
                executor(
                    "setSessionStatus",
                    json!({"status": status, "reason": reason}),
                ),
            ],
            Vendor::SauceLabs => [
                format!("sauce:job-name={name}"),
                format!("sauce:job-result={status}"),
            ],
            Vendor::LambdaTest => [
                format!("lambda-name={name}"),
                format!("lambda-status={status}"),
            ],
        }
    }
}
