//! The wait loop: when it takes a snapshot, when it reuses one, and when it gives up.

use std::time::Duration;

use onelook::{ErrorKind, Expect};
use onelook_scripted::{App, ms};
use tokio::time::{Instant, advance};

use crate::support::{TIMEOUT, assert_fails, assert_waited};

#[tokio::test(start_paused = true)]
async fn a_check_that_holds_takes_one_snapshot_and_no_time() {
    let app = App::showing("<h1>Home</h1>");
    let (session, started) = (app.session("").await, Instant::now());
    session.find("Home").should_be_visible().await.unwrap();
    assert_eq!((app.snapshots(), started.elapsed()), (1, Duration::ZERO));
}

#[tokio::test(start_paused = true)]
async fn a_check_passes_as_soon_as_it_holds() {
    let app = App::showing("<p>Loading</p>");
    app.state().after(ms(7000), |app| app.show("<p>Ready</p>"));
    let (session, started) = (app.session("").await, Instant::now());
    session.find("Ready").should_be_visible().await.unwrap();
    assert_waited(started, ms(7000));
}

#[tokio::test(start_paused = true)]
async fn a_check_fails_at_its_deadline_and_not_before() {
    let app = App::showing("<p>Loading</p>");
    app.state()
        .after(TIMEOUT + ms(1), |app| app.show("<p>Ready</p>"));
    let (session, started) = (app.session("").await, Instant::now());
    let error = session.find("Ready").should_be_visible().await.unwrap_err();
    assert_eq!(
        (error.kind(), started.elapsed()),
        (ErrorKind::NotFound, TIMEOUT)
    );
}

#[tokio::test(start_paused = true)]
async fn the_last_snapshot_is_taken_at_the_deadline() {
    let app = App::showing("<p>Loading</p>");
    app.state().after(TIMEOUT, |app| app.show("<p>Ready</p>"));
    let session = app.session("").await;
    session.find("Ready").should_be_visible().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_deadline_of_zero_allows_one_snapshot_and_the_largest_does_not_overflow() {
    let app = App::showing("<p>Loading</p>");
    app.state()
        .after(ms(60_000), |app| app.show("<p>Ready</p>"));
    let ready = app.session("").await.find("Ready");
    let at_once = ready.with_timeout(Duration::ZERO);
    assert_fails(at_once.should_be_visible().await, "nothing matches");
    assert_eq!(app.snapshots(), 1);
    let patiently = ready.with_timeout(Duration::MAX);
    patiently.should_be_visible().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_snapshot_is_reused_until_it_is_too_old() {
    let app = App::showing("<p id=total>5</p>");
    let total = app.session("snapshot_max_age: 1s").await.find("id=total");
    for _ in 0..10 {
        total.should_have_text("5").await.unwrap();
        advance(ms(99)).await;
    }
    assert_eq!(app.snapshots(), 1);
    advance(ms(10)).await;
    total.should_have_text("5").await.unwrap();
    assert_eq!(app.snapshots(), 2);
}

#[tokio::test(start_paused = true)]
async fn a_check_never_fails_on_a_reused_snapshot() {
    let app = App::showing("<p id=state>early</p>");
    let session = app.session("snapshot_max_age: 1h").await;
    let state = session.with_timeout(Duration::ZERO).find("id=state");
    state.should_have_text("early").await.unwrap();
    app.state().show("<p id=state>late</p>");
    state.should_have_text("late").await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn input_and_navigation_discard_the_snapshot() {
    let app = App::showing("<p id=state>early</p><button>Go</button>")
        .on("tap Go", |app| app.show("<p id=state>tapped</p>"))
        .on("reload", |app| app.show("<p id=state>reloaded</p>"));
    let session = app.session("snapshot_max_age: 1h").await;
    let state = session.find("id=state");
    session.find("Go").tap().await.unwrap();
    assert_eq!(state.text().await.unwrap(), "tapped");
    session.reload().await.unwrap();
    assert_eq!(state.text().await.unwrap(), "reloaded");
}

#[tokio::test(start_paused = true)]
async fn checks_that_are_made_together_must_hold_on_one_snapshot() {
    let app = App::showing("<p>First</p>");
    app.state().after(ms(500), |app| app.show("<p>Second</p>"));
    let session = app.session("").await;
    let both = ["First", "Second"].map(|words| (session.find(words), Expect::Visible(true)));
    assert_fails(session.should_show(&both).await, "First");
}

#[tokio::test(start_paused = true)]
async fn what_comes_and_goes_within_the_period_has_appeared() {
    let app = App::showing("<p>Calm</p>");
    let (session, started) = (app.session("").await, Instant::now());
    let refused = session.find("Refused");
    refused.should_not_appear(ms(30_000)).await.unwrap();
    assert_eq!(started.elapsed().as_secs(), 30);

    app.state()
        .after(ms(2000), |app| app.show("<p>Refused</p>"));
    app.state().after(ms(2200), |app| app.show("<p>Calm</p>"));
    assert_fails(refused.should_not_appear(ms(3000)).await, "is visible");
}

#[tokio::test(start_paused = true)]
async fn a_malformed_locator_fails_at_once_even_in_a_check_for_absence() {
    let (session, started) = (App::showing("<p>A</p>").session("").await, Instant::now());
    let error = session.find("css=[").should_not_be_visible().await;
    assert_eq!(
        (error.unwrap_err().kind(), started.elapsed()),
        (ErrorKind::InvalidInput, Duration::ZERO)
    );
}
