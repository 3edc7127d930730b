//! Finding WebDriver elements on the server: the one for a snapshot's node, and those that match a server locator.

use onelook_config::internal::ErrorExt;
use onelook_source::{Node, NodeId, Rect, ServerStrategy, Snapshot};
use quick_xml::escape::escape;
use serde_json::Value;

use super::native::NativeScreen;
use super::session::as_capture_error;
use crate::{Error, ErrorKind, Foreground, Result};

/// The attribute that holds the WebDriver path, such as `element/42`, on a node made for a server locator's match.
pub(super) const ELEMENT_PATH_ATTRIBUTE: &str = "onelook-element";

fn rect(value: &Value) -> Option<Rect> {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| value[key].as_f64());
    Rect::new(x?, y?, width?, height?)
}

impl NativeScreen {
    /// A strategy and value that find the node on the server, if it has an id that is unique in its snapshot.
    fn unique_id(&self, node: Node<'_>) -> Option<(&'static str, String)> {
        self.os.locator_by_id(&|name| {
            // The servers search by the raw id, whose white space may differ from that in their page source.
            // UiAutomator2 writes a missing id as "null".
            let is_usable = |id: &&str| {
                !matches!(*id, "" | "null") && id.trim() == *id && !id.contains(char::is_control)
            };
            let id = node.attribute(name).filter(is_usable)?;
            let alike = node
                .snapshot()
                .nodes()
                .filter(|other| other.attribute(name) == Some(id));
            (alike.count() == 1).then(|| id.to_owned())
        })
    }

    pub(super) fn has_unique_id(&self, node: Node<'_>) -> bool {
        node.attribute(ELEMENT_PATH_ATTRIBUTE).is_some() || self.unique_id(node).is_some()
    }

    /// The path of the node's WebDriver element, found by a unique id or else by XPath. Returns `None` if the screen
    /// has changed so that the element cannot be identified.
    pub(super) async fn find_element(&self, node: Node<'_>) -> Result<Option<String>> {
        if let Some(path) = node.attribute(ELEMENT_PATH_ATTRIBUTE) {
            return Ok(Some(path.to_owned()));
        }
        if let Some((using, id)) = self.unique_id(node)
            && let [only] = &self.session.elements(using, &id).await?[..]
        {
            return Ok(Some(only.clone()));
        }
        let Ok([only]) =
            <[String; 1]>::try_from(self.session.elements("xpath", &node.xpath()).await?)
        else {
            return Ok(None);
        };
        // The server's tree may differ from the snapshot, so the same XPath can find another element. The match counts
        // only if its corner is within 2 units of the node's, which allows for rounding.
        let bounds = self
            .session
            .webdriver
            .get(&format!("{only}/rect"))
            .await
            .map(|bounds| rect(&bounds));
        let is_same = |(live, known): (Rect, Rect)| {
            (live.x - known.x).abs() + (live.y - known.y).abs() <= 2.0
        };
        match bounds {
            Err(error) if error.has_code("stale element reference") => Ok(None),
            bounds => Ok(bounds?
                .zip(node.bounds())
                .is_some_and(is_same)
                .then_some(only)),
        }
    }

    /// Runs a server locator. It reads each match's attributes, and builds a small snapshot of just those elements.
    pub async fn find(
        &mut self,
        strategy: ServerStrategy,
        value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        let foreign = || Error::unsupported("answer a server locator of another platform");
        let using = match strategy {
            ServerStrategy::Id => "id",
            ServerStrategy::XPath => "xpath",
            own => self.os.strategy(own).ok_or_else(foreign)?,
        };
        let paths = self.session.elements(using, value).await.map_err(|error| {
            match error.has_code("invalid selector") {
                true => Error::new(ErrorKind::InvalidInput, error.to_string()),
                false => as_capture_error(error),
            }
        })?;
        self.app_state
            .record_search(!paths.is_empty(), &self.session, self.os)
            .await?;
        if paths.is_empty()
            && !matches!(
                self.app_state.foreground,
                Foreground::Failed(_) | Foreground::Away(_)
            )
        {
            self.os
                .confirm_absence(&self.session, using, value)
                .await
                .map_err(as_capture_error)?;
        }
        let mut elements = String::new();
        for path in &paths {
            elements += self
                .element_xml(path)
                .await
                .map_err(as_capture_error)?
                .as_str();
        }
        let [root, container] = self.os.constants().source_tags;
        let source = format!("<{root}><{container}>{elements}</{container}></{root}>");
        let snapshot = Snapshot::parse(&source).map_err(Error::capture)?;
        let found = snapshot
            .nodes()
            .filter(|node| node.attribute(ELEMENT_PATH_ATTRIBUTE).is_some())
            .map(Node::id)
            .collect();
        Ok((snapshot, found))
    }

    /// Reads an element's attributes and bounds, one request each, and writes them as an element of a page source.
    async fn element_xml(&self, path: &str) -> Result<String> {
        let mut attributes = vec![(ELEMENT_PATH_ATTRIBUTE, path.to_owned())];
        for name in self.os.constants().attributes {
            match self
                .session
                .webdriver
                .get(&format!("{path}/attribute/{name}"))
                .await?
            {
                Value::Null => {}
                // UiAutomator2 returns "null" for a missing attribute. A text attribute is never missing, so there
                // "null" is what the screen shows.
                Value::String(text)
                    if text == "null" && !matches!(*name, "text" | "value" | "label") => {}
                Value::String(text) => attributes.push((name, text)),
                other => attributes.push((name, other.to_string())),
            }
        }
        let kind = attributes
            .get(1)
            .map(|(_, kind)| kind.clone())
            .unwrap_or_default();
        if kind.ends_with("Field") || kind.ends_with("EditText") {
            let name = self.os.constants().placeholder_attribute;
            // Older servers reject the placeholder attribute, so an error is ignored.
            let placeholder = self
                .session
                .webdriver
                .get(&format!("{path}/attribute/{name}"))
                .await
                .ok();
            attributes.extend(
                placeholder
                    .as_ref()
                    .and_then(Value::as_str)
                    .map(|text| (name, text.to_owned())),
            );
        }
        if let Some(it) = rect(&self.session.webdriver.get(&format!("{path}/rect")).await?) {
            attributes.extend(
                [
                    ("x", it.x),
                    ("y", it.y),
                    ("width", it.width),
                    ("height", it.height),
                ]
                .map(|(name, n)| (name, n.to_string())),
            );
        }
        let serialised = attributes.iter().map(|(name, text)| {
            format!(
                " {name}=\"{}\"",
                escape(text.as_str())
                    .replace('\n', "&#10;")
                    .replace('\t', "&#9;")
            )
        });
        Ok(format!("<element{}/>", serialised.collect::<String>()))
    }
}
