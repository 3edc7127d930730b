//! Reads a page file, and notes every mistake in it.

use std::path::Path;
use std::sync::Arc;

use super::{ElementModel, Flow, FlowStep, PageModel};
use crate::driver::yaml::{self, Entry, Mistake, Node, Value};
use crate::driver::{self, files};
use crate::find::{Declaration, Place, Query, Selector};
use crate::{Locator, Platform};

const PAGE_KEYS: [&str; 7] = [
    "page",
    "url",
    "platforms",
    "ready",
    "elements",
    "flows",
    "routes",
];
const ELEMENT_KEYS: [&str; 7] = [
    "locator", "web", "ios", "android", "secret", "list", "timeout",
];

struct Reader {
    file: Arc<str>,
    mistakes: Vec<Mistake>,
}

pub(super) fn read(path: &Path, mistakes: &mut Vec<driver::Error>) -> Option<PageModel> {
    let root = files::read_text(path)
        .and_then(|text| yaml::parse(path, &text))
        .map_err(|error| mistakes.push(error))
        .ok()?;
    let mut reader = Reader {
        file: files::shown(path).into(),
        mistakes: Vec::new(),
    };
    let page = reader.page(&root);
    reader.mistakes.sort();
    mistakes.extend(
        reader
            .mistakes
            .into_iter()
            .map(|(line, cause)| driver::Error::in_file(path, line, cause)),
    );
    page
}

impl Reader {
    fn note<T>(&mut self, result: Result<T, Mistake>) -> Option<T> {
        result.map_err(|mistake| self.mistakes.push(mistake)).ok()
    }

    fn place(&self, line: usize) -> Place {
        Place {
            file: self.file.clone(),
            line,
        }
    }

    fn page(&mut self, root: &Node) -> Option<PageModel> {
        let entries = self.note(root.entries("a page file"))?;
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
        let heading =
            self.note(get("page").ok_or((1, "the file needs `page:` and the page's name".into())))?;
        let mut page = PageModel {
            name: self.note(heading.text("`page`"))?.trim().into(),
            place: self.place(heading.line),
            ..PageModel::default()
        };
        page.url = get("url")
            .and_then(|url| self.note(url.text("`url`")))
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
                .extend(self.note(item.text("a platform").and_then(platform)));
        }
        for entry in self
            .note(get("elements").unwrap_or(&nothing).entries("`elements`"))
            .unwrap_or_default()
        {
            page.elements.push(self.element(entry, &page.name));
        }
        for item in get("ready").unwrap_or(&nothing).items() {
            let Some(name) = self.note(item.text("each of `ready`")) else {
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
        Some(page)
    }

    fn element(&mut self, entry: &Entry, page: &str) -> ElementModel {
        let (mut selector, mut is_secret) = (Selector::default(), false);
        let (mut list, mut timeout, earlier_mistakes) = (false, None, self.mistakes.len());
        let settings = entry.node.entries("").unwrap_or_else(|_| {
            self.locators(&entry.node, None, &mut selector);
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
                    self.locators(&setting.node, platform, &mut selector)
                }
                ("secret", _) => is_secret = self.note(flag()).unwrap_or(true),
                ("list", _) => list = self.note(flag()).unwrap_or(true),
                ("timeout", _) => {
                    timeout = self.note(
                        text()
                            .and_then(|text| onelook_source::text::duration(text).map_err(invalid)),
                    )
                }
                _ => self.mistakes.push(setting.unknown(&ELEMENT_KEYS)),
            }
        }
        if selector.choices.is_empty() && self.mistakes.len() == earlier_mistakes {
            self.mistakes.push((
                entry.line,
                format!("the element `{}` has no locator", entry.key),
            ));
        }
        let (name, page, place) = (
            entry.key.trim().into(),
            Some(page.into()),
            self.place(entry.line),
        );
        let query = Query::declared(Declaration {
            name,
            page,
            place,
            selector,
            is_secret,
        });
        ElementModel {
            query: Arc::new(query),
            ready: false,
            list,
            timeout,
        }
    }

    fn locators(&mut self, node: &Node, platform: Option<Platform>, selector: &mut Selector) {
        for item in node.items() {
            let parsed = item.text("a locator").and_then(|text| {
                Locator::parse(text).map_err(|error| (item.line, error.to_string()))
            });
            let Some(locator) = self.note(parsed) else {
                continue;
            };
            if locator.as_server().is_some() && node.items().len() > 1 {
                self.mistakes.push((
                    item.line,
                    format!("the server locator `{locator}` cannot have alternatives"),
                ));
            }
            selector.choices.push((platform, locator));
        }
    }

    fn flows(&mut self, node: &Node, what: &str) -> Vec<Flow> {
        let entries = self.note(node.entries(what)).unwrap_or_default();
        let flows = entries.iter().map(|entry| {
            if entry.node.items().is_empty() {
                self.mistakes
                    .push((entry.line, format!("`{}` has no steps", entry.key)));
            }
            let steps = entry
                .node
                .items()
                .iter()
                .filter_map(|item| self.note(step(item, self.place(item.line))))
                .collect();
            Flow {
                heading: entry.key.trim().to_owned(),
                steps,
                place: self.place(entry.line),
            }
        });
        flows.collect()
    }
}

fn step(node: &Node, place: Place) -> Result<FlowStep, Mistake> {
    let cell = |node: &Node| {
        if matches!(node.value, Value::Null) {
            Ok(String::new())
        } else {
            node.text("a cell").map(str::to_owned)
        }
    };
    let (text, table) = match (&node.value, node.entries("").unwrap_or_default()) {
        (
            Value::Map(_),
            [
                Entry {
                    key, node: under, ..
                },
            ],
        ) => match &under.value {
            // YAML takes the colon in `I should see "Total: 5"` for its own.
            Value::Scalar(rest, _) => (format!("{key}: {rest}"), None),
            Value::Map(pairs) => {
                let rows = pairs
                    .iter()
                    .map(|pair| Ok(vec![pair.key.clone(), cell(&pair.node)?]));
                (format!("{key}:"), Some(rows.collect::<Result<_, _>>()?))
            }
            _ => {
                let rows = under
                    .items()
                    .iter()
                    .map(|row| row.items().iter().map(cell).collect());
                (
                    format!("{key}:"),
                    Some(rows.collect::<Result<Vec<Vec<String>>, _>>()?),
                )
            }
        },
        _ => (node.text("a step")?.to_owned(), None),
    };
    if table
        .as_ref()
        .is_some_and(|rows: &Vec<Vec<String>>| rows.iter().any(|row| row.len() != rows[0].len()))
    {
        return Err((
            node.line,
            "the rows of this step's table differ in length".into(),
        ));
    }
    let bare = ["Given ", "When ", "Then ", "And ", "But "]
        .iter()
        .find_map(|keyword| text.strip_prefix(keyword));
    Ok(FlowStep {
        text: bare.unwrap_or(&text).trim().to_owned(),
        table,
        place,
    })
}
