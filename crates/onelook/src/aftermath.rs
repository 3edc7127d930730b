//! What is known of the last input or navigation, by which later steps tell whether to wait for what it set off.

use onelook_source::NodeId;
use onelook_source::widgets::choice::is_option;

use crate::driver::{Awaited, Input};
use crate::{Node, Snapshot};

#[derive(Default)]
pub(crate) struct Aftermath {
    /// The screen before it.
    pub before: Option<Snapshot>,
    /// The node of that screen that it went to.
    target: Option<NodeId>,
    gave_a_value: bool,
    /// The first screen that showed its effect, where its step went on to wait for more.
    pub glimpse: Option<Snapshot>,
    pub has_settled: bool,
    /// The kinds of work that a step has waited for in vain, so that the next need not.
    pub given_up: Vec<Awaited>,
}

fn is_in_results(node: Node<'_>) -> bool {
    let mut around = [node].into_iter().chain(node.ancestors());
    around.any(|it| {
        matches!(
            it.role(),
            Some("row" | "listitem" | "option" | "treeitem" | "article")
        )
    }) && !node.ancestors().any(|it| it.role() == Some("navigation"))
}

fn are_side_by_side<'a>(a: Node<'a>, b: Node<'a>) -> bool {
    let group = |it: Node<'a>| {
        it.ancestors()
            .nth(1)
            .filter(|outer| !matches!(outer.tag(), "body" | "html"))
    };
    a.parent() == b.parent() || (group(a).is_some() && group(a) == group(b))
}

impl Aftermath {
    pub fn following(before: Option<Snapshot>) -> Self {
        Self {
            before,
            ..Self::default()
        }
    }

    pub fn of(input: Input<'_>, target: Option<Node<'_>>, latest: Option<Snapshot>) -> Self {
        let gave_a_value = match input {
            Input::Type(..)
            | Input::Paste(..)
            | Input::Keys(_)
            | Input::Press(_)
            | Input::Choose(..) => true,
            _ => target.is_some_and(|it| it.checked().is_some() || is_option(it)),
        };
        Self {
            target: target.map(Node::id),
            gave_a_value,
            ..Self::following(target.map(|it| it.snapshot().clone()).or(latest))
        }
    }

    /// What to wait for before input goes to `old`, a node of the screen before, which may be about to be replaced.
    pub fn may_replace(&self, old: Node<'_>) -> Option<Awaited> {
        let last = self.target.and_then(|id| old.snapshot().node(id));
        let shares_a_form = last.is_some_and(|last| {
            old.ancestors()
                .any(|it| it.tag() == "form" && it.contains(last))
        });
        let is_button = old.role() == Some("button") || old.checked().is_some();
        if is_in_results(old) && !(shares_a_form && old.is_editable()) {
            Some(Awaited::Results)
        } else if last.is_some_and(|last| last == old || (is_button && are_side_by_side(last, old)))
        {
            // "Cancel" is meant for the very request that "Upload" began.
            None
        } else if self.gave_a_value && !old.is_editable() && !shares_a_form {
            Some(Awaited::Results)
        } else {
            Some(Awaited::Replies)
        }
    }
}
