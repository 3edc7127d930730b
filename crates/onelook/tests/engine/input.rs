//! Input waits for a usable element, and is never sent twice.

use onelook::ErrorKind;
use onelook::driver::{self, Obstacle};
use onelook_scripted::{App, ms};
use tokio::time::Instant;

use crate::support::{assert_fails, assert_waited};

const GO: &str = "<button>Go</button>";

/// Screens on which "Go" cannot be tapped, and why.
const UNUSABLE: [(&str, ErrorKind, &str); 4] = [
    (
        "<button>Stop</button>",
        ErrorKind::NotFound,
        "nothing matches",
    ),
    (
        "<div id=drawer hidden><button>Go</button></div>",
        ErrorKind::NotReady,
        "is hidden by div #drawer",
    ),
    (
        "<fieldset id=gift disabled><button>Go</button></fieldset>",
        ErrorKind::NotReady,
        "is disabled by group #gift",
    ),
    (
        "<button>Go</button><button>Go</button>",
        ErrorKind::Ambiguous,
        "2 elements match",
    ),
];

#[tokio::test(start_paused = true)]
async fn a_tap_waits_until_its_element_is_usable() {
    for (screen, ..) in UNUSABLE {
        let app = App::showing(screen);
        app.state().after(ms(4000), |app| app.show(GO));
        let (session, started) = (app.session("").await, Instant::now());
        session.find("Go").tap().await.unwrap();
        assert_waited(started, ms(4000));
        assert_eq!(app.inputs(), ["tap Go"], "{screen}");
    }
}

#[tokio::test(start_paused = true)]
async fn an_element_that_never_becomes_usable_gets_no_input() {
    for (screen, kind, cause) in UNUSABLE {
        let app = App::showing(screen);
        let error = assert_fails(app.session("").await.find("Go").tap().await, cause);
        assert_eq!((error.kind(), app.inputs()), (kind, Vec::new()));
    }
}

#[tokio::test(start_paused = true)]
async fn input_that_the_driver_held_back_is_tried_again() {
    for (obstacle, cause) in [
        (
            Obstacle::Covered("a banner".into()),
            "is covered by a banner",
        ),
        (Obstacle::Moving(None), "is moving"),
        (Obstacle::Gone, "was replaced"),
        (Obstacle::OutOfView, "is outside the screen"),
    ] {
        let app = App::showing(GO);
        app.state().obstacle = Some(obstacle);
        let go = app.session("").await.find("Go");
        assert_fails(go.tap().await, cause);
        app.state().after(ms(3000), |app| app.obstacle = None);
        go.tap().await.unwrap();
        assert_eq!(app.inputs(), ["tap Go"]);
    }
}

#[tokio::test(start_paused = true)]
async fn input_that_may_have_arrived_is_never_repeated() {
    for kind in [
        driver::ErrorKind::Capture,
        driver::ErrorKind::Refused,
        driver::ErrorKind::SessionLost,
    ] {
        let app = App::showing(GO);
        app.state().input_error = Some(driver::Error::new(kind, "the reply was cut off"));
        let result = app.session("").await.find("Go").tap().await;
        assert_fails(result, "the reply was cut off");
        assert_eq!(app.inputs(), ["tap Go"]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_tap_that_changes_nothing_is_not_repeated() {
    let app = App::showing(GO);
    let session = app.session("").await;
    session.find("Go").tap().await.unwrap();
    assert_fails(session.find("Done").should_be_visible().await, "nothing");
    assert_eq!(app.inputs(), ["tap Go"]);
}

#[tokio::test(start_paused = true)]
async fn the_action_picks_the_match_that_suits_it() {
    let app = App::showing(
        "<h1>Save</h1><button id=save>Save</button><p>Name</p><input id=name aria-label=Name>",
    );
    let session = app.session("").await;
    session.find("Save").tap().await.unwrap();
    session.find("Name").type_text("Ada").await.unwrap();
    assert_eq!(app.inputs(), ["tap #save", "type Ada into #name"]);
    let heading = session.find("role=heading");
    assert_fails(heading.type_text("x").await, "is not a text field");
}
