//! Finds the secrets that are written in steps.

use onelook::internal::PagesExt;
use onelook_config::Secrets;
use onelook_config::internal::{Environment, SecretsExt, is_secret_field, variables};

use super::mentions::{is_literal, phrase_texts};
use crate::gherkin::Scenario;
use crate::registry::StepRegistry;

impl<W> StepRegistry<W> {
    /// Adds to `secrets` what the steps type into secret fields, and the credentials in their URLs, headers and bodies.
    ///
    /// Call it before anything is printed, since reports also show the steps that never ran.
    pub fn register_secrets(
        &self,
        scenarios: &[Scenario],
        secrets: &Secrets,
        environment: &Environment,
    ) {
        let mentions = self.mentions(scenarios);
        let is_secret = |element: &str| {
            let is_declared = |name: &str| self.pages.elements_named(name).any(|it| it.is_secret());
            let in_phrase = phrase_texts(element);
            is_secret_field(element)
                || is_declared(element)
                || in_phrase
                    .iter()
                    .any(|it| is_secret_field(it) || is_declared(it))
        };
        for (_, text) in mentions
            .typed
            .iter()
            .filter(|(element, _)| is_secret(element))
        {
            secrets.add(&variables::expand(text, |name| environment.get(name)).unwrap_or_default());
            // The default in `${PASSWORD:-default}` is written in the step itself.
            secrets.add(&variables::expand(text, |_| None).unwrap_or_default());
        }
        for (name, value) in mentions
            .headers
            .iter()
            .filter(|(_, value)| is_literal(value))
        {
            secrets.add_from_header(name, value);
        }
        let bodies = mentions.bodies.iter().filter_map(|it| {
            variables::expand(it, |name| environment.get(name).or(Some(String::new()))).ok()
        });
        bodies
            .filter_map(|it| serde_json::from_str(&it).ok())
            .for_each(|json| secrets.add_from_json("", &json));
        mentions
            .urls
            .iter()
            .for_each(|url| secrets.add_from_url(url));
    }
}
