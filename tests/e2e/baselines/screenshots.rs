//! `should look like`.

use std::io::Cursor;

use super::{UPDATE, failure_of, run_reporting, with_short_deadline};
use crate::support::find_files;
use crate::support::http::{Reply, serve};
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::site::{BIDI, DEVTOOLS, FIREFOX, PLAIN_FIREFOX, Site, WEBDRIVER};
use crate::support::{assert_has, assert_lacks};

const FILE: &str = "features/baselines/home.web-chrome-linux.png";

const PAGE: &str = r#"<!doctype html><meta charset=utf-8><style>
      body { font: 16px sans-serif; margin: 20px } #note { color: #333 } h2 { font-size: 60px; line-height: 10px; color: teal }
      button { background: #2a66d9; color: white; border: 0; padding: 8px 16px }
    </style>
    <nav><a href=#a>Home</a> <a href=#b>Help</a></nav>
    <main><h1>Your orders</h1><p id=total>Total: 5.00</p><p id=note>Sent by post</p>
      <div><button><span>Save</span></button></div>
      <div style="height: 90px; margin-top: 30px"><input aria-label=Find style="width: 200px"></div><h2>Tall</h2>
    </main>"#;

const LOOK: &str = " * I open \"/\"\n * the screen should look like \"home\"";

fn home(keys: &str) -> Project {
    let project = Project::web(&format!("viewport: 640x480, {keys}"));
    project
        .with("site/index.html", PAGE)
        .with_scenarios(&format!("Scenario: A\n{LOOK}"))
}

fn decoded(project: &Project, name: &str) -> (Vec<u8>, (u32, u32), String) {
    let mut reader = png::Decoder::new(Cursor::new(std::fs::read(project.path(name)).unwrap()))
        .read_info()
        .unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut samples).unwrap();
    let legend = reader
        .info()
        .utf8_text
        .first()
        .map(|it| it.get_text().unwrap());
    (samples, reader.info().size(), legend.unwrap_or_default())
}

