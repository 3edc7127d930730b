//! What native screens cost, and what must never pass on them.

use onelook::{Expect, Session};
use serde_json::json;

use crate::support::phone::Phone;
use crate::support::{SHORT_DEADLINE, assert_fails};

/// The sign-up screen, loaded, in a session whose snapshots never grow old.
async fn sign_up(phone: &Phone) -> Session {
    let session = phone.session("snapshot_max_age: 1h").await;
    session.open("signup.html").await.unwrap();
    session
        .find("Join the shop")
        .should_be_visible()
        .await
        .unwrap();
    session.raw("GET", "orientation", None).await.unwrap();
    session
}

#[tokio::test]
async fn reads_and_taps_cost_few_page_sources() {
    for phone in Phone::both() {
        let session = sign_up(&phone).await;
        let before = phone.sources();
        for _ in 0..10 {
            session
                .find("Full name")
                .should_have_value("")
                .await
                .unwrap();
            session
                .find("Create account")
                .should(Expect::Enabled(true))
                .await
                .unwrap();
            session
                .find("Send me the newsletter")
                .should(Expect::Checked(false))
                .await
                .unwrap();
        }
        assert_eq!(phone.sources() - before, 1, "thirty reads");
        session.raw("GET", "orientation", None).await.unwrap();
        session.find("id=country").tap().await.unwrap();
        assert_eq!(phone.sources() - before, 2, "a tap by id");
        assert_eq!(phone.effects().last().unwrap(), "tap Country");
        session.quit().await.unwrap();
        assert_eq!(phone.open_sessions(), 0);
    }
}

#[tokio::test]
async fn a_failed_page_source_never_passes_for_absence() {
    for phone in Phone::both() {
        let session = sign_up(&phone).await;
        for (fault, cause) in [
            ("error", "Illegal character"),
            ("junk", "a junk capture"),
            ("cut", "cut off"),
        ] {
            phone.set_faults(json!({"source": fault}));
            assert_fails(
                session
                    .with_timeout(SHORT_DEADLINE)
                    .find("Error")
                    .should_not_be_visible()
                    .await,
                cause,
            );
            assert_fails(
                session
                    .with_timeout(SHORT_DEADLINE)
                    .find("Error")
                    .exists()
                    .await,
                "the screen could not be read",
            );
        }
        phone.set_faults(json!({"source": "deep"}));
        assert_fails(
            session
                .with_timeout(SHORT_DEADLINE)
                .find("Deep down")
                .should_be_visible()
                .await,
            "raise `snapshotMaxDepth`",
        );
        // The second source ends long after the deadline, and the device is slow and not hung.
        phone.set_faults(json!({"sourceMs": 3200}));
        let slow = session
            .with_timeout(SHORT_DEADLINE * 13)
            .find("Late")
            .should_be_visible()
            .await;
        for part in ["nothing matches", "the page source is slow"] {
            assert_fails(slow.clone(), part);
        }
    }
}

#[tokio::test]
async fn a_tap_never_lands_on_old_coordinates() {
    for phone in Phone::both() {
        let session = sign_up(&phone).await;
        phone.set_faults(json!({"slides": 4}));
        session.find("Terms of sale").long_press().await.unwrap();
        assert_eq!(phone.effects().last().unwrap(), "long-press Terms of sale");
        phone.set_faults(json!({"slides": 3}));
        session
            .find("Send me the newsletter")
            .check()
            .await
            .unwrap();
        assert_eq!(
            phone
                .effects()
                .iter()
                .rev()
                .take_while(|it| it.starts_with("tap"))
                .count(),
            1
        );
    }
}

#[tokio::test]
async fn scrolling_stops_at_the_ends() {
    for phone in Phone::both() {
        let session = sign_up(&phone).await;
        assert_fails(
            session
                .with_timeout(SHORT_DEADLINE * 30)
                .find("Never there")
                .scroll_to()
                .await,
            "between the two ends of the list",
        );
        let swipes: Vec<String> = phone
            .effects()
            .into_iter()
            .filter(|effect| effect.starts_with("swipe"))
            .collect();
        assert_eq!(
            swipes,
            [
                "swipe up",
                "swipe up",
                "swipe up",
                "swipe down",
                "swipe down",
                "swipe down"
            ]
        );
    }
    let phone = Phone::ios();
    let session = sign_up(&phone).await;
    session
        .find("That is all the small print.")
        .tap()
        .await
        .unwrap();
    assert_eq!(
        phone.effects().iter().rev().take(2).collect::<Vec<_>>(),
        ["tap nothing", "swipe up"]
    );
    session
        .find("Full name")
        .type_text(&"long ".repeat(120))
        .await
        .unwrap();
    session
        .find("Full name")
        .should_have_value(&"long ".repeat(120))
        .await
        .unwrap();
}

#[tokio::test]
async fn server_locators_need_no_page_source() {
    let locators = [
        (
            Phone::ios(),
            [
                "ios-predicate=label == 'Full name'",
                "ios-class-chain=**/XCUIElementTypeButton[`label == 'Create account'`]",
                "ios-predicate=label ===",
            ],
        ),
        (
            Phone::android(),
            [
                "server-id=name",
                r#"android-uiautomator=new UiSelector().text("Create account")"#,
                "android-uiautomator=oops",
            ],
        ),
    ];
    for (phone, [field, button, malformed]) in locators {
        let session = sign_up(&phone).await;
        let before = phone.sources();
        session.find(field).should_have_value("").await.unwrap();
        session.find(button).tap().await.unwrap();
        session
            .find("server-id=error")
            .should_have_text("Please enter your name.")
            .await
            .unwrap();
        session.find(field).type_text("Ada").await.unwrap();
        session.find(field).should_have_value("Ada").await.unwrap();
        session
            .find("server-xpath=//*[@nothing]")
            .should_not_be_visible()
            .await
            .unwrap();
        assert!(
            session
                .with_timeout(SHORT_DEADLINE)
                .find(malformed)
                .should_not_be_visible()
                .await
                .is_err()
        );
        phone.set_faults(json!({"finds": "error"}));
        assert_fails(
            session
                .with_timeout(SHORT_DEADLINE)
                .find("server-id=error")
                .should_not_be_visible()
                .await,
            "could not be read",
        );
        assert_eq!(phone.sources(), before);
    }
}
