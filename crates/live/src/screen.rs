//! Describes the screen as text: its outline, or what has changed since the last step.

use std::time::Duration;

use anyhow::{Result, ensure};
use onelook::internal::{
    ErrorExt, SessionExt, is_in_outline, outline_of, state_suffix, suggested_name,
};
use onelook::{ErrorKind, Locator, Node, Session, Snapshot};
use onelook_driver::Command;
use onelook_source::internal::LocatorExt;
use similar::{Algorithm, ChangeTag};

/// The most lines of changes after a step, so that they fit a terminal.
const MAX_CHANGES: usize = 25;
/// The most lines of an outline. A longer one is cut, with advice to look at a part.
const MAX_OUTLINE_LINES: usize = 300;
/// A page that is still busy after this long is described as it is.
const SETTLE_TIMEOUT: Duration = Duration::from_secs(2);

/// The screen once it has settled, or else one line that says why it cannot be read.
pub(crate) async fn read_settled(session: &Session) -> Result<Snapshot, String> {
    let brief = session.with_timeout(SETTLE_TIMEOUT);
    let settled = match session.platform() {
        onelook::Platform::Web => brief.settle().await,
        _ => Ok(()),
    };
    let screen = match settled {
        Err(error) if error.kind() != ErrorKind::AppGone => Err(error),
        _ => brief.recent_snapshot().await,
    };
    match screen {
        Err(error) if error.kind() == ErrorKind::Dialog => {
            let text = session
                .execute(Command::AlertText)
                .await
                .unwrap_or_default();
            Err(format!("an alert says {text}\n"))
        }
        screen => screen.map_err(|error| format!("{}\n", error.summary())),
    }
}

fn url_line(screen: &Snapshot) -> String {
    screen
        .url()
        .map(|url| format!("at {url}\n"))
        .unwrap_or_default()
}

/// The page's URL and the outline of the screen, or of what the locator `within` matches.
pub(crate) fn outline(screen: &Snapshot, within: Option<&str>) -> Result<String> {
    let roots = within
        .map(|it| anyhow::Ok(screen.find_all(&Locator::parse_or_phrase(it)?)?))
        .transpose()?;
    ensure!(
        roots.as_ref().is_none_or(|it| !it.is_empty()),
        "nothing matches `{}`",
        within.unwrap_or_default()
    );
    let is_wanted = |node: &Node<'_>| {
        roots
            .as_ref()
            .is_none_or(|all| all.iter().any(|it| it.contains(*node)))
    };
    let lines = outline_of(screen.nodes().filter(is_wanted), false, MAX_OUTLINE_LINES);
    let rest = if lines.lines().count() < MAX_OUTLINE_LINES {
        ""
    } else {
        "… and more: look within a part of it\n"
    };
    Ok(format!("{}{lines}{rest}", url_line(screen)))
}

/// Whether a change to this node is worth a line: it is a control, a dialog or a progress bar, or it has text. A cell
/// is left out, since the name of its row repeats its text.
fn is_worth_reporting(node: Node<'_>) -> bool {
    let is_in_a_row = || {
        node.ancestors()
            .any(|it| it.role() == Some("row") && it.name().is_some())
    };
    node.is_control()
        || matches!(node.role(), Some("dialog" | "alertdialog" | "progressbar"))
        || (node.to_string().contains('"') && !is_in_a_row())
}

/// The lines that are compared, and the node of each. An on-screen keyboard counts as one line, without its keys.
fn lines(screen: &Snapshot) -> (Vec<String>, Vec<Node<'_>>) {
    let keyboard = screen.nodes().find(|it| it.has_type("Keyboard"));
    let shown = screen.nodes().filter(|it| {
        is_in_outline(*it)
            && is_worth_reporting(*it)
            && !keyboard.is_some_and(|keys| keys != *it && keys.contains(*it))
    });
    // The focus moves with nearly every step, and says little.
    shown
        .map(|node| {
            (
                format!(
                    "{node}{}",
                    state_suffix(node)
                        .replace(" [focused]", "")
                        .replace(", focused]", "]")
                ),
                node,
            )
        })
        .unzip()
}

/// What was added (`+`), with a locator for each control, and what was removed (`-`).
pub(crate) fn changes(before: Option<&Snapshot>, now: &Snapshot) -> String {
    let is_new_page = before.is_none_or(|it| it.url() != now.url());
    let (old, (new, nodes)) = (before.map(|it| lines(it).0).unwrap_or_default(), lines(now));
    let deadline = std::time::Instant::now() + Duration::from_millis(200);
    let edits = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
    let mut changes: Vec<_> = edits
        .iter()
        .flat_map(|it| it.iter_changes(&old, &new))
        .filter(|it| it.tag() != ChangeTag::Equal)
        .collect();
    // Where not all fit, the additions come first, and what the previous page had is left out.
    if changes.len() > MAX_CHANGES {
        changes.retain(|it| !is_new_page || it.tag() == ChangeTag::Insert);
        changes.sort_by_key(|it| it.tag() != ChangeTag::Insert);
    }
    let mut text = if is_new_page {
        url_line(now)
    } else {
        String::new()
    };
    for change in changes.iter().take(MAX_CHANGES) {
        text += &match change.new_index().map(|at| nodes[at]) {
            Some(node) if node.is_control() => {
                format!("+ {:<56}  {}\n", change.value(), suggested_name(node))
            }
            Some(_) => format!("+ {}\n", change.value()),
            None => format!("- {}\n", change.value()),
        };
    }
    text.extend(
        changes
            .len()
            .checked_sub(MAX_CHANGES)
            .filter(|more| *more > 0)
            .map(|more| format!("… and {more} more\n")),
    );
    text
}
