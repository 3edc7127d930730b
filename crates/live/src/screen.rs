//! The screen in words: all of it, or what has changed.

use std::time::Duration;

use anyhow::{Result, ensure};
use onelook::driver::Command;
use onelook::{ErrorKind, Locator, Node, Session, Snapshot};
use onelook_cucumber::internal::{is_listed, outline_of, states};
use similar::{Algorithm, ChangeTag};

const MOST_CHANGES: usize = 25;
const MOST_LINES: usize = 300;
/// A page that is still busy after this long is described as it is.
const PATIENCE: Duration = Duration::from_secs(2);

/// The screen once it has settled, or else what keeps it from being read.
pub(crate) async fn see(session: &Session) -> Result<Snapshot, String> {
    let brief = session.with_timeout(PATIENCE);
    let settled = match session.platform() {
        onelook::Platform::Web => brief.settle().await,
        _ => Ok(()),
    };
    let seen = match settled {
        Err(error) if error.kind() != ErrorKind::AppGone => Err(error),
        _ => brief.recent_snapshot().await,
    };
    match seen {
        Err(error) if error.kind() == ErrorKind::Dialog => {
            let text = session.obey(Command::AlertText).await.unwrap_or_default();
            Err(format!("an alert says {text}\n"))
        }
        seen => seen
            .map_err(|error| format!("{}\n", error.to_string().lines().next().unwrap_or_default())),
    }
}

fn address(screen: &Snapshot) -> String {
    screen
        .url()
        .map(|url| format!("at {url}\n"))
        .unwrap_or_default()
}

pub(crate) fn outline(screen: &Snapshot, within: Option<&str>) -> Result<String> {
    let roots = within
        .map(|it| anyhow::Ok(screen.find_all(&Locator::parse(it)?)?))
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
    let lines = outline_of(screen.nodes().filter(is_wanted), false, MOST_LINES);
    let rest = if lines.lines().count() < MOST_LINES {
        ""
    } else {
        "… and more: look within a part of it\n"
    };
    Ok(format!("{}{lines}{rest}", address(screen)))
}

/// A wrapper says nothing, and a cell nothing that its row does not.
fn is_news(node: Node<'_>) -> bool {
    let is_in_a_row = || {
        node.ancestors()
            .take(4)
            .any(|it| it.role() == Some("row") && it.name().is_some())
    };
    node.is_control()
        || matches!(node.role(), Some("dialog" | "alertdialog" | "progressbar"))
        || (node.to_string().contains('"') && !is_in_a_row())
}

fn lines(screen: &Snapshot) -> (Vec<String>, Vec<Node<'_>>) {
    let keyboard = screen.nodes().find(|it| it.has_type("Keyboard"));
    let shown = screen.nodes().filter(|it| {
        is_listed(*it)
            && is_news(*it)
            && !keyboard.is_some_and(|keys| keys != *it && keys.contains(*it))
    });
    // The focus moves with nearly every step, and says little.
    shown
        .map(|node| {
            (
                format!(
                    "{node}{}",
                    states(node)
                        .replace(" [focused]", "")
                        .replace(", focused]", "]")
                ),
                node,
            )
        })
        .unzip()
}

/// What came (`+`), with a locator for each control, and what went (`-`).
pub(crate) fn changes(before: Option<&Snapshot>, now: &Snapshot) -> String {
    let is_elsewhere = before.is_none_or(|it| it.url() != now.url());
    let (old, (new, nodes)) = (before.map(|it| lines(it).0).unwrap_or_default(), lines(now));
    let deadline = std::time::Instant::now() + Duration::from_millis(200);
    let steps = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
    let mut changes: Vec<_> = steps
        .iter()
        .flat_map(|it| it.iter_changes(&old, &new))
        .filter(|it| it.tag() != ChangeTag::Equal)
        .collect();
    if changes.len() > MOST_CHANGES {
        changes.retain(|it| !is_elsewhere || it.tag() == ChangeTag::Insert);
        changes.sort_by_key(|it| it.tag() != ChangeTag::Insert);
    }
    let mut text = if is_elsewhere {
        address(now)
    } else {
        String::new()
    };
    for change in changes.iter().take(MOST_CHANGES) {
        text += &match change.new_index().map(|at| nodes[at]) {
            Some(node) if node.is_control() => {
                format!("+ {:<56}  {}\n", change.value(), node.locator())
            }
            Some(_) => format!("+ {}\n", change.value()),
            None => format!("- {}\n", change.value()),
        };
    }
    text.extend(
        changes
            .len()
            .checked_sub(MOST_CHANGES)
            .filter(|more| *more > 0)
            .map(|more| format!("… and {more} more\n")),
    );
    text
}
