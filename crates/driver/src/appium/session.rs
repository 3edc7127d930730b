//! An Appium session, and the requests that are the same on iOS and Android.

use onelook_config::internal::{ErrorExt, TargetExt};
use serde_json::{Value, json};

use crate::webdriver::{WebDriverSession, element_path};
use crate::{Error, ErrorKind, Result, Target};

/// The connection to one session, with the target that it was started for.
pub(super) struct AppiumSession {
    pub webdriver: WebDriverSession,
    pub target: Target,
    /// The app's id as the server reported it, for a target without `app_id`.
    pub found_app_id: Option<String>,
}

/// Turns the server's refusal to read the screen into a capture error. Such refusals are often temporary, so the caller
/// retries, and never takes one for an empty screen.
pub(super) fn as_capture_error(error: Error) -> Error {
    if error.kind() == ErrorKind::Refused {
        Error::capture(error)
    } else {
        error
    }
}

/// Turns "unsupported" into `null`, for a command that an older driver or a device cloud may lack.
pub(super) fn if_supported(answer: Result<Value>) -> Result<Value> {
    answer.or_else(|error| {
        if error.kind() == ErrorKind::Unsupported {
            Ok(Value::Null)
        } else {
            Err(error)
        }
    })
}

impl AppiumSession {
    pub fn app_id(&self) -> Result<&str> {
        let settings = self.target.settings();
        let missing =
            || settings.mistake("app_id", "this step needs the target to have an `app_id`");
        settings
            .text("app_id")
            .or(self.found_app_id.as_deref())
            .ok_or_else(missing)
    }

    /// Runs one of Appium's `mobile:` commands.
    pub async fn mobile(&self, method: &str, arguments: Value) -> Result<Value> {
        self.webdriver
            .execute(&format!("mobile: {method}"), json!([arguments]))
            .await
    }

    /// Runs Find Elements, and returns the path of each match, such as `element/42`.
    pub async fn elements(&self, using: &str, value: &str) -> Result<Vec<String>> {
        let found = self
            .webdriver
            .post("elements", json!({"using": using, "value": value}))
            .await?;
        let paths = found
            .as_array()
            .and_then(|found| found.iter().map(element_path).collect());
        paths.ok_or_else(|| Error::capture("the server gave no list of elements"))
    }

    pub async fn focused_element(&self) -> Result<Option<String>> {
        match self.webdriver.get("element/active").await {
            Err(error)
                if error.kind() == ErrorKind::Refused && error.has_code("no such element") =>
            {
                Ok(None)
            }
            active => Ok(element_path(&active?)),
        }
    }
}
