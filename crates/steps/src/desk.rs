//! A scenario's state and the steps that it knows, for running steps that arrive one at a time.

use std::collections::BTreeSet;

use onelook::driver::Secrets;
use onelook::driver::traffic::Since;
use onelook::internal::Addressed;
use onelook::{Node, Session, Snapshot};

use super::context::Context;
use super::kind::Kind;
use super::mentions::Mentions;
use super::pattern::Pattern;
use super::{Custom, Glossary, Meaning, Moment, built_in, describe};
use crate::gherkin::sentence::{Sentence, Token};
use crate::gherkin::{self, Scenario, Step};

#[doc(hidden)]
pub struct Desk {
    glossary: Glossary<()>,
    pub(crate) context: Context,
}

/// The secrets that were typed, each with the name of the variable that stands for it.
pub type Concealed = Vec<(String, String)>;

impl Desk {
    /// Steps written in Rust are left behind with their world.
    pub(crate) fn new<W>(glossary: &Glossary<W>, context: Context) -> Self {
        let own = Glossary::new(
            Custom(None),
            glossary.pages.clone(),
            glossary.routines.clone(),
        );
        Self {
            glossary: Glossary {
                is_confined: glossary.is_confined,
                ..own
            },
            context,
        }
    }

    pub fn session(&self) -> &Session {
        &self.context.session
    }

    fn secrets(&self) -> &Secrets {
        self.session().target().secrets()
    }

    pub(crate) async fn hook(&mut self, moment: Moment) -> Result<(), String> {
        let outcome = self
            .glossary
            .run_hook(moment, &mut self.context, &mut ())
            .await;
        outcome.map_err(|error| self.secrets().mask(&describe(&error)))
    }

    /// Runs a step that has no keyword, or explains why it failed.
    pub async fn perform(&mut self, written: &str) -> Result<(), String> {
        let (step, target) = (gherkin::step(written)?, self.session().target().clone());
        self.glossary.note_secrets(
            &[Scenario::of(step.clone())],
            target.secrets(),
            target.environment(),
        );
        self.session().set_impatient(true).await;
        let mut mentions = Mentions::default();
        self.glossary.gather(&step, &mut mentions, 0);
        let addressed = self
            .context
            .addressed
            .get_or_insert_with(Addressed::default);
        addressed.pages.extend(mentions.pages);
        addressed.elements.extend(mentions.elements.into_keys());
        self.context.pictures.clear();
        let outcome = self.glossary.run(&step, &mut self.context, &mut ()).await;
        self.session().heed_interruptions(None).await;
        let Err(error) = outcome else { return Ok(()) };
        let (mut told, troubles) = (
            describe(&error),
            self.session().troubles(Since::LastInput).await,
        );
        for line in troubles
            .into_iter()
            .filter(|_| error.is::<onelook::Error>())
        {
            if !told.contains(&line) {
                told.extend(["\n  ", &line]);
            }
        }
        Err(target.secrets().mask(&told))
    }

    /// Whether a table or a doc string is to follow this line.
    pub fn takes_more(&self, line: &str) -> bool {
        matches!(self.glossary.meaning(&Step::bare(line, 0)), Some(Meaning::BuiltIn(entry, _))
            if (entry.table.is_some() || entry.takes_doc_string) && (!entry.is_optional || line.trim_end().ends_with(':')))
    }

