//! Writes the XPath of a node.

use crate::tree::{DOCUMENT, Node, Platform, flag};

impl Node<'_> {
    /// An XPath that selects this node alone.
    ///
    /// XPath cannot enter a shadow root or a frame, so a node in one gets `HOST >> xpath=REST`. Either form
    /// is a locator once `xpath=` is put before it.
    pub fn xpath(self) -> String {
        xpath(self)
    }
}

fn xpath(node: Node<'_>) -> String {
    let arena = node.arena();
    let mut steps = Vec::new();
    for current in [node].into_iter().chain(node.ancestors()) {
        let parent = arena.slot(current.index).parent;
        // The document that the server searches has no `AppiumAUT`, so the path must not go through it.
        if current.tag() == "AppiumAUT" && parent == DOCUMENT {
            steps.extend((current == node).then(|| "/*".to_owned()));
        } else if arena.tag(parent) == "AppiumAUT" && arena.slot(parent).parent == DOCUMENT {
            let (test, same) = name_test(current);
            let alike: Vec<_> = node.snapshot.nodes().filter(|other| same(*other)).collect();
            let position = alike
                .iter()
                .position(|other| *other == current)
                .unwrap_or_default()
                + 1;
            steps.push(if alike.len() == 1 {
                format!("//{test}")
            } else {
                format!("(//{test})[{position}]")
            });
        } else {
            let (test, same) = name_test(current);
            let alike = || {
                arena
                    .children(parent)
                    .filter(|&other| arena.is_element(other) && same(node.at(other)))
            };
            let position = alike().take_while(|&other| other <= current.index).count();
            let alone = position == 1 && alike().nth(1).is_none();
            steps.push(if alone {
                format!("/{test}")
            } else {
                format!("/{test}[{position}]")
            });
            if parent != DOCUMENT && !arena.is_element(parent) {
                steps.push(" >> xpath=".into());
            }
        }
    }
    steps.into_iter().rev().collect()
}

/// An XPath name test for the node, and a test for the other nodes that it selects.
fn name_test<'a>(node: Node<'a>) -> (String, impl Fn(Node<'a>) -> bool) {
    let tag = node.tag();
    let spellable = tag.starts_with(|c: char| c.is_ascii_alphabetic())
        && tag
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '_'))
        && !node.has(flag::FOREIGN);
    // Servers turn a class such as `ActionBar$Tab` into a tag in different ways, so its `class` is tested instead.
    let android = node.arena().dialect.platform() == Some(Platform::Android);
    let class = node.attribute("class").filter(|class| {
        android
            && (*class != tag || !spellable)
            && tag != "node"
            && !class.contains(['"', '\n', '\r', '\t'])
    });
    let test = match class {
        Some(class) => format!("*[@class=\"{class}\"]"),
        None if spellable => tag.to_owned(),
        None => "*".to_owned(),
    };
    let same = move |other: Node<'a>| match class {
        Some(class) => other.attribute("class") == Some(class),
        None if !spellable => true,
        None if node.is_web() => other.tag().eq_ignore_ascii_case(tag) && !other.has(flag::FOREIGN),
        None => other.tag() == tag,
    };
    (test, same)
}
