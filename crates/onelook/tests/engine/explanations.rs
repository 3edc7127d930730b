//! A failure's fields, and the text that is made from them. On a paused clock, even its counts are the same each time.

use onelook::{Error, ErrorKind, Node};
use onelook_scripted::{App, ms};

use crate::support::assert_fails;

#[track_caller]
fn assert_lines(error: &Error, expected: &[&str]) {
    assert_eq!(error.to_string(), expected.join("\n  "));
}

const BASKET: &str = "<h1>Basket</h1><p id=total>Total: 43.00</p><button id=checkout>Check out</button>\
    <ul><li id=lamp>Lamp <button>Remove</button><li id=wick>Wick <button>Remove</button></ul>";

#[tokio::test(start_paused = true)]
async fn another_value_is_given_with_the_expected_one() {
    let total = App::showing(BASKET).session("").await.find("id=total");
    let error = total.should_have_text("Total: 42.00").await.unwrap_err();
    assert_eq!(
        (error.kind(), error.expected(), error.actual()),
        (
            ErrorKind::Assertion,
            Some("Total: 42.00"),
            Some("Total: 43.00")
        )
    );
    assert_eq!(error.node().unwrap().attribute("id"), Some("total"));
    assert_lines(
        &error,
        &[
            r#"expected "id=total" to have text "Total: 42.00", but the text is "Total: 43.00""#,
            "diff: Total: 4[-2-]{+3+}.00",
            r#"waited: 10s ("Total: 43.00" ×107)"#,
            "showing: http://app.test/",
        ],
    );
}

#[tokio::test(start_paused = true)]
async fn an_ambiguous_locator_lists_each_match_with_a_locator_that_works() {
    let app = App::showing(BASKET);
    let session = app.session("").await;
    let error = session.find("Remove").tap().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_eq!(error.hints(), ["use the name of the one that you mean"]);
    assert_eq!(error.candidates().len(), 2);
    for (candidate, item) in error.candidates().into_iter().zip(["lamp", "wick"]) {
        assert_eq!(candidate.description(), r#"button "Remove""#);
        let parent = |node: Node<'_>| node.parent()?.attribute("id").map(String::from);
        let found = session.find(candidate.locator()).inspect(parent).await;
        assert_eq!(found.unwrap().as_deref(), Some(item));
    }
}

#[tokio::test(start_paused = true)]
async fn a_near_miss_names_the_nearest_element_and_a_fix() {
    let session = App::showing(BASKET).session("").await;
    let error = session.find("id=check-out").tap().await.unwrap_err();
    assert_eq!((error.expected(), error.actual()), (None, None));
    assert_eq!(
        error.hints(),
        [r#"if that is the one, use `role=button[name="Check out"]`"#]
    );
    let nearest = error.candidates()[0];
    assert_eq!(nearest.description(), r#"button "Check out" #checkout"#);
    session.find(nearest.locator()).tap().await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn the_log_of_a_wait_gives_each_reason_in_turn() {
    let app = App::showing("<p>Loading</p>");
    let screens = [
        (1000, "<button hidden>Pay</button>"),
        (2000, "<button disabled>Pay</button>"),
    ];
    for (delay, screen) in screens {
        app.state().after(ms(delay), move |app| app.show(screen));
    }
    let error = app.session("").await.find("Pay").tap().await.unwrap_err();
    assert_lines(
        &error,
        &[
            r#"expected to tap "Pay", but button "Pay" is disabled"#,
            "waited: 10s (not found ×16, then hidden ×10, then disabled ×81)",
            "showing: http://app.test/",
        ],
    );
}

#[tokio::test(start_paused = true)]
async fn a_failure_says_what_the_last_input_changed() {
    let app = App::showing("<p>All set</p><button>Pay</button>").on("tap Pay", |app| {
        app.show("<p>Card declined</p><button>Pay</button>");
    });
    let session = app.session("").await;
    session.find("Pay").tap().await.unwrap();
    let error = session
        .find("Thank you")
        .should_be_visible()
        .await
        .unwrap_err();
    assert_lines(
        &error,
        &[
            r#"expected "Thank you" to be visible, but nothing matches"#,
            "waited: 10s (not found ×107)",
            "showing: http://app.test/",
            r#"since tap "Pay": "Card declined" appeared; "All set" went"#,
        ],
    );
}

#[tokio::test(start_paused = true)]
async fn a_secret_is_masked_in_every_field() {
    let app = App::showing("<input type=password aria-label=Word>")
        .on("type hush-1234 into Word", |app| {
            app.show("<p id=echo>Got hush-1234</p><b>hush-1234</b><b>hush-1234</b>")
        });
    let session = app.session("").await;
    session.find("Word").type_text("hush-1234").await.unwrap();
    let echo = session.find("id=echo");
    let differs = echo.should_have_text("Had hush-1234").await.unwrap_err();
    assert_eq!(
        (differs.expected(), differs.actual()),
        (Some("Had ***"), Some("Got ***"))
    );
    let ambiguous = session.find("tag=b").tap().await.unwrap_err();
    let near_miss = session.find("Gat hush-1234").tap().await.unwrap_err();
    for error in [ambiguous, near_miss] {
        assert!(!error.candidates().is_empty(), "{error}");
        let fields = format!("{error} {:?} {:?}", error.candidates(), error.hints());
        assert!(!fields.contains("hush"), "{fields}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_message_that_shortens_a_secret_keeps_none_of_it() {
    for secret in ["hush".repeat(60), "mum's the \"word\" ".repeat(15)] {
        let app = App::showing("<input aria-label=Passphrase>");
        let session = app.session("snapshot_max_age: 0").await;
        session.find("Passphrase").type_text(&secret).await.unwrap();
        app.state().show(&format!("<h1 id=echo>Got {secret}</h1>"));
        let heading = session.find("role=heading");
        for (result, cause) in [
            (
                heading.should_not_be_visible().await,
                "heading \"Got ***…\" #echo is visible",
            ),
            (heading.should_have_text("Other").await, "the text is \"Got"),
        ] {
            let message = assert_fails(result, cause).to_string();
            assert!(!message.contains(&secret[..4]), "{message}");
        }
    }
}
