//! Turns the last retry reason of a wait into the parts of its error.

use std::time::Duration;

use onelook_config::Secrets;
use onelook_driver::Obstacle;

use super::advice::Adviser;
use super::changes::InputRecord;
use super::hidden::why_hidden;
use super::retry_log::RetryLog;
use super::text::quoted;
use super::{diff, nearest, page, table};
use crate::error::{Detail, Explanation};
use crate::find::{Intent, Query, RetryReason, View};
use crate::pages::PageTracker;

/// All that is known of a wait when it gives up.
pub(crate) struct FailedWait<'a> {
    pub goal: &'a str,
    pub query: Option<&'a Query>,
    pub intent: Intent,
    pub reason: &'a RetryReason,
    /// What the last attempt saw, unless it read no screen.
    pub view: Option<&'a View>,
    pub timeout: Duration,
    pub log: &'a RetryLog,
    pub last_input: Option<&'a InputRecord>,
    /// The driver's advice for when an element is not found.
    pub hint: Option<String>,
    /// The driver's lines about requests that failed or are pending, and errors that were logged.
    pub diagnostics: Vec<String>,
    pub secrets: &'a Secrets,
    pub page_tracker: &'a PageTracker,
}

/// Completes "expected …, but".
pub(crate) fn cause(reason: &RetryReason, query: Option<&Query>, view: Option<&View>) -> String {
    let node = view
        .zip(reason.node())
        .and_then(|(view, id)| view.snapshot.node(id));
    let it = node.map_or_else(|| "it".into(), |node| node.to_string());
    let query = query.zip(view).map(|(query, view)| query.resolve(view));
    // The goal gives only the name of a page's element, so the cause adds its locator.
    let nothing_matches = || {
        let locator = query
            .as_ref()
            .filter(|query| query.declaration().is_some())
            .zip(view)
            .and_then(|(query, view)| query.locator(&view.platforms).ok());
        locator.map_or_else(
            || "nothing matches".into(),
            |locator| format!("nothing matches `{locator}`"),
        )
    };
    match reason {
        RetryReason::Fatal(error) => error.to_string(),
        RetryReason::NotFound => nothing_matches(),
        RetryReason::NotInList => format!("{} between the two ends of the list", nothing_matches()),
        RetryReason::Place(place) => match place.candidates.len() {
            0 => format!("{} is not on the screen", place.subject),
            count => format!("{} is on the screen {count} times", place.subject),
        },
        RetryReason::Hidden { .. } => format!(
            "{it} {}",
            node.map_or_else(|| "is hidden".into(), why_hidden)
        ),
        RetryReason::Ambiguous { matches } => format!("{} elements match", matches.len()),
        RetryReason::Unsuitable { needed, .. } => format!("{it} is not {needed}"),
        RetryReason::Blocked {
            obstacle: Obstacle::Disabled,
            ..
        } => match node.and_then(|node| node.ancestors().filter(|it| !it.is_enabled()).last()) {
            Some(outer) => format!("{it} is disabled by {outer}"),
            None => format!("{it} is disabled"),
        },
        RetryReason::Blocked { obstacle, .. } => format!("{it} {obstacle}"),
        RetryReason::Mismatch {
            property, actual, ..
        } => match actual {
            Some(actual) => format!("the {property} is {}", quoted(actual)),
            None => format!("{it} has no {property}"),
        },
        RetryReason::Unmet { cause, .. } => cause.clone(),
    }
}

impl FailedWait<'_> {
    pub fn explain(&self) -> Explanation {
        let cause = cause(self.reason, self.query, self.view);
        let declared = self.query.and_then(|query| match self.view {
            Some(view) => page::declared_at(&query.resolve(view)),
            None => page::declared_at(query),
        });
        let mut details = Vec::from_iter(declared);
        details.extend(self.diagnostics.iter().cloned().map(Detail::Diagnostic));
        details.extend(self.evidence());
        details.push(self.log.detail(self.timeout, self.secrets));
        if let Some(view) = self.whole_screen() {
            details.extend(page::current_page(view, self.page_tracker));
            details.extend(self.last_input.map(|input| input.changes(&view.snapshot)));
        }
        if self.reason.node().is_none() {
            details.extend(self.hint.clone().map(Detail::Hint));
        }
        Explanation {
            goal: Some(self.goal.to_owned()),
            cause,
            values: self.reason.values(),
            details,
        }
    }

    /// The last view, unless it holds only the server's answer to a server locator.
    fn whole_screen(&self) -> Option<&View> {
        self.view.filter(|view| view.server_matches.is_none())
    }

    /// The details that depend on the retry reason.
    fn evidence(&self) -> Vec<Detail> {
        let resolved = self
            .query
            .zip(self.whole_screen())
            .map(|(query, view)| (query.resolve(view), view));
        let adviser = resolved.as_ref().map(|(query, view)| Adviser {
            query,
            view,
            intent: self.intent,
        });
        let mut details = self.evidence_for_reason(adviser);
        details.extend(
            adviser
                .zip(self.reason.node())
                .and_then(|(it, node)| it.decision(node)),
        );
        details
    }

    fn evidence_for_reason(&self, adviser: Option<Adviser<'_>>) -> Vec<Detail> {
        match (self.reason, self.query, adviser) {
            (RetryReason::NotFound | RetryReason::NotInList, Some(query), Some(adviser)) => {
                // Scrolling cannot bring up an element of another page.
                let is_elsewhere =
                    query.unresolved_name().is_some() && adviser.query.page().is_none();
                let may_scroll = matches!(self.reason, RetryReason::NotFound) && !is_elsewhere;
                let mut details =
                    Vec::from_iter(page::owning_page(query, adviser.view, self.page_tracker));
                details.extend(table::explain(adviser.query, adviser.view));
                details.extend(nearest::explain(adviser, may_scroll));
                details
            }
            (
                RetryReason::Hidden { node } | RetryReason::Unsuitable { node, .. },
                _,
                Some(adviser),
            ) => nearest::usable_instead(*node, adviser),
            (RetryReason::Place(place), _, Some(adviser)) => adviser.explain_place(place),
            (RetryReason::Ambiguous { matches }, _, Some(adviser)) => {
                let mut details = adviser.list_matches(&adviser.nodes(matches));
                details.push(Detail::Fix("use the name of the one that you mean".into()));
                details
            }
            (
                RetryReason::Mismatch {
                    expected,
                    actual: Some(actual),
                    ..
                },
                ..,
            ) => {
                // A diff would split a secret into pieces that its mask no longer matches.
                let is_secret = [expected, actual]
                    .iter()
                    .any(|text| self.secrets.mask(text) != **text);
                let diff = diff::between(expected, actual).filter(|_| !is_secret);
                Vec::from_iter(diff.map(|diff| Detail::labelled("diff", diff)))
            }
            (RetryReason::Unmet { details, .. }, ..) => details.clone(),
            _ => Vec::new(),
        }
    }
}
