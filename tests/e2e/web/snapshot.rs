//! What one snapshot holds, what it costs, and when it is trusted.

use onelook::Expect;

use crate::on_each_channel;
use crate::support::assert_fails;
use crate::support::http::{self, Reply};
use crate::support::site::{DEVTOOLS, Site, WEBDRIVER};

on_each_channel!(survives_hostile_pages, sees_what_a_person_sees);

/// The snapshot never grows old here, so that no count depends on the clock.
pub async fn site_that_keeps_snapshots(channel: &str) -> Site {
    Site::start(&format!("{channel}, snapshot_max_age: 1h")).await
}

#[tokio::test]
async fn two_hundred_cells_cost_one_request() {
    for channel in [DEVTOOLS, WEBDRIVER] {
        let site = site_that_keeps_snapshots(channel).await;
        let cells: String = (0..200)
            .map(|n| format!("<tr><td id=c{n} data-n={n}>Cell {n}"))
            .collect();
        site.show(&format!("<table>{cells}</table>")).await;
        let before = site.usage().await;
        for n in 0..200 {
            let cell = site.find(&format!("id=c{n}"));
            cell.should_have_text(&format!("Cell {n}")).await.unwrap();
            cell.should(Expect::Attribute("data-n".into(), n.to_string()))
                .await
                .unwrap();
            cell.should(Expect::Type("td".into())).await.unwrap();
            cell.should_be_visible().await.unwrap();
        }
        let after = site.usage().await;
        assert_eq!(
            (
                after.queries - before.queries,
                after.requests - before.requests
            ),
            (800, 1)
        );
    }
}

/// The counts that the benchmark prints.
#[tokio::test]
async fn a_click_and_a_check_cost_a_fixed_number_of_requests() {
    // Aiming, the input, and its verdict, which brings the next snapshot.
    for channel in [DEVTOOLS, WEBDRIVER] {
        let site = site_that_keeps_snapshots(channel).await;
        site.show("<button onclick='count.textContent++'>Add</button><p id=count>0</p>")
            .await;
        let before = site.usage().await.requests;
        for count in 1..=20 {
            site.find("Add").tap().await.unwrap();
            site.find("id=count")
                .should_have_text(&count.to_string())
                .await
                .unwrap();
        }
        assert_eq!(site.usage().await.requests - before, 1 + 20 * 3);
    }
}

#[tokio::test]
async fn an_old_snapshot_neither_fails_a_check_nor_outlives_input() {
    let site = site_that_keeps_snapshots(DEVTOOLS).await;
    site.show("<p id=state>early</p><button onclick=\"state.textContent = 'tapped'\">Go</button>")
        .await;
    site.script("setTimeout(() => state.textContent = 'late', 200)", &[])
        .await
        .unwrap();
    site.find("Go").should_be_visible().await.unwrap();
    site.find("id=state")
        .should_have_text("late")
        .await
        .unwrap();
    site.find("Go").tap().await.unwrap();
    assert_fails(
        site.briefly()
            .find("id=state")
            .should_have_text("late")
            .await,
        "the text is \"tapped\"",
    );
    site.script("state.textContent = 'scripted'", &[])
        .await
        .unwrap();
    assert_eq!(site.find("id=state").text().await.unwrap(), "scripted");
}

pub async fn survives_hostile_pages(site: &Site) {
    let form = "<form action=/sent><input name=firstChild aria-label=Name><input type=hidden name=localName>\
        <input type=hidden name=getAttribute><input type=hidden name=parentNode><button>Send</button></form><p>broken &#xd83d;</p>";
    // WebKit's own driver needs the page's `Map` and `map`.
    let vandal = "const no = () => { throw new Error('replaced') }; \
        Array.prototype.toJSON = Array.from = no; \
        if (/Chrome|Firefox/.test(navigator.userAgent)) Array.prototype.map = window.Map = window.WeakMap = no; \
        window.getComputedStyle = Element.prototype.getBoundingClientRect = Document.prototype.querySelectorAll = no; \
        window.requestAnimationFrame = Document.prototype.elementFromPoint = no; \
        document.querySelector('p').append('\\ud83d')";
    let port = http::serve(move |request| match request.path.as_str() {
        "/strict" => {
            let policy = "content-security-policy: default-src 'none'; require-trusted-types-for 'script'\r\ncontent-type: text/html\r\n";
            Reply::new(200, policy, form)
        }
        "/vandal" => Reply::html(&format!("{form}<script>{vandal}</script>")),
        path => Reply::html(path),
    });
    for page in ["strict", "vandal"] {
        site.open(&format!("http://127.0.0.1:{port}/{page}"))
            .await
            .unwrap();
        site.find("broken").should_be_visible().await.unwrap();
        site.find("Name").type_text("Ada").await.unwrap();
        site.find("Send").tap().await.unwrap();
        site.url_should_contain("/sent?firstChild=Ada")
            .await
            .unwrap();
    }
}

pub async fn sees_what_a_person_sees(site: &Site) {
    site.show(
        r#"<p style="opacity:.1">Faint</p><p style="opacity:0">Clear</p><p style="margin-top:4000px">Far</p><p style="visibility:hidden">Unseen <b style="visibility:visible">Peeking</b></p>
        <details><summary>More</summary>Folded <i>away</i></details><div id=empty></div><div style="display:contents">Boxless</div>
        <button style="text-transform:uppercase">Pay now</button><input type=submit value=Order><input aria-label=Query value=typed>
        <p>Total:&nbsp;<b>5</b>.99</p><h2>Order</h2><h2>failed</h2><p>in<b>valid</b></p><iframe srcdoc="<p>Framed" hidden></iframe>"#,
    )
    .await;
    for words in [
        "Faint",
        "Far",
        "Peeking",
        "Boxless",
        "Pay now",
        "text=PAY NOW",
        "role=button[name=Order]",
        "Total: 5.99",
        "total",
    ] {
        site.find(words).should_be_visible().await.unwrap();
    }
    for words in [
        "Clear",
        "Unseen",
        "Folded",
        "away",
        "id=empty",
        "text=Pay now",
        "typed",
        "Total: 5",
        "Order failed",
        "Framed",
    ] {
        site.find(words).should_not_be_visible().await.unwrap();
    }
    assert_fails(
        site.briefly().find("Unseen").should_be_visible().await,
        "is hidden",
    );
    assert_fails(
        site.briefly()
            .find("Pay now")
            .should_have_text("Pay now")
            .await,
        "the text is \"PAY NOW\"",
    );
    site.find("server-xpath=//summary")
        .should_have_text("More")
        .await
        .unwrap();
    site.find("server-id=empty")
        .should(Expect::Type("div".into()))
        .await
        .unwrap();
}
