//! Replaces the secrets in a step with variables, so that the step can be saved to a file.

use onelook_config::internal::{TargetExt, is_secret_field};

use super::{SecretVariables, StepSession};
use crate::gherkin;
use crate::gherkin::sentence::{Sentence, Token};
use crate::registry::StepMatch;

impl StepSession {
    /// The step with a variable in place of each argument, cell or doc string that is a secret. For example, `I type
    /// "hunter2" into "Password"` becomes `I type "${PASSWORD}" into "Password"`.
    pub fn replace_secrets(&mut self, written: &str, invented: &mut SecretVariables) -> String {
        let Ok(step) = gherkin::parse_step(written) else {
            return written.into();
        };
        let arguments = match self.registry.find(&step) {
            Some(StepMatch::BuiltIn(_, arguments) | StepMatch::Flow(_, arguments)) => arguments,
            _ => Vec::new(),
        };
        let given: Vec<String> = arguments
            .into_iter()
            .filter(|it| it.kind.is_text())
            .map(|it| it.text)
            .collect();
        let mut variable = |value: &str| {
            let is_secret =
                !value.contains("${") && value != "***" && self.secrets().mask(value) == "***";
            is_secret.then(|| format!("${{{}}}", self.variable_for_secret(value, invented)))
        };
        let (first, rest) = written
            .split_once('\n')
            .map_or((written, String::new()), |(first, rest)| {
                (first, format!("\n{rest}"))
            });
        let mut sentence = Sentence::parse(first);
        for Token::Quoted(text) | Token::Word(text) in &mut sentence.0 {
            if let Some(name) = given.contains(text).then(|| variable(text)).flatten() {
                *text = name;
            }
        }
        let cells = step
            .table
            .iter()
            .flatten()
            .flat_map(|row| row.iter().skip(1))
            .chain(&step.docstring);
        let rest = cells.fold(rest, |rest, cell| match variable(cell) {
            Some(name) => rest
                .replace(&cell.replace('\\', "\\\\").replace('|', "\\|"), &name)
                .replace(cell, &name),
            None => rest,
        });
        let first = if sentence == Sentence::parse(first) {
            first.to_owned()
        } else {
            sentence.to_string()
        };
        first + rest.as_str()
    }

    /// The name of a variable that holds this secret. That is one of the environment's if it has a secret's name, and
    /// else the first free one of `PASSWORD`, `PASSWORD_2` and so on, which is added to `invented`.
    pub fn variable_for_secret(&mut self, value: &str, invented: &mut SecretVariables) -> String {
        let environment = self.session().target().environment().clone();
        let own = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        let mut names = environment
            .additions()
            .map(|(name, _)| name.to_owned())
            .chain(own);
        if let Some(name) = names
            .find(|it| is_secret_field(it) && environment.get(it).is_some_and(|it| it == value))
        {
            return name;
        }
        if !invented.iter().any(|(_, known)| known == value) {
            let mut names = (1..).map(|n| {
                if n == 1 {
                    "PASSWORD".into()
                } else {
                    format!("PASSWORD_{n}")
                }
            });
            let free = names.find(|name: &String| {
                environment.get(name).is_none() && invented.iter().all(|(taken, _)| taken != name)
            });
            invented.extend(free.map(|name| (name, value.into())));
        }
        self.set_variables(invented);
        invented
            .iter()
            .find(|(_, known)| known == value)
            .map(|(name, _)| name.clone())
            .unwrap_or_default()
    }

    /// Defines these variables for the later steps.
    pub fn set_variables(&mut self, variables: &SecretVariables) {
        self.context.variables.extend(variables.iter().cloned());
    }
}
