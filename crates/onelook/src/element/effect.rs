//! Reading back what input did to a control. The snapshot for that is the one that the next step needs anyway.

use std::sync::Arc;

use onelook_source::text::fold;
use onelook_source::widgets::{code_boxes, counterpart, has_kept, shown_values};

use super::questions::read_live;
use crate::expect::{Live, partly_checked};
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query, View};
use crate::wait::Wait;
use crate::{ErrorKind, Expect, Node, Result, Snapshot};

/// The control on a later screen. Its locator may have been the very text that the input replaced.
pub(super) fn again<'a>(control: Node<'_>, query: &Query, view: &'a View) -> Option<Node<'a>> {
    match view.found {
        Some(_) => pick::one(query, view, Purpose::Value).ok(),
        None => counterpart(control, &view.snapshot),
    }
}

/// Input that opens an alert has arrived, though nothing can be read back until the alert is answered.
pub(super) fn unless_asked(confirmed: Result<()>) -> Result<()> {
    confirmed.or_else(|error| {
        if error.kind() == ErrorKind::Dialog {
            Ok(())
        } else {
            Err(error)
        }
    })
}

/// Waits until a box or a switch has its new state, and keeps it.
pub(super) async fn confirm_toggle(
    query: &Query,
    wait: &mut Wait<'_>,
    control: Node<'_>,
    expect: &Expect,
) -> Result<()> {
    let page = |screen: &Snapshot| {
        screen
            .url()
            .and_then(|it| it.split(['?', '#']).next())
            .map(str::to_owned)
    };
    let was_by_its_label = pick::handle_of(control) != control;
    wait.confirm(|view| match expect.judge(query, view, &Live::default()) {
        Err(Miss::NotFound)
            if was_by_its_label && page(&view.snapshot) != page(control.snapshot()) =>
        {
            Err(Miss::unmet(
                None,
                "the tap on its label led to another page",
            ))
        }
        // A to-do that is ticked off may leave the list.
        Ok(_) | Err(Miss::NotFound | Miss::Hidden(_)) => Ok(()),
        Err(miss) => Err(miss),
    })
    .await
}

/// Waits until a box that was partly checked is so no more.
pub(super) async fn confirm_decided(
    query: &Query,
    wait: &mut Wait<'_>,
    control: Node<'_>,
) -> Result<()> {
    wait.hurry();
    wait.confirm(|view| match again(control, query, view) {
        Some(now) if now.is_mixed() => Err(partly_checked(now)),
        _ => Ok(()),
    })
    .await?;
    wait.hurry();
    Ok(())
}

pub(super) fn other_value(control: Node<'_>, expected: &str, actual: Option<&str>) -> Miss {
    Miss::Differs {
        node: Some(control.id()),
        property: "value".into(),
        expected: expected.into(),
        actual: actual.map(Into::into),
    }
}

fn texts(screen: &Snapshot) -> Vec<String> {
    // A tag on the web holds its own cross.
    let most_inside = if screen.url().is_some() { 3 } else { 0 };
    let shown = screen.nodes().filter(|node| {
        node.is_visible() && !node.is_editable() && node.descendants().nth(most_inside).is_none()
    });
    shown
        .filter_map(Node::text)
        .map(|text| fold(&text))
        .collect()
}

/// Whether `held` is what follows the last tag in `typed`.
fn is_rest(typed: &str, held: &str) -> bool {
    held.is_empty()
        || typed
            .rsplit_once([',', ';', '\n'])
            .is_some_and(|(_, rest)| rest.trim() == held.trim())
}

/// Whether the app emptied the field because it took the text: as a tag that now shows, or as a code that it answered.
fn was_consumed(typed: &str, is_code: bool, before: &Snapshot, after: &Snapshot) -> bool {
    let first = typed.split([',', ';', '\n']).next().unwrap_or_default();
    let (old, tag) = (texts(before), fold(first));
    let in_keyboard = |text: &String| text.chars().count() < 2 && after.url().is_none();
    texts(after)
        .iter()
        .filter(|text| !old.contains(text) && !in_keyboard(text))
        .any(|new| is_code || new.trim_end_matches([' ', '×', '✕']) == tag || *new == fold(typed))
}

/// Waits until the field holds all that was typed. One that has gone, as it does after a code's last digit, passes.
pub(super) async fn confirm_typing(
    query: &Query,
    wait: &mut Wait<'_>,
    field: Node<'_>,
    typed: &str,
    is_secret: bool,
) -> Result<()> {
    let is_code = code_boxes(field, typed).is_some();
    loop {
        let view = wait.look().await?;
        let Some(now) = again(field, query, &view) else {
            return Ok(());
        };
        let held = match code_boxes(now, typed).filter(|_| is_code) {
            Some(boxes) => boxes.into_iter().filter_map(Node::value).collect(),
            None => read_live(now, &view, false, wait)
                .await?
                .value
                .or_else(|| {
                    shown_values(now)
                        .into_iter()
                        .next()
                        .filter(|_| now.is_editable() && !matches!(now.tag(), "input" | "textarea"))
                })
                .unwrap_or_else(|| now.value().unwrap_or_default().into()),
        };
        if has_kept(now, field.value().unwrap_or_default(), typed, &held)
            || (is_rest(typed, &held)
                && was_consumed(typed, is_code, field.snapshot(), &view.snapshot))
        {
            if !typed.is_empty() && view.snapshot.url().is_none() {
                Arc::make_mut(&mut wait.link().typed).extend(now.value().map(str::to_owned));
            }
            return Ok(());
        }
        let count = |text: &str| text.chars().count();
        wait.miss(match is_secret {
            // What is left of a secret would escape its mask.
            true => Miss::unmet(
                Some(now.id()),
                format!(
                    "{now} holds {} characters for the {} typed",
                    count(&held),
                    count(typed)
                ),
            ),
            false => other_value(now, typed, Some(&held)),
        });
    }
}

/// Waits until a picker wheel stands on the option. Its value can go on with a unit or a position.
pub(super) async fn confirm_wheel(
    query: &Query,
    wait: &mut Wait<'_>,
    wheel: Node<'_>,
    option: &str,
) -> Result<()> {
    let wanted = fold(option).to_lowercase();
    let is_there = |value: &str| {
        let value = fold(value).to_lowercase();
        let has_unit = |rest: &str| {
            rest.starts_with(' ') && wanted.ends_with(|last: char| last.is_ascii_digit())
        };
        value
            .strip_prefix(&wanted)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(", ") || has_unit(rest))
    };
    wait.until(|view| match again(wheel, query, view) {
        Some(now) if !now.value().is_some_and(is_there) => {
            Err(other_value(now, option, now.value()))
        }
        _ => Ok(()),
    })
    .await
}
