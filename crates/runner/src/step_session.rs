//! Opens a session for steps that arrive one at a time, as from the shell, the recorder or the MCP server.

use onelook::Session;
use onelook_steps::{HookPoint, RustSteps, ScenarioContext, StepSession};

use crate::app_server;
use crate::error::{RunError, RunErrorKind};
use crate::options::RunOptions;
use crate::paths::target_output;
use crate::project::features_folder;
use crate::session_cache::SessionCache;

/// A clean session as a scenario has it before its first step, with `before_run` and `before_scenario` done.
///
/// The session and the app's server are taken from `cache` if possible, and stay in it. Closing the cache ends them.
pub async fn open_step_session(
    options: &RunOptions,
    cache: &SessionCache,
) -> Result<StepSession, RunError> {
    let options = RunOptions {
        session_cache: Some(cache.clone()),
        ..options.clone()
    };
    let project = &options.project;
    let config = project.load_config()?;
    let target = options.resolve_target(&config)?;
    let registry = project.load_registry(RustSteps::<()>(None), Some(&config))?;
    let server = match cache.take_server() {
        None => app_server::start(&target).await?,
        running => running,
    };
    cache.put_server(server);
    let session = match cache.take_session(&target) {
        Some(used) if used.reset().await.is_ok() => used,
        _ => Session::with_backends(&target, &project.backends).await?,
    };
    cache.put_sessions([session.clone()]);
    session.add_pages(&registry.pages);
    let context = ScenarioContext::new(
        session,
        target_output(&target).join("live"),
        features_folder(Some(&config)),
    );
    let mut steps = StepSession::new(&registry, context);
    for point in [HookPoint::BeforeRun, HookPoint::BeforeScenario] {
        let outcome = steps.run_hook(point).await;
        outcome.map_err(|cause| RunError::new(RunErrorKind::Hook, cause))?;
    }
    Ok(steps)
}
