//! Tests of `onelook-source` from outside, which need no browser or device.

mod bug_reports;
mod captures;
mod controls;
mod dialects;
mod html;
mod layout;
mod libxml2;
mod locators;
mod naming;
mod robustness;

use onelook_source::{Locator, Node, Snapshot};

/// An iOS screen of 400 by 800 around these elements. `<Button …/>` stands for `<XCUIElementTypeButton …/>`.
fn ios_source(elements: &str) -> String {
    let application = format!(
        r#"<Application name="Shop" x="0" y="0" width="400" height="800">{elements}</Application>"#
    );
    let tags = regex::Regex::new("<(/?)([A-Z])").unwrap();
    format!(
        "<AppiumAUT>{}</AppiumAUT>",
        tags.replace_all(&application, "<${1}XCUIElementType$2")
    )
}

fn ios(elements: &str) -> Snapshot {
    Snapshot::parse(&ios_source(elements)).unwrap()
}

fn android_source(elements: &str) -> String {
    format!(r#"<hierarchy rotation="0" width="400" height="800">{elements}</hierarchy>"#)
}

fn android(elements: &str) -> Snapshot {
    Snapshot::parse(&android_source(elements)).unwrap()
}

fn find<'a>(snapshot: &'a Snapshot, locator: &str) -> Vec<Node<'a>> {
    snapshot
        .find_all(&Locator::parse(locator).unwrap())
        .unwrap()
}

#[track_caller]
fn one<'a>(snapshot: &'a Snapshot, locator: &str) -> Node<'a> {
    let found = find(snapshot, locator);
    assert_eq!(found.len(), 1, "`{locator}` matches {found:?}");
    found[0]
}

/// Every node's XPath and suggested locator lead back to it alone, and saving loses nothing.
fn assert_self_consistent(snapshot: &Snapshot) {
    for node in snapshot.nodes() {
        for locator in [format!("xpath={}", node.xpath()), node.locator()] {
            assert_eq!(find(snapshot, &locator), [node], "{locator}");
        }
    }
    let described =
        |snapshot: &Snapshot| serde_json::to_value(snapshot.nodes().collect::<Vec<_>>()).unwrap();
    assert_eq!(
        described(&Snapshot::parse(&snapshot.to_json()).unwrap()),
        described(snapshot)
    );
}
