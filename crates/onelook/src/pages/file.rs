//! Reads a page file. It goes on after a mistake, so that all of them are reported at once.

use std::path::Path;
use std::sync::Arc;

use onelook_config::internal::files;
use onelook_config::internal::yaml::{self, Entry, Mistake, Node};
use onelook_source::internal::LocatorExt;
use onelook_source::internal::text::parse_duration;

use super::{ElementModel, Flow, PageModel};
use crate::find::{Declaration, LocatorSet, Query, SourceLocation};
use crate::{Locator, Platform};

const PAGE_KEYS: [&str; 8] = [
    "page",
    "url",
    "platforms",
    "ready",
    "elements",
    "flows",
    "routes",
    "dismiss",
];
const ELEMENT_KEYS: [&str; 7] = [
    "locator", "web", "ios", "android", "secret", "list", "timeout",
];

struct PageFileReader {
    file: Arc<str>,
    lines: Vec<String>,
    mistakes: Vec<Mistake>,
}

/// Reads one file. A file that holds only flows gives a page with no name, whose location is line 0.
pub(super) fn read(path: &Path, mistakes: &mut Vec<onelook_config::Error>) -> Option<PageModel> {
    let (root, text) = files::read_text(path)
        .and_then(|text| Ok((yaml::parse(path, &text)?, text)))
        .map_err(|error| mistakes.push(error))
        .ok()?;
    let mut reader = PageFileReader {
        file: files::display_path(path).into(),
        lines: text.lines().map(Into::into).collect(),
        mistakes: Vec::new(),
    };
    let page = reader.page(&root);
    reader.mistakes.sort();
    mistakes.extend(
        reader
            .mistakes
            .into_iter()
            .map(|(line, cause)| onelook_config::Error::in_file(path, line, cause)),
    );
    page
}

/// The whole locator, if YAML has taken its end for a comment, as it does in `css=form #email` and `Order #12`.
fn cut_by_comment(locator: &Locator, line: &str) -> Option<String> {
    let after = line.split_once(locator.as_str())?.1;
    let comment = after
        .trim_start()
        .strip_prefix('#')
        .filter(|_| after.starts_with(' '))?;
    let is_css = locator.prefixes().last()?.0.starts_with("css=");
    let belongs = match comment.chars().next()? {
        first if is_css => first.is_alphabetic() || first == '_',
        first => locator.is_textual() && first.is_ascii_digit(),
    };
    belongs.then(|| format!("{locator}{}", after.trim_end()))
}

impl PageFileReader {
    /// Gives the value, or records the mistake.
    fn ok_or_record<T>(&mut self, result: Result<T, Mistake>) -> Option<T> {
        result.map_err(|mistake| self.mistakes.push(mistake)).ok()
    }

    fn location(&self, line: usize) -> SourceLocation {
        SourceLocation {
            file: self.file.clone(),
            line,
        }
    }

    fn page(&mut self, root: &Node) -> Option<PageModel> {
        let entries = self.ok_or_record(root.entries("a page file"))?;
        let unknown = entries
            .iter()
            .filter(|entry| !PAGE_KEYS.contains(&entry.key.as_str()) && !entry.is_extension());
        self.mistakes
            .extend(unknown.map(|entry| entry.unknown(&PAGE_KEYS)));
        let nothing = Node::default();
        let get = |key| {
            entries
                .iter()
                .find(|entry| entry.key == key)
                .map(|entry| &entry.node)
        };
        let is_flows =
            |entry: &Entry| entry.key == "flows" || !PAGE_KEYS.contains(&entry.key.as_str());
        if let Some(flows) = get("flows").filter(|_| entries.iter().all(is_flows)) {
            return Some(PageModel {
                flows: self.flows(flows, "`flows`"),
                ..PageModel::default()
            });
        }
        let heading = self.ok_or_record(
            get("page").ok_or((1, "the file needs `page:` and the page's name".into())),
        )?;
        let mut page = PageModel {
            name: self.ok_or_record(heading.text("`page`"))?.trim().into(),
            location: self.location(heading.line),
            ..PageModel::default()
        };
        page.url = get("url")
            .and_then(|url| self.ok_or_record(url.text("`url`")))
            .map(str::to_owned);
        for item in get("platforms").unwrap_or(&nothing).items() {
            let platform = |name| {
                Platform::from_name(name).ok_or_else(|| {
                    (
                        item.line,
                        yaml::unknown("platform", name, &ELEMENT_KEYS[1..4]),
                    )
                })
            };
            page.platforms
                .extend(self.ok_or_record(item.text("a platform").and_then(platform)));
        }
        for entry in self
            .ok_or_record(get("elements").unwrap_or(&nothing).entries("`elements`"))
            .unwrap_or_default()
        {
            page.elements.push(self.element(entry, &page.name));
        }
        for item in get("ready").unwrap_or(&nothing).items() {
            let Some(name) = self.ok_or_record(item.text("each of `ready`")) else {
                continue;
            };
            match page
                .elements
                .iter_mut()
                .find(|element| element.name() == name)
            {
                Some(element) => element.ready = true,
                None => {
                    let names: Vec<&str> = page.elements.iter().map(ElementModel::name).collect();
                    self.mistakes.push((
                        item.line,
                        format!(
                            "`ready` names an {}",
                            yaml::unknown("element", name, &names)
                        ),
                    ));
                }
            }
        }
        page.flows = self.flows(get("flows").unwrap_or(&nothing), "`flows`");
        page.routes = self.flows(get("routes").unwrap_or(&nothing), "`routes`");
        if let Some(entry) = entries.iter().find(|entry| entry.key == "dismiss") {
            page.dismiss = Some(self.flow(entry));
            if get("ready").is_none_or(|ready| ready.items().is_empty()) {
                self.mistakes.push((
                    entry.line,
                    "an interruption needs `ready:` and the elements by which it is known".into(),
                ));
            }
        }
        Some(page)
    }

