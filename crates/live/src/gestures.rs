//! Turns what a page tells of a person's input into the steps that the person would have written.

use onelook::driver::Secrets;
use onelook::internal::Use;
use onelook::source::WebCapture;
use onelook::source::text::tidy;
use onelook::{Locator, Node, Session, Snapshot};
use onelook_cucumber::internal::quoted;
use serde::Deserialize;

/// As `recorder.js` writes it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Told {
    id: String,
    kind: String,
    is_top: bool,
    place: Option<Place>,
    end: Option<Place>,
    #[serde(default)]
    text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Place {
    tree: String,
    index: u32,
    /// Whether the tree is only that of a frame of another origin.
    is_partial: bool,
}

/// What the last step was, where the next input can make it needless.
#[derive(Default, PartialEq)]
enum Last {
    #[default]
    Other,
    /// A tap that may only have been to give this field the focus.
    Focus(String),
    Tab,
    Typing(String),
    /// These, which went to no field.
    Keys(String),
    Selection(String),
    Tap(String),
}

#[derive(Default)]
pub(crate) struct Gestures {
    pub steps: Vec<String>,
    pub warnings: Vec<String>,
    /// What each step that types a secret types, by its position.
    pub secrets: std::collections::BTreeMap<usize, String>,
    is_secret: bool,
    last: Last,
    /// The browser tells it all again of a page that it brings back from memory.
    heard: std::collections::HashSet<String>,
    /// The windows in the order in which they were first used, and the one in use.
    windows: Vec<String>,
    window: String,
    /// The addresses that lead back, the current one last.
    trail: Vec<String>,
    /// Whether the page has announced the navigation that comes next, which is then no step.
    is_expected: bool,
}

