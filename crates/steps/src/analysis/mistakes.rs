//! Finds the mistakes in scenarios, steps and page files without running them.

use onelook::internal::baseline::name_mistake;
use onelook::internal::{Flow, PagesExt};
use onelook::{Locator, Platform};
use onelook_config::internal::{variables, yaml};
use onelook_driver::Key;

use super::mentions::{is_literal, table_pairs};
use crate::context::phrase_in_cell;
use crate::definition::{ArgumentKind, NO_DOC_STRING};
use crate::gherkin::{Scenario, Step};
use crate::registry::{StepMatch, StepRegistry, instantiate};

impl<W> StepRegistry<W> {
    /// The line and the message of a mistake that would let a scenario pass without doing what it says.
    ///
    /// For example, Gherkin reads a first step `Wen I tap "Pay"` as description. So a line of a description is a
    /// mistake if it is a defined step, with or without its first word.
    pub fn scenario_mistake(&self, scenario: &Scenario) -> Option<(usize, String)> {
        if scenario.mistake.is_some() {
            return scenario.mistake.clone();
        }
        let step_in_description = scenario.description.iter().find(|(_, line)| {
            let texts = [
                Some(line.as_str()),
                line.split_once(' ').map(|(_, rest)| rest),
            ];
            texts
                .into_iter()
                .flatten()
                .any(|text| self.defines(&Step::bare(text, 0)))
        });
        match step_in_description {
            Some((line, text)) if scenario.is_synthetic => Some((
                *line,
                format!(
                    "`{text}` is read as a description and never runs: it needs a heading such as `Scenario:` above it"
                ),
            )),
            Some((line, text)) => Some((
                *line,
                format!(
                    "`{text}` is read as a description and never runs: start it with Given, When or Then"
                ),
            )),
            None => (scenario.steps.is_empty() && !scenario.is_synthetic)
                .then(|| (scenario.line, "this scenario has no steps".into())),
        }
    }

    /// Drops the [synthetic](Scenario::is_synthetic) scenarios that turn out to be ordinary descriptions.
    pub fn without_plain_descriptions(&self, mut scenarios: Vec<Scenario>) -> Vec<Scenario> {
        scenarios.retain(|it| !it.is_synthetic || self.scenario_mistake(it).is_some());
        scenarios
    }

    /// What is wrong with a step: it is undefined, or its table, doc string or a literal argument is malformed.
    pub fn step_mistakes(&self, step: &Step) -> Vec<String> {
        let Some(matched) = self.find(step) else {
            return vec![self.undefined_message(step)];
        };
        let mut mistakes: Vec<String> = matched
            .unread_input(step)
            .map(String::from)
            .into_iter()
            .collect();
        let StepMatch::BuiltIn(built_in, arguments) = matched else {
            return mistakes;
        };
        if built_in.takes_doc_string && !built_in.is_optional && step.docstring.is_none() {
            mistakes.push(NO_DOC_STRING.into());
        }
        let pairs = table_pairs(built_in, step).map_err(|error| mistakes.push(error.to_string()));
        let in_table = pairs
            .unwrap_or_default()
            .into_iter()
            .filter(|(element, _)| phrase_in_cell(element, &self.pages).is_none())
            .map(|(element, _)| (ArgumentKind::Element, element));
        let all = arguments
            .iter()
            .map(|it| (it.kind, it.text.as_str()))
            .chain(in_table);
        mistakes.extend(
            all.filter(|(_, text)| is_literal(text))
                .filter_map(|(kind, text)| self.argument_mistake(kind, text)),
        );
        mistakes
    }

    fn argument_mistake(&self, kind: ArgumentKind, text: &str) -> Option<String> {
        match kind {
            ArgumentKind::Element | ArgumentKind::Elements
                if self.pages.elements_named(text).next().is_none() =>
            {
                Some(Locator::parse(text).err()?.to_string())
            }
            ArgumentKind::Page => Some(self.pages.get(text).err()?.to_string()),
            ArgumentKind::Baseline(_) => name_mistake(text),
            ArgumentKind::Login => self.config_flows.login(text).err(),
            ArgumentKind::Command => variables::split_command(text).err(),
            ArgumentKind::Key => Some(text.parse::<Key>().err()?.to_string()),
            _ => None,
        }
    }

