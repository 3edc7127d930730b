//! Fills in forms: text fields, checkboxes, switches and file inputs.

use std::path::Path;

use onelook_config::internal::{is_secret_field, yaml};
use onelook_driver::Input;
use onelook_source::internal::NodeExt;
use onelook_source::internal::controls::is_hidden_editor;

use super::Element;
use super::actions::wait_until_actionable;
use super::dropdown::is_searchable;
use super::read_back::{allow_alert, confirm_not_mixed, confirm_toggle, confirm_typing};
use crate::find::pick::{self, PickPurpose};
use crate::scroll::{Scroller, form_before_keyboard};
use crate::{Error, Expect, Result};

#[derive(Clone, Copy)]
enum EntryMethod {
    Keys,
    Paste,
    Clear,
}

impl Element {
    /// Replaces what the field holds, key by key. What is typed into a password field is masked from then on.
    ///
    /// The field is read back. It may format the text, and fails if it loses any.
    pub async fn type_text(&self, text: &str) -> Result<()> {
        self.enter_text(EntryMethod::Keys, text).await
    }

    /// Replaces what the field holds in one piece, so that an editor does not indent or complete it.
    pub async fn paste(&self, text: &str) -> Result<()> {
        self.enter_text(EntryMethod::Paste, text).await
    }

    async fn enter_text(&self, method: EntryMethod, text: &str) -> Result<()> {
        let verb = match method {
            EntryMethod::Keys => "type into",
            EntryMethod::Paste => "paste into",
            EntryMethod::Clear => "clear",
        };
        let (query, mut wait) = self
            .begin_wait(|label| format!("to {verb} {label}"))
            .await?;
        let (secrets, mut scroller) = (self.session.target().secrets(), Scroller::default());
        if query.is_secret() || is_secret_field(&self.label()) {
            secrets.add(text);
        }
        let found = loop {
            let found =
                wait_until_actionable(query, &mut wait, PickPurpose::Type, &mut scroller).await?;
            // Typing into a slider or a picker wheel sets it.
            if !found.node().is_editable() && !is_hidden_editor(found.node()) {
                drop(wait);
                return Box::pin(self.set(text)).await;
            }
            if found.node().is_password() {
                secrets.add(text);
            }
            let input = match method {
                EntryMethod::Paste => Input::Paste(found.node(), text),
                EntryMethod::Keys | EntryMethod::Clear => Input::Type(found.node(), text),
            };
            if wait.send(input, Some(found.node())).await? {
                break found;
            }
        };
        if found.is_native() {
            let scenario = wait.scenario();
            let form = form_before_keyboard(scenario.form_before_keyboard(), found.node());
            scenario.set_form_before_keyboard(form);
        }
        // A code editor takes keys through a hidden field that does not hold its text, so nothing can be read back.
        if is_hidden_editor(found.node()) {
            return Ok(());
        }
        let aim = if text.is_empty() {
            "be empty"
        } else {
            "hold what was typed"
        };
        wait.next_goal(Some(query), format!("{} to {aim}", self.label()));
        allow_alert(
            confirm_typing(
                query,
                &mut wait,
                found.node(),
                text,
                secrets.mask(text) != text,
            )
            .await,
        )
    }

    /// Gives a control a value in the way that it takes one: it types into a field, selects from a list, moves a
    /// slider, and checks or unchecks for `yes`, `true`, `no` or `false`.
    pub async fn fill(&self, value: &str) -> Result<()> {
        self.set_value(PickPurpose::Fill, value).await
    }

    /// Brings a slider, a stepper or a wheel to a value, and reads it back. A native slider also takes a
    /// share of its track, such as `70%`. Any other control is filled in.
    pub async fn set(&self, value: &str) -> Result<()> {
        self.set_value(PickPurpose::Set, value).await
    }

