//! The library's baselines and saved sign-ins, with no Cucumber. All the checks share one browser.

use std::sync::atomic::{AtomicUsize, Ordering};

use onelook::{Baselines, Error, ErrorKind, Session, SignIns};

use crate::support::site::Site;
use crate::support::{assert_fails, assert_has, assert_lacks};

const ADAS_TOKEN: &str = "ada-0123456789abcdef";

#[tokio::test]
async fn baselines_and_sign_ins_work_without_steps() {
    let site = Site::start("viewport: 640x400").await;
    // Spawning proves that the futures of these methods are `Send`.
    let checks = tokio::spawn(async move {
        outlines_are_written_and_compared(&site).await;
        screenshots_are_written_and_compared(&site).await;
        a_storage_state_is_saved_and_restored(&site).await;
        a_login_runs_once(&site).await;
        site.end().await;
    });
    checks.await.unwrap();
}

async fn outlines_are_written_and_compared(site: &Site) {
    let (comparing, briefly) = (Baselines::new(site.target()), site.briefly());
    site.show("<h1>Orders</h1><div id=basket><button>Pay</button></div>")
        .await;
    let missing = site.screen_should_match("orders", &comparing).await;
    let error = missing.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert_eq!(error.hints(), ["write it with `Baselines::update(true)`"]);

    let updating = Baselines::new(site.target()).update(true);
    assert_fails(
        site.screen_should_match("../orders", &updating).await,
        "would leave the baselines folder",
    );
    let basket = site.find("id=basket");
    site.screen_should_match("orders", &updating).await.unwrap();
    basket.should_match("shop/basket", &updating).await.unwrap();
    let files = ["orders.txt", "shop/basket.txt"]
        .map(|name| site.folder.path().join("features/baselines").join(name));
    assert_eq!(updating.written(), files);
    assert_eq!(
        std::fs::read_to_string(&files[1]).unwrap(),
        "# onelook outline 1, from web\nbutton \"Pay\"\n"
    );
    site.screen_should_match("orders", &comparing)
        .await
        .unwrap();

    site.show("<h1>Invoices</h1><div id=basket><button>Pay</button></div>")
        .await;
    basket
        .should_match("shop/basket", &comparing)
        .await
        .unwrap();
    let changed = briefly.screen_should_match("orders", &comparing).await;
    let error = changed.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Assertion);
    assert_has(
        &error.to_string(),
        "changed: heading \"Orders\" is now heading \"Invoices\"",
    );
    assert_eq!(
        error.hints(),
        ["if this is meant, run with `Baselines::update(true)`"]
    );
    assert!(error.screenshot_diff().is_none() && comparing.written().is_empty());
    // A clone belongs to the same update, in which a name is written only once.
    assert_fails(
        briefly
            .screen_should_match("orders", &updating.clone())
            .await,
        "give each a name of its own",
    );
}

async fn show_card(site: &Site, colour: &str, time: &str) {
    site.show(&format!(
        "<div id=card style='width:200px;height:100px;background:{colour}'>\
         <div id=clock style='width:80px;height:30px'>{time}</div></div>"
    ))
    .await;
}

async fn screenshots_are_written_and_compared(site: &Site) {
    let comparing = Baselines::new(site.target());
    let updating = Baselines::new(site.target()).update(true);
    let (card, clock) = (site.find("id=card"), [site.find("id=clock")]);
    show_card(site, "#2a66d9", "10:15").await;
    card.should_look_like("card", &updating, &clock)
        .await
        .unwrap();
    site.screen_should_look_like("page", &updating, &clock)
        .await
        .unwrap();
    let name = format!("card.it-chrome-{}.png", std::env::consts::OS);
    assert!(updating.written()[0].ends_with(name));

    show_card(site, "#2a66d9", "23:48").await;
    card.should_look_like("card", &comparing, &clock)
        .await
        .unwrap();
    site.screen_should_look_like("page", &comparing, &clock)
        .await
        .unwrap();
    assert_fails(
        card.should_look_like("card", &comparing, std::slice::from_ref(&card))
            .await,
        "so this check could not fail",
    );

    show_card(site, "#d92a2a", "23:48").await;
    let card = site.briefly().find("id=card");
    let recoloured = card.should_look_like("card", &comparing, &clock).await;
    let error = recoloured.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Assertion);
    assert_has(&error.to_string(), "from #2a66d9 to #d92a2a");
    let diff = error.screenshot_diff().unwrap();
    assert_ne!(diff.expected(), diff.actual());
    for file in [diff.expected(), diff.actual(), diff.difference()] {
        let decoder = png::Decoder::new(std::io::Cursor::new(file));
        assert_eq!(decoder.read_info().unwrap().info().size(), (200, 100));
    }
}

