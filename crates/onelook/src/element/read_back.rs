//! Reads back what input did to a control. This costs no extra capture, since the next step reuses the snapshot.

use onelook_source::internal::NodeExt;
use onelook_source::internal::controls::{
    accepted_text, find_same_element, otp_fields, shown_values,
};
use onelook_source::internal::text::fold;

use super::getters::read_live;
use crate::expect::{LiveProperties, partly_checked};
use crate::find::pick::{self, PickPurpose};
use crate::find::{Query, RetryReason, View};
use crate::wait::Wait;
use crate::{ErrorKind, Expect, Node, Result, Snapshot};

/// The same control on a later screen. The query is not run again, since it may have matched the very text that the
/// input replaced. Only a server locator is, because its snapshot is not of the whole screen.
pub(super) fn same_control<'a>(
    control: Node<'_>,
    query: &Query,
    view: &'a View,
) -> Option<Node<'a>> {
    match view.server_matches {
        Some(_) => pick::one(query, view, PickPurpose::Value).ok(),
        None => find_same_element(control, &view.snapshot),
    }
}

/// Passes a read-back that an alert blocks. The alert shows that the input arrived, and the next step must answer it.
pub(super) fn allow_alert(confirmed: Result<()>) -> Result<()> {
    confirmed.or_else(|error| {
        if error.kind() == ErrorKind::Dialog {
            Ok(())
        } else {
            Err(error)
        }
    })
}

/// Waits until a checkbox or a switch has its new state, and keeps it.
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
    let tapped_label = pick::tap_target(control) != control;
    wait.confirm(
        |view| match expect.judge(query, view, &LiveProperties::default()) {
            // The tap may have hit a link in the label, as in "I accept the terms".
            Err(RetryReason::NotFound)
                if tapped_label && page(&view.snapshot) != page(control.snapshot()) =>
            {
                Err(RetryReason::assertion(
                    None,
                    "the tap on its label led to another page",
                ))
            }
            // A control that has gone passes: a to-do that is checked may leave its list.
            Err(reason) if !reason.is_missing() => Err(reason),
            _ => Ok(()),
        },
    )
    .await
}

/// Waits until a checkbox that was partly checked is either checked or unchecked.
pub(super) async fn confirm_not_mixed(
    query: &Query,
    wait: &mut Wait<'_>,
    control: Node<'_>,
) -> Result<()> {
    wait.look_now();
    wait.confirm(|view| match same_control(control, query, view) {
        Some(now) if now.is_mixed() => Err(partly_checked(now)),
        _ => Ok(()),
    })
    .await?;
    wait.look_now();
    Ok(())
}

pub(super) fn wrong_value(control: Node<'_>, expected: &str, actual: Option<&str>) -> RetryReason {
    RetryReason::Mismatch {
        node: Some(control.id()),
        property: "value".into(),
        expected: expected.into(),
        actual: actual.map(Into::into),
    }
}

/// The short visible texts of a screen, among which a new tag of a tag field would be.
fn texts(screen: &Snapshot) -> Vec<String> {
    // On the web a tag contains its remove button, so a node with up to three descendants counts too.
    let max_descendants = if screen.url().is_some() { 3 } else { 0 };
    let shown = screen.nodes().filter(|node| {
        node.is_visible()
            && !node.is_editable()
            && node.descendants().nth(max_descendants).is_none()
    });
    shown
        .filter_map(Node::text)
        .map(|text| fold(&text))
        .collect()
}

/// Whether the field is empty, or holds only what follows the last separator: `thyme` after typing `basil, thyme`.
fn is_remainder(typed: &str, held: &str) -> bool {
    held.is_empty()
        || typed
            .rsplit_once([',', ';', '\n'])
            .is_some_and(|(_, rest)| rest.trim() == held.trim())
}

/// Whether the app emptied the field because it accepted the text.
///
/// Typing `basil,` passes if a tag `basil` or `basil ×` has appeared. For a one-time code, any new text passes.
fn was_consumed(typed: &str, is_code: bool, before: &Snapshot, after: &Snapshot) -> bool {
    let first = typed.split([',', ';', '\n']).next().unwrap_or_default();
    let (old, tag) = (texts(before), fold(first));
    // On a device, a single new character is a key of the keyboard.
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
    let is_code = otp_fields(field, typed).is_some();
    loop {
        let view = wait.look().await?;
        let Some(now) = same_control(field, query, &view) else {
            return Ok(());
        };
        let held = match otp_fields(now, typed).filter(|_| is_code) {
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
        if accepted_text(now, field.value().unwrap_or_default(), typed, &held)
            || (is_remainder(typed, &held)
                && was_consumed(typed, is_code, field.snapshot(), &view.snapshot))
        {
            if !typed.is_empty()
                && view.snapshot.url().is_none()
                && let Some(value) = now.value()
            {
                wait.scenario().add_typed_value(value);
            }
            return Ok(());
        }
        let count = |text: &str| text.chars().count();
        wait.retry_because(match is_secret {
            // A part of a secret would not match its mask, so only the lengths are reported.
            true => RetryReason::assertion(
                Some(now.id()),
                format!(
                    "{now} holds {} characters for the {} typed",
                    count(&held),
                    count(typed)
                ),
            ),
            false => wrong_value(now, typed, Some(&held)),
        });
    }
}

/// Waits until a picker wheel shows the option. A unit or a position may follow: `5 min` and `5, 6 of 60` show `5`.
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
    wait.until(|view| match same_control(wheel, query, view) {
        Some(now) if !now.value().is_some_and(is_there) => {
            Err(wrong_value(now, option, now.value()))
        }
        _ => Ok(()),
    })
    .await
}
