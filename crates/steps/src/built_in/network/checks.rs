//! Checks of the requests that the page has sent and the errors that it has logged.

use std::time::Instant;

use anyhow::{Result, bail};
use onelook::internal::{SessionCapabilities, SessionExt};
use onelook::{ErrorKind, Session};
use onelook_config::internal::SecretsExt;
use onelook_driver::internal::MatchedRequests;
use onelook_host::poll::Backoff;

use crate::context::{RequestPattern, ScenarioContext};
use crate::error::ConsoleErrorsFound;

/// Waits for the page to finish what it has started. An alert counts as finished, since it halts the page.
async fn settle(session: &Session) -> Result<()> {
    match session.settle().await {
        Err(error) if error.kind() == ErrorKind::Dialog => Ok(()),
        settled => Ok(settled?),
    }
}

/// Waits for a matching request anywhere in the scenario, and keeps the body of the latest as `${request}`.
pub(super) async fn should_have_sent(
    context: &mut ScenarioContext,
    wanted: &RequestPattern,
) -> Result<()> {
    let session = &context.session;
    let (started, mut backoff, limit) =
        (Instant::now(), Backoff::default(), session.step_timeout());
    loop {
        let is_late = started.elapsed() > limit;
        let MatchedRequests {
            latest,
            others,
            incomplete_because,
            ..
        } = session.requests(&wanted.filter).await?;
        match latest {
            Some(latest) if latest.is_after_last_input => break,
            // The match is an older one. The last input may be about to send another, whose body is the one meant.
            Some(_) => break settle(session).await?,
            None if !is_late => backoff.wait().await,
            None => {
                let among = incomplete_because
                    .map(|it| format!(" that is known: {it}"))
                    .unwrap_or_default();
                let others: String = others.iter().map(|it| format!("\n  sent: {it}")).collect();
                bail!(
                    "expected a {wanted} to have been sent, but there is none{among}{others}\n  waited: {limit:?}"
                )
            }
        }
    }
    let body = session.request_body(&wanted.filter).await?;
    body.iter()
        .for_each(|it| session.target().secrets().add_from_body(it));
    context.built_in_variables.request = Some(body);
    Ok(())
}

/// Passes only on a settled page, and only if no request can have gone unseen, as through a service worker.
pub(super) async fn should_not_have_sent(session: &Session, wanted: &RequestPattern) -> Result<()> {
    if session.requests(&wanted.filter).await?.latest.is_none() {
        settle(session).await?;
    }
    let MatchedRequests {
        latest,
        count,
        incomplete_because,
        ..
    } = session.requests(&wanted.filter).await?;
    if let Some(latest) = latest {
        let count = if count == 1 {
            "1 was".into()
        } else {
            format!("{count} were")
        };
        bail!(
            "expected no {wanted} to have been sent, but {count}\n  sent: {}",
            latest.summary
        );
    }
    incomplete_because.map_or(Ok(()), |cause| {
        bail!("cannot tell that no {wanted} was sent: {cause}")
    })
}

/// Passes if the scenario has logged no error by the time that the page has settled.
pub(super) async fn should_have_no_console_errors(session: &Session) -> Result<()> {
    if session.console_errors().await?.count() == 0 {
        settle(session).await?;
    }
    let errors = session.console_errors().await?;
    if errors.count() > 0 {
        bail!(ConsoleErrorsFound {
            count: errors.count(),
            lines: errors.lines().to_vec()
        });
    }
    Ok(())
}
