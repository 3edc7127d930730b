//! Finding live elements: for a node of a page source, and for a server locator.

use onelook_source::{Node, NodeId, Rect, ServerStrategy, Snapshot};
use quick_xml::escape::escape;
use serde_json::{Value, json};

use super::native::{Native, as_capture};
use crate::wire::element_path;
use crate::{Error, ErrorKind, Result};

/// On the node for a server locator's match, the path of its live element.
pub(super) const LIVE_PATH: &str = "onelook-element";

const IOS_ATTRIBUTES: [&str; 6] = ["type", "name", "label", "value", "enabled", "visible"];
const ANDROID_ATTRIBUTES: [&str; 10] = [
    "class",
    "text",
    "content-desc",
    "resource-id",
    "enabled",
    "displayed",
    "checkable",
    "checked",
    "password",
    "focused",
];

fn rect(value: &Value) -> Option<Rect> {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| value[key].as_f64());
    Rect::new(x?, y?, width?, height?)
}

impl Native {
    async fn elements(&self, using: &str, value: &str) -> Result<Vec<String>> {
        let found = self.wire.post("elements", json!({"using": using, "value": value})).await?;
        let paths = found.as_array().and_then(|found| found.iter().map(element_path).collect());
        paths.ok_or_else(|| Error::capture("the server gave no list of elements"))
    }

    /// How the server can find the node by an id that no other node of its snapshot has.
    fn unique_id(&self, node: Node<'_>) -> Option<(&'static str, String)> {
        let unique = |name| {
            // The servers disagree with their own page sources about white space.
            let id = node
                .attribute(name)
                .filter(|id| !id.is_empty() && id.trim() == *id && !id.contains(char::is_control))?;
            (node.snapshot().nodes().filter(|other| other.attribute(name) == Some(id)).count() == 1)
                .then_some(id)
        };
        if !self.is_android() {
            return unique("name").map(|id| ("accessibility id", id.to_owned()));
        }
        match unique("resource-id") {
            Some(id) if id.contains(":id/") => Some(("id", id.to_owned())),
            // The server would put the package before a bare id, such as a Compose test tag.
            Some(id) if !id.contains(['"', '\\']) => {
                Some(("-android uiautomator", format!("new UiSelector().resourceId(\"{id}\")")))
            }
            _ => unique("content-desc").map(|id| ("accessibility id", id.to_owned())),
        }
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
            && let [only] = &self.elements(using, &id).await?[..]
        {
            return Ok(Some(only.clone()));
        }
        let Ok([only]) = <[String; 1]>::try_from(self.elements("xpath", &node.xpath()).await?) else {
            return Ok(None);
        };
        // The server's tree is not always the source's, so the same path can lead elsewhere.
        let bounds = self.wire.get(&format!("{only}/rect")).await.map(|bounds| rect(&bounds));
        let is_same =
            |(live, known): (Rect, Rect)| (live.x - known.x).abs() + (live.y - known.y).abs() <= 2.0;
        match bounds {
            Err(error) if error.is("stale element reference") => Ok(None),
            bounds => Ok(bounds?.zip(node.bounds()).is_some_and(is_same).then_some(only)),
        }
    }

    /// Asks for each match's properties, and writes them as a small page source.
    pub async fn find(&self, strategy: ServerStrategy, value: &str) -> Result<(Snapshot, Vec<NodeId>)> {
        let using = match (strategy, self.is_android()) {
            (ServerStrategy::Id, _) => "id",
            (ServerStrategy::XPath, _) => "xpath",
            (ServerStrategy::IosPredicate, false) => "-ios predicate string",
            (ServerStrategy::IosClassChain, false) => "-ios class chain",
            (ServerStrategy::AndroidUiAutomator, true) => "-android uiautomator",
            _ => return Err(Error::unsupported("answer a server locator of another platform")),
        };
        let paths =
            self.elements(using, value).await.map_err(|error| match error.is("invalid selector") {
                true => Error::new(ErrorKind::InvalidInput, error.to_string()),
                false => as_capture(error),
            })?;
        if paths.is_empty() && !self.is_android() {
            self.confirm_absence(using, value).await?;
        }
        let mut elements = String::new();
        for path in &paths {
            elements += self.describe(path).await.map_err(as_capture)?.as_str();
        }
        let source = match self.is_android() {
            true => format!("<hierarchy><android.view.View>{elements}</android.view.View></hierarchy>"),
            false => {
                format!("<AppiumAUT><XCUIElementTypeOther>{elements}</XCUIElementTypeOther></AppiumAUT>")
            }
        };
        let snapshot = Snapshot::parse(&source).map_err(Error::capture)?;
        let found =
            snapshot.nodes().filter(|node| node.attribute(LIVE_PATH).is_some()).map(Node::id).collect();
        Ok((snapshot, found))
    }

    /// The XCUITest driver turns every error in a find into "no match". So the same search is made again with
    /// something added that must be found.
    async fn confirm_absence(&self, using: &str, value: &str) -> Result<()> {
        let (using, value) = match using {
            "-ios predicate string" => (using, format!("({value}) OR type == 'XCUIElementTypeWindow'")),
            "xpath" => (using, format!("{value} | //XCUIElementTypeWindow")),
            _ => ("class name", "XCUIElementTypeWindow".to_owned()),
        };
        if self.elements(using, &value).await?.is_empty() {
            return Err(Error::capture(
                "the search failed on the device: the locator is malformed, or WebDriverAgent is in trouble",
            ));
        }
        Ok(())
    }

    async fn describe(&self, path: &str) -> Result<String> {
        let mut attributes = vec![(LIVE_PATH, path.to_owned())];
        for name in if self.is_android() { &ANDROID_ATTRIBUTES[..] } else { &IOS_ATTRIBUTES } {
            match self.wire.get(&format!("{path}/attribute/{name}")).await? {
                Value::Null => {}
                Value::String(text) => attributes.push((name, text)),
                other => attributes.push((name, other.to_string())),
            }
        }
        let kind = attributes.get(1).map(|(_, kind)| kind.clone()).unwrap_or_default();
        if kind.ends_with("Field") || kind.ends_with("EditText") {
            let name = if self.is_android() { "hint" } else { "placeholderValue" };
            // Older servers do not know these.
            let placeholder = self.wire.get(&format!("{path}/attribute/{name}")).await.ok();
            attributes
                .extend(placeholder.as_ref().and_then(Value::as_str).map(|text| (name, text.to_owned())));
        }
        if let Some(it) = rect(&self.wire.get(&format!("{path}/rect")).await?) {
            attributes.extend(
                [("x", it.x), ("y", it.y), ("width", it.width), ("height", it.height)]
                    .map(|(name, n)| (name, n.to_string())),
            );
        }
        let written = attributes.iter().map(|(name, text)| {
            format!(" {name}=\"{}\"", escape(text.as_str()).replace('\n', "&#10;").replace('\t', "&#9;"))
        });
        Ok(format!("<element{}/>", written.collect::<String>()))
    }
}
