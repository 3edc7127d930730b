//! Giving values to fields, toggles, lists and file inputs.

use std::path::Path;

use onelook_source::text::fold;

use super::Element;
use super::actions::approach;
use super::effect::{confirm_typing, confirm_wheel};
use crate::driver::{Input, Obstacle, Secrets};
use crate::expect::Live;
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query};
use crate::scroll::{Scroller, first_of_form};
use crate::{Error, ErrorKind, Expect, Locator, Node, Result};

impl Element {
    /// Replaces what the field holds, key by key. What is typed into a password field is masked from then on.
    ///
    /// On a device the field is read back. It may format the text, and fails if it loses any.
    pub async fn type_text(&self, text: &str) -> Result<()> {
        self.enter("type into", text).await
    }

    async fn enter(&self, verb: &str, text: &str) -> Result<()> {
        let (query, mut wait) = self.begin(|label| format!("to {verb} {label}")).await?;
        let (secrets, mut scroller) = (self.session.target().secrets(), Scroller::default());
        if query.is_secret() || Secrets::is_secret_field(&self.label()) {
            secrets.add(text);
        }
        let found = loop {
            let found = approach(query, &mut wait, Purpose::Type, &mut scroller).await?;
            if !found.node().is_editable() {
                drop(wait);
                return Box::pin(self.set(text)).await;
            }
            if found.node().is_password() {
                secrets.add(text);
            }
            if wait
                .send(Input::Type(found.node(), text), Some(found.node()))
                .await?
            {
                break found;
            }
        };
        if found.is_native() {
            let form = first_of_form(wait.link().before_typing.take(), found.node());
            wait.link().before_typing = Some(form);
            let aim = if text.is_empty() {
                "be empty"
            } else {
                "hold what was typed"
            };
            wait.then(Some(query), format!("{} to {aim}", self.label()));
            confirm_typing(
                query,
                &mut wait,
                found.node(),
                text,
                secrets.mask(text) != text,
            )
            .await?;
        }
        Ok(())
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
            (field, _) if field.is_editable() => {
                self.type_text(value).await?;
                // A range input goes to the nearest value that it has.
                let is_read_back = purpose == Purpose::Set && pick::is_adjustable(field);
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
        self.enter("clear", "").await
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
        let (mut wait, mut scroller) = (wait.fresh(), Scroller::default());
        loop {
            let found = approach(query, &mut wait, Purpose::Check, &mut scroller).await?;
            let control = found.node();
            if control.checked() == Some(wanted) {
                return Ok(());
            }
            if !wanted && control.role() == Some("radio") {
                return Err(Error::invalid(format!(
                    "{control} cannot be unchecked: check another of its group"
                )));
            }
            if wait
                .send(Input::Tap(pick::handle_of(control)), Some(control))
                .await?
            {
                break;
            }
        }
        let expect = Expect::Checked(wanted);
        wait.then(
            Some(query),
            format!("{} to {expect} after a tap", self.label()),
        );
        wait.until(|view| match expect.judge(query, view, &Live::default()) {
            // A to-do that is ticked off may leave the list.
            Ok(_) | Err(Miss::NotFound | Miss::Hidden(_)) => Ok(()),
            Err(miss) => Err(miss),
        })
        .await
        .or_else(|error| {
            if error.kind() == ErrorKind::Dialog {
                Ok(())
            } else {
                Err(error)
            }
        })
    }

    /// Chooses an option by its text or value. Any list that is not a `<select>` or a picker wheel is tapped
    /// open, and then the option is tapped.
    pub async fn select(&self, option: &str) -> Result<()> {
        let entry = Query::parse(&Locator::quote(option))?;
        let (query, mut wait) = self
            .begin(|label| format!("to select {option:?} from {label}"))
            .await?;
        let mut scroller = Scroller::default();
        loop {
            let found = approach(query, &mut wait, Purpose::Select, &mut scroller).await?;
            let list = found.node();
            let (input, opens) = if list.tag() == "select" {
                let Some(chosen) = wait.accept(option_in(list, option)) else {
                    continue;
                };
                (Input::Choose(list, chosen), false)
            } else if list.has_type("PickerWheel") {
                (Input::Type(list, option), false)
            } else if list.role() == Some("listbox") {
                break;
            } else {
                (Input::Tap(list), true)
            };
            match wait.send(input, Some(list)).await? {
                true if opens => break,
                true if found.is_native() => {
                    wait.then(
                        Some(query),
                        format!("{} to stand on {option:?}", self.label()),
                    );
                    return confirm_wheel(query, &mut wait, list, option).await;
                }
                true => return Ok(()),
                false => {}
            }
        }
        wait.then(
            Some(&entry),
            format!("to tap {option:?} in the list that {} opened", self.label()),
        );
        let mut scroller = Scroller::searching();
        loop {
            let found = approach(&entry, &mut wait, Purpose::Option, &mut scroller).await?;
            if wait
                .send(Input::Tap(found.node()), Some(found.node()))
                .await?
            {
                return Ok(());
            }
        }
    }

    /// Gives a local file to a file input, on a remote browser too.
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

fn option_in<'a>(list: Node<'a>, wanted: &str) -> Result<Node<'a>, Miss> {
    let options: Vec<_> = list
        .descendants()
        .filter(|node| node.tag() == "option")
        .collect();
    let text = |option: &Node<'_>| {
        fold(
            option
                .attribute("label")
                .map(Into::into)
                .or_else(|| option.text())
                .as_deref()
                .unwrap_or_default(),
        )
    };
    let by_text = options.iter().find(|option| text(option) == fold(wanted));
    match by_text.or_else(|| options.iter().find(|option| option.value() == Some(wanted))) {
        Some(option) if option.is_enabled() => Ok(*option),
        Some(option) => Err(Miss::Blocked(option.id(), Obstacle::Disabled)),
        None => {
            let offered: Vec<String> = options
                .iter()
                .take(12)
                .map(|option| format!("{:?}", text(option)))
                .collect();
            let details = vec![format!("options: {}", offered.join(", "))];
            Err(Miss::Unmet(
                ErrorKind::NotFound,
                Some(list.id()),
                format!("{list} has no such option"),
                details,
            ))
        }
    }
}
