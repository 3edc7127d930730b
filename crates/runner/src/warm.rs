//! What one run leaves running for the next.

use std::cell::RefCell;
use std::rc::Rc;

use onelook::driver::program::AppServer;
use onelook::{Session, Target};

#[derive(Default)]
pub(crate) struct Kept {
    /// The sessions share its secrets, so it is not resolved again.
    pub target: Option<Target>,
    pub sessions: Vec<Session>,
    pub server: Option<AppServer>,
}

/// Browsers, devices and the app's server, kept between runs. Clones share them.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Warm(pub(crate) Rc<RefCell<Kept>>);

impl Warm {
    pub(crate) fn take_session(&self, device: &Target) -> Option<Session> {
        let sessions = &mut self.0.borrow_mut().sessions;
        let session = sessions.remove(
            sessions
                .iter()
                .position(|it| it.target().position() == device.position())?,
        );
        session.forget_pages();
        Some(session)
    }

    /// The server, unless it has died.
    pub(crate) fn take_server(&self) -> Option<AppServer> {
        let mut server = self.0.borrow_mut().server.take()?;
        server.death().is_none().then_some(server)
    }

    /// Ends them all.
    pub async fn close(&self) {
        let Kept {
            sessions, server, ..
        } = self.0.take();
        futures::future::join_all(sessions.into_iter().map(Session::quit)).await;
        if let Some(server) = server {
            server.stop().await;
        }
    }
}
