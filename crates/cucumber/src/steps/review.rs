//! Reads steps without running them: for their mistakes, and for the secrets in them.

use std::collections::BTreeMap;

use onelook::driver::{Key, Secrets, variables, yaml};
use onelook::internal::Flow;
use onelook::{Locator, Platform};

use super::flow::{DEEPEST, instantiate};
use super::pattern::Argument;
use super::{Glossary, Meaning, actions, ignored_input};
use crate::gherkin::{Scenario, Step};

/// What a step says, by the kind of argument.
#[derive(Default)]
pub(crate) struct Mentions {
    /// Each element, and whether every step that names it can take many matches.
    pub elements: BTreeMap<String, bool>,
    /// Each element, and the text that is typed into it or expected of it.
    typed: Vec<(String, String)>,
    addresses: Vec<String>,
}

impl Mentions {
    pub fn only_as_many(&self, element: &str) -> bool {
        self.elements.get(element) == Some(&true)
    }
}

fn named<'a>(arguments: &'a [Argument], name: &'a str) -> impl Iterator<Item = &'a str> {
    arguments.iter().filter(move |argument| argument.name == name).map(|argument| argument.text.as_str())
}

/// Until it runs, there is no telling what a variable or a flow's parameter holds.
fn is_fixed(text: &str) -> bool {
    !text.contains('{')
}

