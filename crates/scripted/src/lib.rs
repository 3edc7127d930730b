//! A scripted app and its driver, for testing onelook with no browser or device.
//!
//! A test says what the app shows, and how it reacts to input and to time. All time is Tokio's, so under
//! `#[tokio::test(start_paused = true)]` a deadline of ten seconds passes at once, and every run takes the same course.
//!
//! ```
//! use onelook_scripted::{App, Work, ms};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() {
//! # tokio::time::pause();
//! let app = App::showing("<button>Pay</button>").on("tap Pay", |app| {
//!     app.start(Work::Request, "POST /pay", ms(300), |app| app.show("<p>Declined</p>"));
//! });
//! let session = app.session("").await;
//! session.find("Pay").tap().await.unwrap();
//! assert!(session.find("Declined").should_not_be_visible().await.is_err());
//! assert_eq!(app.inputs(), ["tap Pay"]);
//! # }
//! ```
//!
//! The driver uses only onelook's public API, as a backend outside this repository would. It is for tests, so a
//! mistake in a script panics.

mod app;
mod driver;
mod screen;
mod state;
mod wrappers;

pub use app::{App, backends};
pub use state::{State, Work};
pub use wrappers::changed_by_wrappers;

/// That many milliseconds.
pub const fn ms(count: u64) -> std::time::Duration {
    std::time::Duration::from_millis(count)
}