/// The control that a click on this node works, or else the nearest thing that has words.
fn meant(node: Node<'_>) -> Node<'_> {
    let outwards = || [node].into_iter().chain(node.ancestors());
    let toggled = outwards()
        .take(4)
        .filter(|it| it.tag() == "label")
        .find_map(Node::labelled_control);
    let control = outwards().take(6).find(|it| it.is_control());
    let named = || {
        outwards()
            .take(4)
            .find(|it| it.text().is_some() || it.name().is_some() || it.test_id().is_some())
    };
    control.or(toggled).or_else(named).unwrap_or(node)
}

impl Gestures {
    /// Goes on from these steps, which have led to this address and had the page tell this.
    pub fn after(steps: Vec<String>, address: String, told: Vec<(String, Told)>) -> Self {
        Self {
            trail: vec![address],
            steps,
            heard: told.into_iter().map(|(_, it)| it.id).collect(),
            ..Self::default()
        }
    }

    fn push(&mut self, step: String, last: Last) {
        self.secrets.split_off(&self.steps.len());
        self.steps.push(step);
        self.last = last;
    }

    fn screen(&mut self, place: &Place, session: &Session) -> Option<Snapshot> {
        if place.is_partial {
            self.warnings.push("this is in a frame of another origin, so its name is known to be unique only there".into());
        }
        let capture = WebCapture {
            tree: place.tree.clone(),
            frames: Vec::new(),
        };
        capture
            .parse_with_test_id(session.target().settings().text("testid"))
            .ok()
    }

    fn name(&mut self, node: Node<'_>, usage: Use, session: &Session) -> Option<String> {
        let name = session.call(node, usage).map(|it| quoted(&it));
        self.warnings.extend(
            name.is_none()
                .then(|| format!("no step can single out {node}, so that input is left out")),
        );
        name
    }

    fn enter_window(&mut self, window: &str) {
        if self.window != window && !self.windows.is_empty() {
            match self.windows.iter().position(|it| it == window) {
                None => self.push("I switch to the new window".into(), Last::Other),
                Some(0) => self.push("I switch to the first window".into(), Last::Other),
                Some(_) => self.push("I close the window".into(), Last::Other),
            }
        }
        if self.windows.iter().all(|it| it != window) {
            self.windows.push(window.into());
        }
        self.window = window.into();
    }

    fn navigate(&mut self, kind: &str, url: String, base: &str) {
        let is_back = kind == "traverse" && self.trail.iter().rev().nth(1) == Some(&url);
        let is_expected = std::mem::replace(&mut self.is_expected, kind == "leave");
        let own = url
            .strip_prefix(base.trim_end_matches('/'))
            .filter(|it| it.starts_with('/') && !base.is_empty());
        match kind {
            _ if is_expected => {}
            "reload" => self.push("I reload".into(), Last::Other),
            "traverse" if is_back => self.push("I go back".into(), Last::Other),
            "traverse" | "open" => self.push(
                format!("I open {}", quoted(own.unwrap_or(&url))),
                Last::Other,
            ),
            _ => {}
        }
        if is_back {
            self.trail.pop();
        } else if kind != "leave" && self.trail.last() != Some(&url) {
            self.trail.push(url);
        }
    }

    /// Gives the field's name, once the steps that only led to it are gone.
    fn field(&mut self, node: Option<Node<'_>>, usage: Use, session: &Session) -> Option<String> {
        let name = match (node, &self.last) {
            (Some(node), _) => self.name(node, usage, session)?,
            (None, Last::Typing(name)) => name.clone(),
            (None, _) => return None,
        };
        match &self.last {
            Last::Focus(last) | Last::Typing(last) | Last::Selection(last) if *last == name => {
                drop(self.steps.pop())
            }
            Last::Tab => {
                while self
                    .steps
                    .pop_if(|it| it.ends_with("Tab\"") && it.starts_with("I press"))
                    .is_some()
                {}
            }
            _ => {}
        }
        Some(name)
    }

    fn tap(&mut self, node: Node<'_>, session: &Session) -> Option<()> {
        // The change that follows is the step.
        if matches!(node.tag(), "select" | "option") || node.attribute("type") == Some("file") {
            return None;
        }
        if let Some(is_checked) = node.checked().filter(|_| {
            node.tag() == "input" || matches!(node.role(), Some("checkbox" | "switch" | "radio"))
        }) {
            let verb = if is_checked && node.role() != Some("radio") {
                "uncheck"
            } else {
                "check"
            };
            let name = self.name(node, Use::Check, session)?;
            self.push(format!("I {verb} {name}"), Last::Other);
            return Some(());
        }
        let name = self.name(node, Use::Tap, session)?;
        let field = node
            .is_editable()
            .then(|| session.call(node, Use::Type))
            .flatten()
            .map(|it| Last::Focus(quoted(&it)));
        if field.as_ref() != Some(&self.last) {
            self.push(format!("I tap {name}"), field.unwrap_or(Last::Tap(name)));
        }
        Some(())
    }

    fn check(&mut self, pointed: Node<'_>, session: &Session) -> Option<()> {
        let node = meant(pointed);
        let words = pointed
            .text()
            .map(|it| tidy(&it))
            .filter(|it| (1..=120).contains(&it.chars().count()));
        let step = match (node.checked(), node.value(), words) {
            (Some(is_on), ..) => format!(
                "{} should be {}",
                self.name(node, Use::Check, session)?,
                if is_on { "checked" } else { "unchecked" }
            ),
            (_, Some(value), _) if node.is_editable() && !node.is_password() => format!(
                "{} should have value {}",
                self.name(node, Use::Type, session)?,
                quoted(value)
            ),
            (.., Some(words)) if !node.is_editable() && node.tag() != "select" => {
                format!("I should see {}", quoted(&Locator::quote(&words)))
            }
            _ => format!("I should see {}", self.name(node, Use::Read, session)?),
        };
        self.push(step, Last::Other);
        Some(())
    }

    /// `base` is the address that steps' own are relative to.
    pub fn hear(&mut self, window: &str, told: Told, session: &Session, base: &str) -> Option<()> {
        let Told {
            id,
            kind,
            is_top,
            place,
            end,
            text,
        } = told;
        if !self.heard.insert(id) {
            return None;
        }
        if ["open", "follow", "reload", "traverse", "leave", "stay"].contains(&kind.as_str()) {
            if self.windows.is_empty() || self.window == window {
                self.enter_window(window);
                self.navigate(&kind, text, base);
            }
            return None;
        }
        if is_top {
            self.enter_window(window);
        }
        let screen = place.as_ref().and_then(|it| self.screen(it, session));
        let at = |screen, place: &Option<Place>| {
            Snapshot::nodes(screen).find(|it| {
                place
                    .as_ref()
                    .is_some_and(|place| it.live_path() == [place.index])
            })
        };
        let node = screen.as_ref().and_then(|it| at(it, &place));
        let step = match kind.as_str() {
            "tap" => return self.tap(meant(node?), session),
            "check" => return self.check(node?, session),
            "type" => {
                let name = self.field(node, Use::Type, session)?;
                let is_declared = session
                    .pages()
                    .elements_named(name.trim_matches('"'))
                    .any(|it| it.is_secret());
                self.is_secret = is_declared
                    || Secrets::is_secret_field(&name)
                    || node.map_or(self.is_secret, Node::is_password);
                let step = if text.is_empty() {
                    format!("I clear {name}")
                } else if text.contains('\n') {
                    format!(
                        "I paste into {name}:\n\"\"\"\n{}\n\"\"\"",
                        text.replace("${", "$${").replace("\"\"\"", "\\\"\\\"\\\"")
                    )
                } else {
                    format!("I type {} into {name}", quoted(&text))
                };
                self.push(step, Last::Typing(name));
                self.secrets.extend(
                    (self.is_secret && !text.is_empty()).then(|| (self.steps.len() - 1, text)),
                );
                return Some(());
            }
            "select" => {
                let name = self.field(node, Use::Select, session)?;
                self.push(
                    format!("I select {} from {name}", quoted(&tidy(&text))),
                    Last::Selection(name),
                );
                return Some(());
            }
            "press" if text.chars().count() == 1 => {
                let earlier = match std::mem::take(&mut self.last) {
                    Last::Keys(earlier) => {
                        self.steps.pop();
                        earlier
                    }
                    _ => String::new(),
                };
                self.push(
                    format!("I type {}", quoted(&[&*earlier, &text].concat())),
                    Last::Keys(earlier + text.as_str()),
                );
                return Some(());
            }
            "press" => {
                self.push(
                    format!("I press {}", quoted(&text)),
                    if text.ends_with("Tab") {
                        Last::Tab
                    } else {
                        Last::Other
                    },
                );
                return Some(());
            }
            "again" => {
                let Last::Tap(name) = std::mem::take(&mut self.last) else {
                    return None;
                };
                let single = format!("I tap {name}");
                (0..2).for_each(|_| drop(self.steps.pop_if(|it| *it == single)));
                format!("I double-tap {name}")
            }
            "drag" => {
                let from = self.name(meant(node?), Use::Tap, session)?;
                let later = self.screen(end.as_ref()?, session)?;
                let index = end?.index;
                let to = later.nodes().find(|it| it.live_path() == [index])?;
                format!(
                    "I drag {from} to {}",
                    self.name(meant(to), Use::Read, session)?
                )
            }
            "rightClick" => format!(
                "I right-click {}",
                self.name(meant(node?), Use::Tap, session)?
            ),
            "upload" => {
                self.warnings
                    .push(format!("put {text} beside the feature or the config"));
                format!(
                    "I upload {} to {}",
                    quoted(&text),
                    self.name(node?, Use::Upload, session)?
                )
            }
            "accept" => "I accept the alert".into(),
            "dismiss" => "I dismiss the alert".into(),
            "answer" => format!("I answer the alert with {}", quoted(&text)),
            _ => return None,
        };
        self.push(step, Last::Other);
        Some(())
    }
}
