//! Which element a person's words name, on trees that were captured in a browser.

use onelook::internal::SessionExt;
use onelook::{Kind, Phrase, Place};

use crate::support::{assert_fails, assert_waited, saved_tree};

#[tokio::test(start_paused = true)]
async fn marks_are_no_part_of_a_name() {
    let app = saved_tree("marks");
    let session = app.session("").await;
    session.find("E-mail").type_text("x").await.unwrap();
    session.find("label=Town").type_text("y").await.unwrap();
    for words in ["Save", "Inbox", "Remove", "Next"] {
        session.find(words).tap().await.unwrap();
    }
    assert_eq!(
        app.inputs().join("; "),
        "type x into #email; type y into #town; tap #save; tap #inbox; tap #remove; tap #next"
    );
}

#[tokio::test(start_paused = true)]
async fn marks_do_not_hide_what_should_be_absent() {
    let discard = saved_tree("marks").session("").await.find("Discard");
    assert_fails(discard.should_not_be_visible().await, "is visible");
}

#[tokio::test(start_paused = true)]
async fn a_heading_a_legend_or_a_cell_names_the_one_field_after_it() {
    let app = saved_tree("captions");
    let session = app.session("").await;
    for (words, value) in [("Notes", "hello"), ("Owner", "Bo"), ("Port", "80")] {
        session.find(words).fill(value).await.unwrap();
    }
    assert_eq!(
        app.inputs().join("; "),
        "type hello into #notes; choose Bo from #owner; type 80 into #port"
    );
}

#[tokio::test(start_paused = true)]
async fn the_name_that_is_offered_for_a_field_takes_a_tap_too() {
    let app = saved_tree("captions");
    let session = app.session("").await;
    let screen = session.snapshot().await.unwrap();
    let notes = screen.nodes().find(|it| it.identifier() == Some("notes"));
    let name = onelook::internal::suggested_phrase(notes.unwrap()).unwrap();
    session.find(&format!("phrase={name}")).tap().await.unwrap();
    assert_eq!(app.inputs(), ["tap #notes"]);
}

#[tokio::test(start_paused = true)]
async fn a_heading_over_two_fields_names_neither() {
    let address = saved_tree("captions").session("").await.find("Address");
    assert_fails(address.type_text("x").await, "is not a text field");
}

#[tokio::test(start_paused = true)]
async fn words_name_the_radio_buttons_after_them_and_not_those_of_the_next_question() {
    let app = saved_tree("captions");
    let session = app.session("").await;
    session.find("Speed").fill("Fast").await.unwrap();
    let speed = session.find("Speed");
    speed.should_have_value("Fast").await.unwrap();
    let gift = session.find("Gift");
    assert_fails(gift.select("Yes").await, "shows no list with that option");
    assert!(!session.find("Yes").is_checked().await.unwrap());
}

#[tokio::test(start_paused = true)]
async fn words_name_a_list_that_is_labelled_only_with_its_choice() {
    let fruit = saved_tree("captions").session("").await.find("Fruit");
    fruit.should_have_value("Fig").await.unwrap();
    assert_fails(
        fruit.should_have_value("Plum").await,
        "the value is \"Fig\"",
    );
}

#[tokio::test(start_paused = true)]
async fn a_match_behind_a_modal_dialog_does_not_compete() {
    let app = saved_tree("modal-dialog");
    let session = app.session("").await;
    session.find("Name").type_text("Ada").await.unwrap();
    session.find("Save").tap().await.unwrap();
    assert_eq!(
        app.inputs(),
        ["type Ada into #front-name", "tap #front-save"]
    );
}

#[tokio::test(start_paused = true)]
async fn a_match_that_is_inert_or_under_a_backdrop_does_not_compete() {
    let app = saved_tree("backdrop");
    let session = app.session("").await;
    session.find("Send").tap().await.unwrap();
    session.find("Keep").tap().await.unwrap();
    assert_eq!(app.inputs(), ["tap #front-send", "tap #front-keep"]);
}

#[tokio::test(start_paused = true)]
async fn a_match_beside_a_dialog_that_is_not_modal_competes() {
    let save = saved_tree("duplicates").session("").await.find("Save");
    assert_fails(save.tap().await, "2 elements match");
}

#[tokio::test(start_paused = true)]
async fn a_hidden_match_is_explained_with_the_near_match_that_shows() {
    let log_in = saved_tree("duplicates").session("").await.find("Log in");
    assert_fails(log_in.tap().await, "nearest: button \"Log in now\"");
}

#[tokio::test(start_paused = true)]
async fn neutral_wrappers_change_no_name() {
    for tree in [
        "backdrop",
        "captions",
        "duplicates",
        "layers",
        "marks",
        "modal-dialog",
        "orders",
        "tables",
        "twins",
    ] {
        let screen = saved_tree(tree).session("").await.snapshot().await.unwrap();
        for seed in 0..10 {
            let (_, changes) = onelook_scripted::changed_by_wrappers(&screen, seed);
            assert!(changes.is_empty(), "{tree}, seed {seed}: {changes:#?}");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn the_library_has_a_phrase_as_methods() {
    let app = saved_tree("orders");
    let session = app.session("").await;
    let delete = Phrase::words("Delete").kind(Kind::Button);
    session
        .the(delete.clone().place(Place::row_with("Ada")))
        .tap()
        .await
        .unwrap();
    session.the(delete.last()).tap().await.unwrap();
    assert_eq!(app.inputs(), ["tap #delete-ada", "tap #delete-cy"]);
    // With no prefix, a locator is words on the screen.
    assert!(!session.find("the table").exists().await.unwrap());
    assert!(session.find("phrase=the table").exists().await.unwrap());
}

#[tokio::test(start_paused = true)]
async fn a_step_says_after_two_seconds_what_it_is_waiting_for() {
    let session = saved_tree("orders").session("").await;
    let (mut long_waits, started) = (session.long_waits(), tokio::time::Instant::now());
    let refund = session.find("Refund");
    tokio::select! {
        _ = refund.tap() => panic!("the step ended without a word"),
        _ = long_waits.changed() => assert_waited(started, std::time::Duration::from_secs(2)),
    }
    assert_eq!(
        *long_waits.borrow(),
        "waiting to tap \"Refund\": nothing matches"
    );
}
