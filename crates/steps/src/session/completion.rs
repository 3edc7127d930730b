//! Tab completion of steps.

use std::collections::BTreeSet;

use onelook::internal::{PagesExt, SessionExt, is_in_outline};
use onelook::{Node, Snapshot};

use super::StepSession;
use crate::definition::ArgumentKind;
use crate::gherkin::sentence::{Sentence, quote_argument};

/// The longest text on the screen that is offered as a name, in bytes. A longer one is prose.
const MAX_NAME_BYTES: usize = 80;

impl StepSession {
    /// Completes the last word or argument of `line`. Returns the byte at which that starts, and the candidates.
    ///
    /// An element is completed from the names on `screen`. Candidates in another case are offered only if none matches
    /// exactly.
    pub fn complete(&self, line: &str, screen: Option<&Snapshot>) -> (usize, Vec<String>) {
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