/// Leaves a cookie and an entry in `localStorage`, as an app's login would.
async fn log_in(session: &Session, user: &str) -> onelook::Result<()> {
    session.open("account.html").await?;
    let token = format!("{user}-0123456789abcdef");
    session.set_cookie("token", &token).await?;
    let script = "localStorage.user = arguments[0]";
    session.script(script, &[user.into()]).await.map(drop)
}

/// The stored user, and then the cookies in the order of their names.
async fn browser_state(session: &Session) -> Vec<String> {
    let user = session.script("return localStorage.user", &[]).await;
    let user = user.unwrap().json().unwrap().as_str().unwrap().to_owned();
    let cookies = session.cookies().await.unwrap().into_iter();
    let mut cookies: Vec<_> = cookies
        .map(|it| format!("{}={}", it.name, it.value))
        .collect();
    cookies.sort();
    [vec![user], cookies].concat()
}

async fn a_storage_state_is_saved_and_restored(site: &Site) {
    site.write("account.html", "<h1>Account</h1>");
    log_in(site, "ada").await.unwrap();
    site.set_cookie("theme", "dark").await.unwrap();
    let state = site.save_storage_state().await.unwrap();
    assert_lacks(&format!("{state:?}"), "ada");
    let both = format!("{ADAS_TOKEN} dark");
    assert_eq!(site.target().secrets().mask(&both), "*** dark");

    site.show("<h1>Elsewhere</h1>").await;
    site.set_cookie("later", "1").await.unwrap();
    site.restore_storage_state(&state).await.unwrap();
    site.url_should_contain("account.html").await.unwrap();
    assert_eq!(
        browser_state(site).await,
        ["ada", "theme=dark", &format!("token={ADAS_TOKEN}")]
    );
}

async fn a_login_runs_once(site: &Site) {
    let (sign_ins, logins) = (SignIns::new(), AtomicUsize::new(0));
    let sign_in = |user: &'static str| {
        let logins = &logins;
        site.sign_in(user, &sign_ins, async move {
            logins.fetch_add(1, Ordering::Relaxed);
            log_in(site, user).await
        })
    };
    let adas_cookie = format!("token={ADAS_TOKEN}");

    // A login that fails is not saved.
    let failing = async { site.find("css=[").tap().await };
    let failed: Result<(), Error> = site.sign_in("ada", &sign_ins, failing).await;
    assert_eq!(failed.unwrap_err().kind(), ErrorKind::InvalidInput);

    // The test's own cookie outlasts the sign-in, and is not saved with it.
    site.reset().await.unwrap();
    site.open("account.html").await.unwrap();
    site.set_cookie("consent", "yes").await.unwrap();
    sign_in("ada").await.unwrap();
    assert_eq!(
        browser_state(site).await,
        ["ada", "consent=yes", &adas_cookie]
    );

    // Nothing of one user reaches the next.
    sign_in("bob").await.unwrap();
    assert_eq!(
        browser_state(site).await,
        ["bob", "token=bob-0123456789abcdef"]
    );

    sign_in("ada").await.unwrap();
    assert_eq!(browser_state(site).await, ["ada", &adas_cookie]);
    assert_eq!(logins.load(Ordering::Relaxed), 2);
    assert_lacks(&format!("{sign_ins:?}"), "0123456789abcdef");
}
