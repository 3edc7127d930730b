//! Reading back what input did to a native control. The snapshot for that is the one that the next step needs anyway.

use std::sync::Arc;

use onelook_source::text::fold;
use onelook_source::widgets::{code_boxes, counterpart, has_kept};

use super::questions::read_live;
use crate::find::pick::{self, Purpose};
use crate::find::{Miss, Query, View};
use crate::wait::Wait;
use crate::{Node, Result, Snapshot};

/// The control on a later screen. Its locator may have been the very text that the input replaced.
pub(super) fn again<'a>(control: Node<'_>, query: &Query, view: &'a View) -> Option<Node<'a>> {
    match view.found {
        Some(_) => pick::one(query, view, Purpose::Value).ok(),
        None => counterpart(control, &view.snapshot),
    }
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
    let shown = screen.nodes().filter(|node| {
        node.is_visible() && !node.is_editable() && node.children().next().is_none()
    });
    shown
        .filter_map(Node::text)
        .map(|text| fold(&text))
        .collect()
}

/// Whether the app emptied the field because it took the text: as a tag that now shows, or as a code that it answered.
fn was_consumed(typed: &str, is_code: bool, before: &Snapshot, after: &Snapshot) -> bool {
    let (old, tag) = (
        texts(before),
        fold(typed.trim_end_matches([',', ';', ' ', '\n'])),
    );
    let in_keyboard = |text: &String| text.chars().count() < 2;
    texts(after)
        .iter()
        .filter(|text| !old.contains(text) && !in_keyboard(text))
        .any(|new| is_code || *new == tag)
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
                .unwrap_or_else(|| now.value().unwrap_or_default().into()),
        };
        if has_kept(now, field.value().unwrap_or_default(), typed, &held)
            || (held.is_empty() && was_consumed(typed, is_code, field.snapshot(), &view.snapshot))
        {
            if !typed.is_empty() {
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
