//! Generates the text of a page file for a screen, or adds a screen's new elements to an existing file.

use onelook_config::internal::files;

use super::PageModel;
use super::suggest::{self, Suggestion};
use crate::find::View;
use crate::{Error, Result, Snapshot};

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

fn entry(element: &Suggestion<'_>, indent: &str) -> String {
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

/// A new page file for a screen.
pub(crate) fn new_page_file(name: &str, snapshot: &Snapshot) -> String {
    let elements = suggest::elements(snapshot, &[]);
    let ready: Vec<String> = suggest::ready_elements(&elements)
        .iter()
        .map(|it| scalar(&it.name))
        .collect();
    let mut file = format!("page: {}\n", scalar(name));
    let url = snapshot
        .url()
        .and_then(|url| url::Url::parse(url).ok())
        .filter(|url| url.scheme().starts_with("http"));
    file.extend(url.map(|url| {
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

/// A known page's file, with the screen's elements that it lacks. It is edited as text, so that its comments stay.
pub(crate) fn extended_page_file(page: &PageModel, snapshot: &Snapshot) -> Result<String> {
    let view = View::of_screen(snapshot);
    let named: Vec<_> = page
        .elements
        .iter()
        .flat_map(|it| it.visible_matches(&view))
        .map(|it| it.id())
        .collect();
    let taken: Vec<&str> = page.elements.iter().map(|it| it.name()).collect();
    let mut new = suggest::elements(snapshot, &taken);
    new.retain(|it| !named.contains(&it.node.id()));

    let old = files::read_text(std::path::Path::new(&*page.location.file))?;
    let lines: Vec<&str> = old.split_inclusive('\n').collect();
    let code = |line: &str| {
        line.split('#')
            .next()
            .unwrap_or_default()
            .trim_end()
            .to_owned()
    };
    // The line before which the new entries go, and their indentation if the file has `elements:` already.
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
                page.location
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
