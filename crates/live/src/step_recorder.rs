//! Turns the events that a page reports of a person's input into the steps that the person would have written.

use onelook::internal::{Interaction, PagesExt, SessionExt};
use onelook::{Locator, Node, Session, Snapshot};
use onelook_config::internal::{TargetExt, is_secret_field};
use onelook_source::internal::content::with_wrappers;
use onelook_source::internal::controls::Control;
use onelook_source::internal::text::tidy;
use onelook_source::internal::{NodeExt, WebCapture};
use onelook_steps::{element_argument, quote_argument};
use serde::Deserialize;

/// One input or navigation, as `recorder.js` reports it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct PageEvent {
    id: String,
    kind: String,
    /// Whether it comes from the top-level page, and not from a frame.
    is_top: bool,
    /// The element that got the input.
    #[serde(rename = "place")]
    target: Option<RecordedTarget>,
    /// Where a drag ended.
    end: Option<RecordedTarget>,
    /// The typed text, the key, the option, the file's name or the URL, according to `kind`.
    #[serde(default)]
    text: String,
}

/// An element, as its index in a capture of the page that was taken before the app reacted.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RecordedTarget {
    tree: String,
    index: u32,
    /// Whether the tree is only that of a frame of another origin.
    is_partial: bool,
}

/// What the last step was, where the next input may replace it. Each string is the element as a step names it, except in
/// `Keys`.
#[derive(Default, PartialEq)]
enum LastStep {
    #[default]
    Other,
    /// A tap that may only have been to give this field the focus.
    Focus(String),
    Tab,
    Typing(String),
    /// These characters were typed with no field in focus.
    Keys(String),
    Selection(String),
    Tap(String),
}

/// The steps so far, and the state that decides how the next event changes them.
#[derive(Default)]
pub(crate) struct StepRecorder {
    pub steps: Vec<String>,
    pub warnings: Vec<String>,
    /// The secret that a step types, by the step's index.
    pub secrets: std::collections::BTreeMap<usize, String>,
    /// Whether the field that was last typed into takes a secret.
    is_secret_field: bool,
    last: LastStep,
    /// The ids of the events so far. The browser repeats those of a page that returns from the back/forward cache.
    seen_ids: std::collections::HashSet<String>,
    /// The windows, in the order in which they were first used.
    windows: Vec<String>,
    /// The window in use.
    window: String,
    /// The URLs that Back leads through, the current one last.
    history: Vec<String>,
    /// Whether the page itself has started the next navigation, as after a click on a link. That needs no step.
    is_navigation_expected: bool,
}