impl<W> Glossary<W> {
    /// The element and the value in each row of a step's table.
    fn table_pairs<'a>(&self, text: &str, step: &'a Step) -> anyhow::Result<Vec<(&'a str, &'a str)>> {
        let rows =
            step.table.as_deref().ok_or_else(|| anyhow::anyhow!("this step needs a table under it"))?;
        if text.contains("fill in") {
            return actions::fields(rows);
        }
        let checks = if text.contains("screen") { actions::checks(rows)? } else { Vec::new() };
        for [_, property, value] in
            checks.iter().filter(|[_, property, value]| is_fixed(property) && is_fixed(value))
        {
            actions::expectation(property, (*value).to_owned())?;
        }
        Ok(checks.into_iter().map(|[element, _, value]| (element, value)).collect())
    }

    /// Adds what the step mentions, through any flows.
    pub fn gather(&self, step: &Step, mentions: &mut Mentions, depth: usize) {
        match self.meaning(step) {
            Some(Meaning::Flow(flow, arguments)) if depth < DEEPEST / 4 => {
                for template in &flow.steps {
                    self.gather(
                        &instantiate(template, &arguments, &|argument| argument.text.clone()),
                        mentions,
                        depth + 1,
                    );
                }
            }
            Some(Meaning::BuiltIn(built_in, arguments)) => {
                let pairs = built_in
                    .takes_table()
                    .then(|| self.table_pairs(built_in.text, step).ok())
                    .flatten()
                    .unwrap_or_default();
                let takes_many =
                    [" see ", "sorted", "the row of"].iter().any(|words| built_in.text.contains(words));
                for element in named(&arguments, "E").chain(pairs.iter().map(|(element, _)| *element)) {
                    *mentions.elements.entry(element.to_owned()).or_insert(true) &= takes_many;
                }
                let is_input = ["I type", "I set", "should have value"]
                    .iter()
                    .any(|words| built_in.text.contains(words));
                let typed = named(&arguments, "E").zip(named(&arguments, "T")).filter(|_| is_input);
                let filled = pairs.into_iter().filter(|_| built_in.text.contains("fill in"));
                mentions
                    .typed
                    .extend(typed.chain(filled).map(|(element, text)| (element.to_owned(), text.to_owned())));
                mentions.addresses.extend(named(&arguments, "URL").map(String::from));
            }
            _ => {}
        }
    }

    /// All that these scenarios and the pages' routes mention.
    pub fn mentions(&self, scenarios: &[Scenario]) -> Mentions {
        let mut mentions = Mentions::default();
        let routes = self.pages.iter().flat_map(|page| &page.routes).flat_map(|route| &route.steps);
        let routes: Vec<Step> =
            routes.map(|template| instantiate(template, &[], &|_| String::new())).collect();
        scenarios
            .iter()
            .flat_map(|scenario| &scenario.steps)
            .chain(&routes)
            .for_each(|step| self.gather(step, &mut mentions, 0));
        mentions
    }

    /// Notes secrets before anything is printed, since a step that never runs is still reported.
    pub fn note_secrets(&self, scenarios: &[Scenario], secrets: &Secrets) {
        let mentions = self.mentions(scenarios);
        let is_secret = |element: &str| {
            Secrets::is_secret_field(element) || self.pages.elements_named(element).any(|it| it.is_secret())
        };
        for (_, text) in mentions.typed.iter().filter(|(element, _)| is_secret(element)) {
            secrets.add(&variables::expand(text, variables::from_environment).unwrap_or_default());
            // The default in `${PASSWORD:-default}` is written in the step itself.
            secrets.add(&variables::expand(text, |_| None).unwrap_or_default());
        }
        mentions.addresses.iter().for_each(|address| secrets.add_from_url(address));
    }

    pub fn step_mistakes(&self, step: &Step) -> Vec<String> {
        let Some(meaning) = self.meaning(step) else { return vec![self.undefined(step).0] };
        let mut mistakes: Vec<String> = ignored_input(&meaning, step).map(String::from).into_iter().collect();
        let Meaning::BuiltIn(built_in, arguments) = meaning else { return mistakes };
        let pairs =
            if built_in.takes_table() { self.table_pairs(built_in.text, step) } else { Ok(Vec::new()) };
        let pairs = pairs.map_err(|error| mistakes.push(error.to_string())).unwrap_or_default();
        let elements = named(&arguments, "E").chain(pairs.iter().map(|(element, _)| *element));
        let locators =
            elements.filter(|text| is_fixed(text) && self.pages.elements_named(text).next().is_none());
        mistakes.extend(locators.filter_map(|text| Some(Locator::parse(text).err()?.to_string())));
        mistakes.extend(
            named(&arguments, "P")
                .filter(|it| is_fixed(it))
                .filter_map(|name| Some(self.pages.get(name).err()?.to_string())),
        );
        mistakes.extend(
            named(&arguments, "KEY")
                .filter(|it| is_fixed(it))
                .filter_map(|key| Some(key.parse::<Key>().err()?.to_string())),
        );
        mistakes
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
        for (position, (pattern, flow)) in self.flows.iter().enumerate() {
            if self.calls_itself(flow) {
                mistakes.push(format!("{}: the flow `{}` calls itself", flow.place, flow.heading));
            }
            if let Some((_, first)) =
                self.flows[..position].iter().find(|(earlier, _)| earlier.is_worded_like(pattern))
            {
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
                    None if element.has_locators() => {
                        mistakes.push(format!("{place}: the element `{name}` has no locator for {platform}"))
                    }
                    Some(locator) if element.ready && locator.as_server().is_some() => {
                        mistakes.push(format!(
                            "{place}: `{name}` is `ready`, so it needs a locator that a snapshot can answer"
                        ));
                    }
                    _ => {}
                }
            }
            for (flow, template) in page
                .flows
                .iter()
                .chain(&page.routes)
                .flat_map(|flow| flow.steps.iter().map(move |step| (flow, step)))
            {
                let step = instantiate(template, &[], &|_| String::new());
                mistakes.extend(
                    self.step_mistakes(&step).into_iter().map(|cause| format!("{}: {cause}", template.place)),
                );
                let used = template
                    .text
                    .split("\"{")
                    .skip(1)
                    .filter_map(|rest| rest.split_once("}\""))
                    .map(|(name, _)| name);
                let unknown = used.filter(|name| {
                    name.chars().all(|c| c.is_alphanumeric() || c == ' ' || c == '_')
                        && !name.is_empty()
                        && !flow.heading.contains(&format!("{{{name}}}"))
                });
                mistakes.extend(unknown.map(|name| {
                    format!("{}: `{}` has no parameter {{{name}}}", template.place, flow.heading)
                }));
            }
        }
        mistakes
    }
}
