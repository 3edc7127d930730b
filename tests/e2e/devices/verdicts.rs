//! The verdict on screens that are built as real apps build them. `tests/standin/scenes.mjs` draws them.

use onelook::{ErrorKind, Session};

use crate::support::phone::Phone;
use crate::support::{SHORT_DEADLINE, assert_fails};

struct Fixture {
    phone: Phone,
    session: Session,
    /// The same session, for what must fail.
    briefly: Session,
}

impl Fixture {
    async fn on(phone: Phone, keys: &str) -> Self {
        let session = phone.session(keys).await;
        Self {
            phone,
            briefly: session.with_timeout(SHORT_DEADLINE),
            session,
        }
    }

    async fn both() -> [Self; 2] {
        [
            Self::on(Phone::ios(), "").await,
            Self::on(Phone::android(), "").await,
        ]
    }

    fn is_ios(&self) -> bool {
        self.phone.platform == "ios"
    }

    async fn show(&self, scene: &str) {
        self.session.open(&format!("scenes/{scene}")).await.unwrap();
    }

    /// What has been touched in this scene.
    fn touched(&self) -> String {
        let effects = self.phone.effects();
        let since = effects
            .rsplit(|effect| effect.starts_with("open "))
            .next()
            .unwrap()
            .iter();
        let touches =
            since.filter(|effect| effect.starts_with("tap ") || effect.starts_with("answer "));
        touches.cloned().collect::<Vec<_>>().join("; ")
    }

    async fn taps(&self, scene: &str, words: &str, hit: &str) {
        self.show(scene).await;
        self.session.find(words).tap().await.unwrap();
        assert_eq!(
            self.touched(),
            format!("tap {hit}"),
            "{scene} on {}",
            self.phone.platform
        );
    }

    async fn refuses_a_tap(&self, scene: &str, words: &str, cause: &str) {
        self.show(scene).await;
        assert_fails(self.briefly.find(words).tap().await, cause);
        assert_eq!(self.touched(), "", "{scene} on {}", self.phone.platform);
    }

    async fn sees(&self, words: &str) -> bool {
        let seen = self.briefly.find(words).should_be_visible().await.is_ok();
        assert_ne!(
            seen,
            self.briefly
                .find(words)
                .should_not_be_visible()
                .await
                .is_ok(),
            "{words}"
        );
        seen
    }

    async fn asks(&self, scene: &str) {
        self.taps(scene, "Ask", "Ask").await;
    }
}

