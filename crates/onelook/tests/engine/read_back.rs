//! A step that sets a control reads it back, and fails if the control did not take the value.

use onelook::ErrorKind;
use onelook_scripted::{App, Work, ms};

use crate::support::assert_fails;

const BOX: &str = "<input type=checkbox aria-label=Public>";
const LIST: &str = "<select aria-label=Plan><option>Free<option>Pro<option disabled>Team</select>";

/// An app whose field holds `held` after `typed` was typed.
fn field_that_turns(typed: &str, held: &'static str) -> App {
    App::showing("<input aria-label=Code>").on(&format!("type {typed} into Code"), move |app| {
        app.set_value("Code", held);
    })
}

#[tokio::test(start_paused = true)]
async fn a_field_may_format_what_was_typed() {
    for (typed, held) in [("12ab5678", "12AB 5678"), ("5550100", "(555) 0100")] {
        let code = field_that_turns(typed, held).session("").await.find("Code");
        code.type_text(typed).await.unwrap();
        code.should_have_value(held).await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn a_field_that_loses_keys_fails_and_is_not_typed_into_again() {
    for held in ["ab", "a", ""] {
        let app = field_that_turns("axb", held);
        let result = app.session("").await.find("Code").type_text("axb").await;
        let error = assert_fails(result, "to hold what was typed");
        assert_eq!(
            (error.expected(), error.actual()),
            (Some("axb"), Some(held))
        );
        assert_eq!(app.inputs(), ["type axb into Code"]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_field_may_take_its_time() {
    let app = App::showing("<input aria-label=Code>").on("type abc into Code", |app| {
        app.set_value("Code", "a");
        app.after(ms(2000), |app| app.set_value("Code", "abc"));
    });
    let code = app.session("").await.find("Code");
    code.type_text("abc").await.unwrap();
    assert_eq!(code.value().await.unwrap().as_deref(), Some("abc"));
}

#[tokio::test(start_paused = true)]
async fn a_field_may_turn_its_text_into_a_tag_or_leave_the_screen() {
    for after in [
        "<span><b>red</b></span><input aria-label=Tags>",
        "<h1>Thank you</h1>",
    ] {
        let app = App::showing("<span></span><input aria-label=Tags>")
            .on("type red, into Tags", move |app| app.show(after));
        let tags = app.session("").await.find("Tags");
        tags.type_text("red,").await.unwrap();
    }
}

#[tokio::test(start_paused = true)]
async fn what_is_left_of_a_password_is_counted_and_not_shown() {
    let app = App::showing("<input type=password aria-label=Word>")
        .on("type glow-worm into Word", |app| {
            app.set_value("Word", "glow")
        });
    let word = app.session("").await.find("Word");
    let error = assert_fails(
        word.type_text("glow-worm").await,
        "holds 4 characters for the 9 typed",
    );
    assert!(!error.to_string().contains("glow"), "{error}");
}

#[tokio::test(start_paused = true)]
async fn a_box_is_tapped_only_when_it_has_the_other_state() {
    let app = App::showing(BOX);
    let public = app.session("").await.find("Public");
    public.uncheck().await.unwrap();
    public.check().await.unwrap();
    public.check().await.unwrap();
    assert_eq!(app.inputs(), ["tap Public"]);
}

#[tokio::test(start_paused = true)]
async fn a_box_that_a_response_or_a_timer_unchecks_again_fails() {
    for work in [Work::Request, Work::Timer] {
        let app = App::showing(BOX).on("tap Public", move |app| {
            app.start(work, "a refusal", ms(300), |app| {
                app.set_checked("Public", false);
            });
        });
        let result = app.session("").await.find("Public").check().await;
        assert_fails(
            result,
            "to be checked after a tap, but checkbox \"Public\" is unchecked",
        );
        assert_eq!(app.inputs(), ["tap Public"]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_box_may_leave_the_screen_once_it_is_checked() {
    let app = App::showing(BOX).on("tap Public", |app| app.show("<p>All done</p>"));
    app.session("").await.find("Public").check().await.unwrap();
    assert_eq!(app.inputs(), ["tap Public"]);
}

#[tokio::test(start_paused = true)]
async fn a_radio_button_cannot_be_unchecked() {
    let app = App::showing("<input type=radio name=size aria-label=Small checked>");
    let result = app.session("").await.find("Small").uncheck().await;
    let error = assert_fails(result, "check another of its group");
    assert_eq!(
        (error.kind(), app.inputs()),
        (ErrorKind::InvalidInput, Vec::new())
    );
}

#[tokio::test(start_paused = true)]
async fn a_list_takes_an_option_that_it_offers() {
    let app = App::showing(LIST);
    let plan = app.session("").await.find("Plan");
    plan.select("Pro").await.unwrap();
    plan.should_have_value("Pro").await.unwrap();
    assert_fails(
        plan.select("Gold").await,
        r#"options: "Free", "Pro", "Team""#,
    );
    assert_fails(plan.select("Team").await, "is disabled");
    assert_eq!(app.inputs(), ["choose Pro from Plan"]);
}

#[tokio::test(start_paused = true)]
async fn a_list_that_jumps_back_has_not_taken_the_option() {
    let app = App::showing(LIST).on("choose Pro from Plan", |app| {
        app.start(Work::Timer, "a timer", ms(200), |app| {
            app.choose("css=option")
        });
    });
    let result = app.session("").await.find("Plan").select("Pro").await;
    assert_fails(result, "the value is \"Free\"");
}
