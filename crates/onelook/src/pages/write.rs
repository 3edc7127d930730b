//! Writes a first page file for a screen.

use onelook_source::text::{shorten, tidy};

use super::Pages;
use crate::{Node, Snapshot};

/// Quotes what YAML would read as anything but this text.
fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_alphabetic() || c == '/')
        && !text.ends_with([':', ' '])
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(char::is_control)
        && !matches!(
            text.to_lowercase().as_str(),
            "null" | "true" | "false" | "yes" | "no"
        );
    if is_plain {
        text.to_owned()
    } else {
        serde_json::Value::from(text).to_string()
    }
}

fn name_for(node: Node<'_>) -> String {
    let id = node
        .test_id()
        .or(node.identifier())
        .map(|id| id.rsplit('/').next().unwrap_or(id).to_owned());
    // What a text says changes, and what a control is called does not.
    let words = if node.is_control() {
        node.name().or(id)
    } else {
        id.or_else(|| node.name())
    };
    let words = words
        .unwrap_or_default()
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), " ");
    let name = tidy(&words)
        .split(' ')
        .take(5)
        .collect::<Vec<_>>()
        .join(" ");
    if name.is_empty() {
        node.role().unwrap_or("element").to_owned()
    } else {
        shorten(&name, 40)
    }
}

impl Pages {
    /// A page file for the controls, headings and named parts of a screen.
    #[doc(hidden)]
    pub fn describe(name: &str, snapshot: &Snapshot) -> String {
        let is_named = |node: &Node<'_>| node.identifier().is_some() || node.test_id().is_some();
        let is_content = |node: &Node<'_>| {
            matches!(
                node.role(),
                Some("text" | "paragraph" | "status" | "alert" | "list" | "table" | "definition")
            )
        };
        let wanted = snapshot.nodes().filter(|node| {
            node.is_visible()
                && (node.is_control()
                    || node.role() == Some("heading")
                    || (is_named(node) && is_content(node)))
        });
        let mut elements: Vec<(String, Node<'_>, String)> = Vec::new();
        for node in wanted {
            let locator = node.locator();
            // One row of many is for the test to pick, and a text is not worth naming by itself.
            if locator.contains(">> has=")
                || locator.starts_with("xpath=")
                || (is_content(&node) && !locator.contains("id="))
            {
                continue;
            }
            let base = if node.role() == Some("heading") && !locator.contains("id=") {
                "heading".to_owned()
            } else {
                name_for(node)
            };
            let names = [
                base.clone(),
                format!("{base} {}", node.role().unwrap_or("element")),
            ]
            .into_iter()
            .chain((2..).map(|n| format!("{base} {n}")));
            let free = { names }.find(|name| elements.iter().all(|(taken, ..)| taken != name));
            elements.push((free.unwrap_or(base), node, locator));
        }
        let in_menu = |node: Node<'_>| {
            node.ancestors().any(|outer| {
                matches!(
                    outer.role(),
                    Some("navigation" | "banner" | "toolbar" | "tablist")
                )
            })
        };
        let mut landmarks: Vec<_> = elements.iter().collect();
        landmarks.sort_by_key(|(_, node, locator)| {
            (
                in_menu(*node),
                locator.contains("nth="),
                !node.is_editable() && node.role() != Some("heading"),
            )
        });
        let ready: Vec<String> = landmarks
            .iter()
            .take(2)
            .map(|(name, ..)| scalar(name))
            .collect();

        let mut file = format!("page: {}\n", scalar(name));
        let address = snapshot
            .url()
            .and_then(|url| url::Url::parse(url).ok())
            .filter(|url| url.scheme().starts_with("http"));
        file.extend(address.map(|url| format!("url: {}\n", scalar(url.path()))));
        file += format!("ready: [{}]\nelements:\n", ready.join(", ")).as_str();
        file.extend(
            elements
                .iter()
                .map(|(name, node, locator)| match node.is_password() {
                    true => format!(
                        "  {}:\n    locator: {}\n    secret: true\n",
                        scalar(name),
                        scalar(locator)
                    ),
                    false => format!("  {}: {}\n", scalar(name), scalar(locator)),
                }),
        );
        file
    }
}
