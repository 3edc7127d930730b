//! What a click starts is followed, and no check is judged on a page that is leaving or has not arrived.

use std::time::Duration;

use crate::on_each_channel;
use crate::support::http::{self, Reply};
use crate::support::site::Site;
use crate::support::{LONGEST_WAIT, assert_fails};

on_each_channel!(
    follows_what_a_click_starts,
    follows_a_frame,
    absence_needs_a_page
);

const NEXT: &str = "<h1>Arrived</h1><p>Payment failed</p>";

/// The page that is being left has none of the text of [`NEXT`], and must not be the one that is judged.
async fn is_judged_on_the_next_page(site: &Site) {
    assert_fails(
        site.briefly()
            .find("Payment failed")
            .should_not_be_visible()
            .await,
        "expected \"Payment failed\" to be gone",
    );
    site.find("Arrived").should_be_visible().await.unwrap();
}

pub async fn follows_what_a_click_starts(site: &Site) {
    site.write("next.html", NEXT);
    let starters = [
        "<a href=next.html>Go</a>",
        "<form action=next.html><button>Go</button></form>",
        "<button onclick=\"location.href = 'next.html'\">Go</button>",
    ];
    for starter in starters {
        site.show(starter).await;
        site.find("Go").tap().await.unwrap();
        is_judged_on_the_next_page(site).await;
        site.back().await.unwrap();
        site.find("Go").should_be_visible().await.unwrap();
    }

    let go = "location.href = 'next.html'";
    site.show(&format!("<body onkeydown=\"{go}\">")).await;
    site.press("Enter").await.unwrap();
    is_judged_on_the_next_page(site).await;
    site.show(&format!(
        "<select aria-label=Go onchange=\"{go}\"><option>Here<option>There</select>"
    ))
    .await;
    site.find("Go").select("There").await.unwrap();
    is_judged_on_the_next_page(site).await;

    site.show(r#"<button onclick="log(confirm('Sure?')); log(prompt('Name?'))">Go</button>"#)
        .await;
    assert_fails(site.briefly().accept_alert().await, "no alert is open");
    site.find("Go").tap().await.unwrap();
    site.alert_should_say("Sure?").await.unwrap();
    assert_fails(
        site.briefly().alert_should_say("Really?").await,
        "the text is \"Sure?\"",
    );
    assert_fails(
        site.find("Missing").should_not_be_visible().await,
        "an alert that says \"Sure?\" blocks the page",
    );
    site.dismiss_alert().await.unwrap();
    site.alert_should_say("Name?").await.unwrap();
    site.answer_alert("Ada").await.unwrap();
    site.logged("false;Ada;").await;

    site.show("<a href=next.html target=_blank>Go</a>").await;
    assert_fails(
        site.briefly().switch_to_new_window().await,
        "none has opened",
    );
    site.find("Go").tap().await.unwrap();
    site.switch_to_new_window().await.unwrap();
    site.find("Arrived").should_be_visible().await.unwrap();
    site.close_window().await.unwrap();
    site.find("Go").should_be_visible().await.unwrap();
    assert_fails(site.close_window().await, "the only window");
}

pub async fn follows_a_frame(site: &Site) {
    site.write("next.html", NEXT);
    site.write("framed.html", "<a href=next.html>Go</a>");
    site.open("next.html").await.unwrap();
    let port = http::port_of(&site.url().await.unwrap());
    let silent = http::serve(|_| Reply::Hang);
    site.write(
        "stuck.html",
        &format!("<a href='http://127.0.0.1:{silent}/'>Go</a>"),
    );
    for origin in [String::new(), format!("http://localhost:{port}/")] {
        site.show(&format!("<iframe src='{origin}framed.html'></iframe>"))
            .await;
        site.find("Go").tap().await.unwrap();
        is_judged_on_the_next_page(site).await;
        site.find("Payment failed")
            .should_be_visible()
            .await
            .unwrap();
    }
    site.show("<iframe src=stuck.html></iframe>").await;
    site.find("Go").tap().await.unwrap();
    never_sees_absence(site, "still loading").await;
}

/// Everything is absent from what a browser shows in place of a page.
pub async fn absence_needs_a_page(site: &Site) {
    let refused = format!("http://127.0.0.1:{}/", http::free_port());
    for (action, cause) in [
        ("location.href = 'about:blank'", "the window is blank"),
        (&format!("location.href = '{refused}'"), "failed to load"),
    ] {
        site.show(&format!("<button onclick=\"{action}\">Go</button>"))
            .await;
        site.find("Go").tap().await.unwrap();
        never_sees_absence(site, cause).await;
    }

    site.show("<button onclick=\"window.open('about:blank', '', 'noopener')\">Go</button>")
        .await;
    site.find("Go").tap().await.unwrap();
    site.switch_to_new_window().await.unwrap();
    never_sees_absence(site, "the window is blank").await;
    site.close_window().await.unwrap();

    site.open("about:blank").await.unwrap();
    site.find("Go").should_not_be_visible().await.unwrap();
}

/// Every check must fail, and once the browser has settled it must fail for this cause.
async fn never_sees_absence(site: &Site, cause: &str) {
    let settled = async {
        loop {
            let result = site.briefly().find("Error").should_not_be_visible().await;
            if result
                .expect_err("the check passed with no page")
                .to_string()
                .contains(cause)
            {
                return;
            }
        }
    };
    tokio::time::timeout(LONGEST_WAIT, settled)
        .await
        .unwrap_or_else(|_| panic!("no failure said `{cause}`"));
}

#[tokio::test]
async fn a_page_that_never_arrives_or_fails_proves_no_absence() {
    let (site, silent) = (Site::start("").await, http::serve(|_| Reply::Hang));
    site.show(&format!("<a href='http://127.0.0.1:{silent}/'>Go</a>"))
        .await;
    site.find("Go").tap().await.unwrap();
    assert_fails(
        site.briefly().find("Error").should_not_be_visible().await,
        "the page is still loading",
    );

    let refused = format!("http://127.0.0.1:{}/", http::free_port());
    assert_fails(site.open(&refused).await, "ERR_CONNECTION_REFUSED");
    assert_fails(
        site.briefly().find("Welcome").should_not_be_visible().await,
        "could not be read",
    );
}

/// Firefox's driver does not wait for a page, so its arrival is awaited for nearly the config's whole timeout.
pub async fn a_slow_page_proves_no_absence(site: &Site) {
    let silent = http::serve(|_| Reply::Hang);
    site.show(&format!("<a href='http://127.0.0.1:{silent}/'>Go</a>"))
        .await;
    site.find("Go").tap().await.unwrap();
    let patient = site.with_timeout(Duration::from_secs(6));
    assert_fails(
        patient.find("Error").should_not_be_visible().await,
        "the page is still loading",
    );
}
