//! Nothing of one scenario reaches the next.

use crate::on_each_channel;
use crate::support::http::{self, Reply};
use crate::support::site::Site;

on_each_channel!(a_reset_leaves_nothing_behind);

const STORE: &str = "<script>document.cookie = 'a=1; max-age=999'; localStorage.a = sessionStorage.a = 1; \
    indexedDB.open('a').onsuccess = () => document.documentElement.append('stored')</script>";
const REPORT: &str = "<script>indexedDB.databases().then((all) => \
    document.documentElement.append(`kept ${document.cookie.length + localStorage.length + sessionStorage.length + all.length}`))</script>";

pub async fn a_reset_leaves_nothing_behind(site: &Site) {
    let port = http::serve(|request| {
        Reply::html(if request.path == "/store" {
            STORE
        } else {
            REPORT
        })
    });
    let origins = ["127.0.0.1", "localhost"].map(|host| format!("http://{host}:{port}"));
    for origin in &origins {
        site.open(&format!("{origin}/store")).await.unwrap();
        site.find("stored").should_be_visible().await.unwrap();
        site.open(origin).await.unwrap();
        site.find("kept 6").should_be_visible().await.unwrap();
    }
    site.show(r#"<button onclick="window.open('about:blank')">Window</button><button onclick="alert('left open')">Alert</button>"#).await;
    site.find("Window").tap().await.unwrap();
    site.find("Alert").tap().await.unwrap();
    site.alert_should_say("left open").await.unwrap();

    site.reset().await.unwrap();
    assert_eq!(site.windows().await.unwrap().len(), 1);
    for origin in &origins {
        site.open(origin).await.unwrap();
        site.find("kept 0").should_be_visible().await.unwrap();
    }
}

pub async fn a_permission_does_not_outlive_its_scenario(site: &Site) {
    site.write("asks.html", "<script>navigator.permissions.query({name: 'geolocation'}).then(({state}) => log(state))</script>");
    let grant = serde_json::json!({"descriptor": {"name": "geolocation"}, "state": "granted"});
    site.open("asks.html").await.unwrap();
    site.raw("POST", "permissions", Some(grant)).await.unwrap();
    site.reload().await.unwrap();
    site.logged("granted;").await;
    site.reset().await.unwrap();
    site.open("asks.html").await.unwrap();
    site.logged("prompt;").await;
}
