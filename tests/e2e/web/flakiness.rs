//! What makes UI tests flaky. Each case passes where it should, and fails where it must.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use crate::on_each_channel;
use crate::support::project::Project;
use crate::support::server::signal;
use crate::support::site::{Site, WEBDRIVER, with_shared_site};
use crate::support::{assert_fails, http};

on_each_channel!(waits_for_the_element, reaches_the_element);

const GO: &str = r#"<button id=go onclick="log('go')">Go</button>"#;

const OVERLAY: &str = r#"<div id=veil onclick="log('veil')" style="position:fixed;inset:0"></div>"#;

async fn taps_once(site: &Site, body: &str) {
    site.show(body).await;
    site.find("Go").tap().await.unwrap();
    site.logged("go;").await;
}

async fn never_taps(site: &Site, body: &str, cause: &str) {
    site.show(body).await;
    assert_fails(site.briefly().find("Go").tap().await, cause);
    site.logged("").await;
}

pub async fn waits_for_the_element(site: &Site) {
    taps_once(
        site,
        &format!("<div id=slot></div><script>later(() => slot.innerHTML = `{GO}`)</script>"),
    )
    .await;
    never_taps(site, "<button>Stop</button>", "nothing matches").await;

    taps_once(
        site,
        &format!("{GO}<script>go.hidden = true; later(() => go.hidden = false)</script>"),
    )
    .await;
    never_taps(
        site,
        &format!("<div id=drawer hidden>{GO}</div>"),
        "is hidden by div #drawer",
    )
    .await;

    taps_once(
        site,
        &format!("{GO}<script>go.disabled = true; later(() => go.disabled = false)</script>"),
    )
    .await;
    never_taps(
        site,
        &format!("<fieldset disabled>{GO}</fieldset>"),
        "is disabled",
    )
    .await;

    taps_once(
        site,
        &format!("{GO}{OVERLAY}<script>later(() => veil.remove())</script>"),
    )
    .await;
    never_taps(site, &format!("{GO}{OVERLAY}"), "is covered by div #veil").await;

    let redraw = format!(
        "let left = 15; (function draw() {{ slot.innerHTML = `{GO}`; if (left--) requestAnimationFrame(draw) }})()"
    );
    taps_once(
        site,
        &format!("<div id=slot></div><script>{redraw}</script>"),
    )
    .await;
    // Replaced whenever the pointer comes near, and so after it was aimed at.
    let dodge = "addEventListener('pointermove', () => slot.innerHTML = `<button onclick=\"log('other')\">Other</button>`, {once: true})";
    never_taps(
        site,
        &format!("<div id=slot style='margin:200px'>{GO}</div><script>{dodge}</script>"),
        "expected to tap \"Go\"",
    )
    .await;

    let slide = "<style>@keyframes slide { from { margin-left: 300px } }</style>";
    let judged = r#"<button id=go onclick="log(window.moving || go.getAnimations().length ? 'moving' : 'go')">Go</button>"#;
    taps_once(
        site,
        &format!("{slide}{judged}<script>go.style.animation = 'slide .5s linear'</script>"),
    )
    .await;
    never_taps(
        site,
        &format!("{slide}<div id=tray style='animation: slide 9s linear infinite'>{GO}</div>"),
        "is moving",
    )
    .await;

    // It has long been at rest when another click sets it moving.
    let push = "let x = 0; window.moving = true; (function step() { go.style.marginLeft = ++x + 'px'; x < 20 ? requestAnimationFrame(step) : moving = false })()";
    site.show(&format!(
        "<button onclick=\"{push}\">Push</button><br>{judged}"
    ))
    .await;
    site.find("Push").tap().await.unwrap();
    site.find("Go").tap().await.unwrap();
    site.logged("go;").await;

    never_taps(site, &format!("{GO}{GO}"), "2 elements match").await;
}

