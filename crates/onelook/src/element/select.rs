//! Selects an option: from a `<select>`, a dropdown that the page draws, a picker wheel or a native list.

use onelook_driver::{Input, Obstacle};
use onelook_source::internal::NodeExt;
use onelook_source::internal::controls::dropdown;
use onelook_source::internal::text::{caseless, fold};

use super::Element;
use super::actions::wait_until_actionable;
use super::dropdown::{DropdownSelection, no_such_option};
use super::read_back::{allow_alert, confirm_wheel, same_control, wrong_value};
use crate::find::pick::PickPurpose;
use crate::find::{Query, RetryReason};
use crate::scroll::Scroller;
use crate::wait::Wait;
use crate::{Locator, Node, Result};

impl Element {
    /// Chooses an option by its text or value, and reads it back. Any list that is not a `<select>` or a picker
    /// wheel is opened, searched or scrolled as a person would, and then the option is tapped.
    pub async fn select(&self, option: &str) -> Result<()> {
        self.choose(option, false).await
    }

    /// With `allows_free_text`, a field with suggestions may also keep text that is none of them.
    pub(super) async fn choose(&self, option: &str, allows_free_text: bool) -> Result<()> {
        let entry = Query::parse(&Locator::quote(option))?;
        let (query, mut wait) = self
            .begin_wait(|label| format!("to select {option:?} from {label}"))
            .await?;
        let (mut scroller, label) = (Scroller::default(), self.label());
        let purpose = if allows_free_text {
            PickPurpose::Fill
        } else {
            PickPurpose::Select
        };
        let opened = loop {
            let found = wait_until_actionable(query, &mut wait, purpose, &mut scroller).await?;
            let list = found.node();
            if list.tag() == "select" {
                let Some(chosen) = wait.ok_or_retry(find_option(list, option)) else {
                    continue;
                };
                if wait.send(Input::Choose(list, chosen), Some(list)).await? {
                    wait.next_goal(Some(query), format!("{label} to show {option:?}"));
                    return allow_alert(confirm_option(query, &mut wait, list, option).await);
                }
            } else if !found.is_native() {
                return DropdownSelection::new(query, &label, list, option, allows_free_text)
                    .run(&mut wait)
                    .await;
            } else if list.has_type("PickerWheel") {
                if wait.send(Input::Type(list, option), Some(list)).await? {
                    wait.next_goal(Some(query), format!("{label} to stand on {option:?}"));
                    return confirm_wheel(query, &mut wait, list, option).await;
                }
            } else if list.role() == Some("listbox")
                || wait.send(Input::Tap(list), Some(list)).await?
            {
                break found;
            }
        };
        wait.next_goal(
            Some(&entry),
            format!("to tap {option:?} in the list that {label} opened"),
        );
        let mut scroller = Scroller::searching();
        loop {
            let found =
                wait_until_actionable(&entry, &mut wait, PickPurpose::Option, &mut scroller)
                    .await?;
            if wait
                .send(Input::Tap(found.node()), Some(found.node()))
                .await?
            {
                break;
            }
        }
        // Only a combobox is read back. Any other control may open a menu of actions, which shows no choice.
        if opened.node().role() != Some("combobox") {
            return Ok(());
        }
        wait.next_goal(Some(query), format!("{label} to show {option:?}"));
        allow_alert(confirm_change(query, &mut wait, opened.node(), option).await)
    }
}

/// Waits until a native combobox no longer shows its old choice. It may show the new one in other words.
async fn confirm_change(
    query: &Query,
    wait: &mut Wait<'_>,
    list: Node<'_>,
    wanted: &str,
) -> Result<()> {
    let old = list
        .value()
        .filter(|it| !caseless(it).contains(&caseless(wanted)));
    wait.until(|view| match same_control(list, query, view) {
        Some(now) if old.is_some() && now.value() == old => Err(wrong_value(now, wanted, old)),
        _ => Ok(()),
    })
    .await
}

fn options_of(list: Node<'_>) -> Vec<Node<'_>> {
    list.descendants()
        .filter(|node| node.tag() == "option" && (node.is_selected() || !node.is_hidden_option()))
        .collect()
}

fn option_text(option: &Node<'_>) -> String {
    fold(
        &option
            .attribute("label")
            .map(Into::into)
            .or_else(|| option.text())
            .unwrap_or_default(),
    )
}

/// The option with this text, or else with this value, or else the one that a dropdown's looser match gives.
fn find_option<'a>(list: Node<'a>, wanted: &str) -> Result<Node<'a>, RetryReason> {
    let options = options_of(list);
    let by_text = options
        .iter()
        .find(|option| option_text(option) == fold(wanted));
    let by_value = || options.iter().find(|option| option.value() == Some(wanted));
    match by_text
        .or_else(by_value)
        .copied()
        .or_else(|| dropdown::find_option(&options, wanted))
    {
        Some(option) if option.is_enabled() => Ok(option),
        Some(option) => Err(RetryReason::Blocked {
            node: option.id(),
            obstacle: Obstacle::Disabled,
        }),
        None => Err(no_such_option(list, options.iter().map(option_text))),
    }
}

/// Waits until the option of a `<select>` is selected.
///
/// It also passes if the first option, a prompt such as "Actions", is selected again and the page's URL or text has
/// changed, since a menu of actions resets itself after doing its work.
async fn confirm_option(
    query: &Query,
    wait: &mut Wait<'_>,
    list: Node<'_>,
    wanted: &str,
) -> Result<()> {
    wait.confirm(|view| {
        let Some(now) = same_control(list, query, view) else {
            return Ok(());
        };
        let options = options_of(now);
        let has_acted = options.first().is_some_and(|prompt| {
            prompt.is_selected() && prompt.value() != prompt.text().as_deref()
        }) && (view.snapshot.url(), view.snapshot.root().text())
            != (list.snapshot().url(), list.snapshot().root().text());
        match find_option(now, wanted) {
            Ok(option) if !option.is_selected() && !has_acted => Err(wrong_value(
                now,
                wanted,
                options
                    .iter()
                    .find(|it| it.is_selected())
                    .map(option_text)
                    .as_deref(),
            )),
            _ => Ok(()),
        }
    })
    .await
}
