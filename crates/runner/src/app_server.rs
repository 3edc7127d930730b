//! Starts, watches and stops the server of the app under test, if the config has a command for it.

use onelook::Target;
use onelook_host::program::AppServer;

use crate::error::{RunError, RunErrorKind};
use crate::session_cache::SessionCache;
use crate::state::RunState;

fn server_error(error: &onelook_config::Error, target: &Target) -> RunError {
    let message = target.secrets().mask(&error.to_string());
    RunError::new(RunErrorKind::AppServer, message)
}

/// Starts the target's server and waits until it answers. Gives `None` if there is none to start.
pub(crate) async fn start(target: &Target) -> Result<Option<AppServer>, RunError> {
    let started = AppServer::start(target).await;
    started.map_err(|error| server_error(&error, target))
}

impl<W> RunState<'_, W> {
    /// Takes the server from the cache, or starts it. A failure stops the run.
    pub async fn start_app_server(&self) {
        let cache = self.plan.options.session_cache.as_ref();
        if let Some(server) = cache.and_then(SessionCache::take_server) {
            self.app_server.replace(Some(server));
            return;
        }
        let starting = start(&self.plan.target);
        match self.interrupt.unless_interrupted(starting).await {
            Some(Ok(server)) => drop(self.app_server.replace(server)),
            Some(Err(error)) => self.stop_with(error),
            None => {}
        }
    }

    /// Stops the run and returns the error if the server has exited.
    pub fn check_app_server(&self) -> Result<(), RunError> {
        let mut server = self.app_server.borrow_mut();
        let Some(error) = server.as_mut().and_then(AppServer::exit_error) else {
            return Ok(());
        };
        let error = server_error(&error, &self.plan.target);
        self.stop_with(error.clone());
        Err(error)
    }

    /// Stops the server, or leaves it running in the cache.
    pub async fn stop_app_server(&self) {
        if let Some(cache) = &self.plan.options.session_cache {
            cache.put_server(self.app_server.take());
        } else if let Some(server) = self.app_server.take() {
            self.interrupt.unless_interrupted_twice(server.stop()).await;
        }
    }
}
