//! The last input or command, from which later steps decide whether to wait for the work that it started.

use onelook_driver::{Awaited, Input};
use onelook_source::NodeId;
use onelook_source::internal::controls::dropdown::is_option;

use crate::{Node, Snapshot};

#[derive(Default)]
pub(crate) struct LastAction {
    /// The screen before the action. There is none after a new page has been opened.
    before: Option<Snapshot>,
    /// The node of `before` that got the input.
    target: Option<NodeId>,
    /// Whether it typed, pressed a key, chose an option or toggled a control.
    entered_value: bool,
    /// The first screen that showed its effect, if its step then went on waiting for pending work.
    first_effect: Option<Snapshot>,
    /// Whether all the work that it started has been seen to finish.
    has_settled: bool,
    /// The kinds of work that a step has already waited for in vain. Later steps do not wait for them again.
    timed_out: Vec<Awaited>,
}

/// Whether a node lies in a row, a list item or the like, which a search or a filter may replace. Menus do not count.
fn is_in_results(node: Node<'_>) -> bool {
    let mut with_ancestors = [node].into_iter().chain(node.ancestors());
    with_ancestors.any(|it| {
        matches!(
            it.role(),
            Some("row" | "listitem" | "option" | "treeitem" | "article")
        )
    }) && !node.ancestors().any(|it| it.role() == Some("navigation"))
}

/// Whether two nodes have the same parent, or the same grandparent below `<body>`.
fn are_side_by_side<'a>(a: Node<'a>, b: Node<'a>) -> bool {
    let group = |it: Node<'a>| {
        it.ancestors()
            .nth(1)
            .filter(|outer| !matches!(outer.tag(), "body" | "html"))
    };
    a.parent() == b.parent() || (group(a).is_some() && group(a) == group(b))
}

impl LastAction {
    /// An action with no target, taken on the screen `before`.
    pub(super) fn after(before: Option<Snapshot>) -> Self {
        Self {
            before,
            ..Self::default()
        }
    }

    pub(super) fn for_input(
        input: Input<'_>,
        target: Option<Node<'_>>,
        latest: Option<Snapshot>,
    ) -> Self {
        let entered_value = match input {
            Input::Type(..)
            | Input::Paste(..)
            | Input::Keys(_)
            | Input::Press(_)
            | Input::Choose(..) => true,
            _ => target.is_some_and(|it| it.checked().is_some() || is_option(it)),
        };
        Self {
            target: target.map(Node::id),
            entered_value,
            ..Self::after(target.map(|it| it.snapshot().clone()).or(latest))
        }
    }

    pub fn before(&self) -> Option<&Snapshot> {
        self.before.as_ref()
    }

    pub fn first_effect(&self) -> Option<&Snapshot> {
        self.first_effect.as_ref()
    }

    /// Records a screen that shows the action's effect, unless an earlier one did.
    pub fn record_effect(&mut self, snapshot: Snapshot) {
        self.first_effect.get_or_insert(snapshot);
    }

    pub fn forget_first_effect(&mut self) {
        self.first_effect = None;
    }

    pub fn has_settled(&self) -> bool {
        self.has_settled
    }

    pub fn set_settled(&mut self, has_settled: bool) {
        self.has_settled = has_settled;
    }

    pub fn has_timed_out(&self, awaited: Awaited) -> bool {
        self.timed_out.contains(&awaited)
    }

    pub fn record_timeout(&mut self, awaited: Awaited) {
        self.timed_out.push(awaited);
    }

    /// The work to wait for before input goes to `old`, which was on the screen before this action and so may be
    /// about to be replaced. The first rule that applies decides:
    ///
    /// 1. A row of results waits for requests and short timers, as after typing into a debounced search. A field of
    ///    the form that is being filled in is no such row.
    /// 2. The last target, and a button or toggle beside it, wait for nothing. "Cancel" beside "Upload" must be
    ///    tapped while the upload is still running.
    /// 3. After a value was entered, anything but a field or a part of the same form waits as in rule 1.
    /// 4. Anything else waits for requests only.
    pub fn work_that_may_replace(&self, old: Node<'_>) -> Option<Awaited> {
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
            None
        } else if self.entered_value && !old.is_editable() && !shares_a_form {
            Some(Awaited::Results)
        } else {
            Some(Awaited::Replies)
        }
    }
}
