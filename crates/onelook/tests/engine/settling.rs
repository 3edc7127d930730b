//! Which steps wait for the work that the last input or navigation started.

use std::time::Duration;

use onelook_scripted::{App, Work, ms};
use tokio::time::Instant;

use crate::support::{assert_fails, assert_waited};

const FORM: &str = "<p>Draft</p><button>Send</button>";

/// An app in which a tap on "Send" starts work of 300 ms, which ends on this screen.
fn sending(work: Work, result: &'static str) -> App {
    App::showing(FORM).on("tap Send", move |app| {
        app.start(work, "POST /send", ms(300), move |app| app.show(result));
    })
}

#[tokio::test(start_paused = true)]
async fn absence_is_judged_after_every_kind_of_work() {
    for work in [Work::Script, Work::Request, Work::Timer, Work::Animation] {
        let session = sending(work, "<p>Refused</p>").session("").await;
        session.find("Send").tap().await.unwrap();
        let refused = session.find("Refused");
        assert_fails(refused.should_not_be_visible().await, "is visible");
    }
}

#[tokio::test(start_paused = true)]
async fn absence_is_judged_at_the_end_of_a_chain_of_work() {
    let app = App::showing(FORM).on("tap Send", |app| {
        app.start(Work::Timer, "a timer", ms(200), |app| {
            app.start(Work::Request, "GET /a", ms(200), |app| {
                app.show("<p>Refused</p>");
            });
        });
    });
    let session = app.session("").await;
    session.find("Send").tap().await.unwrap();
    assert_fails(session.find("Refused").should_have_count(0).await, "1 is");
}

#[tokio::test(start_paused = true)]
async fn absence_passes_as_soon_as_the_work_ends() {
    let session = sending(Work::Request, "<p>Sent</p>").session("").await;
    session.find("Send").tap().await.unwrap();
    let (refused, started) = (session.find("Refused"), Instant::now());
    refused.should_not_be_visible().await.unwrap();
    assert_waited(started, ms(300));
}

#[tokio::test(start_paused = true)]
async fn what_held_before_the_input_too_is_judged_after_the_work() {
    let session = sending(Work::Request, "<p>Sent</p>").session("").await;
    session.find("Send").tap().await.unwrap();
    let draft = session.find("Draft");
    assert_fails(draft.should_be_visible().await, "nothing matches");
}

#[tokio::test(start_paused = true)]
async fn the_url_is_not_still_the_same_if_the_response_leads_away() {
    let app = App::showing(FORM).on("tap Send", |app| {
        app.start(Work::Request, "POST /send", ms(300), |app| {
            app.navigate("/login", "<h1>Sign in</h1>");
        });
    });
    app.state().navigate("/drafts", FORM);
    let session = app.session("").await;
    session.find("Send").tap().await.unwrap();
    assert_fails(session.url_should_contain("/drafts").await, "/login");
}

#[tokio::test(start_paused = true)]
async fn what_the_input_brought_up_counts_at_once() {
    let app = App::showing(FORM).on("tap Send", |app| {
        app.show("<p>Sending</p>");
        app.start(Work::Request, "POST /send", ms(300), |app| app.show("Sent"));
    });
    let (session, started) = (app.session("").await, Instant::now());
    session.find("Send").tap().await.unwrap();
    session.find("Sending").should_be_visible().await.unwrap();
    assert_eq!(started.elapsed(), Duration::ZERO);
}

