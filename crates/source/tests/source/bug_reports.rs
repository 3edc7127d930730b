//! Faults that other clients met, each with the number of its report.

use onelook_source::{Locator, ParseErrorKind, Snapshot};

use crate::{android, android_source, assert_self_consistent, find, ios, ios_source, one};

fn text_of(written: &str) -> String {
    android(&format!(r#"<node text="{written}"/>"#))
        .nodes()
        .last()
        .unwrap()
        .attribute("text")
        .unwrap()
        .to_owned()
}

/// appium/appium#16035, appium/ruby_lib#243
#[test]
fn raw_brackets_and_illegal_characters_still_parse() {
    assert_eq!(text_of("a < b > c &amp; d"), "a < b > c & d");
    assert_eq!(
        text_of("Q&A &nbsp; \u{1} &#0; &#27;"),
        "Q&A &nbsp; \u{1} \u{fffd} \u{1b}"
    );
}

/// appium/appium-desktop#666, appium/appium#5252
#[test]
fn surrogates_are_joined_or_replaced() {
    assert_eq!(
        text_of("&#55357;&#56832; &#xD83D;x &#56832; &#128247;"),
        "😀 \u{fffd}x \u{fffd} 📷"
    );
    let json =
        Snapshot::parse(r#"{"type": "Button", "label": "\ud83d\ude00 \ud83d \\ud83d"}"#).unwrap();
    assert_eq!(json.root().name().unwrap(), "😀 \u{fffd} \\ud83d");
    assert!(
        Snapshot::parse(
            r#"{"value": {"error": "unknown error", "message": "Illegal character (d83d)"}}"#
        )
        .is_err()
    );
}

/// appium/appium-uiautomator2-server#661, appium/appium-inspector#1729
#[test]
fn invalid_utf8_is_decoded_lossily() {
    let screen =
        Snapshot::parse_bytes(b"<hierarchy><node text=\"a\xff b\xef\xbf\xbd\"/></hierarchy>")
            .unwrap();
    one(&screen, "a\u{fffd} b\u{fffd}");
    for flaw in [
        &b"\xff"[..],
        b"\xed\xa0\xbd\xed\xb8\x80",
        b"\xc0\x80",
        b"\xf0\x9f\x98",
    ] {
        let screen = Snapshot::parse_bytes(
            &[b"<hierarchy><node text='a", flaw, b"'/></hierarchy>"].concat(),
        );
        one(&screen.unwrap(), "text=/^a\u{fffd}+$/");
    }
}

#[test]
fn a_legacy_code_page_is_an_error() {
    let (windows_1252, gbk) = (&b"Zo\xeb"[..], &b"Zo\xc3\xce\xbb\xc3\xce\xf7\xd3\xce"[..]);
    for text in [windows_1252, gbk] {
        let source = [b"<hierarchy>\n<node text='", text, b"'/></hierarchy>"].concat();
        let error = Snapshot::parse_bytes(&source).unwrap_err();
        assert_eq!(error.position(), Some((2, 15)));
        assert!(error.to_string().contains("legacy code page"), "{error}");
    }
}

/// appium/appium#8102, appium/appium#11854
#[test]
fn a_class_that_differs_from_its_tag_is_matched_by_class() {
    let screen = android(
        r#"<android.app.ActionBar.Tab class="android.app.ActionBar$Tab"/><o.ﮃ class="o.ﮃ"/><a$b class="a$b"/>"#,
    );
    let tab = one(&screen, "type=android.app.ActionBar$Tab");
    assert_eq!(
        (tab.tag(), tab.xpath().as_str()),
        (
            "android.app.ActionBar.Tab",
            r#"/hierarchy/*[@class="android.app.ActionBar$Tab"]"#
        )
    );
    one(&screen, "class=o.ﮃ");
    assert_self_consistent(&screen);
}

/// appium/appium#17554
#[test]
fn newlines_are_kept_and_compared_folded() {
    let screen = ios(r#"<StaticText label="Two&#10;lines&#10;"/>"#);
    let node = one(&screen, "text=Two lines");
    assert_eq!(
        (node.attribute("label"), node.locator().as_str()),
        (Some("Two\nlines\n"), "label=Two lines")
    );
}

/// appium/appium#8453, appium/appium#16166
#[test]
fn visibility_depends_on_the_attribute_the_screen_and_the_scroll_container() {
    let at = |label, visible, y| {
        format!(
            r#"<Button label="{label}" visible="{visible}" x="0" y="{y}" width="50" height="40"/>"#
        )
    };
    let list = format!(
        r#"<Table x="0" y="0" width="400" height="300">{}{}</Table>"#,
        at("inside", true, 280),
        at("clipped", true, 300)
    );
    let screen = ios(&format!(
        r#"{list}{}{}<Other visible="false">{}</Other>"#,
        at("marked", false, 400),
        at("below", true, 900),
        at("child", true, 500)
    ));
    let visible = ["inside", "clipped", "marked", "below", "child"]
        .map(|label| one(&screen, label).is_visible());
    assert_eq!(visible, [true, false, false, false, true]);
    assert_eq!(
        one(&screen, "inside").visible_bounds().unwrap().height,
        20.0
    );
}

/// appium/appium#15635, appium/appium#16351
#[test]
fn repeated_and_merged_labels_are_one_match() {
    let screen = ios(
        r#"<Other label="Log in Help"><Other name="Log in" label="Log in"><Other name="Log in" label="Log in"><StaticText name="Log in" label="Log in"/></Other></Other></Other>"#,
    );
    for locator in [
        "Log in",
        "label=Log in",
        "text=Log in",
        "a11y=Log in",
        "id=Log in",
    ] {
        assert!(one(&screen, locator).has_type("StaticText"));
    }
    assert!(find(&screen, "Help").is_empty());
    assert_eq!(screen.find_phrase("help"), [one(&screen, "Log in Help")]);
}

/// appium/appium#7449, appium/appium-uiautomator2-server#475
#[test]
fn xpaths_omit_the_appium_root_and_axes_are_answered_locally() {
    let screen = ios(r#"<Button label="a" value=""/><Button label="b"/>"#);
    assert_eq!(
        one(&screen, "b").xpath(),
        "//XCUIElementTypeApplication/XCUIElementTypeButton[2]"
    );
    assert_eq!(
        (
            one(&screen, "a").attribute("value"),
            one(&screen, "b").attribute("value")
        ),
        (Some(""), None)
    );
    assert_eq!(one(&screen, "a >> xpath=following::*"), one(&screen, "b"));
    assert!(
        Locator::parse("//*[ends-with(@label, 'a')]")
            .unwrap_err()
            .reason()
            .contains("server-xpath=")
    );
}

/// appium/WebDriverAgent#986, appium/appium#13618, flutter/flutter#124493
#[test]
fn a_placeholder_or_hint_is_not_the_value() {
    let screens = [
        ios(r#"<TextField value="Email" placeholderValue="Email"/>"#),
        android(
            r#"<node class="android.widget.EditText" text="Email" hint="Email" showing-hint="true"/>"#,
        ),
        android(r#"<node class="android.widget.EditText" text="Email" hint="Email"/>"#),
        Snapshot::parse(
            r#"<a.EditText class="a.EditText" viewIndex="0" text="Email" hint="true"/>"#,
        )
        .unwrap(),
    ];
    for screen in &screens {
        let field = one(screen, "Email");
        assert_eq!(
            (field.value(), field.placeholder(), field.text()),
            (Some(""), Some("Email"), None)
        );
    }
    let typed = android(
        r#"<node class="android.widget.EditText" text="Email" hint="Email" showing-hint="false"/>"#,
    );
    assert_eq!(one(&typed, "label=Email").value(), Some("Email"));
}

/// appium/appium-inspector#962
#[test]
fn several_top_level_windows_are_all_visible() {
    let screen = android(
        r#"<node text="Page" bounds="[0,0][400,800]"/><node text="Popup" bounds="[50,700][350,860]"/>"#,
    );
    assert!(one(&screen, "Page").is_visible() && one(&screen, "Popup").is_visible());
}

/// appium/appium#1681
#[test]
fn a_junk_capture_is_an_error_and_impossible_bounds_are_none() {
    let junk = [
        r#"<AppiumAUT><UIAApplication x="-1.1e-40" y="0" width="-2" height="3"/></AppiumAUT>"#
            .to_owned(),
        ios_source("<Any/>").replace("Application", "Any"),
        android_source(""),
        "<AppiumAUT/>".to_owned(),
    ];
    for source in junk {
        assert_eq!(
            Snapshot::parse(&source).unwrap_err().kind(),
            ParseErrorKind::Junk,
            "{source}"
        );
    }
    let screen = ios(r#"<Button label="Far" x="Infinity" y="0" width="-Infinity" height="1"/>"#);
    assert_eq!(
        (
            one(&screen, "Far").bounds(),
            one(&screen, "Far").is_visible()
        ),
        (None, false)
    );
}

#[test]
fn a_broken_attribute_is_refused_whatever_came_before() {
    for source in [r#"<r><r a=b="x"/></r>"#, r#"<r><a=b/><r a=b="x"/></r>"#] {
        let message = Snapshot::parse(source).unwrap_err().to_string();
        assert!(message.contains("<r> has a broken attribute"), "{message}");
    }
}
