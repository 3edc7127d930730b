//! A screen that cannot be read, an app that is gone, and a driver that hangs. None of them passes a check.

use onelook::ErrorKind;
use onelook::driver::{self, Foreground};
use onelook_scripted::{App, ms};
use tokio::time::Instant;

use crate::support::{TIMEOUT, assert_fails, assert_waited};

fn failing_with(kind: driver::ErrorKind) -> App {
    let app = App::showing("<h1>Home</h1>");
    app.state().snapshot_error = Some(driver::Error::new(kind, "no tree"));
    app
}

#[tokio::test(start_paused = true)]
async fn a_failed_snapshot_is_tried_again_and_never_reads_as_absence() {
    let app = failing_with(driver::ErrorKind::Capture);
    let session = app.session("").await;
    let error = assert_fails(
        session.find("Error").should_not_be_visible().await,
        "the screen could not be read: no tree",
    );
    assert_eq!(error.kind(), ErrorKind::Capture);
    assert_fails(session.find("Error").exists().await, "could not be read");

    app.state().after(ms(5000), |app| app.snapshot_error = None);
    session.find("Home").should_be_visible().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_lost_session_fails_at_once_and_is_not_asked_again() {
    let app = failing_with(driver::ErrorKind::SessionLost);
    let home = app.session("").await.find("Home");
    assert_fails(home.should_be_visible().await, "no tree");
    app.state().snapshot_error = None;
    let error = assert_fails(home.should_be_visible().await, "no tree");
    assert_eq!((error.kind(), app.snapshots()), (ErrorKind::SessionLost, 1));
}

#[tokio::test(start_paused = true)]
async fn a_driver_that_hangs_loses_the_session_at_the_deadline() {
    let app = App::showing("<h1>Home</h1>");
    app.state().snapshot_time = ms(3_600_000);
    let (session, started) = (app.session("").await, Instant::now());
    let result = session.find("Error").should_not_be_visible().await;
    let error = assert_fails(result, "no answer in 10s to a request to read the screen");
    assert_eq!(error.kind(), ErrorKind::SessionLost);
    assert_waited(started, TIMEOUT);
}

#[tokio::test(start_paused = true)]
async fn a_slow_screen_is_not_taken_for_a_hung_one() {
    let app = App::showing("<h1>Home</h1>");
    app.state().snapshot_time = ms(7000);
    let session = app.session("").await;
    let error = session.find("Late").should_be_visible().await.unwrap_err();
    assert_eq!((error.kind(), app.snapshots()), (ErrorKind::NotFound, 2));
    session.find("Home").should_be_visible().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_call_that_is_cancelled_midway_loses_the_session() {
    let app = App::showing("<h1>Home</h1>");
    app.state().snapshot_time = ms(2000);
    let home = app.session("").await.find("Home");
    let cancelled = tokio::time::timeout(ms(1000), home.should_be_visible());
    assert!(cancelled.await.is_err());
    assert_fails(home.should_be_visible().await, "was abandoned");
}

#[tokio::test(start_paused = true)]
async fn nothing_passes_once_the_app_has_crashed() {
    let app = App::showing("<button>Crash</button>").on("tap Crash", |app| {
        app.show("<p>Launcher</p>");
        app.foreground = Foreground::Failed("the app has crashed".into());
    });
    let (session, started) = (app.session("").await, Instant::now());
    session.find("Crash").tap().await.unwrap();
    for result in [
        session.find("Error").should_not_be_visible().await,
        session.find("Launcher").should_be_visible().await,
    ] {
        let error = assert_fails(result, "has crashed\n  last action: tap \"Crash\"");
        assert_eq!(error.kind(), ErrorKind::AppGone);
    }
    assert_waited(started, ms(0));
}

#[tokio::test(start_paused = true)]
async fn an_app_that_is_away_is_waited_for() {
    let app = App::showing("<h1>Home</h1>");
    app.state().foreground = Foreground::Away("the app is in the background".into());
    let home = app.session("").await.find("Home");
    assert_fails(home.should_be_visible().await, "is in the background");
    app.state()
        .after(ms(3000), |app| app.foreground = Foreground::App);
    home.should_be_visible().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn absence_counts_on_another_apps_screen_only_after_a_check_has_found_something_there() {
    let app = App::showing("<h1>Forbidden</h1>");
    app.state().foreground = Foreground::Other("an error page".into());
    let session = app.session("").await;
    let salary = session.find("Salary");
    assert_fails(
        salary.should_not_be_visible().await,
        "an error page is showing in the app's place",
    );
    session.find("Forbidden").should_be_visible().await.unwrap();
    salary.should_not_be_visible().await.unwrap();
    session.reload().await.unwrap();
    assert_fails(salary.should_not_be_visible().await, "an error page");
}

#[tokio::test(start_paused = true)]
async fn no_clone_of_a_session_works_after_quit() {
    let session = App::showing("<h1>Home</h1>").session("").await;
    let home = session.find("Home");
    home.should_be_visible().await.unwrap();
    session.quit().await.unwrap();
    assert_fails(home.should_be_visible().await, "ended with `quit`");
}
