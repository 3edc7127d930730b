//! A session with a device, and the requests that both platforms answer alike.

use serde_json::{Value, json};

use crate::wire::{Wire, element_path};
use crate::{Error, ErrorKind, Result, Target};

pub(super) struct Remote {
    pub wire: Wire,
    pub target: Target,
    /// The app's id where the config gives only its build, or names it among the capabilities.
    pub found_app_id: Option<String>,
}

/// A refusal to read the screen is often passing, and is never an empty screen.
pub(super) fn as_capture(error: Error) -> Error {
    if error.kind() == ErrorKind::Refused {
        Error::capture(error)
    } else {
        error
    }
}

/// For a command that an older driver or a vendor may lack.
pub(super) fn if_supported(answer: Result<Value>) -> Result<Value> {
    answer.or_else(|error| {
        if error.kind() == ErrorKind::Unsupported {
            Ok(Value::Null)
        } else {
            Err(error)
        }
    })
}

impl Remote {
    pub fn app_id(&self) -> Result<&str> {
        let settings = self.target.settings();
        let missing =
            || settings.mistake("app_id", "this step needs the target to have an `app_id`");
        settings
            .text("app_id")
            .or(self.found_app_id.as_deref())
            .ok_or_else(missing)
    }

    pub async fn mobile(&self, method: &str, arguments: Value) -> Result<Value> {
        self.wire
            .execute(&format!("mobile: {method}"), json!([arguments]))
            .await
    }

    pub async fn elements(&self, using: &str, value: &str) -> Result<Vec<String>> {
        let found = self
            .wire
            .post("elements", json!({"using": using, "value": value}))
            .await?;
        let paths = found
            .as_array()
            .and_then(|found| found.iter().map(element_path).collect());
        paths.ok_or_else(|| Error::capture("the server gave no list of elements"))
    }

    pub async fn focused_element(&self) -> Result<Option<String>> {
        match self.wire.get("element/active").await {
            Err(error) if error.kind() == ErrorKind::Refused && error.is("no such element") => {
                Ok(None)
            }
            active => Ok(element_path(&active?)),
        }
    }
}
