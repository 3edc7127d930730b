//! Giving values to fields, toggles and file inputs.

use std::path::Path;

use onelook_source::widgets::is_hidden_editor;

use super::Element;
use super::actions::approach;
use super::choosing::is_searchable;
use super::effect::{confirm_decided, confirm_toggle, confirm_typing, unless_asked};
use crate::driver::{Input, Secrets};
use crate::find::pick::{self, Purpose};
use crate::scroll::{Scroller, first_of_form};
use crate::{Error, Expect, Result};

#[derive(Clone, Copy)]
enum Way {
    Keys,
    Paste,
    Clear,
}

impl Element {
    /// Replaces what the field holds, key by key. What is typed into a password field is masked from then on.
    ///
    /// The field is read back. It may format the text, and fails if it loses any.
    pub async fn type_text(&self, text: &str) -> Result<()> {
        self.enter(Way::Keys, text).await
    }

    /// Replaces what the field holds in one piece, so that an editor does not indent or complete it.
    pub async fn paste(&self, text: &str) -> Result<()> {
        self.enter(Way::Paste, text).await
    }

    async fn enter(&self, way: Way, text: &str) -> Result<()> {
        let verb = match way {
            Way::Keys => "type into",
            Way::Paste => "paste into",
            Way::Clear => "clear",
        };
        let (query, mut wait) = self.begin(|label| format!("to {verb} {label}")).await?;
        let (secrets, mut scroller) = (self.session.target().secrets(), Scroller::default());
        if query.is_secret() || Secrets::is_secret_field(&self.label()) {
            secrets.add(text);
        }
        let found = loop {
            let found = approach(query, &mut wait, Purpose::Type, &mut scroller).await?;
            if !found.node().is_editable() && !is_hidden_editor(found.node()) {
                drop(wait);
                return Box::pin(self.set(text)).await;
            }
            if found.node().is_password() {
                secrets.add(text);
            }
            let input = match way {
                Way::Paste => Input::Paste(found.node(), text),
                Way::Keys | Way::Clear => Input::Type(found.node(), text),
            };
            if wait.send(input, Some(found.node())).await? {
                break found;
            }
        };
        if found.is_native() {
            let form = first_of_form(wait.link().before_typing.take(), found.node());
            wait.link().before_typing = Some(form);
        }
        // What a code editor holds is not in its field.
        if is_hidden_editor(found.node()) {
            return Ok(());
        }
        let aim = if text.is_empty() {
            "be empty"
        } else {
            "hold what was typed"
        };
        wait.then(Some(query), format!("{} to {aim}", self.label()));
        unless_asked(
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
        self.give(Purpose::Fill, value).await
    }

    /// Brings a slider, a stepper or a wheel to a value, and sees that it shows it. A native slider also takes a
    /// share of its track, such as `70%`. Any other control is filled in.
    pub async fn set(&self, value: &str) -> Result<()> {
        self.give(Purpose::Set, value).await
    }

    async fn give(&self, purpose: Purpose, value: &str) -> Result<()> {
        let verb = if purpose == Purpose::Set {
            "set"
        } else {
            "fill in"
        };
        let (query, mut wait) = self.begin(|label| format!("to {verb} {label}")).await?;
        let found = approach(query, &mut wait, purpose, &mut Scroller::default()).await?;
        drop(wait);
        let state = match value.to_lowercase().as_str() {
            "checked" => Some(true),
            "unchecked" => Some(false),
            other => crate::driver::yaml::boolean(other),
        };
        match (found.node(), state) {
            (list, _) if is_searchable(list) && !value.is_empty() => self.choose(value, true).await,
            (field, _) if field.is_editable() || is_hidden_editor(field) => {
                self.type_text(value).await?;
                let is_redrawn =
                    field.role() == Some("slider") && field.tag() == "input" && !field.is_visible();
                if is_redrawn {
                    self.nudge(field, value).await?;
                }
                // A range input goes to the nearest value that it has.
                let is_read_back =
                    is_redrawn || (purpose == Purpose::Set && pick::is_adjustable(field));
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
        self.enter(Way::Clear, "").await
    }

    /// Checks a checkbox, radio button or switch, unless it is checked already, and sees that it took.
    pub async fn check(&self) -> Result<()> {
        self.set_checked(true).await
    }

    /// Unchecks a checkbox or switch, unless it is unchecked already, and sees that it took.
    pub async fn uncheck(&self) -> Result<()> {
        self.set_checked(false).await
    }

    async fn set_checked(&self, wanted: bool) -> Result<()> {
        let verb = if wanted { "check" } else { "uncheck" };
        let (query, wait) = self.begin(|label| format!("to {verb} {label}")).await?;
        let (mut wait, mut scroller) = (wait.current(), Scroller::default());
        let found = loop {
            let found = approach(query, &mut wait, Purpose::Check, &mut scroller).await?;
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
                .send(Input::Tap(pick::handle_of(control)), Some(control))
                .await?
            {
                continue;
            }
            if !control.is_mixed() {
                break found;
            }
            // Apps differ in which way a partly checked box goes first.
            confirm_decided(query, &mut wait, control).await?;
        };
        let expect = Expect::Checked(wanted);
        wait.then(
            Some(query),
            format!("{} to {expect} after a tap", self.label()),
        );
        unless_asked(confirm_toggle(query, &mut wait, found.node(), &expect).await)
    }

    /// Gives a local file to a file input, or to the picker that a button opens, on a remote browser too.
    pub async fn upload(&self, file: impl AsRef<Path>) -> Result<()> {
        let file = file.as_ref();
        let (query, mut wait) = self.begin(|label| format!("to upload to {label}")).await?;
        loop {
            let found =
                approach(query, &mut wait, Purpose::Upload, &mut Scroller::default()).await?;
            if wait
                .send(Input::Upload(found.node(), file), Some(found.node()))
                .await?
            {
                return Ok(());
            }
        }
    }
}