#[tokio::test]
async fn a_tap_reaches_its_control_or_names_the_cover() {
    for fixture in Fixture::both().await {
        fixture.taps("floating", "Remove", "Remove").await;
        fixture.taps("clear-layer", "Lamp 3", "Lamp 3").await;
        fixture.taps("stack", "Next", "Next of step 3").await;
        fixture.taps("switch-row", "Gift wrap", "the switch").await;
        fixture.taps("banner", "Tall", "Tall").await;
        fixture
            .refuses_a_tap(
                "banner",
                "Apply",
                if fixture.is_ios() {
                    "invisible"
                } else {
                    "is covered by"
                },
            )
            .await;
        fixture.taps("under-bar", "Lamp 1", "Lamp 1").await;
        if fixture.is_ios() {
            fixture.taps("under-tabs", "Lamp 12", "Lamp 12").await;
        } else {
            fixture.taps("edge-to-edge", "Lamp 13", "Lamp 13").await;
            fixture
                .refuses_a_tap("drawn-later", "Archive", r#"is covered by button "Parcel""#)
                .await;
        }
    }
}

#[tokio::test]
async fn a_form_is_lifted_clear_of_the_keyboard() {
    for fixture in Fixture::both().await {
        let session = &fixture.session;
        fixture.show("form").await;
        session
            .find("Street")
            .type_text("4 Wick Lane")
            .await
            .unwrap();
        session.find("Town").type_text("Bath").await.unwrap();
        session.find("Send").tap().await.unwrap();
        assert_eq!(fixture.touched(), "tap Street; tap Town; tap Send");

        fixture.show("fixed-form").await;
        session
            .find("Street")
            .type_text("4 Wick Lane")
            .await
            .unwrap();
        session.find("Half").tap().await.unwrap();
        assert!(!fixture.sees("Fee").await);
        assert_fails(fixture.briefly.find("Send").tap().await, "eyboard");
        assert_eq!(fixture.touched(), "tap Street; tap Half");
    }
}

#[tokio::test]
async fn only_what_can_be_read_is_seen() {
    let excluding = Fixture::on(
        Phone::ios(),
        "settings: {pageSourceExcludedAttributes: visible}",
    )
    .await;
    excluding.show("curtain").await;
    assert!(!excluding.sees("Balance").await);
    for fixture in Fixture::both().await.into_iter().chain([excluding]) {
        fixture.show("stack").await;
        assert!(fixture.sees("Step 3").await && !fixture.sees("Step 1").await);
        fixture.show("web-view").await;
        assert!(fixture.sees("Returns").await && !fixture.sees("Five days").await);
        fixture
            .taps("typography", "Lampenschirm", "Lampen\u{ad}schirm")
            .await;
        assert!(fixture.sees("Couldn't call 555 0100...").await);
        fixture.show("fields").await;
        fixture
            .session
            .find("id=nameless")
            .type_text("brass")
            .await
            .unwrap();
        assert!(!fixture.sees("brass").await);
    }
}

#[tokio::test]
async fn input_is_read_back() {
    for fixture in Fixture::both().await {
        let (session, briefly) = (&fixture.session, &fixture.briefly);
        fixture.show("fields").await;
        assert_fails(
            briefly.find("Short").type_text("lantern").await,
            r#"the value is "lant""#,
        );
        assert_fails(
            briefly.find("Secret").type_text("glow-worm").await,
            "holds 4 characters for the 9 typed",
        );
        session
            .find("Card")
            .type_text("400012341234")
            .await
            .unwrap();
        session
            .find("Card")
            .should_have_value("4000 1234 1234")
            .await
            .unwrap();
        assert_fails(briefly.find("Stuck").check().await, "after a tap");
        session.find("Dimmer").set("70%").await.unwrap();
        session.find("Dimmer").set("35").await.unwrap();
        session
            .find("Dimmer")
            .should_have_value(if fixture.is_ios() { "35%" } else { "35.0" })
            .await
            .unwrap();

        fixture.show("code").await;
        session.find("id=digit1").type_text("4829").await.unwrap();
        session
            .find("id=digit4")
            .should_have_value("9")
            .await
            .unwrap();
        if fixture.is_ios() {
            fixture.show("wheel").await;
            assert_fails(
                briefly.find("id=day").select("Sunday").await,
                r#"the value is "Monday""#,
            );
            session.find("id=day").set("Friday").await.unwrap();
        } else {
            fixture.show("stuck-list").await;
            session.find("Size").select("Small").await.unwrap();
            // Opening the list and finding the option come out of the same deadline.
            let patient = session.with_timeout(10 * SHORT_DEADLINE);
            assert_fails(
                patient.find("Size").select("Large").await,
                r#"the value is "Small""#,
            );
        }
    }
}

#[tokio::test]
async fn no_check_passes_once_the_app_is_gone() {
    for fixture in Fixture::both().await {
        let session = &fixture.session;
        // A crash is noticed after the session's own start, and after a restart.
        for _ in 0..2 {
            fixture.taps("fragile", "Crash", "Crash").await;
            for check in [
                session.find("Error").should_not_be_visible().await,
                session.find("Camera").should_be_visible().await,
            ] {
                assert_eq!(check.as_ref().unwrap_err().kind(), ErrorKind::AppGone);
                assert_fails(check, "crashed");
            }
            session.close_app().await.unwrap();
            session.find("Crash").should_not_be_visible().await.unwrap();
            session.launch_app().await.unwrap();
            session
                .find("Remember me")
                .should_be_visible()
                .await
                .unwrap();
        }
        if !fixture.is_ios() {
            fixture.taps("fragile", "Hang", "Hang").await;
            assert_fails(
                session.find("Error").should_not_be_visible().await,
                "is not responding",
            );
        }
    }
}

#[tokio::test]
async fn alerts_are_answered_by_meaning() {
    for fixture in Fixture::both().await {
        let session = &fixture.session;
        for (scene, accepting, refusing) in [
            ("permission", "Allow While Using App", "Don’t Allow"),
            ("bare", "Empty", "Cancel"),
        ] {
            fixture.asks(scene).await;
            assert!(fixture.briefly.find("Ask").tap().await.is_err());
            session.accept_alert().await.unwrap();
            session.find("Ask").tap().await.unwrap();
            session.dismiss_alert().await.unwrap();
            assert_eq!(
                fixture.touched(),
                format!("tap Ask; answer {accepting}; tap Ask; answer {refusing}")
            );
        }
        fixture.asks("foreign").await;
        assert_fails(
            session.accept_alert().await,
            r#"buttons: "Behalten", "Entfernen""#,
        );
        assert_fails(
            session.tap_in_alert("Ask").await,
            r#"the alert has no button "Ask""#,
        );
        session.tap_in_alert("Entfernen").await.unwrap();
        assert_eq!(fixture.touched(), "tap Ask; answer Entfernen");

        fixture.asks("prompt").await;
        session.answer_alert("Attic").await.unwrap();
        assert_eq!(
            fixture.touched(),
            "tap Ask; tap answer; answer OK with Attic"
        );
    }
}

#[tokio::test]
async fn going_back_on_ios_taps_only_a_back_button() {
    let fixture = Fixture::on(Phone::ios(), "").await;
    fixture.show("titled-back").await;
    fixture.session.back().await.unwrap();
    assert_eq!(fixture.touched(), "tap Lamps");
    fixture.show("no-back").await;
    assert_fails(fixture.session.back().await, "has no Back button");
    assert_eq!(fixture.touched(), "");
}

#[tokio::test]
async fn scrolling_searches_every_list_for_as_long_as_one_moves() {
    for fixture in Fixture::both().await {
        for entry in ["Room 7", "Inner 9"] {
            fixture.show("shelves").await;
            fixture.session.find(entry).scroll_to().await.unwrap();
            fixture.session.find(entry).tap().await.unwrap();
            assert_eq!(fixture.touched(), format!("tap {entry}"));
        }
        // Each page source alone outlasts the deadline.
        fixture.show("long").await;
        fixture
            .phone
            .set_faults(serde_json::json!({"sourceMs": 200}));
        fixture
            .session
            .with_timeout(SHORT_DEADLINE / 2)
            .find("Invoice 60")
            .scroll_to()
            .await
            .unwrap();
    }
}

#[test]
fn a_crash_is_explained_from_the_devices_log() {
    let steps =
        "Scenario: A\n* I open \"scenes/fragile\"\n* I tap \"Crash\"\n* I should see \"Camera\"";
    let project = Phone::android().project("").with_scenarios(steps);
    project.edit("config.yml", "\"skipLogcatCapture\":true,", "");
    project.run(&["run"]).exits(1).says("log: FATAL EXCEPTION: main\n      log: java.lang.IllegalStateException: no lamp\n      log: at com.example.lantern.Main.tap(Main.kt:12)\n      screenshot");
    // A server that keeps no log changes nothing.
    Phone::ios()
        .project("")
        .with_scenarios(steps)
        .run(&["run"])
        .exits(1)
        .says("crashed");
}
