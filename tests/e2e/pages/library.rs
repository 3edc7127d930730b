//! The library with no Cucumber.

use onelook::{Backends, ErrorKind, Order, Session, Target, driver};
use serde_json::json;

use crate::support::assert_fails;
use crate::support::phone::Phone;
use crate::support::site::{Site, any_target};

#[tokio::test]
async fn scripts_cookies_windows_and_raw_commands() {
    let site = Site::start("").await;
    site.show("<ul><li>one<li>two</ul><script>later(() => document.title = 'late')</script>")
        .await;
    let items = site
        .script(
            "return [...arguments[0].children].slice(arguments[1])",
            &[site.find("tag=ul").as_argument(), 1.into()],
        )
        .await
        .unwrap();
    site.script("document.querySelector('ul').outerHTML += ''", &[])
        .await
        .unwrap();
    assert_eq!(items.elements()[0].text().await.unwrap(), "two");
    assert_eq!(
        site.script("return {a: 1}", &[]).await.unwrap().json(),
        Some(&json!({"a": 1}))
    );
    assert_fails(site.script("throw new Error('boom')", &[]).await, "boom");

    assert_eq!(
        site.wait_until("a late title", |screen| screen
            .title()
            .filter(|it| *it == "late")
            .map(str::len))
            .await
            .unwrap(),
        4
    );
    assert_fails(
        site.briefly()
            .wait_until("the impossible", |_| None::<()>)
            .await,
        "expected the impossible",
    );
    assert!(site.find("three").optional().await.unwrap().is_none());
    assert_eq!(
        site.find("tag=ul").find("tag=li").texts().await.unwrap(),
        ["one", "two"]
    );
    assert_eq!(
        site.find("css=[").tap().await.unwrap_err().kind(),
        ErrorKind::InvalidInput
    );

    site.set_cookie("taste", "sweet").await.unwrap();
    assert_eq!(site.cookies().await.unwrap()[0].value, "sweet");
    site.clear_cookies().await.unwrap();
    assert!(site.cookies().await.unwrap().is_empty());
    assert_eq!(site.raw("GET", "/title", None).await.unwrap(), "late");
    site.switch_to_window(&site.windows().await.unwrap()[0])
        .await
        .unwrap();
    assert_eq!(
        site.launch_app().await.unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    let clone = site.session.clone();
    site.end().await;
    assert_fails(clone.find("one").exists().await, "ended with `quit`");
}

fn rows(text: &str) -> Vec<Vec<String>> {
    text.split(';')
        .map(|row| row.split('|').map(String::from).collect())
        .collect()
}

/// The same questions of the demo's order table, wherever it is drawn.
async fn reads_the_orders(session: &Session) {
    let (table, briefly) = (
        session.find("id=orders").table(),
        session
            .with_timeout(crate::support::SHORT_DEADLINE)
            .find("id=orders")
            .table(),
    );
    table.rows().should_have_count(5).await.unwrap();
    assert_eq!(
        table.rows().at(1).cell("Item").text().await.unwrap(),
        "Beeswax candle"
    );
    assert_eq!(
        table
            .rows()
            .with_text("Chandelier")
            .cell("total")
            .text()
            .await
            .unwrap(),
        "$1,250.00"
    );
    assert_eq!(
        table.read().await.unwrap()[5][..2],
        ["1005", "Filament bulb"]
    );
    table
        .should_contain(&rows("Total|Order;$115.00|1004;$49.00|1001"))
        .await
        .unwrap();
    table
        .should_contain_exactly(&rows("Order;1001;1002;1003;1004;1005"))
        .await
        .unwrap();
    table
        .column("Order")
        .should_be_sorted(Order::Ascending)
        .await
        .unwrap();
    assert_fails(
        briefly
            .column("Total")
            .should_be_sorted(Order::Ascending)
            .await,
        "\"$49.00\" comes before \"$8.50\"",
    );
    assert_fails(
        briefly
            .should_contain(&rows("Order|Total;1001|$8.50"))
            .await,
        "missing: | 1001 | $8.50 |",
    );
    assert_fails(
        briefly.should_contain(&rows("Order;1001;1001")).await,
        "1 is missing",
    );
    assert_fails(
        briefly.should_contain_exactly(&rows("Order;1001")).await,
        "it has 4 more",
    );
    assert!(briefly.should_contain(&rows("Price;$49.00")).await.is_err());
}

#[tokio::test]
async fn tables_read_alike_on_the_web_and_on_phones() {
    let browser = Session::for_target(&crate::support::site::target(
        crate::support::root(),
        "serve: features/app",
    ))
    .await
    .unwrap();
    for session in [
        browser,
        Phone::ios().session("").await,
        Phone::android().session("").await,
    ] {
        session.open("login.html").await.unwrap();
        session.find("User name").type_text("ada").await.unwrap();
        session
            .find("Password")
            .type_text("glow-worm")
            .await
            .unwrap();
        session.press("Enter").await.unwrap();
        reads_the_orders(&session).await;
    }
}

#[test]
fn a_session_ends_even_when_its_test_panics() {
    let phone = Phone::android();
    let test = || {
        tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()
            .unwrap()
            .block_on(async {
                let _session = phone.session("").await;
                std::panic::resume_unwind(Box::new(phone.open_sessions()));
            })
    };
    let sessions_at_the_panic =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).unwrap_err();
    assert_eq!(
        (sessions_at_the_panic.downcast_ref(), phone.open_sessions()),
        (Some(&1u64), 0)
    );
}

struct Renamed;

#[driver::async_trait]
impl driver::DriverFactory for Renamed {
    async fn create(&self, target: &Target) -> driver::Result<Box<dyn driver::Driver>> {
        let selenium = crate::support::site::target(target.folder(), "serve: features/app");
        Backends::default()
            .factory(&selenium)?
            .create(&selenium)
            .await
    }
}

#[tokio::test]
async fn a_third_backend_can_be_registered() {
    let target = any_target(crate::support::root(), "backend: mine");
    assert_fails(Session::for_target(&target).await, "unknown backend `mine`");
    let session = Session::with_backends(&target, &Backends::default().with("mine", Renamed))
        .await
        .unwrap();
    session.open("help.html").await.unwrap();
    session
        .find("How can we help?")
        .should_be_visible()
        .await
        .unwrap();
}
