//! Finding live elements: for a node of a page source, and for a server locator.

use onelook_source::{Node, NodeId, Rect, ServerStrategy, Snapshot};
use quick_xml::escape::escape;
use serde_json::Value;

use super::native::Native;
use super::remote::as_capture;
use crate::{Error, ErrorKind, Foreground, Result};

/// On the node for a server locator's match, the path of its live element.
pub(super) const LIVE_PATH: &str = "onelook-element";

fn rect(value: &Value) -> Option<Rect> {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| value[key].as_f64());
    Rect::new(x?, y?, width?, height?)
}

impl Native {
    /// How the server can find the node by an id that no other node of its snapshot has.
    fn unique_id(&self, node: Node<'_>) -> Option<(&'static str, String)> {
        self.system.search_for(&|name| {
            // The servers disagree with their own page sources about white space.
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
        node.attribute(LIVE_PATH).is_some() || self.unique_id(node).is_some()
    }

    /// The live element for a node, unless the screen has changed so that there is no telling.
    pub(super) async fn live(&self, node: Node<'_>) -> Result<Option<String>> {
        if let Some(path) = node.attribute(LIVE_PATH) {
            return Ok(Some(path.to_owned()));
        }
        if let Some((using, id)) = self.unique_id(node)
            && let [only] = &self.remote.elements(using, &id).await?[..]
        {
            return Ok(Some(only.clone()));
        }
        let Ok([only]) =
            <[String; 1]>::try_from(self.remote.elements("xpath", &node.xpath()).await?)
        else {
            return Ok(None);
        };
        // The server's tree is not always the source's, so the same path can lead elsewhere.
        let bounds = self
            .remote
            .wire
            .get(&format!("{only}/rect"))
            .await
            .map(|bounds| rect(&bounds));
        let is_same = |(live, known): (Rect, Rect)| {
            (live.x - known.x).abs() + (live.y - known.y).abs() <= 2.0
        };
        match bounds {
            Err(error) if error.is("stale element reference") => Ok(None),
            bounds => Ok(bounds?
                .zip(node.bounds())
                .is_some_and(is_same)
                .then_some(only)),
        }
    }

    /// Asks for each match's properties, and writes them as a small page source.
    pub async fn find(
        &mut self,
        strategy: ServerStrategy,
        value: &str,
    ) -> Result<(Snapshot, Vec<NodeId>)> {
        let foreign = || Error::unsupported("answer a server locator of another platform");
        let using = match strategy {
            ServerStrategy::Id => "id",
            ServerStrategy::XPath => "xpath",
            own => self.system.strategy(own).ok_or_else(foreign)?,
        };
        let paths = self.remote.elements(using, value).await.map_err(|error| {
            match error.is("invalid selector") {
                true => Error::new(ErrorKind::InvalidInput, error.to_string()),
                false => as_capture(error),
            }
        })?;
        self.watch
            .note_search(!paths.is_empty(), &self.remote, self.system)
            .await?;
        if paths.is_empty()
            && !matches!(
                self.watch.foreground,
                Foreground::Failed(_) | Foreground::Away(_)
            )
        {
            self.system
                .confirm_absence(&self.remote, using, value)
                .await
                .map_err(as_capture)?;
        }
        let mut elements = String::new();
        for path in &paths {
            elements += self.describe(path).await.map_err(as_capture)?.as_str();
        }
        let [root, holder] = self.system.facts().source_tags;
        let source = format!("<{root}><{holder}>{elements}</{holder}></{root}>");
        let snapshot = Snapshot::parse(&source).map_err(Error::capture)?;
        let found = snapshot
            .nodes()
            .filter(|node| node.attribute(LIVE_PATH).is_some())
            .map(Node::id)
            .collect();
        Ok((snapshot, found))
    }

    async fn describe(&self, path: &str) -> Result<String> {
        let mut attributes = vec![(LIVE_PATH, path.to_owned())];
        for name in self.system.facts().attributes {
            match self
                .remote
                .wire
                .get(&format!("{path}/attribute/{name}"))
                .await?
            {
                Value::Null => {}
                // UiAutomator2 spells a missing attribute out. Text is never missing, so there the word is drawn.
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
            let name = self.system.facts().placeholder_attribute;
            // Older servers do not know these.
            let placeholder = self
                .remote
                .wire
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
        if let Some(it) = rect(&self.remote.wire.get(&format!("{path}/rect")).await?) {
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
        let written = attributes.iter().map(|(name, text)| {
            format!(
                " {name}=\"{}\"",
                escape(text.as_str())
                    .replace('\n', "&#10;")
                    .replace('\t', "&#9;")
            )
        });
        Ok(format!("<element{}/>", written.collect::<String>()))
    }
}
