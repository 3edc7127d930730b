//! Formats a node for messages and for JSON.

use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::fmt;

use crate::semantics::native;
use crate::strings::{shorten, tidy};
use crate::tree::{Dialect, Node};

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            self.role()
                .unwrap_or_else(|| native::short_type(self.type_name())),
        )?;
        // An unnamed node is shown with its text only if it has at most three descendants and none is a control.
        let is_small =
            self.descendants().nth(3).is_none() && !self.descendants().any(Node::is_control);
        let words = self.name().or_else(|| {
            (is_small && !self.is_editable())
                .then(|| self.text())
                .flatten()
        });
        if let Some(words) = &words {
            write!(f, " {:?}", shorten(&tidy(words), 60))?;
        }
        match (self.identifier(), self.non_blank("class")) {
            (Some(id), _) if words.as_deref() != Some(id) => {
                write!(f, " #{}", native::short_id(id))
            }
            (None, Some(class))
                if words.is_none()
                    && matches!(self.arena().dialect, Dialect::Web | Dialect::Html) =>
            {
                write!(f, " .{}", class.split_whitespace().next().unwrap_or(class))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({}: {self})", self.index)
    }
}

struct Attributes<'a>(Node<'a>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.attributes())
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Node", 15)?;
        fields.serialize_field("type", self.type_name())?;
        fields.serialize_field("role", &self.role())?;
        fields.serialize_field("name", &self.name())?;
        fields.serialize_field("text", &self.text())?;
        fields.serialize_field("value", &self.value())?;
        fields.serialize_field("placeholder", &self.placeholder())?;
        fields.serialize_field("attributes", &Attributes(*self))?;
        fields.serialize_field("bounds", &self.bounds())?;
        fields.serialize_field("visible", &self.is_visible())?;
        fields.serialize_field("enabled", &self.is_enabled())?;
        fields.serialize_field("checked", &self.checked())?;
        fields.serialize_field("selected", &self.is_selected())?;
        fields.serialize_field("focused", &self.is_focused())?;
        fields.serialize_field("xpath", &self.xpath())?;
        fields.serialize_field("locator", &self.locator())?;
        fields.end()
    }
}
