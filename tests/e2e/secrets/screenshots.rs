//! A stored screenshot shows no secret, and all the rest.

use std::io::Cursor;

use crate::support::find_files;
use crate::support::phone::Phone;
use crate::support::project::Project;
use crate::support::site::{BIDI, FIREFOX};

const FOLDER: &str = "onelook-output/web/test-2";

/// The red, green and blue of each pixel, and the width.
fn pixels(project: &Project, name: &str) -> (Vec<[u8; 3]>, usize) {
    let file = std::fs::read(project.path(name)).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut samples).unwrap();
    let colour = |it: &[u8]| {
        if it.len() < 3 {
            [it[0]; 3]
        } else {
            [it[0], it[1], it[2]]
        }
    };
    (
        samples
            .chunks(frame.color_type.samples())
            .map(colour)
            .collect(),
        frame.width as usize,
    )
}

/// Each place that shows the secret does so in red, and other text is green.
fn exposing_project(keys: &str, more: &str) -> Project {
    let page = r#"<!doctype html><meta name=viewport content="width=device-width, initial-scale=1">
        <style>body, input { color: red; font: bold 20px sans-serif } h1, h2 { color: lime; margin: 0 }</style>
        <div style="height: 2000px"></div>
        <main style="display: contents"><h1>Other</h1><input aria-label=Passcode oninput="echo(value)">
        <div id=shown></div><div id=host></div></main><div style="height: 2000px"></div>
        <script>function echo(it) {
          if (!it.endsWith("!")) return;
          host.attachShadow({mode: "open"}).innerHTML = `<p><slot></slot></p>`;
          host.append(it);
          shown.innerHTML = `<p><b>${it.slice(0, 3)}</b>${it.slice(3)}</p><p style="text-transform: uppercase">${it}</p>
            <p>${it} <i>${it}</i></p><p>${it} <span hidden>${it}</span></p>
            <div>${it} <iframe height=50 srcdoc="<h3 style='color: red; margin: 0'>${it}</h3>"></iframe></div>`;
          shown.querySelector("iframe").onload = () => shown.insertAdjacentHTML("beforeend", "<h2>Echoed</h2>");
        }</script>"#;
    Project::web(keys)
        .with("site/index.html", format!("{page}{more}"))
        .with_scenarios(
            r#"Scenario: A
        * I open "/"
        * I type "hush-hush!" into "Passcode"
        * I should see "Echoed"
        * I take a screenshot named "asked"
        * I switch to the web view"#,
        )
}

#[test]
fn a_browser_keeps_all_but_the_secret() {
    for keys in crate::support::and_in_the_matrix(
        &["browser: chrome", "emulate: Pixel 7", FIREFOX],
        &[BIDI, "browser: webkit"],
    ) {
        let project = exposing_project(keys, "");
        project.run(&["run"]).exits(1).says("failure.png");
        for name in ["asked.png", "failure.png"] {
            let (pixels, _) = pixels(&project, &format!("{FOLDER}/{name}"));
            let has = |colour| pixels.contains(&colour);
            assert_eq!(
                (has([255, 0, 0]), has([0, 255, 0])),
                (false, true),
                "{name} with {keys}"
            );
        }
    }
}

#[test]
fn a_page_that_paints_slowly_is_pictured_as_it_is_now() {
    let page = r#"<!doctype html><input aria-label=Passcode oninput="echo.textContent = value">
        <button onclick="gap.style.height = gap.offsetHeight + 60 + 'px'">Push</button>
        <div style="position: fixed; inset: 0; z-index: -1; background: linear-gradient(white, silver);
          filter: blur(40px) drop-shadow(0 0 60px blue); will-change: transform"></div>
        <div id=gap></div><h1 id=echo style="color: red"></h1>"#;
    let steps: String = (0..8)
        .map(|n| format!("\n * I tap \"Push\"\n * I take a screenshot named \"{n}\""))
        .collect();
    let project = Project::web("browser: webkit")
        .with("site/index.html", page)
        .with_scenarios(&format!(
            "Scenario: A\n * I open \"/\"\n * I type \"hush-hush\" into \"Passcode\"{steps}"
        ));
    project.run(&["run"]).exits(0);
    for n in 0..8 {
        assert!(
            !pixels(&project, &format!("{FOLDER}/{n}.png"))
                .0
                .contains(&[255, 0, 0]),
            "picture {n}"
        );
    }
}

#[test]
fn the_same_text_stays_where_it_is_no_secret() {
    let project = exposing_project("", "");
    project.edit("site/index.html", "Passcode", "Motto");
    project.edit("features/test.feature", "Passcode", "Motto");
    project.run(&["run"]).exits(1);
    assert!(
        pixels(&project, &format!("{FOLDER}/asked.png"))
            .0
            .contains(&[255, 0, 0])
    );
}

#[test]
fn a_secret_that_cannot_be_placed_leaves_no_picture() {
    // A phone shows only a part of a page that is wider than it says.
    let project = exposing_project(
        "emulate: Pixel 7",
        "<div style='width: 1000px; height: 9px'></div>",
    );
    let output = project
        .run(&["run"])
        .exits(1)
        .says("I take a screenshot")
        .says("its place in the picture is unknown");
    crate::support::assert_lacks(&output.text(), "hush");
    assert_eq!(
        find_files(&project.path("onelook-output"), &["png"]).len(),
        0
    );
}

#[test]
fn a_device_keeps_all_but_the_secret() {
    for phone in Phone::both() {
        let project = phone.project("").with_variable("API_TOKEN", "hush-hush").with_scenarios(
            "Scenario: A\n * I type \"${API_TOKEN}\" into \"User name\"\n * I switch to the new window",
        );
        project.run(&["run"]).exits(1).says("failure.png");
        let folder = FOLDER.replace("web", phone.platform);
        let screen =
            onelook::Snapshot::parse(&project.read(&format!("{folder}/failure.json"))).unwrap();
        let (pixels, width) = pixels(&project, &format!("{folder}/failure.png"));
        let scale = width as f64 / screen.viewport().unwrap().width;
        let is_black = |locator: &str| {
            let (x, y) = screen.find_all(&locator.parse().unwrap()).unwrap()[0]
                .bounds()
                .unwrap()
                .centre();
            pixels[(y * scale) as usize * width + (x * scale) as usize] == [0; 3]
        };
        assert_eq!(
            (is_black("role=textbox"), is_black("role=button")),
            (true, false),
            "{}",
            phone.platform
        );
    }
}

#[test]
fn a_screenshot_leaves_an_emulated_phone_as_it_was() {
    let project = Project::web("emulate: Pixel 7").with_scenarios(
        r#"Scenario: A
        * I open "/"
        * I take a screenshot named "first"
        * I run the script:
          """
          return devicePixelRatio
          """
        * the value "${result}" should be "2.625""#,
    );
    project.run(&["run"]).exits(0);
}