/// What a click on this node was meant for: the control around it, the control of its label, or else the nearest
/// element with text, a name or a test id. A click on the icon in a button is a tap on the button.
fn intended_element(node: Node<'_>) -> Node<'_> {
    let control = Control::around(node).map(Control::node);
    // A box that only has the hand may hold a whole row, and the words that were clicked name it better.
    let named = || {
        let mut same_content = with_wrappers(node).chain(control);
        same_content.find(|it| it.text().is_some() || it.name().is_some() || it.test_id().is_some())
    };
    control
        .filter(|it| it.is_control())
        .or_else(|| node.labelled_control())
        .or_else(named)
        .or(control)
        .unwrap_or(node)
}

impl StepRecorder {
    /// Continues after `steps`, which have led to `url`. `events` are those that they caused, and are not recorded.
    pub fn continuing(steps: Vec<String>, url: String, events: Vec<(String, PageEvent)>) -> Self {
        Self {
            history: vec![url],
            steps,
            seen_ids: events.into_iter().map(|(_, it)| it.id).collect(),
            ..Self::default()
        }
    }

    fn push(&mut self, step: String, last: LastStep) {
        // This drops the secrets of steps that have been taken back.
        self.secrets.split_off(&self.steps.len());
        self.steps.push(step);
        self.last = last;
    }

    fn screen(&mut self, target: &RecordedTarget, session: &Session) -> Option<Snapshot> {
        if target.is_partial {
            self.warnings.push("this is in a frame of another origin, so its name is known to be unique only there".into());
        }
        let capture = WebCapture {
            tree: target.tree.clone(),
            frames: Vec::new(),
        };
        capture
            .parse_with_test_id(session.target().settings().text("testid"))
            .ok()
    }

    /// The quoted name by which a step finds this node. Where there is none, it adds a warning.
    fn name(
        &mut self,
        node: Node<'_>,
        interaction: Interaction,
        session: &Session,
    ) -> Option<String> {
        let name = session
            .name_for(node, Some(interaction))
            .map(|it| element_argument(&it));
        self.warnings.extend(
            name.is_none()
                .then(|| format!("no step can single out {node}, so that input is left out")),
        );
        name
    }

    /// Adds the step that leads to this window. Steps reach only a new window, the first one, and, by closing the
    /// current window, the one before it.
    fn enter_window(&mut self, window: &str) {
        if self.window != window && !self.windows.is_empty() {
            match self.windows.iter().position(|it| it == window) {
                None => self.push("I switch to the new window".into(), LastStep::Other),
                Some(0) => self.push("I switch to the first window".into(), LastStep::Other),
                Some(_) => self.push("I close the window".into(), LastStep::Other),
            }
        }
        if self.windows.iter().all(|it| it != window) {
            self.windows.push(window.into());
        }
        self.window = window.into();
    }

    /// Adds a step for a navigation that the person made with the browser's own controls.
    fn navigate(&mut self, kind: &str, url: String, base_url: &str) {
        let is_back = kind == "traverse" && self.history.iter().rev().nth(1) == Some(&url);
        let is_navigation_expected =
            std::mem::replace(&mut self.is_navigation_expected, kind == "leave");
        let relative = url
            .strip_prefix(base_url.trim_end_matches('/'))
            .filter(|it| it.starts_with('/') && !base_url.is_empty());
        match kind {
            _ if is_navigation_expected => {}
            "reload" => self.push("I reload".into(), LastStep::Other),
            "traverse" if is_back => self.push("I go back".into(), LastStep::Other),
            "traverse" | "open" => self.push(
                format!("I open {}", quote_argument(relative.unwrap_or(&url))),
                LastStep::Other,
            ),
            _ => {}
        }
        if is_back {
            self.history.pop();
        } else if kind != "leave" && self.history.last() != Some(&url) {
            self.history.push(url);
        }
    }

    /// Gives the field's name, and removes the steps that this input makes needless: a tap or Tab presses that only
    /// moved the focus there, or earlier input to the same field.
    fn field(
        &mut self,
        node: Option<Node<'_>>,
        interaction: Interaction,
        session: &Session,
    ) -> Option<String> {
        let name = match (node, &self.last) {
            (Some(node), _) => self.name(node, interaction, session)?,
            (None, LastStep::Typing(name)) => name.clone(),
            (None, _) => return None,
        };
        match &self.last {
            LastStep::Focus(last) | LastStep::Typing(last) | LastStep::Selection(last)
                if *last == name =>
            {
                drop(self.steps.pop())
            }
            LastStep::Tab => {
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
        // The `select` or `upload` event that follows becomes the step.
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
            let name = self.name(node, Interaction::Check, session)?;
            self.push(format!("I {verb} {name}"), LastStep::Other);
            return Some(());
        }
        let name = self.name(node, Interaction::Tap, session)?;
        let field = node
            .is_editable()
            .then(|| session.name_for(node, Some(Interaction::Type)))
            .flatten()
            .map(|it| LastStep::Focus(element_argument(&it)));
        if field.as_ref() != Some(&self.last) {
            self.push(
                format!("I tap {name}"),
                field.unwrap_or(LastStep::Tap(name)),
            );
        }
        Some(())
    }

    /// Adds the assertion for an Alt-click: on a checkbox's state, a field's value, or else what is seen.
    fn add_assertion(&mut self, pointed: Node<'_>, session: &Session) -> Option<()> {
        let node = intended_element(pointed);
        let text = pointed
            .text()
            .map(|it| tidy(&it))
            .filter(|it| (1..=120).contains(&it.chars().count()));
        let step = match (node.checked(), node.value(), text) {
            (Some(is_on), ..) => format!(
                "{} should be {}",
                self.name(node, Interaction::Check, session)?,
                if is_on { "checked" } else { "unchecked" }
            ),
            (_, Some(value), _) if node.is_editable() && !node.is_password() => format!(
                "{} should have value {}",
                self.name(node, Interaction::Type, session)?,
                quote_argument(value)
            ),
            (.., Some(text)) if !node.is_editable() && node.tag() != "select" => {
                format!("I should see {}", quote_argument(&Locator::quote(&text)))
            }
            _ => format!(
                "I should see {}",
                self.name(node, Interaction::Read, session)?
            ),
        };
        self.push(step, LastStep::Other);
        Some(())
    }

    /// Adds, changes or removes steps for one event. URLs below `base_url` are written relative to it.
    pub fn add_event(
        &mut self,
        window: &str,
        event: PageEvent,
        session: &Session,
        base_url: &str,
    ) -> Option<()> {
        let PageEvent {
            id,
            kind,
            is_top,
            target,
            end,
            text,
        } = event;
        if !self.seen_ids.insert(id) {
            return None;
        }
        if ["open", "follow", "reload", "traverse", "leave", "stay"].contains(&kind.as_str()) {
            if self.windows.is_empty() || self.window == window {
                self.enter_window(window);
                self.navigate(&kind, text, base_url);
            }
            return None;
        }
        if is_top {
            self.enter_window(window);
        }
        let screen = target.as_ref().and_then(|it| self.screen(it, session));
        let at = |screen, target: &Option<RecordedTarget>| {
            Snapshot::nodes(screen).find(|it| {
                target
                    .as_ref()
                    .is_some_and(|target| it.live_path() == [target.index])
            })
        };
        let node = screen.as_ref().and_then(|it| at(it, &target));
        let step = match kind.as_str() {
            "tap" => return self.tap(intended_element(node?), session),
            "check" => return self.add_assertion(node?, session),
            "type" => {
                let name = self.field(node, Interaction::Type, session)?;
                let is_declared = session
                    .pages()
                    .elements_named(name.trim_matches('"'))
                    .any(|it| it.is_secret());
                self.is_secret_field = is_declared
                    || is_secret_field(&name)
                    || node.map_or(self.is_secret_field, Node::is_password);
                let step = if text.is_empty() {
                    format!("I clear {name}")
                } else if text.contains('\n') {
                    format!(
                        "I paste into {name}:\n\"\"\"\n{}\n\"\"\"",
                        text.replace("${", "$${").replace("\"\"\"", "\\\"\\\"\\\"")
                    )
                } else {
                    format!("I type {} into {name}", quote_argument(&text))
                };
                self.push(step, LastStep::Typing(name));
                self.secrets.extend(
                    (self.is_secret_field && !text.is_empty())
                        .then(|| (self.steps.len() - 1, text)),
                );
                return Some(());
            }
            "select" => {
                let name = self.field(node, Interaction::Select, session)?;
                self.push(
                    format!("I select {} from {name}", quote_argument(&tidy(&text))),
                    LastStep::Selection(name),
                );
                return Some(());
            }
            "press" if text.chars().count() == 1 => {
                let earlier = match std::mem::take(&mut self.last) {
                    LastStep::Keys(earlier) => {
                        self.steps.pop();
                        earlier
                    }
                    _ => String::new(),
                };
                self.push(
                    format!("I type {}", quote_argument(&[&*earlier, &text].concat())),
                    LastStep::Keys(earlier + text.as_str()),
                );
                return Some(());
            }
            "press" => {
                self.push(
                    format!("I press {}", quote_argument(&text)),
                    if text.ends_with("Tab") {
                        LastStep::Tab
                    } else {
                        LastStep::Other
                    },
                );
                return Some(());
            }
            "again" => {
                let LastStep::Tap(name) = std::mem::take(&mut self.last) else {
                    return None;
                };
                let single = format!("I tap {name}");
                (0..2).for_each(|_| drop(self.steps.pop_if(|it| *it == single)));
                format!("I double-tap {name}")
            }
            "drag" => {
                let from = self.name(intended_element(node?), Interaction::Tap, session)?;
                let later = self.screen(end.as_ref()?, session)?;
                let index = end?.index;
                let to = later.nodes().find(|it| it.live_path() == [index])?;
                format!(
                    "I drag {from} to {}",
                    self.name(intended_element(to), Interaction::Read, session)?
                )
            }
            "rightClick" => format!(
                "I right-click {}",
                self.name(intended_element(node?), Interaction::Tap, session)?
            ),
            "upload" => {
                self.warnings
                    .push(format!("put {text} beside the feature or the config"));
                format!(
                    "I upload {} to {}",
                    quote_argument(&text),
                    self.name(node?, Interaction::Upload, session)?
                )
            }
            "accept" => "I accept the alert".into(),
            "dismiss" => "I dismiss the alert".into(),
            "answer" => format!("I answer the alert with {}", quote_argument(&text)),
            _ => return None,
        };
        self.push(step, LastStep::Other);
        Some(())
    }
}
