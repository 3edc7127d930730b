//! Tab completion of steps.

use std::collections::BTreeSet;

use onelook::internal::{ElementName, PagesExt, SessionExt, is_in_outline};
use onelook::{Node, Snapshot};

use super::StepSession;
use crate::definition::ArgumentKind;
use crate::gherkin::sentence::{Sentence, element_argument, quote_argument};

/// The longest text on the screen that is offered as a name, in bytes. A longer one is prose.
const MAX_NAME_BYTES: usize = 80;

impl StepSession {
    /// Completes the last word or argument of `line`. Returns the byte at which that starts, and the candidates.
    ///
    /// An element is completed from the names and phrases on `screen`. Candidates in another case are offered only if none matches
    /// exactly.
    pub fn complete(&self, line: &str, screen: Option<&Snapshot>) -> (usize, Vec<String>) {
        let (start, mut options) = self.complete_token(line, screen);
        if let Some((at, phrases)) = screen.and_then(|it| self.complete_phrase(line, it)) {
            // Both kinds of candidates then replace the line from the start of the phrase.
            options
                .iter_mut()
                .for_each(|it| it.insert_str(0, &line[at.min(start)..start]));
            let phrases = phrases
                .into_iter()
                .map(|it| format!("{}{it}", &line[at.min(start)..at]));
            options.extend(phrases);
            options.sort();
            options.dedup();
            return (at.min(start), options);
        }
        (start, options)
    }

    /// The phrases for the screen's controls that have no words of their own or share them, where one of those has been
    /// begun.
    fn complete_phrase(&self, line: &str, screen: &Snapshot) -> Option<(usize, Vec<String>)> {
        let takes_an_element = |at: &usize| {
            let before = Sentence::parse(&line[..*at]);
            let mut kinds = self
                .registry
                .patterns()
                .filter_map(|it| it.next_argument_kind(&before));
            *at < line.len() && kinds.any(ArgumentKind::is_element)
        };
        let mut starts = [0]
            .into_iter()
            .chain(line.match_indices(' ').map(|(at, _)| at + 1));
        let at = starts.rfind(takes_an_element)?;
        let typed = line[at..].to_lowercase();
        let is_begun = typed.starts_with('"')
            || typed.starts_with("the")
            || (at > 0 && "the".starts_with(&typed));
        let controls = screen
            .nodes()
            .filter(|it| is_begun && it.is_control() && is_in_outline(*it));
        let names = controls.filter_map(|it| self.session().name_for(it, None));
        let phrases: Vec<String> = names
            .filter(|it| matches!(it, ElementName::Phrase(_)))
            .map(|it| element_argument(&it) + " ")
            .filter(|it| it.to_lowercase().starts_with(&typed) && self.secrets().mask(it) == *it)
            .collect();
        (!phrases.is_empty()).then_some((at, phrases))
    }

    fn complete_token(&self, line: &str, screen: Option<&Snapshot>) -> (usize, Vec<String>) {
        let is_in_quotes = line.replace("\\\"", "").matches('"').count() % 2 == 1;
        let start = match is_in_quotes {
            true => line
                .rmatch_indices('"')
                .map(|(at, _)| at)
                .find(|at| !line[..*at].ends_with('\\'))
                .unwrap_or_default(),
            false => line.rfind(' ').map_or(0, |at| at + 1),
        };
        let (before, typed) = (
            Sentence::parse(&line[..start]),
            line[start..].to_lowercase(),
        );
        let mut options = BTreeSet::new();
        let kinds: Vec<ArgumentKind> = self
            .registry
            .patterns()
            .filter_map(|it| it.next_argument_kind(&before))
            .collect();
        if is_in_quotes {
            let mut names = Vec::new();
            if let Some(screen) = screen.filter(|_| kinds.iter().any(|it| it.is_element())) {
                let name_of = |it: Node<'_>| {
                    if it.is_control() {
                        it.name().or(it.placeholder().map(Into::into))
                    } else {
                        it.text()
                    }
                };
                let shown = screen.nodes().filter(|it| {
                    is_in_outline(*it) && (it.is_control() || it.descendants().nth(2).is_none())
                });
                let words = shown
                    .filter_map(name_of)
                    .map(|it| onelook_source::internal::text::tidy(&it))
                    .filter(|it| (1..=MAX_NAME_BYTES).contains(&it.len()));
                names.extend(
                    words
                        .map(|it| onelook::Locator::quote(&it))
                        .chain(self.session().element_names_on(screen)),
                );
            }
            if kinds.contains(&ArgumentKind::Page) {
                names.extend(self.session().pages().iter().map(|it| it.name.clone()));
            }
            if kinds.contains(&ArgumentKind::Login) {
                names.extend(
                    self.registry
                        .config_flows
                        .logins
                        .iter()
                        .map(|it| it.heading.clone()),
                );
            }
            options.extend(
                names
                    .iter()
                    .filter(|it| self.secrets().mask(it) == **it)
                    .map(|it| quote_argument(it) + " "),
            );
        } else {
            options.extend(
                self.registry
                    .patterns()
                    .flat_map(|it| it.next_tokens(&before))
                    .map(|it| if it == "\"" { it } else { it + " " }),
            );
        }
        let is_exact = |it: &String| it.starts_with(&line[start..]);
        let has_exact = options.iter().any(is_exact);
        options.retain(|it| {
            if has_exact {
                is_exact(it)
            } else {
                it.to_lowercase().starts_with(&typed)
            }
        });
        (start, options.into_iter().collect())
    }
}