#[test]
fn each_kind_of_change_fails_and_names_its_element() {
    let changes = [
        (
            "Your orders",
            "Your order5",
            r#"changed: heading "Your orders" is now heading "Your order5""#,
        ),
        (
            "5.00",
            "5,00",
            r#"changed: paragraph "Total: 5.00" #total is now paragraph "Total: 5,00" #total"#,
        ),
        (
            "#2a66d9",
            "#2a76d9",
            r#"changed: button "Save", from #2a66d9 to #2a76d9"#,
        ),
        (
            "#333",
            "#555",
            r#"changed: paragraph "Sent by post" #note, from #"#,
        ),
        (
            "<button>",
            r#"<button style="margin-left: 3px">"#,
            r#"only moved: button "Save", 3 px right"#,
        ),
        ("teal", "maroon", r#"changed: heading "Tall", from #"#),
        (" <a href=#b>Help</a>", "", r#"went: link "Help""#),
        (
            "width: 200px",
            "width: 206px",
            r#"resized: textbox "Find", from 208x"#,
        ),
        (
            "Help</a>",
            "Help</a> <a href=#c>Shop</a>",
            r#"came: link "Shop""#,
        ),
        (
            "<p id=note>",
            r#"<p id=note style="font-style: italic">"#,
            r#"changed: paragraph "Sent by post" #note"#,
        ),
    ];
    let project = home("");
    project
        .run(&["run"])
        .exits(1)
        .says(&format!("there is no baseline {FILE}"));
    project.run(&UPDATE).exits(0).says(&format!("wrote {FILE}"));
    let scenario = |n| {
        format!(
            "Scenario: {n}\n{}\n",
            LOOK.replace("\"/\"", &format!("\"/{n}.html\""))
        )
    };
    let project = project.with_scenarios(&(0..changes.len()).map(scenario).collect::<String>());
    for (n, (from, to, _)) in changes.iter().enumerate() {
        project.write(&format!("site/{n}.html"), PAGE.replace(from, to));
    }
    run_reporting(&project).exits(1);
    for (n, (.., told)) in changes.iter().enumerate() {
        let failure = failure_of(&project, &n.to_string());
        let is_finding = |line: &&str| {
            [
                "changed:",
                "went:",
                "came:",
                "resized:",
                "only moved:",
                "moved and",
            ]
            .iter()
            .any(|it| line.trim().starts_with(it))
        };
        assert_has(&failure, told);
        assert_eq!(failure.lines().filter(is_finding).count(), 1, "{failure}");
    }
    assert_has(&failure_of(&project, "4"), "but something has moved");
}

#[test]
fn smoothing_is_forgiven() {
    let disc = |x| {
        format!(
            r##"<!doctype html><svg width=200 height=99><circle cx={x} cy=50 r=40 fill="#123"/><text x={x} y=20 dx=50>Wavy</text></svg>"##
        )
    };
    let project = home("").with("site/index.html", disc(50.0));
    project.run(&UPDATE).exits(0);
    let before = decoded(&project, FILE).0;
    project.write("site/index.html", disc(50.2));
    project.run(&["run"]).exits(0);
    std::fs::remove_file(project.path(FILE)).unwrap();
    project.run(&UPDATE).exits(0);
    assert!(
        decoded(&project, FILE).0 != before,
        "the two pages were drawn alike"
    );
}

/// A page with a spinner, a fade, a caret, and a font and pictures that only the tap asks for.
fn animated_page(keys: &str) -> Project {
    let font = std::fs::read("/usr/share/fonts/truetype/dejavu/DejaVuSerif-Bold.ttf").unwrap();
    let dot = r#"<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><circle cx="10" cy="10" r="9" fill="teal"/></svg>"#;
    let port = serve(move |request| match request.path.as_str() {
        "/font" => {
            let head = format!(
                "HTTP/1.1 200 OK\r\naccess-control-allow-origin: *\r\ncontent-length: {}\r\nconnection: close\r\n\r\n",
                font.len()
            );
            Reply::Raw([head.as_bytes(), &font].concat())
        }
        "/never" => Reply::Hang,
        _ => Reply::new(200, "content-type: image/svg+xml\r\n", dot),
    });
    let page = r#"<!doctype html><style>
          @font-face { font-family: Late; src: url(HOST/font); font-display: swap }
          @keyframes turn { to { rotate: 1turn } } @keyframes fade { from { opacity: 0 } }
          .spinner { width: 30px; height: 30px; border: 5px solid silver; border-top-color: red; border-radius: 50%; animation: turn 1s linear infinite }
          .late { font: 24px Late, monospace; animation: fade 30s; padding-left: 30px; background: url(HOST/back) no-repeat }
        </style><div class=spinner></div>
        <svg width=90 height=20><rect width=20 height=20><animate attributeName=x to=70 dur=1s repeatCount=indefinite /></rect></svg>
        <input aria-label=Find style="font-size: 30px" onfocus="out.className = 'late'; out.innerHTML = 'Hamburg <img src=HOST/dot>'"><p id=out></p>"#;
    let project = home(keys).with(
        "site/index.html",
        page.replace("HOST", &format!("http://127.0.0.1:{port}")),
    );
    project.edit(
        "features/test.feature",
        " * the",
        " * I tap \"Find\"\n * the",
    );
    project
}

#[test]
fn an_animated_page_compares_equal_in_each_browser() {
    let others = [BIDI, WEBDRIVER, FIREFOX, PLAIN_FIREFOX, "browser: webkit"];
    for keys in crate::support::and_in_the_matrix(&[DEVTOOLS], &others) {
        let project = animated_page(keys);
        project.run(&UPDATE).exits(0);
        let file = find_files(&project.path("features/baselines"), &["png"]);
        assert_eq!(
            decoded(&project, file[0].to_str().unwrap()).1,
            (640, 480),
            "{keys}"
        );
        let repeats = if keys == DEVTOOLS {
            std::env::var("ONELOOK_TEST_REPEATS").unwrap_or("5".into())
        } else {
            "1".into()
        };
        project
            .run(&["run", "--repeat", &repeats])
            .exits(0)
            .says(&format!("({repeats} passed)"));
    }
}

#[test]
fn what_has_not_loaded_or_never_rests_is_not_stored() {
    let project = animated_page("settle: 100ms");
    project.edit("site/index.html", "/font", "/never");
    with_short_deadline(&project)
        .run(&UPDATE)
        .exits(1)
        .says("the font Late is still loading");

    let ticking = "<!doctype html><h1>Time</h1><p id=clock></p><script>(function tick() { clock.textContent = Math.random(); requestAnimationFrame(tick) })()</script>";
    let project = home("settle: 100ms").with("site/index.html", ticking);
    with_short_deadline(&project)
        .run(&UPDATE)
        .exits(1)
        .says("it keeps changing")
        .says("#clock");
    assert!(!project.path("features/baselines").exists());

    let project = home("settle: 100ms").with("site/index.html", ticking);
    project.edit(
        "features/test.feature",
        "\"home\"",
        "\"home\"\n | id=clock |",
    );
    project.run(&UPDATE).exits(0);
    project.run(&["run"]).exits(0);
    project.edit("site/index.html", "Time", "Tide");
    with_short_deadline(&project)
        .run(&["run"])
        .exits(1)
        .says(r#"is now heading "Tide""#);
    project.edit("features/test.feature", "id=clock", "css=html, body");
    project.edit(
        "site/index.html",
        "<h1>",
        "<body style='height: 100vh; margin: 0; overflow: hidden'><h1 style='margin: 0'>",
    );
    project
        .run(&["run"])
        .exits(1)
        .says("all of the picture is ignored");
}

#[test]
fn the_page_goes_on_as_it_was_after_its_picture() {
    let project = animated_page("");
    let script = "return document.getAnimations().map((it) => it.playState + it.playbackRate) + getComputedStyle(document.activeElement).caretColor";
    let check = format!(
        "\"home\"\n * I run the script:\n \"\"\"\n {script}\n \"\"\"\n * the value \"${{result}}\" should be \"running1rgb(0, 0, 0)\""
    );
    project.edit("features/test.feature", "\"home\"", &check);
    project.run(&UPDATE).exits(0);
}

#[test]
fn an_element_is_pictured_wherever_it_lies_and_must_keep_its_size() {
    let project = home("");
    project.edit("features/test.feature", "the screen", "\"Save\"");
    project.run(&UPDATE).exits(0);
    project.edit(
        "site/index.html",
        "<h1>",
        "<div style='height: 2000px'></div><h1>",
    );
    project.run(&["run"]).exits(0);
    project.edit("site/index.html", "8px 16px", "8px 18px");
    with_short_deadline(&project)
        .run(&["run"])
        .exits(1)
        .says("but its picture is ")
        .says(r#"resized: button "Save""#);
    project.edit("features/test.feature", "\"Save\"", "\"css=main\"");
    project
        .run(&UPDATE)
        .exits(1)
        .says("does not fit the screen's");
}

#[test]
fn a_secret_is_in_neither_the_pixels_nor_the_list_of_elements() {
    let page = r#"<!doctype html><style>body, input { color: red; font: bold 20px monospace } h1 { color: lime }</style><h1>Key</h1>
        <input aria-label=Token oninput="echo.innerHTML = `<b>${value.slice(0, 4)}</b>${value.slice(4)}`"><p id=echo></p>"#;
    let project = home("")
        .with("site/index.html", page)
        .with_variable("API_TOKEN", "hush-1234");
    project.edit(
        "features/test.feature",
        " * the",
        " * I type \"${API_TOKEN}\" into \"Token\"\n * the",
    );
    project.run(&UPDATE).exits(0);
    let (samples, _, legend) = decoded(&project, FILE);
    let has = |colour| samples.as_chunks::<4>().0.contains(&colour);
    assert_eq!(
        (has([255, 0, 0, 255]), has([0, 255, 0, 255])),
        (false, true)
    );
    assert_has(&legend, "Key");
    ["hush", "1234"]
        .iter()
        .for_each(|part| assert_lacks(&legend, part));
    project
        .with_variable("API_TOKEN", "mute-5678")
        .run(&["run"])
        .exits(0);
}

#[test]
fn a_phone_is_pictured_without_its_status_bar() {
    for phone in Phone::both() {
        let project = phone
            .project("")
            .with_scenarios("Scenario: A\n * the screen should look like \"home\"");
        let file = format!("features/baselines/home.{}.png", phone.platform);
        project.run(&UPDATE).exits(0).says(&file);
        let (samples, _, legend) = decoded(&project, &file);
        assert_eq!(samples[..4], [160, 160, 160, 255], "{legend}");
        project.run(&["run"]).exits(0);
        project.edit(
            "features/test.feature",
            " * the",
            " * I tap \"Sign in\"\n * the",
        );
        project.edit("config.yml", "timeout: 30s", "timeout: 8s");
        project.run(&["run"]).exits(1).says("came: text \"");
    }
}

#[tokio::test]
async fn the_report_has_a_slider_between_the_two_pictures() {
    let project = home("");
    project.run(&UPDATE).exits(0);
    project.edit(
        "site/index.html",
        "margin: 20px",
        "margin: 20px; background: lime",
    );
    with_short_deadline(&project)
        .run(&["run", "--report", "blob=blob.json"])
        .exits(1)
        .says("difference.png");
    project
        .run(&["merge-reports", "blob.json", "--report", "html=report.html"])
        .exits(1);

    let site = Site::start(DEVTOOLS).await;
    std::fs::copy(
        project.path("report.html"),
        site.folder.path().join("report.html"),
    )
    .unwrap();
    site.open("report.html").await.unwrap();
    // The share of the stack's width in which the expected picture is white, and the actual one would be green.
    let share_of_expected = async || {
        site.find("css=.stack").scroll_to().await.unwrap();
        let area = site.find("css=.stack").bounds().await.unwrap().unwrap();
        project.write("seen.png", site.screenshot().await.unwrap());
        let (samples, (width, height), _) = decoded(&project, "seen.png");
        let step = samples.len() / (width * height) as usize;
        let row = &samples[(area.y + area.height * 0.7) as usize * width as usize * step..];
        let is_white = |x: &usize| row[x * step..][..3] == [255; 3];
        (10.0
            * (area.x as usize..area.right() as usize)
                .filter(is_white)
                .count() as f64
            / area.width)
            .round()
    };
    assert_eq!(share_of_expected().await, 5.0);
    site.find("role=slider").set("20").await.unwrap();
    assert_eq!(share_of_expected().await, 2.0);
    for (view, share) in [("Expected", 10.0), ("Actual", 0.0), ("Slider", 2.0)] {
        site.find(&format!("role=button[name={view}]"))
            .tap()
            .await
            .unwrap();
        assert_eq!(share_of_expected().await, share, "{view}");
    }
    site.find("role=button[name=Difference]")
        .tap()
        .await
        .unwrap();
    site.find("Difference in red")
        .should_be_visible()
        .await
        .unwrap();
    site.find("Actual picture")
        .should_not_be_visible()
        .await
        .unwrap();
    site.end().await;
}
