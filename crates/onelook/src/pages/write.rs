//! Writes a page file for a screen.

use std::sync::Arc;

use super::choose::{self, Chosen};
use super::{Pages, Whereabouts};
use crate::driver::files;
use crate::find::View;
use crate::{Error, Platform, Result, Snapshot};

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

fn entry(element: &Chosen<'_>, indent: &str) -> String {
    let (name, locator) = (scalar(&element.name), scalar(&element.locator));
    let flags = [
        (element.is_list, "list"),
        (element.node.is_password(), "secret"),
    ];
    match flags.iter().find(|(holds, _)| *holds) {
        Some((_, flag)) => {
            format!("{indent}{name}:\n{indent}  locator: {locator}\n{indent}  {flag}: true\n")
        }
        None => format!("{indent}{name}: {locator}\n"),
    }
}

#[doc(hidden)]
impl Pages {
    /// A first page file for a screen.
    pub fn describe(name: &str, snapshot: &Snapshot) -> String {
        let elements = choose::elements(snapshot, &[]);
        let ready: Vec<String> = choose::landmarks(&elements)
            .iter()
            .map(|it| scalar(&it.name))
            .collect();
        let mut file = format!("page: {}\n", scalar(name));
        let address = snapshot
            .url()
            .and_then(|url| url::Url::parse(url).ok())
            .filter(|url| url.scheme().starts_with("http"));
        file.extend(address.map(|url| {
            let route = url
                .fragment()
                .filter(|it| it.starts_with(['/', '!']) && it.len() > 1)
                .map(|it| format!("#{it}"));
            format!(
                "url: {}\n",
                scalar(&format!("{}{}", url.path(), route.unwrap_or_default()))
            )
        }));
        file += format!("ready: [{}]\nelements:\n", ready.join(", ")).as_str();
        file.extend(elements.iter().map(|it| entry(it, "  ")));
        file
    }

    /// The same, unless the page is known. Then its file stays as it is, but for the elements that it lacks.
    pub fn redescribe(&self, name: &str, snapshot: &Snapshot) -> Result<String> {
        let Ok(page) = self.get(name) else {
            return Ok(Self::describe(name, snapshot));
        };
        let platform = snapshot.dialect().platform().unwrap_or(Platform::Web);
        let view = View::new(
            snapshot.clone(),
            [platform; 2],
            Arc::new(Whereabouts::default()),
        );
        let named: Vec<_> = page
            .elements
            .iter()
            .flat_map(|it| it.shown(&view))
            .map(|it| it.id())
            .collect();
        let taken: Vec<&str> = page.elements.iter().map(|it| it.name()).collect();
        let mut new = choose::elements(snapshot, &taken);
        new.retain(|it| !named.contains(&it.node.id()));

        let old = files::read_text(std::path::Path::new(&*page.place.file))?;
        let lines: Vec<&str> = old.split_inclusive('\n').collect();
        let code = |line: &str| {
            line.split('#')
                .next()
                .unwrap_or_default()
                .trim_end()
                .to_owned()
        };
        let (before, indent) = match lines.iter().position(|it| it.starts_with("elements:")) {
            _ if new.is_empty() => return Ok(old),
            None if page.elements.is_empty() => (lines.len(), None),
            Some(at) if code(lines[at]) == "elements:" => {
                let inside = lines[at + 1..]
                    .iter()
                    .map(|it| code(it))
                    .enumerate()
                    .filter(|(_, it)| !it.is_empty());
                let inside: Vec<_> = inside.take_while(|(_, it)| it.starts_with(' ')).collect();
                let depth = inside
                    .first()
                    .map_or(2, |(_, it)| it.len() - it.trim_start().len());
                (
                    at + 1 + inside.last().map_or(0, |(last, _)| last + 1),
                    Some(" ".repeat(depth)),
                )
            }
            _ => {
                return Err(Error::invalid(format!(
                    "{}: to have elements added, put each on a line of its own under `elements:`",
                    page.place
                )));
            }
        };
        let mut file = lines[..before].concat();
        file.extend((!file.ends_with('\n')).then_some("\n"));
        file.extend(indent.is_none().then_some("elements:\n"));
        file.extend(
            new.iter()
                .map(|it| entry(it, indent.as_deref().unwrap_or("  "))),
        );
        Ok(file + lines[before..].concat().as_str())
    }
}
