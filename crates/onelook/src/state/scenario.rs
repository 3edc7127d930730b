//! What one scenario has done so far. A reset replaces all of it with the default.

use std::sync::Arc;

use onelook_driver::{Command, Input};
use onelook_source::NodeId;

use super::last_action::LastAction;
use crate::explain::InputRecord;
use crate::{Node, Snapshot};

#[derive(Default)]
pub(crate) struct ScenarioState {
    /// The last input or command, for settling.
    last_action: LastAction,
    /// The last input since the page or the app was opened, for explaining a failure.
    last_input: Option<InputRecord>,
    /// The node that the current step acts on or checks, which a report highlights.
    target: Option<(Snapshot, NodeId)>,
    /// Whether a check has found something on another app's screen since the last action. That shows that the
    /// scenario means to be there, so absence counts there too.
    expects_foreign_app: bool,
    /// The values that native fields held after typing.
    typed_values: Arc<Vec<String>>,
    /// The native form that is being filled in, as it was before the keyboard came up.
    form_before_keyboard: Option<Snapshot>,
}

impl ScenarioState {
    pub fn last_action(&self) -> &LastAction {
        &self.last_action
    }

    pub fn last_action_mut(&mut self) -> &mut LastAction {
        &mut self.last_action
    }

    pub fn last_input(&self) -> Option<&InputRecord> {
        self.last_input.as_ref()
    }

    pub fn set_target(&mut self, node: Node<'_>) {
        self.target = Some((node.snapshot().clone(), node.id()));
    }

    pub(super) fn take_target(&mut self) -> Option<(Snapshot, NodeId)> {
        self.target.take()
    }

    pub fn expects_foreign_app(&self) -> bool {
        self.expects_foreign_app
    }

    pub fn set_expects_foreign_app(&mut self, is_expected: bool) {
        self.expects_foreign_app = is_expected;
    }

    pub fn typed_values(&self) -> Arc<Vec<String>> {
        self.typed_values.clone()
    }

    pub fn add_typed_value(&mut self, value: &str) {
        Arc::make_mut(&mut self.typed_values).push(value.to_owned());
    }

    pub fn form_before_keyboard(&self) -> Option<Snapshot> {
        self.form_before_keyboard.clone()
    }

    pub fn set_form_before_keyboard(&mut self, form: Snapshot) {
        self.form_before_keyboard = Some(form);
    }

    /// Records input that reached the app. `before` is the latest snapshot before it.
    pub(super) fn record_input(
        &mut self,
        input: Input<'_>,
        target: Option<Node<'_>>,
        description: &str,
        before: Option<Snapshot>,
    ) {
        self.last_action = LastAction::for_input(input, target, before.clone());
        self.last_input = before.map(|before| InputRecord {
            description: description.to_owned(),
            before,
        });
    }

    /// Records a command that may change the screen. `before` is the latest snapshot before it.
    pub(super) fn record_command(&mut self, command: Command<'_>, before: Option<Snapshot>) {
        match command {
            // These load a new page, so nothing on it is left over. A URL with a fragment may keep the old page.
            Command::Open(url) if !url.contains('#') => self.last_action = LastAction::default(),
            Command::Resume(_) => self.last_action = LastAction::default(),
            // These start no work in the page.
            Command::AlertText | Command::Windows | Command::StoreCookies(..) => {}
            // The page resumes the work of the input that opened the alert.
            Command::AcceptAlert(_) | Command::DismissAlert => self.last_action.set_settled(false),
            _ => self.last_action = LastAction::after(before),
        }
        if matches!(
            command,
            Command::Open(_)
                | Command::Back
                | Command::Reload
                | Command::LaunchApp
                | Command::ResetApp
        ) {
            self.last_input = None;
        }
    }
}
