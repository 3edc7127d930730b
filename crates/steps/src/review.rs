//! Finds the mistakes in steps and pages without running them.

use onelook::driver::{Key, yaml};
use onelook::internal::Flow;
use onelook::{Locator, Platform};

use super::flow::instantiate;
use super::kind::Kind;
use super::mentions::{is_fixed, table_pairs};
use super::{Glossary, Meaning, ignored_input};
use crate::gherkin::Step;

impl<W> Glossary<W> {
    pub fn step_mistakes(&self, step: &Step) -> Vec<String> {
        let Some(meaning) = self.meaning(step) else {
            return vec![self.undefined(step).0];
        };
        let mut mistakes: Vec<String> = ignored_input(&meaning, step)
            .map(String::from)
            .into_iter()
            .collect();
        let Meaning::BuiltIn(built_in, arguments) = meaning else {
            return mistakes;
        };
        if built_in.takes_doc_string && !built_in.is_optional && step.docstring.is_none() {
            mistakes.push(super::call::NO_DOC_STRING.into());
        }
        let pairs = table_pairs(built_in, step).map_err(|error| mistakes.push(error.to_string()));
        let in_table = pairs
            .unwrap_or_default()
            .into_iter()
            .map(|(element, _)| (Kind::Element, element));
        let all = arguments
            .iter()
            .map(|it| (it.kind, it.text.as_str()))
            .chain(in_table);
        mistakes.extend(
            all.filter(|(_, text)| is_fixed(text))
                .filter_map(|(kind, text)| self.argument_mistake(kind, text)),
        );
        mistakes
    }

    fn argument_mistake(&self, kind: Kind, text: &str) -> Option<String> {
        match kind {
            Kind::Element | Kind::Elements if self.pages.elements_named(text).next().is_none() => {
                Some(Locator::parse(text).err()?.to_string())
            }
            Kind::Page => Some(self.pages.get(text).err()?.to_string()),
            Kind::Baseline(_) => crate::baseline::name::mistake(text),
            Kind::Login => self.routines.login(text).err(),
            Kind::Command => onelook::driver::variables::words(text).err(),
            Kind::Key => Some(text.parse::<Key>().err()?.to_string()),
            _ => None,
        }
    }

    fn calls_itself(&self, flow: &Flow) -> bool {
        let (mut pending, mut seen) = (vec![flow], Vec::new());
        while let Some(caller) = pending.pop() {
            for template in &caller.steps {
                match self.meaning(&Step::bare(&template.text, 0)) {
                    Some(Meaning::Flow(callee, _)) if callee.place == flow.place => return true,
                    Some(Meaning::Flow(callee, _)) if !seen.contains(&&callee.place) => {
                        seen.push(&callee.place);
                        pending.push(callee);
                    }
                    _ => {}
                }
            }
        }
        false
    }

    /// The mistakes in the pages that make a run pointless, each with its place.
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
                    route.place,
                    yaml::unknown("page", &route.heading, &names)
                )
            })
            .collect();
        mistakes.extend(self.routines.mistakes.iter().cloned());
        let twins = self.wordings.twins();
        for (position, (_, flow)) in self.flows.iter().enumerate() {
            if self.calls_itself(flow) {
                mistakes.push(format!(
                    "{}: the flow `{}` calls itself",
                    flow.place, flow.heading
                ));
            }
            if let Some((_, first)) = twins.get(&position).map(|&at| &self.flows[at]) {
                mistakes.push(format!(
                    "{}: the flow `{}` is already defined at {}",
                    flow.place, flow.heading, first.place
                ));
            }
        }
        mistakes
    }

    /// The mistakes in the pages that would fail the steps which meet them.
    pub fn page_mistakes(&self, platforms: &[Platform]) -> Vec<String> {
        let mut mistakes = Vec::new();
        for page in self.pages.iter() {
            for (element, platform) in page
                .elements
                .iter()
                .flat_map(|element| platforms.iter().map(move |platform| (element, *platform)))
            {
                let (place, name) = (element.place(), element.name());
                match element.locators(platform).first() {
                    _ if !page.is_on(platform) => {}
                    // A locator that failed to parse has been reported already.
                    None if element.has_locators() => mistakes.push(format!(
                        "{place}: the element `{name}` has no locator for {platform}"
                    )),
                    Some(locator) if element.ready && locator.as_server().is_some() => {
                        mistakes.push(format!(
                            "{place}: `{name}` is `ready`, so it needs a locator that a snapshot can answer"
                        ));
                    }
                    _ => {}
                }
            }
        }
        for flow in self.pages.flows().chain(self.unworded_flows()) {
            for template in &flow.steps {
                let step = instantiate(template, &[], &|_| String::new());
                mistakes.extend(
                    self.step_mistakes(&step)
                        .into_iter()
                        .map(|cause| format!("{}: {cause}", template.place)),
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
                        template.place, flow.heading
                    )
                }));
            }
        }
        mistakes
    }
}