    /// The step with a variable in the place of each secret that it gives.
    pub fn conceal(&mut self, written: &str, concealed: &mut Concealed) -> String {
        let Ok(step) = gherkin::step(written) else {
            return written.into();
        };
        let arguments = match self.glossary.meaning(&step) {
            Some(Meaning::BuiltIn(_, arguments) | Meaning::Flow(_, arguments)) => arguments,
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
            is_secret.then(|| format!("${{{}}}", self.variable_for(value, concealed)))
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

    /// One of the environment's that holds it, or else a new one.
    pub fn variable_for(&mut self, value: &str, concealed: &mut Concealed) -> String {
        let environment = self.session().target().environment().clone();
        let own = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        let mut names = environment
            .additions()
            .map(|(name, _)| name.to_owned())
            .chain(own);
        if let Some(name) = names.find(|it| {
            Secrets::is_secret_field(it) && environment.get(it).is_some_and(|it| it == value)
        }) {
            return name;
        }
        if !concealed.iter().any(|(_, known)| known == value) {
            let mut names = (1..).map(|n| {
                if n == 1 {
                    "PASSWORD".into()
                } else {
                    format!("PASSWORD_{n}")
                }
            });
            let free = names.find(|name: &String| {
                environment.get(name).is_none() && concealed.iter().all(|(taken, _)| taken != name)
            });
            concealed.extend(free.map(|name| (name, value.into())));
        }
        self.remember(concealed);
        concealed
            .iter()
            .find(|(_, known)| known == value)
            .map(|(name, _)| name.clone())
            .unwrap_or_default()
    }

    pub fn remember(&mut self, variables: &Concealed) {
        self.context.remembered.extend(variables.iter().cloned());
    }

    fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.glossary
            .flows
            .iter()
            .map(|(pattern, _)| pattern)
            .chain(built_in::all().map(|it| &it.pattern))
    }

    /// Where the word or argument that ends an unfinished step begins, and what could stand there.
    pub fn complete(&self, line: &str, screen: Option<&Snapshot>) -> (usize, Vec<String>) {
        let is_open = line.replace("\\\"", "").matches('"').count() % 2 == 1;
        let start = match is_open {
            true => line
                .rmatch_indices('"')
                .map(|(at, _)| at)
                .find(|at| !line[..*at].ends_with('\\'))
                .unwrap_or_default(),
            false => line.rfind(' ').map_or(0, |at| at + 1),
        };
        let (before, begun) = (
            Sentence::parse(&line[..start]),
            line[start..].to_lowercase(),
        );
        let mut options = BTreeSet::new();
        let kinds: Vec<Kind> = self
            .patterns()
            .filter_map(|it| it.kind_after(&before))
            .collect();
        if is_open {
            let mut names = Vec::new();
            if let Some(screen) = screen.filter(|_| kinds.iter().any(|it| it.is_element())) {
                let said = |it: Node<'_>| {
                    if it.is_control() {
                        it.name().or(it.placeholder().map(Into::into))
                    } else {
                        it.text()
                    }
                };
                let shown = screen.nodes().filter(|it| {
                    crate::outline::is_listed(*it)
                        && (it.is_control() || it.descendants().nth(2).is_none())
                });
                let words = shown
                    .filter_map(said)
                    .map(|it| onelook::source::text::tidy(&it))
                    .filter(|it| (1..=80).contains(&it.len()));
                names.extend(
                    words
                        .map(|it| onelook::Locator::quote(&it))
                        .chain(self.session().names_on(screen)),
                );
            }
            if kinds.contains(&Kind::Page) {
                names.extend(self.session().pages().iter().map(|it| it.name.clone()));
            }
            if kinds.contains(&Kind::Login) {
                names.extend(
                    self.glossary
                        .routines
                        .logins
                        .iter()
                        .map(|it| it.heading.clone()),
                );
            }
            options.extend(
                names
                    .iter()
                    .filter(|it| self.secrets().mask(it) == **it)
                    .map(|it| quoted(it) + " "),
            );
        } else {
            options.extend(
                self.patterns()
                    .flat_map(|it| it.after(&before))
                    .map(|it| if it == "\"" { it } else { it + " " }),
            );
        }
        let is_exact = |it: &String| it.starts_with(&line[start..]);
        let has_exact = options.iter().any(is_exact);
        options.retain(|it| {
            if has_exact {
                is_exact(it)
            } else {
                it.to_lowercase().starts_with(&begun)
            }
        });
        (start, options.into_iter().collect())
    }
}

/// A text as the argument that a step reads back as just that.
#[doc(hidden)]
pub fn quoted(text: &str) -> String {
    Sentence(vec![Token::Quoted(text.replace("${", "$${"))]).to_string()
}
