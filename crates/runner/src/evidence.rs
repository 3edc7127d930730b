//! Collects the evidence for a failure: diagnostics, a screenshot, a snapshot and the images of a baseline comparison.

use std::time::Duration;

use onelook::internal::{ErrorExt, SessionCapabilities, SessionExt, masked_screenshot, outline};
use onelook::{ErrorKind, Node, Session, Snapshot};
use onelook_config::internal::files;
use onelook_driver::DiagnosticsSince;
use onelook_source::NodeId;
use onelook_steps::{ScenarioContext, StepError};

use crate::results::{Failure, Image};

/// A page that has just failed a step may hang, so its screenshot gets less time than a step would.
const SCREENSHOT_TIMEOUT: Duration = Duration::from_secs(3);
/// Limits the outline of the screen that a report shows under a failure.
const MAX_OUTLINE_LINES: usize = 300;

/// A copy of the snapshot with the session's secrets masked.
pub(crate) fn redacted(snapshot: &Snapshot, session: &Session) -> Option<Snapshot> {
    snapshot
        .redacted(None, &|text| session.target().secrets().mask(text))
        .ok()
}

/// Returns the failed requests and console errors since the last input, and the crash log of an app that has gone. It
/// also adds them to the failure's message, unless the step's error lists diagnostics itself.
pub(crate) async fn add_diagnostics(
    failure: &mut Failure,
    error: &StepError,
    session: &Session,
) -> Vec<String> {
    let mut lines = session.diagnostics(DiagnosticsSince::LastInput).await;
    let cause = error.session_error();
    // A step in Rust fails by panicking, which leaves only the text of the error that it met.
    let are_quoted = cause.is_none() && lines.iter().any(|line| failure.message.contains(line));
    if cause.is_some_and(|cause| cause.kind() == ErrorKind::AppGone) {
        // A server may keep no logs, which is no further failure.
        let log = session.crash_log().await.unwrap_or_default();
        let secrets = session.target().secrets();
        lines.extend(log.iter().map(|it| format!("log: {}", secrets.mask(it))));
    }
    if !error.lists_diagnostics() && !are_quoted {
        lines.iter().for_each(|line| failure.add_detail(line));
    }
    lines
}

/// Saves the three images of a baseline comparison that has failed, if one has.
fn save_comparison(failure: &mut Failure, context: &mut ScenarioContext) {
    let Some(images) = context.comparison.take() else {
        return;
    };
    for (name, image) in ["expected", "actual", "difference"]
        .into_iter()
        .zip(&images)
    {
        let path = context.output_folder.join(format!("{name}.png"));
        failure.add_detail(match files::write(&path, image) {
            Ok(()) => format!("{name}: {}", files::display_path(&path)),
            Err(error) => format!("evidence: {error}"),
        });
    }
    failure.comparison = Some(images.map(|bytes| Image { bytes }));
}

/// Saves a screenshot and the snapshot on which the step was judged. Returns that snapshot and the node at fault.
///
/// The screen is left alone if it cannot be read, as behind a dialog, or if the mistake is in the test and not on it.
pub(crate) async fn save_screen(
    failure: &mut Failure,
    cause: Option<&onelook::Error>,
    context: &mut ScenarioContext,
) -> Option<(Snapshot, Option<NodeId>)> {
    save_comparison(failure, context);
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
    let masked = snapshot
        .as_ref()
        .and_then(|snapshot| redacted(snapshot, session));
    let screenshot = masked_screenshot(&session.with_timeout(SCREENSHOT_TIMEOUT)).await;
    // The step may have failed for the same reason, which is then not repeated.
    if let Err(error) = &screenshot
        && !failure.message.contains(error.summary())
    {
        failure.add_detail(format!("screenshot: none, since {}", error.summary()));
    }
    let mut save = |name: &str, content: &[u8]| {
        let path = context.output_folder.join(name);
        let written = files::write(&path, content)
            .map_err(|error| failure.add_detail(format!("evidence: {error}")));
        written.ok().map(|()| path)
    };
    let snapshot_path = masked
        .as_ref()
        .and_then(|masked| save("failure.json", masked.to_json().as_bytes()));
    failure.screenshot = screenshot
        .ok()
        .and_then(|bytes| Some((save("failure.png", &bytes)?, Image { bytes })));
    failure.snapshot = snapshot_path;
    failure.outline = masked.map(|masked| outline(&masked, false, MAX_OUTLINE_LINES));
    Some((
        snapshot?,
        cause.and_then(onelook::Error::node).map(Node::id),
    ))
}
