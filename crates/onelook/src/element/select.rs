//! Choosing an option, in each kind of list.

use onelook_source::text::{caseless, fold};
use onelook_source::widgets::choice;

use super::Element;
use super::actions::approach;
use super::choosing::{Choosing, no_such_option};
use super::effect::{again, confirm_wheel, other_value, unless_asked};
use crate::driver::{Input, Obstacle};
use crate::find::pick::Purpose;
use crate::find::{Miss, Query};
use crate::scroll::Scroller;
use crate::wait::Wait;
use crate::{Locator, Node, Result};

impl Element {
    /// Chooses an option by its text or value, and sees that it took. Any list that is not a `<select>` or a picker
    /// wheel is opened, searched or scrolled as a person would, and then the option is tapped.
    pub async fn select(&self, option: &str) -> Result<()> {
        self.choose(option, false).await
    }

    /// With `may_be_free`, a field with suggestions may also keep text that is none of them.
    pub(super) async fn choose(&self, option: &str, may_be_free: bool) -> Result<()> {
        let entry = Query::parse(&Locator::quote(option))?;
        let (query, mut wait) = self
            .begin(|label| format!("to select {option:?} from {label}"))
            .await?;
        let (mut scroller, label) = (Scroller::default(), self.label());
        let purpose = if may_be_free {
            Purpose::Fill
        } else {
            Purpose::Select
        };
        let opened = loop {
            let found = approach(query, &mut wait, purpose, &mut scroller).await?;
            let list = found.node();
            if list.tag() == "select" {
                let Some(chosen) = wait.accept(option_in(list, option)) else {
                    continue;
                };
                if wait.send(Input::Choose(list, chosen), Some(list)).await? {
                    wait.then(Some(query), format!("{label} to show {option:?}"));
                    return unless_asked(confirm_option(query, &mut wait, list, option).await);
                }
            } else if !found.is_native() {
                return Choosing::new(query, &label, list, option, may_be_free)
                    .run(&mut wait)
                    .await;
            } else if list.has_type("PickerWheel") {
                if wait.send(Input::Type(list, option), Some(list)).await? {
                    wait.then(Some(query), format!("{label} to stand on {option:?}"));
                    return confirm_wheel(query, &mut wait, list, option).await;
                }
            } else if list.role() == Some("listbox")
                || wait.send(Input::Tap(list), Some(list)).await?
            {
                break found;
            }
        };
        wait.then(
            Some(&entry),
            format!("to tap {option:?} in the list that {label} opened"),
        );
        let mut scroller = Scroller::searching();
        loop {
            let found = approach(&entry, &mut wait, Purpose::Option, &mut scroller).await?;
            if wait
                .send(Input::Tap(found.node()), Some(found.node()))
                .await?
            {
                break;
            }
        }
        // Any other control may be a menu of actions, which shows no choice.
        if opened.node().role() != Some("combobox") {
            return Ok(());
        }
        wait.then(Some(query), format!("{label} to show {option:?}"));
        unless_asked(confirm_change(query, &mut wait, opened.node(), option).await)
    }
}

/// Waits until a native list has let go of its old choice. It may show the new one in other words than the option's.
async fn confirm_change(
    query: &Query,
    wait: &mut Wait<'_>,
    list: Node<'_>,
    wanted: &str,
) -> Result<()> {
    let old = list
        .value()
        .filter(|it| !caseless(it).contains(&caseless(wanted)));
    wait.until(|view| match again(list, query, view) {
        Some(now) if old.is_some() && now.value() == old => Err(other_value(now, wanted, old)),
        _ => Ok(()),
    })
    .await
}

fn options_of(list: Node<'_>) -> Vec<Node<'_>> {
    list.descendants()
        .filter(|node| node.tag() == "option" && (node.is_selected() || !node.is_left_out()))
        .collect()
}

fn title(option: &Node<'_>) -> String {
    fold(
        &option
            .attribute("label")
            .map(Into::into)
            .or_else(|| option.text())
            .unwrap_or_default(),
    )
}

fn option_in<'a>(list: Node<'a>, wanted: &str) -> Result<Node<'a>, Miss> {
    let options = options_of(list);
    let by_text = options.iter().find(|option| title(option) == fold(wanted));
    let by_value = || options.iter().find(|option| option.value() == Some(wanted));
    match by_text
        .or_else(by_value)
        .copied()
        .or_else(|| choice::named(&options, wanted))
    {
        Some(option) if option.is_enabled() => Ok(option),
        Some(option) => Err(Miss::Blocked(option.id(), Obstacle::Disabled)),
        None => Err(no_such_option(list, options.iter().map(title))),
    }
}

/// Waits until a `<select>` has the option. A menu of actions does its work and goes back to its prompt.
async fn confirm_option(
    query: &Query,
    wait: &mut Wait<'_>,
    list: Node<'_>,
    wanted: &str,
) -> Result<()> {
    wait.confirm(|view| {
        let Some(now) = again(list, query, view) else {
            return Ok(());
        };
        let options = options_of(now);
        let has_acted = options.first().is_some_and(|prompt| {
            prompt.is_selected() && prompt.value() != prompt.text().as_deref()
        }) && (view.snapshot.url(), view.snapshot.root().text())
            != (list.snapshot().url(), list.snapshot().root().text());
        match option_in(now, wanted) {
            Ok(option) if !option.is_selected() && !has_acted => Err(other_value(
                now,
                wanted,
                options
                    .iter()
                    .find(|it| it.is_selected())
                    .map(title)
                    .as_deref(),
            )),
            _ => Ok(()),
        }
    })
    .await
}