pub async fn reaches_the_element(site: &Site) {
    let gap = "<div style='height:3000px'></div>";
    let header = |height| {
        format!(
            "<header id=bar style='position:fixed;top:0;left:0;right:0;height:{height};background:gray'></header>"
        )
    };
    taps_once(
        site,
        &format!(
            "{}{gap}{GO}{gap}<script>go.scrollIntoView()</script>",
            header("70vh")
        ),
    )
    .await;
    never_taps(
        site,
        &format!("{}{GO}", header("200px")),
        "is covered by banner #bar",
    )
    .await;

    taps_once(
        site,
        &format!("{gap}<div style='height:100px;overflow:auto'>{gap}{GO}{gap}</div>"),
    )
    .await;
    never_taps(
        site,
        &format!("<div style='position:fixed;left:-500px'>{GO}</div>"),
        "is outside the screen",
    )
    .await;

    let shadow = |mode, content| {
        format!(
            "<div id=host></div><script>host.attachShadow({{mode: '{mode}'}}).innerHTML = `{content}`</script>"
        )
    };
    taps_once(site, &shadow("open", GO)).await;
    never_taps(site, &shadow("closed", GO), "nothing matches").await;
    taps_once(
        site,
        &shadow(
            "open",
            r#"<button onclick="log('go')"><slot></slot></button>"#,
        )
        .replace("></div>", ">Go</div>"),
    )
    .await;

    site.write(
        "inner.html",
        &format!(
            "{gap}<input aria-label=Note><button onclick=\"parent.postMessage('go', '*')\">Go</button><!--"
        ),
    );
    let port = http::port_of(&site.url().await.unwrap());
    for source in [
        "inner.html".to_owned(),
        format!("http://localhost:{port}/inner.html"),
    ] {
        let frame = format!(
            "{gap}<iframe src='{source}' style='margin:40px;border:9px solid'></iframe><script>onmessage = (e) => log(e.data)</script>"
        );
        taps_once(site, &frame).await;
        site.find("Note").type_text("framed").await.unwrap();
        site.find("Note").should_have_value("framed").await.unwrap();
        never_taps(
            site,
            &format!("{frame}{OVERLAY}"),
            "is covered by div #veil",
        )
        .await;
    }
}

/// A busy machine may draw nothing for a while, and an animation waits for its first frame.
#[test]
fn an_element_is_not_at_rest_while_the_browser_draws_no_frames() {
    const MOTIONS: [&str; 2] = [
        "go.animate({marginLeft: ['300px', '0px']}, {duration: 9000, iterations: Infinity})",
        "(function step(now) { go.style.marginLeft = now / 30 + 'px'; requestAnimationFrame(step) })(0)",
    ];
    let project = Arc::new(Project::empty());
    let running = project.clone();
    let port = http::serve(move |request| {
        let Ok(index) = request.path[1..].parse::<usize>() else {
            return http::Reply::html("");
        };
        let processes = running.processes();
        let drawing = processes
            .iter()
            .find(|it| it.1.contains("type=gpu-process"));
        let drawing = drawing.expect("a process that draws").0;
        signal("STOP", drawing);
        // The stall is what this is about. The page cannot end it, since the browser may be waiting for that process.
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_secs(1));
            signal("CONT", drawing);
        });
        http::Reply::html(&format!("{GO}<script>{}</script>", MOTIONS[index]))
    });
    project.write(
        "config.yml",
        format!(
            "timeout: 7s\ntargets:\n  web: {{backend: selenium, browser: chrome, headless_shell: false, base_url: 'http://127.0.0.1:{port}'}}"
        ),
    );
    project.write(
        "features/stall.feature",
        "Feature: Stall\nScenario Outline: Motion\n* I open \"/\"\n* I open \"/<n>\"\n* I click \"Go\"\nExamples:\n| n |\n| 0 |\n| 1 |\n",
    );
    let output = project.run(&["run"]).exits(1).says("(2 failed)");
    assert_eq!(
        output.text().matches("#go is moving").count(),
        2,
        "{}",
        output.text()
    );
}

/// Frames can come while the animations' clock stands still. DevTools brings that about here.
#[test]
fn an_element_is_not_at_rest_while_frames_repeat_its_animations_time() {
    with_shared_site(WEBDRIVER, async |site| {
        let slide = "go.animate({marginLeft: ['300px', '0px']}, {duration: 9000, iterations: Infinity}).ready.then(() => log('started'))";
        site.show(&format!("{GO}<script>{slide}</script>")).await;
        site.logged("started;").await;
        let stop = json!({"cmd": "Animation.setPlaybackRate", "params": {"playbackRate": 0}});
        site.raw("POST", "goog/cdp/execute", Some(stop))
            .await
            .unwrap();
        assert_fails(site.briefly().find("Go").tap().await, "is moving");
    });
}