    fn calls_itself(&self, flow: &Flow) -> bool {
        let (mut pending, mut seen) = (vec![flow], Vec::new());
        while let Some(caller) = pending.pop() {
            for template in &caller.steps {
                match self.find(&Step::bare(&template.text, 0)) {
                    Some(StepMatch::Flow(callee, _)) if callee.location == flow.location => {
                        return true;
                    }
                    Some(StepMatch::Flow(callee, _)) if !seen.contains(&&callee.location) => {
                        seen.push(&callee.location);
                        pending.push(callee);
                    }
                    _ => {}
                }
            }
        }
        false
    }

    /// The mistakes that stop a run from starting, each with its file and line: a route to an unknown page, a malformed
    /// login or hook, and a flow that is recursive or defined twice.
    pub fn structural_mistakes(&self) -> Vec<String> {
        let names: Vec<&str> = self.pages.iter().map(|page| page.name.as_str()).collect();
        let routes = self
            .pages
            .iter()
            .flat_map(|page| &page.routes)
            .filter(|route| self.pages.get(&route.heading).is_err());
        let mut mistakes: Vec<String> = routes
            .map(|route| {
                format!(
                    "{}: the route leads to an {}",
                    route.location,
                    yaml::unknown("page", &route.heading, &names)
                )
            })
            .collect();
        mistakes.extend(self.config_flows.mistakes.iter().cloned());
        let duplicates = self.flow_index.duplicates();
        for (position, (_, flow)) in self.flows.iter().enumerate() {
            if self.calls_itself(flow) {
                mistakes.push(format!(
                    "{}: the flow `{}` calls itself",
                    flow.location, flow.heading
                ));
            }
            if let Some((_, first)) = duplicates.get(&position).map(|&at| &self.flows[at]) {
                mistakes.push(format!(
                    "{}: the flow `{}` is already defined at {}",
                    flow.location, flow.heading, first.location
                ));
            }
        }
        mistakes
    }

    /// The mistakes in elements and flows that fail only the steps which use them, each with its file and line.
    pub fn page_mistakes(&self, platforms: &[Platform]) -> Vec<String> {
        let mut mistakes = Vec::new();
        for page in self.pages.iter() {
            for (element, platform) in page
                .elements
                .iter()
                .flat_map(|element| platforms.iter().map(move |platform| (element, *platform)))
            {
                let (location, name) = (element.location(), element.name());
                match element.locators(platform).first() {
                    _ if !page.exists_on(platform) => {}
                    // A locator that failed to parse has been reported already.
                    None if element.has_locators() => mistakes.push(format!(
                        "{location}: the element `{name}` has no locator for {platform}"
                    )),
                    Some(locator) if element.ready && locator.as_server().is_some() => {
                        mistakes.push(format!(
                            "{location}: `{name}` is `ready`, so it needs a locator that a snapshot can answer"
                        ));
                    }
                    _ => {}
                }
            }
        }
        for flow in self.pages.flows().chain(self.implicit_flows()) {
            for template in &flow.steps {
                let step = instantiate(template, &[], &|_| String::new());
                mistakes.extend(
                    self.step_mistakes(&step)
                        .into_iter()
                        .map(|cause| format!("{}: {cause}", template.location)),
                );
                let used = template
                    .text
                    .split("\"{")
                    .skip(1)
                    .filter_map(|rest| rest.split_once("}\""))
                    .map(|(name, _)| name);
                let unknown = used.filter(|name| {
                    name.chars()
                        .all(|c| c.is_alphanumeric() || c == ' ' || c == '_')
                        && !name.is_empty()
                        && !flow.heading.contains(&format!("{{{name}}}"))
                });
                mistakes.extend(unknown.map(|name| {
                    format!(
                        "{}: `{}` has no parameter {{{name}}}",
                        template.location, flow.heading
                    )
                }));
            }
        }
        mistakes
    }
}
