//! What is kept of the screen when a step fails.

use std::time::Duration;

use onelook::driver::traffic::Since;
use onelook::driver::{Command, files};
use onelook::source::NodeId;
use onelook::{ErrorKind, Node, Session, Snapshot};

use super::results::{Failure, Picture};
use crate::outline::outline;
use crate::screenshot;
use crate::steps::context::Context;

/// A page that is in trouble gets only this long to give evidence.
const PATIENCE: Duration = Duration::from_secs(3);
const MOST_TREE_LINES: usize = 300;

pub(super) fn redacted(snapshot: &Snapshot, session: &Session) -> Option<Snapshot> {
    snapshot
        .redacted(None, &|text| session.target().secrets().mask(text))
        .ok()
}

/// Adds what went wrong behind the screen, as far as the failure does not say it yet, and gives those lines.
pub(super) async fn add_causes(
    failure: &mut Failure,
    cause: Option<&onelook::Error>,
    session: &Session,
) -> Vec<String> {
    let mut lines = session.troubles(Since::LastInput).await;
    if cause.is_some_and(|it| it.kind() == ErrorKind::AppGone) {
        // A server may keep no logs.
        let log = session.obey(Command::CrashLog).await.unwrap_or_default();
        let logged = log
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|it| it.as_str());
        lines.extend(logged.map(|it| format!("log: {}", session.target().secrets().mask(it))));
    }
    // A wait's own explanation has them as they were at its deadline.
    let is_told = ["\n  request: ", "\n  console: "]
        .iter()
        .any(|it| failure.message.contains(it));
    if !is_told {
        failure
            .message
            .extend(lines.iter().flat_map(|line| ["\n  ", line]));
    }
    lines
}

fn keep_comparison(failure: &mut Failure, context: &mut Context) {
    let Some(pictures) = context.comparison.take() else {
        return;
    };
    for (name, picture) in ["expected", "actual", "difference"]
        .into_iter()
        .zip(&pictures)
    {
        let path = context.folder.join(format!("{name}.png"));
        failure.message += &match files::write(&path, picture) {
            Ok(()) => format!("\n  {name}: {}", files::shown(&path)),
            Err(error) => format!("\n  evidence: {error}"),
        };
    }
    failure.comparison = Some(pictures.map(|bytes| Picture { bytes }));
}

/// Saves the snapshot that the step was judged on and a screenshot. Gives that snapshot and the node at fault.
pub(super) async fn gather(
    failure: &mut Failure,
    cause: Option<&onelook::Error>,
    context: &mut Context,
) -> Option<(Snapshot, Option<NodeId>)> {
    keep_comparison(failure, context);
    let session = &context.session;
    let kind = cause.map(onelook::Error::kind);
    if matches!(
        kind,
        Some(ErrorKind::Dialog | ErrorKind::InvalidInput | ErrorKind::Config)
    ) || session.is_lost().await
    {
        return None;
    }
    let snapshot = match cause.and_then(onelook::Error::snapshot) {
        Some(judged) => Some(judged.clone()),
        None if kind == Some(ErrorKind::Capture) => None,
        None => session.with_timeout(Duration::ZERO).snapshot().await.ok(),
    };
    let stored = snapshot
        .as_ref()
        .and_then(|snapshot| redacted(snapshot, session));
    let picture = screenshot::take(&session.with_timeout(PATIENCE)).await;
    if let Err(error) = &picture {
        let cause = error.to_string();
        let cause = cause.lines().next().unwrap_or_default();
        // It may be the very cause of the failure.
        if !failure.message.contains(cause) {
            failure
                .message
                .push_str(&format!("\n  screenshot: none, since {cause}"));
        }
    }
    let mut save = |name: &str, content: &[u8]| {
        let path = context.folder.join(name);
        let written = files::write(&path, content)
            .map_err(|error| failure.message.push_str(&format!("\n  evidence: {error}")));
        written.ok().map(|()| path)
    };
    let saved = stored
        .as_ref()
        .and_then(|stored| save("failure.json", stored.to_json().as_bytes()));
    failure.screenshot = picture
        .ok()
        .and_then(|picture| Some((save("failure.png", &picture)?, Picture { bytes: picture })));
    failure.snapshot = saved;
    failure.tree = stored.map(|stored| outline(&stored, false, MOST_TREE_LINES));
    Some((
        snapshot?,
        cause.and_then(onelook::Error::node).map(Node::id),
    ))
}