    async fn set_value(&self, purpose: PickPurpose, value: &str) -> Result<()> {
        let verb = if purpose == PickPurpose::Set {
            "set"
        } else {
            "fill in"
        };
        let (query, mut wait) = self
            .begin_wait(|label| format!("to {verb} {label}"))
            .await?;
        let found =
            wait_until_actionable(query, &mut wait, purpose, &mut Scroller::default()).await?;
        drop(wait);
        let state = match value.to_lowercase().as_str() {
            "checked" => Some(true),
            "unchecked" => Some(false),
            other => yaml::boolean(other),
        };
        match (found.node(), state) {
            (list, _) if is_searchable(list) && !value.is_empty() => self.choose(value, true).await,
            (field, _) if field.is_editable() || is_hidden_editor(field) => {
                self.type_text(value).await?;
                // A hidden range input belongs to a slider that a library draws.
                let is_redrawn =
                    field.role() == Some("slider") && field.tag() == "input" && !field.is_visible();
                if is_redrawn {
                    self.nudge(field, value).await?;
                }
                // A range input snaps to its nearest step, so the value must be checked exactly.
                let is_read_back =
                    is_redrawn || (purpose == PickPurpose::Set && pick::is_adjustable(field));
                if is_read_back {
                    self.should_have_value(value).await
                } else {
                    Ok(())
                }
            }
            (control, _) if pick::is_adjustable(control) => self.adjust(value, control).await,
            (list, _) if list.checked().is_none() => self.select(value).await,
            (_, Some(state)) => self.set_checked(state).await,
            (toggle, None) => Err(Error::invalid(format!(
                "{toggle} takes yes or no, not {value:?}"
            ))),
        }
    }

    /// Empties the field.
    pub async fn clear(&self) -> Result<()> {
        self.enter_text(EntryMethod::Clear, "").await
    }

    /// Checks a checkbox, radio button or switch, unless it is checked already, and reads its state back.
    pub async fn check(&self) -> Result<()> {
        self.set_checked(true).await
    }

    /// Unchecks a checkbox or switch, unless it is unchecked already, and reads its state back.
    pub async fn uncheck(&self) -> Result<()> {
        self.set_checked(false).await
    }

    async fn set_checked(&self, wanted: bool) -> Result<()> {
        let verb = if wanted { "check" } else { "uncheck" };
        let (query, wait) = self
            .begin_wait(|label| format!("to {verb} {label}"))
            .await?;
        let (mut wait, mut scroller) = (wait.without_stale_cache(), Scroller::default());
        let found = loop {
            let found =
                wait_until_actionable(query, &mut wait, PickPurpose::Check, &mut scroller).await?;
            let control = found.node();
            if control.checked() == Some(wanted) && !control.is_mixed() {
                return Ok(());
            }
            if !wanted && control.role() == Some("radio") {
                return Err(Error::invalid(format!(
                    "{control} cannot be unchecked: check another of its group"
                )));
            }
            if !wait
                .send(Input::Tap(pick::tap_target(control)), Some(control))
                .await?
            {
                continue;
            }
            if !control.is_mixed() {
                break found;
            }
            // A partly checked box may become checked or unchecked on a tap, so it may need a second one.
            confirm_not_mixed(query, &mut wait, control).await?;
        };
        let expect = Expect::Checked(wanted);
        wait.next_goal(
            Some(query),
            format!("{} to {expect} after a tap", self.label()),
        );
        allow_alert(confirm_toggle(query, &mut wait, found.node(), &expect).await)
    }

    /// Gives a local file to a file input, or to the picker that a button opens, on a remote browser too.
    pub async fn upload(&self, file: impl AsRef<Path>) -> Result<()> {
        let file = file.as_ref();
        let (query, mut wait) = self
            .begin_wait(|label| format!("to upload to {label}"))
            .await?;
        loop {
            let found = wait_until_actionable(
                query,
                &mut wait,
                PickPurpose::Upload,
                &mut Scroller::default(),
            )
            .await?;
            if wait
                .send(Input::Upload(found.node(), file), Some(found.node()))
                .await?
            {
                return Ok(());
            }
        }
    }
}
