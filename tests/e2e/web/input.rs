//! Every kind of input, as the page receives it.

use onelook::{Direction, Expect};

use crate::on_each_channel;
use crate::support::assert_fails;
use crate::support::project::Project;
use crate::support::site::{DEVTOOLS, Site, WEBDRIVER};

on_each_channel!(types_and_presses, works_controls, makes_gestures);

pub async fn types_and_presses(site: &Site) {
    site.show(
        r#"<label for=a>Name</label><input id=a value=old><label>Story <textarea></textarea></label>
        <div contenteditable aria-label=Rich>old</div><input aria-label=Code maxlength=2><input aria-label=Fixed readonly>
        <input aria-label=Born type=date>
        <form onsubmit="log('sent'); return false"><input aria-label=Find onkeydown="log(event.key + ':' + event.isTrusted)"></form><h2>Title</h2>"#,
    )
    .await;
    for text in [
        "Crème brûlée ß",
        "山田 안녕",
        "🙂👍🏽",
        r#"it's "so" \ </script> ${x} `"#,
        " spaced  ",
        "",
    ] {
        site.find("Name").type_text(text).await.unwrap();
        assert_eq!(
            site.find("Name").value().await.unwrap().as_deref(),
            Some(text)
        );
    }
    site.find("Story").type_text("one\ntwo").await.unwrap();
    site.find("Story")
        .should_have_value("one\ntwo")
        .await
        .unwrap();
    site.find("Rich").type_text("new").await.unwrap();
    site.find("Rich").should_have_text("new").await.unwrap();
    site.find("Born").type_text("1815-12-10").await.unwrap();
    site.find("Born")
        .should_have_value("1815-12-10")
        .await
        .unwrap();
    site.find("Find").type_text("a").await.unwrap();
    site.press("Enter").await.unwrap();
    site.logged("a:true;Enter:true;sent;").await;
    site.find("Find")
        .should(Expect::Focused(true))
        .await
        .unwrap();
    site.find("Name").type_text("all of it").await.unwrap();
    site.press("Control+A").await.unwrap();
    site.press("Backspace").await.unwrap();
    site.find("Name").should_have_value("").await.unwrap();

    let briefly = site.briefly();
    site.find("Code").type_text("é山é").await.unwrap();
    assert_fails(
        briefly.find("Code").should_have_value("é山é").await,
        "the value is \"é山\"",
    );
    assert_fails(briefly.find("Fixed").type_text("x").await, "is read-only");
    assert_fails(
        briefly.find("Title").type_text("x").await,
        "heading \"Title\" is not a text field",
    );
    assert_fails(
        site.find("Born").type_text("10/12/1815").await,
        "write dates as",
    );
    assert_fails(
        site.find("Find").type_text("a\nb").await,
        "cannot type U+000A",
    );
    assert_fails(site.press("Entre").await, "did you mean `Enter`?");

    // The focus moves on after it was checked, and before the first key.
    let pass_on = "Promise.resolve().then(() => other.focus())";
    site.show(&format!(
        "<input aria-label=Name onfocus='{pass_on}'><input id=other onkeydown='log(event.key)'>"
    ))
    .await;
    assert_fails(
        briefly.find("Name").type_text("x").await,
        "expected to type into \"Name\"",
    );
    site.logged("").await;
}

pub async fn works_controls(site: &Site) {
    site.show(
        r#"<h1>Save</h1><button onclick="log('saved')"><b>Save</b></button>
        <label><input type=checkbox onchange="log(checked)"> Plain</label>
        <input type=checkbox id=styled style="display:none"><label for=styled>Styled</label>
        <input type=checkbox aria-label=Stuck onclick="return false">
        <label>Size <select onchange="log(value)"><option value=s>Small<option value=l>Large<option disabled>Huge</select></label>
        <button role=combobox aria-label=Colour onclick="menu.hidden = false">Red</button>
        <ul id=menu role=listbox hidden><li role=option onclick="log('red')">Red<li role=option>Blue</ul>
        <label>Photo <input type=file hidden onchange="files[0].text().then(log)"></label>"#,
    )
    .await;
    site.find("Save").tap().await.unwrap();
    for _ in 0..2 {
        site.find("Plain").check().await.unwrap();
    }
    site.find("Plain").uncheck().await.unwrap();
    site.find("Styled").check().await.unwrap();
    assert!(site.find("id=styled").is_checked().await.unwrap());
    site.find("Size").select("Large").await.unwrap();
    site.find("Size").should_have_value("l").await.unwrap();
    site.find("Size").should_have_text("Large").await.unwrap();
    site.find("Colour").select("Red").await.unwrap();
    let file = site.folder.path().join("é note.txt");
    std::fs::write(&file, "picture").unwrap();
    site.find("Photo").upload(&file).await.unwrap();
    site.logged("saved;true;false;l;red;picture;").await;

    let briefly = site.briefly();
    assert_fails(briefly.find("Stuck").check().await, "is unchecked");
    assert_fails(
        briefly.find("Size").select("Tiny").await,
        r#"options: "Small", "Large", "Huge""#,
    );
    assert_fails(briefly.find("Size").select("Huge").await, "is disabled");
    assert_fails(briefly.find("Small").should_be_visible().await, "is hidden");
    assert_fails(
        site.find("Photo").upload("missing.txt").await,
        "cannot read missing.txt",
    );
}

pub async fn makes_gestures(site: &Site) {
    site.show(
        r#"<style>div { width: 300px; padding: 30px; user-select: none; touch-action: none } #tip { display: none } #help:hover #tip { display: inline }</style>
        <div ondblclick="log('double')">Twice</div><div id=help>Help <b id=tip>Tip</b></div>
        <div onpointerdown="at = event.timeStamp" onpointerup="log(event.timeStamp - at > 500 ? 'long' : 'short')">Hold</div>
        <div onpointerdown="held = true">Card</div><div onpointerup="log(window.held && 'dropped')">Bin</div>
        <div onpointerdown="x = event.x" onpointerup="log(event.x < x ? 'left' : 'right')">Slide</div>"#,
    )
    .await;
    site.find("Twice").double_tap().await.unwrap();
    site.find("Tip").should_not_be_visible().await.unwrap();
    site.find("id=help").hover().await.unwrap();
    site.find("Tip").should_be_visible().await.unwrap();
    site.find("Hold").long_press().await.unwrap();
    site.find("Card").drag_to(&site.find("Bin")).await.unwrap();
    site.find("Slide").swipe(Direction::Left).await.unwrap();
    site.logged("double;long;dropped;left;").await;
    assert_fails(
        site.briefly()
            .find("Card")
            .drag_to(&site.find("Shelf"))
            .await,
        "nothing matches",
    );
}

#[test]
fn keys_have_the_same_events_on_each_channel() {
    let page = "<!doctype html><input autofocus aria-label=It onkeydown='if (event.key.length < 2) out.append(`${event.key}${event.code}${event.keyCode}${event.shiftKey} `)'><p id=out></p>";
    let steps = r#"Scenario: A
        * I open "/"
        * I type "A.@" into "It"
        * I press "ControlOrMeta+/"
        * I press "Shift+1"
        * "id=out" should have text "AKeyA65true .Period190false @Digit250true /Slash191false !Digit149true""#;
    for keys in [DEVTOOLS, WEBDRIVER] {
        Project::web(keys)
            .with("site/index.html", page)
            .with_scenarios(steps)
            .run(&["run"])
            .exits(0);
    }
}
