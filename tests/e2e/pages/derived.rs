//! `#[derive(Page)]`.

use std::time::Duration;

use onelook::{Element, ErrorKind, List, Order, Page, Session};

use crate::e2e::web::snapshot::site_that_keeps_snapshots;
use crate::support::phone::Phone;
use crate::support::site::{DEVTOOLS, WEBDRIVER};
use crate::support::{assert_fails, assert_has};

macro_rules! page_of {
    ($($field:ident)*) => {
        #[derive(Page)]
        struct Twenty { $(#[find(ready)] $field: Element),* }

        impl Twenty {
            const NAMES: [&str; 20] = [$(stringify!($field)),*];

            fn fields(&self) -> [&Element; 20] {
                [$(&self.$field),*]
            }
        }
    };
}
page_of!(a b c d e f g h i j k l m n o p q r s t);

#[tokio::test]
async fn twenty_fields_cost_one_request_and_survive_a_full_render() {
    for channel in [DEVTOOLS, WEBDRIVER] {
        let site = site_that_keeps_snapshots(channel).await;
        let body: String = Twenty::NAMES
            .map(|name| format!("<p id={name}>old {name}</p>"))
            .concat();
        site.show(&body).await;
        let before = site.usage().await.requests;
        let page: Twenty = site.page().await.unwrap();
        for (field, name) in page.fields().into_iter().zip(Twenty::NAMES) {
            assert_eq!(field.text().await.unwrap(), format!("old {name}"));
        }
        assert_eq!(site.usage().await.requests - before, 1);
        site.script(
            "document.body.innerHTML = arguments[0]",
            &[body.replace("old", "new").into()],
        )
        .await
        .unwrap();
        assert_eq!(page.t.text().await.unwrap(), "new t");
        page.t.tap().await.unwrap();
    }
}

#[derive(Page, Debug)]
#[page(name = "Basket")]
struct BasketPage {
    #[find("tag=h1", ready)]
    title: Element,
    #[find("id=coupon", ready)]
    coupon: Coupon,
    #[find("css=li")]
    lines: List<Line>,
    #[find("testid=gone", "link=Help")]
    help: Element,
    #[find(chain = ["tag=footer", "tag=b"])]
    total: Element,
    #[find("id=never", timeout = "100ms")]
    never: Element,
    #[find(ios = "a11y=share")]
    share: Element,
    gift_note: Element,
    session: Session,
    #[find(skip)]
    visits: u32,
}

#[derive(Page, Debug)]
struct Coupon {
    #[find(root)]
    frame: Element,
    #[find("role=textbox", secret)]
    code: Element,
}

#[derive(Page, Debug)]
struct Line {
    #[find("tag=b")]
    price: Element,
    #[find("Remove")]
    remove: Element,
}

#[derive(Page, Debug)]
struct Login {
    #[find("label=User name", ready)]
    user: Element,
    #[find(web = "css=button", ios = "a11y=loginBtn", android = ["id=old", "id=login"])]
    submit: Element,
    error: Element,
}

const BASKET: &str = "<h1>Basket</h1><div id=coupon><input></div><input name=gift_note value=Hi><a href=#>Help</a><footer><b>12</b></footer>\
    <li>Lamp <b>9</b> <button onclick='parentNode.remove()'>Remove</button><li hidden>Ghost<li><i>Wick</i> <b>10</b> <button onclick='parentNode.remove()'>Remove</button>";

#[tokio::test]
async fn every_kind_of_field_binds() {
    let site = site_that_keeps_snapshots(DEVTOOLS).await;
    site.show(BASKET).await;
    let page: BasketPage = site.page().await.unwrap();
    let texts = [
        &page.title,
        &page.help,
        &page.total,
        &page.gift_note,
        &page.lines.at(1).price,
    ]
    .map(Clone::clone);
    for (element, text) in texts.iter().zip(["Basket", "Help", "12", "Hi", "10"]) {
        assert_eq!(element.text().await.unwrap(), text);
    }
    assert_eq!((page.visits, page.session.target().name()), (0, "it"));
    assert_eq!(
        page.coupon.frame.attribute("id").await.unwrap().unwrap(),
        "coupon"
    );
    assert_eq!(
        page.coupon.code.locator().unwrap().as_str(),
        "id=coupon >> role=textbox"
    );
    page.coupon.code.type_text("open-sesame").await.unwrap();
    assert_fails(
        page.coupon
            .code
            .with_timeout(Duration::ZERO)
            .should_have_value("other")
            .await,
        "the value is \"***\"",
    );
    page.lines
        .matches()
        .find("tag=b")
        .should_be_sorted(Order::Ascending)
        .await
        .unwrap();
    page.lines.with_text("Wick").remove.tap().await.unwrap();
    assert_eq!(page.lines.all().await.unwrap().len(), 1);
    assert_fails(page.never.tap().await, "waited: 100ms");
    assert_fails(
        page.never.tap().await,
        "declared: tests/e2e/pages/derived.rs:",
    );
    assert_fails(page.share.tap().await, "\"share\" has no locator for web");
    assert_eq!(
        site.element("coupon code").value().await.unwrap().unwrap(),
        "open-sesame"
    );
}

#[tokio::test]
async fn readiness_names_the_wrong_page_and_a_changed_one() {
    let site = site_that_keeps_snapshots(DEVTOOLS).await;
    site.show("<script>later(() => document.body.innerHTML = '<label>User name <input></label>')</script>")
        .await;
    site.page::<Login>().await.unwrap();
    let error = site.briefly().page::<BasketPage>().await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongPage);
    assert_has(&error.to_string(), "expected Basket, but this is Login");
    site.show(&BASKET.replace("id=coupon", "id=coupons")).await;
    assert_fails(
        site.briefly().page::<BasketPage>().await,
        "the page's structure changed: it has no visible \"coupon\"",
    );
}

#[tokio::test]
async fn one_page_serves_both_phones() {
    for phone in Phone::both() {
        let session = phone.session("").await;
        let login: Login = session.page().await.unwrap();
        login.user.type_text("bob").await.unwrap();
        login.submit.tap().await.unwrap();
        login.error.should_contain_text("Wrong").await.unwrap();
    }
}
