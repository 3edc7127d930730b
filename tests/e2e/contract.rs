//! The driver contract, on every backend.

use onelook::Session;
use onelook::contract::{self, Subject};

use crate::support::phone::{Phone, appium};
use crate::support::root;
use crate::support::site::{
    DEVTOOLS, FIREFOX, FULL_BIDI, FULL_WEBDRIVER, PLAIN_FIREFOX, any_target, target,
};

/// The demo shop's sign-up screen.
pub fn shop(address: &str, lacks: &[&str]) -> Subject {
    let mut subject = Subject::default();
    subject.address = Some(address.into());
    subject.field = "label=Full name".into();
    subject.toggle = "Send me the newsletter".into();
    subject.button = "Create account".into();
    subject.result = "Please enter your name.".into();
    subject.far = "That is all the small print.".into();
    subject.lacks = lacks.iter().map(|name| name.to_string()).collect();
    subject
}

pub async fn holds(session: Session, subject: Subject) {
    let failures = contract::run(&session, &subject).await;
    session.quit().await.unwrap();
    assert!(failures.is_empty(), "{failures:#?}");
}

async fn holds_in_browser(keys: &str, lacks: &[&str]) {
    let session = Session::for_target(&target(root(), &format!("serve: features/app, {keys}")))
        .await
        .unwrap();
    holds(session, shop("signup.html", lacks)).await;
}

#[tokio::test]
async fn chromium_over_devtools() {
    holds_in_browser(DEVTOOLS, &["rotate"]).await;
}

#[tokio::test]
async fn chromium_over_webdriver() {
    holds_in_browser(FULL_WEBDRIVER, &["rotate"]).await;
}

#[tokio::test]
async fn firefox_over_bidi() {
    holds_in_browser(FIREFOX, &["rotate"]).await;
}

#[tokio::test]
async fn firefox_over_webdriver() {
    holds_in_browser(PLAIN_FIREFOX, &["rotate"]).await;
}

#[tokio::test]
async fn webkit() {
    holds_in_browser("browser: webkit", &["rotate"]).await;
}

#[tokio::test]
async fn chromium_emulating_a_phone() {
    holds_in_browser("emulate: 390x844", &["rotate", "hover"]).await;
}

#[tokio::test]
async fn chromium_behind_appium() {
    let keys = format!(
        "backend: appium, platform: linux, browser: chrome, serve: features/app, server_url: '{}'",
        appium()
    );
    holds(
        Session::for_target(&any_target(root(), &keys))
            .await
            .unwrap(),
        shop("signup.html", &["rotate"]),
    )
    .await;
}

#[tokio::test]
async fn stand_in_iphone_behind_appium() {
    holds(
        Phone::ios().session("").await,
        shop("signup.html", &["hover", "reload"]),
    )
    .await;
}

#[tokio::test]
async fn stand_in_android_behind_appium() {
    holds(
        Phone::android().session("").await,
        shop("signup.html", &["hover", "reload"]),
    )
    .await;
}

#[tokio::test]
async fn a_broken_clause_is_reported() {
    let session = Session::for_target(&target(root(), "serve: features/app"))
        .await
        .unwrap();
    let failures = contract::run(&session, &shop("signup.html", &["rotate", "hover"])).await;
    assert_eq!(
        failures
            .iter()
            .map(|(clause, _)| *clause)
            .collect::<Vec<_>>(),
        ["lacks"]
    );
}

mod matrix {
    use super::*;

    #[tokio::test]
    async fn chromium_over_bidi() {
        holds_in_browser(FULL_BIDI, &["rotate"]).await;
    }
}