    fn element(&mut self, entry: &Entry, page: &str) -> ElementModel {
        let (mut locators, mut is_secret) = (LocatorSet::default(), false);
        let (mut list, mut timeout, earlier_mistakes) = (false, None, self.mistakes.len());
        let settings = entry.node.entries("").unwrap_or_else(|_| {
            self.locators(&entry.node, None, &mut locators);
            &[]
        });
        for setting in settings {
            let invalid = |cause: String| (setting.line, format!("`{}` {cause}", setting.key));
            let text = || setting.node.text(&format!("`{}`", setting.key));
            let flag = || {
                text().and_then(|text| {
                    yaml::boolean(text).ok_or_else(|| invalid("must be true or false".into()))
                })
            };
            match (setting.key.as_str(), Platform::from_name(&setting.key)) {
                ("locator", platform) | (_, platform @ Some(_)) => {
                    self.locators(&setting.node, platform, &mut locators)
                }
                ("secret", _) => is_secret = self.ok_or_record(flag()).unwrap_or(true),
                ("list", _) => list = self.ok_or_record(flag()).unwrap_or(true),
                ("timeout", _) => {
                    timeout = self
                        .ok_or_record(text().and_then(|text| parse_duration(text).map_err(invalid)))
                }
                _ => self.mistakes.push(setting.unknown(&ELEMENT_KEYS)),
            }
        }
        if locators.entries.is_empty() && self.mistakes.len() == earlier_mistakes {
            self.mistakes.push((
                entry.line,
                format!("the element `{}` has no locator", entry.key),
            ));
        }
        let (name, page, location) = (
            entry.key.trim().into(),
            Some(page.into()),
            self.location(entry.line),
        );
        let query = Query::declared(Declaration {
            name,
            page,
            location,
            locators,
            is_secret,
        });
        ElementModel {
            query: Arc::new(query),
            ready: false,
            list,
            timeout,
        }
    }

    fn locators(&mut self, node: &Node, platform: Option<Platform>, locators: &mut LocatorSet) {
        for item in node.items() {
            let parsed = item.text("a locator").and_then(|text| {
                Locator::parse_or_phrase(text).map_err(|error| (item.line, error.to_string()))
            });
            let Some(locator) = self.ok_or_record(parsed) else {
                continue;
            };
            let line = self
                .lines
                .get(item.line.wrapping_sub(1))
                .map_or("", String::as_str);
            if let Some(whole) = cut_by_comment(&locator, line) {
                let cause = format!(
                    "YAML takes ` #` for a comment, which leaves `{locator}`: write \"{whole}\" in quotes, or put a space after the #"
                );
                self.mistakes.push((item.line, cause));
            }
            if locator.as_server().is_some() && node.items().len() > 1 {
                self.mistakes.push((
                    item.line,
                    format!("the server locator `{locator}` cannot have alternatives"),
                ));
            }
            locators.entries.push((platform, locator));
        }
    }

    fn flow(&mut self, entry: &Entry) -> Flow {
        if entry.node.items().is_empty() {
            self.mistakes
                .push((entry.line, format!("`{}` has no steps", entry.key)));
        }
        Flow::read(entry, &self.file, &mut self.mistakes)
    }

    fn flows(&mut self, node: &Node, what: &str) -> Vec<Flow> {
        let entries = self.ok_or_record(node.entries(what)).unwrap_or_default();
        entries.iter().map(|entry| self.flow(entry)).collect()
    }
}
