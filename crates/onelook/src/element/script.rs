//! Runs scripts in the page, with elements as arguments and as results.

use onelook_driver::Command;
use serde_json::Value;

use super::Element;
use crate::find::pick::{self, PickPurpose};
use crate::{Error, Result, Session};

/// What goes into a script, or comes out of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ScriptValue {
    /// Plain data.
    Json(Value),
    /// An element of the page.
    Element(Element),
    /// A list with at least one element in it.
    List(Vec<ScriptValue>),
}

impl ScriptValue {
    /// The data, unless this holds elements.
    pub fn json(&self) -> Option<&Value> {
        if let Self::Json(value) = self {
            Some(value)
        } else {
            None
        }
    }

    /// The element, or those in the list.
    pub fn elements(&self) -> Vec<Element> {
        match self {
            Self::Json(_) => Vec::new(),
            Self::Element(element) => vec![element.clone()],
            Self::List(items) => items.iter().flat_map(Self::elements).collect(),
        }
    }
}

impl<T: Into<Value>> From<T> for ScriptValue {
    fn from(value: T) -> Self {
        Self::Json(value.into())
    }
}

impl Element {
    /// This element as an argument for [`Session::script`].
    pub fn as_argument(&self) -> ScriptValue {
        ScriptValue::Element(self.clone())
    }

    /// Its WebDriver element reference.
    async fn reference(&self) -> Result<Value> {
        let (query, mut wait) = self
            .begin_wait(|label| format!("to pass {label} to a script"))
            .await?;
        loop {
            let view = wait.look().await?;
            let Some(node) = wait.ok_or_retry(pick::one(query, &view, PickPurpose::Property))
            else {
                continue;
            };
            match wait.command(Command::ElementReference(node)).await {
                Ok(reference) => return Ok(reference),
                Err(error) => wait.retry_if_capture_failed(error)?,
            }
        }
    }
}

/// The key is the "web element identifier" of the WebDriver specification, in its section "Elements".
fn is_reference(value: &Value) -> bool {
    value.get("element-6066-11e4-a52e-4f735466cecf").is_some()
}

fn has_reference(value: &Value) -> bool {
    is_reference(value)
        || value
            .as_array()
            .is_some_and(|items| items.iter().any(has_reference))
}

impl Session {
    /// Runs the body of a JavaScript function in the page, or a `mobile:` command on a device.
    ///
    /// An element that it returns comes back with a unique locator, so it does not go stale either.
    pub async fn script(&self, script: &str, arguments: &[ScriptValue]) -> Result<ScriptValue> {
        let arguments = self.encode(arguments).await?;
        self.decode(self.command(Command::Script(script, &arguments)).await?)
            .await
    }

    async fn encode(&self, values: &[ScriptValue]) -> Result<Vec<Value>> {
        let mut encoded = Vec::new();
        for value in values {
            encoded.push(match value {
                ScriptValue::Json(value) => value.clone(),
                ScriptValue::Element(element) => element.reference().await?,
                ScriptValue::List(items) => Box::pin(self.encode(items)).await?.into(),
            });
        }
        Ok(encoded)
    }

    async fn decode(&self, value: Value) -> Result<ScriptValue> {
        match value {
            Value::Array(items) if items.iter().any(has_reference) => {
                let mut decoded = Vec::new();
                for item in items {
                    decoded.push(Box::pin(self.decode(item)).await?);
                }
                Ok(ScriptValue::List(decoded))
            }
            reference if is_reference(&reference) => {
                let locator = self.command(Command::ElementLocator(&reference)).await?;
                let locator = locator.as_str().ok_or_else(|| {
                    Error::invalid("the script returned an element that is not on the page")
                })?;
                Ok(ScriptValue::Element(self.find(locator)))
            }
            data => Ok(ScriptValue::Json(data)),
        }
    }
}