#[tokio::test(start_paused = true)]
async fn what_showed_while_a_box_was_read_back_is_still_seen() {
    const BOX: &str = "<input type=checkbox aria-label=Sync checked>";
    let app = App::showing("<input type=checkbox aria-label=Sync>").on("tap Sync", |app| {
        app.show(&format!("{BOX}<p>Working</p>"));
        app.start(Work::Request, "PUT /sync", ms(600), |app| app.show(BOX));
    });
    let session = app.session("").await;
    session.find("Sync").check().await.unwrap();
    let working = session.find("Working");
    working.should_be_visible().await.unwrap();
    working.should_not_be_visible().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn work_that_never_ends_holds_up_one_step_for_the_settle_limit() {
    let app = App::showing(FORM).on("tap Send", |app| {
        app.start(Work::Request, "POST /hang", ms(600_000), |_| {});
    });
    let session = app.session("settle: 2s").await;
    session.find("Send").tap().await.unwrap();
    let started = Instant::now();
    for words in ["Refused", "Error"] {
        session.find(words).should_not_be_visible().await.unwrap();
    }
    assert_waited(started, ms(2000));
}

#[tokio::test(start_paused = true)]
async fn a_settle_limit_of_zero_waits_for_nothing() {
    let app = sending(Work::Request, "<p>Refused</p>");
    let (session, started) = (app.session("settle: 0").await, Instant::now());
    session.find("Send").tap().await.unwrap();
    let refused = session.find("Refused");
    refused.should_not_be_visible().await.unwrap();
    assert_eq!(started.elapsed(), Duration::ZERO);
}

#[tokio::test(start_paused = true)]
async fn a_tap_waits_for_a_new_pages_scripts() {
    let app = App::showing("<p>Blank</p>").on("open /", |app| {
        app.show("<button id=dead>Add</button>");
        app.start(Work::Script, "app.js", ms(400), |app| {
            app.show("<button id=wired>Add</button>");
        });
    });
    let session = app.session("").await;
    session.open("/").await.unwrap();
    session.find("Add").tap().await.unwrap();
    assert_eq!(app.inputs(), ["open /", "tap #wired"]);
}

#[tokio::test(start_paused = true)]
async fn a_tap_in_a_list_waits_for_the_results_that_replace_it() {
    fn results(name: &str) -> String {
        format!("<input aria-label=Search value=z><ul><li><button id={name}>Open</button></ul>")
    }
    let app = App::showing(&results("ada")).on("type z into Search", |app| {
        app.start(Work::Timer, "a debounce", ms(250), |app| {
            app.show(&results("zoe"));
        });
    });
    let session = app.session("").await;
    session.find("Search").type_text("z").await.unwrap();
    session.find("Open").tap().await.unwrap();
    assert_eq!(app.inputs(), ["type z into Search", "tap #zoe"]);
}

#[tokio::test(start_paused = true)]
async fn a_button_beside_the_last_one_does_not_wait_for_its_request() {
    let screen = "<p><button>Upload</button><button>Cancel</button></p><a href=next>Next</a>";
    for (second, wait) in [("Cancel", ms(0)), ("Next", ms(1500))] {
        let app = App::showing(screen).on("tap Upload", |app| {
            app.start(Work::Request, "POST /upload", ms(1500), |_| {});
        });
        let (session, started) = (app.session("").await, Instant::now());
        session.find("Upload").tap().await.unwrap();
        session.find(second).tap().await.unwrap();
        assert_waited(started, wait);
    }
}

#[tokio::test(start_paused = true)]
async fn text_that_is_read_for_later_is_the_text_after_the_work() {
    let app = App::showing("<p id=number>none</p><button>Order</button>").on("tap Order", |app| {
        app.start(Work::Request, "POST /order", ms(300), |app| {
            app.show("<p id=number>77</p>");
        });
    });
    let session = app.session("").await;
    session.find("Order").tap().await.unwrap();
    let number = session.find("id=number").settled_text().await;
    assert_eq!(number.unwrap(), "77");
}

#[tokio::test(start_paused = true)]
async fn an_optional_tap_decides_after_the_work() {
    for (result, taps) in [("<button>Skip</button>", 2), ("<p>Sent</p>", 1)] {
        let app = sending(Work::Request, result);
        let session = app.session("").await;
        session.find("Send").tap().await.unwrap();
        session.find("Skip").tap_if_visible().await.unwrap();
        assert_eq!(app.inputs().len(), taps);
    }
}
