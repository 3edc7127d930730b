//! What the app shows: a snapshot in its saved JSON form, which input and scripts can edit.

use onelook::{Locator, Node, Snapshot};
use serde_json::Value;

pub(crate) struct Screen {
    saved: Value,
}

impl Screen {
    /// Reads HTML, a native page source or a saved snapshot. HTML gets `url` as its address.
    pub fn parse(source: &str, url: &str) -> Self {
        let is_html = !source.starts_with(['{']) && !source.starts_with("<hierarchy");
        let snapshot = if is_html {
            Snapshot::parse(&format!("<!doctype html><html><body>{source}"))
        } else {
            Snapshot::parse(source)
        };
        let mut saved = serde_json::to_value(snapshot.expect("a page source")).unwrap();
        if is_html {
            saved["url"] = url.into();
        }
        Self { saved }
    }

    pub fn snapshot(&self) -> Snapshot {
        serde_json::from_value(self.saved.clone()).expect("a saved snapshot")
    }

    /// Applies `edit` to the first match of a locator.
    pub fn edit_match(&mut self, locator: &str, edit: impl FnOnce(&mut Self, Node<'_>)) {
        let snapshot = self.snapshot();
        let found = snapshot.find_all(&Locator::parse(locator).unwrap());
        match found.unwrap().first() {
            Some(node) => edit(self, *node),
            None => panic!("the script edits `{locator}`, which is not on the screen"),
        }
    }

    pub fn set_value(&mut self, node: Node<'_>, value: &str) {
        self.row(node)["value"] = value.into();
    }

    /// Checks or unchecks a control. Checking a radio button unchecks the others of its name.
    pub fn set_checked(&mut self, node: Node<'_>, is_checked: bool) {
        if node.role() == Some("radio") {
            let in_group = |it: &Node<'_>| {
                it.role() == Some("radio") && it.attribute("name") == node.attribute("name")
            };
            for other in node.snapshot().nodes().filter(in_group) {
                self.set_state(other, "checked", false);
            }
        }
        self.set_state(node, "checked", is_checked);
    }

    /// Makes `option` the only chosen option of its `<select>`.
    pub fn choose(&mut self, option: Node<'_>) {
        let list = option.ancestors().find(|it| it.tag() == "select");
        let list = list.expect("an option in a <select>");
        for other in list.descendants().filter(|it| it.tag() == "option") {
            self.set_state(other, "selected", other == option);
        }
        self.set_value(list, option.value().unwrap_or_default());
    }

    fn set_state(&mut self, node: Node<'_>, name: &str, is_set: bool) {
        let state = &mut self.row(node)["state"];
        let others = state.as_str().unwrap_or_default().split(' ');
        let names: Vec<&str> = others
            .filter(|it| *it != name)
            .chain(is_set.then_some(name))
            .collect();
        *state = names.join(" ").into();
    }

    /// The saved row of an element. Rows and elements are both in document order.
    fn row(&mut self, node: Node<'_>) -> &mut Value {
        let position = node.snapshot().nodes().position(|it| it == node).unwrap();
        let rows = self.saved["nodes"].as_array_mut().unwrap();
        let mut elements = rows.iter_mut().filter(|row| row.get("tag").is_some());
        elements.nth(position).expect("a node of this screen")
    }
}
