//! Keeps sessions and the app's server running between runs, as watch mode, the shell and the MCP server need.

use std::cell::RefCell;
use std::rc::Rc;

use onelook::internal::SessionExt;
use onelook::{Session, Target};
use onelook_host::program::AppServer;

#[derive(Default)]
struct Cached {
    /// The sessions share this target's secrets, so later runs must use it too, and not resolve a new one.
    target: Option<Target>,
    sessions: Vec<Session>,
    server: Option<AppServer>,
}

/// The browsers, devices and app server that one run leaves for the next. Clones share them.
#[derive(Clone, Default)]
pub struct SessionCache(Rc<RefCell<Cached>>);

impl SessionCache {
    pub(crate) fn target(&self) -> Option<Target> {
        self.0.borrow().target.clone()
    }

    pub(crate) fn put_target(&self, target: Target) {
        self.0.borrow_mut().target = Some(target);
    }

    /// A session on this device. It forgets its pages, whose files may have changed, but has not been reset.
    pub(crate) fn take_session(&self, device: &Target) -> Option<Session> {
        let sessions = &mut self.0.borrow_mut().sessions;
        let index = sessions
            .iter()
            .position(|session| session.target().position() == device.position())?;
        let session = sessions.remove(index);
        session.clear_pages();
        Some(session)
    }

    pub(crate) fn put_sessions(&self, sessions: impl IntoIterator<Item = Session>) {
        self.0.borrow_mut().sessions.extend(sessions);
    }

    /// The app's server, unless it has exited.
    pub(crate) fn take_server(&self) -> Option<AppServer> {
        let mut server = self.0.borrow_mut().server.take()?;
        server.exit_error().is_none().then_some(server)
    }

    pub(crate) fn put_server(&self, server: Option<AppServer>) {
        self.0.borrow_mut().server = server;
    }

    /// Quits the sessions, stops the server and forgets the target. The cache can then be used again.
    pub async fn close(&self) {
        let Cached {
            sessions, server, ..
        } = self.0.take();
        futures::future::join_all(sessions.into_iter().map(Session::quit)).await;
        if let Some(server) = server {
            server.stop().await;
        }
    }
}
