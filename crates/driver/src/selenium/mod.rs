//! The Selenium backend: a desktop browser behind a local driver, a Grid or a vendor.

pub(crate) mod browser;
pub(crate) mod capabilities;
mod downloads;
mod driver;
mod factory;
mod fetch;
mod headless_shell;
mod installed;
mod launch;
mod local;
mod options;
mod plan;
mod startup_diagnosis;

pub use downloads::why_no_downloads;
pub(crate) use factory::SeleniumFactory;
pub(crate) use local::diagnose as diagnose_local;
pub use plan::{allows_one_session, why_no_network_events};
