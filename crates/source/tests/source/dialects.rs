//! One screen in every dialect, and each dialect's own quirks.

use onelook_source::{Dialect, ParseErrorKind, Snapshot};
use serde_json::json;

use crate::{android, android_source, assert_self_consistent, find, ios, ios_source, one};

/// A disabled button "Save" with the id `save`, at 10,20 and 100 by 40.
fn sources() -> Vec<(Dialect, String)> {
    let place = r#"x="10" y="20" width="100" height="40""#;
    let widget = r#"class="android.widget.Button" text="Save" resource-id="shop:id/save" enabled="false" bounds="[10,20][110,60]""#;
    let wda = json!({"type": "Button", "label": "Save", "name": "save", "rawIdentifier": "save", "isEnabled": "0", "isVisible": "1", "value": null,
        "rect": {"x": 10, "y": 20, "width": 100, "height": 40}});
    let old = json!({"type": "UIAButton", "label": "Save", "name": "save", "enabled": false, "children": [],
        "rect": {"origin": {"x": 10, "y": 20}, "size": {"width": 100, "height": 40}}});
    vec![
        (
            Dialect::XcuiTest,
            ios_source(&format!(
                r#"<Button name="save" label="Save" enabled="false" visible="true" {place}/>"#
            )),
        ),
        (
            Dialect::UiAutomator2,
            android_source(&format!("<android.widget.Button {widget}/>")),
        ),
        (
            Dialect::UiAutomatorDump,
            android_source(&format!("<node {widget}/>")),
        ),
        (
            Dialect::Espresso,
            format!(
                r#"<DecorView class="a.DecorView" viewIndex="0" bounds="[0,0][400,800]"><android.widget.Button {widget}/></DecorView>"#
            ),
        ),
        (
            Dialect::WdaJson,
            json!({"value": wda, "sessionId": "1"}).to_string(),
        ),
        (
            Dialect::UiAutomation,
            json!({"deviceOrientation": 1, "tree": old}).to_string(),
        ),
        (
            Dialect::UiAutomation,
            format!(
                r#"<AppiumAUT><UIAButton name="save" label="Save" value="" enabled="false" {place}/></AppiumAUT>"#
            ),
        ),
        (
            Dialect::Mac2,
            format!(
                r#"<XCUIElementTypeButton elementType="9" identifier="save" title="Save" enabled="false" {place}/>"#
            ),
        ),
        (
            Dialect::Windows,
            format!(
                r#"<?xml version="1.0" encoding="utf-16"?><Button AutomationId="save" Name="Save" IsEnabled="False" IsOffscreen="False" {place}/>"#
            ),
        ),
        (
            Dialect::Xml,
            format!(r#"<Screen><Button id="save" enabled="false" {place}>Save</Button></Screen>"#),
        ),
    ]
}

#[test]
fn the_same_locators_work_in_every_dialect() {
    for (dialect, source) in sources() {
        for source in [
            json!({"value": source}).to_string(),
            format!("\u{feff}\n{source}"),
        ] {
            let snapshot = Snapshot::parse(&source).unwrap();
            assert_eq!(snapshot.dialect(), dialect);
            let button = one(&snapshot, "Save");
            for locator in [
                "id=save",
                "testid=save",
                "text=Save",
                "type=Button",
                "css=Button#save:disabled",
                "role=button[name=Save][disabled]",
            ] {
                assert_eq!(
                    find(&snapshot, locator),
                    [button],
                    "{locator} in {dialect:?}"
                );
            }
            assert_eq!(
                json!(button.bounds()),
                json!({"x": 10, "y": 20, "width": 100, "height": 40})
            );
            assert!(button.is_visible() && button.checked().is_none());
            assert_self_consistent(&snapshot);
        }
    }
}

#[test]
fn utf16_reads_as_utf8_does() {
    let source = android_source(r#"<node class="a.TextView" text="é山🙂"/>"#);
    let encode = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    for bytes in [
        encode(&format!("\u{feff}{source}"), u16::to_le_bytes),
        encode(&format!("\u{feff}{source}"), u16::to_be_bytes),
        encode(&source, u16::to_le_bytes),
    ] {
        one(&Snapshot::parse_bytes(&bytes).unwrap(), "é山🙂");
    }
}

#[test]
fn ios_states_come_from_values_and_traits() {
    let screen = ios(
        r#"<Switch label="Sound" value="1"><StaticText label="Sound" value="Sound"/><Switch value="1"/></Switch><Switch label="Light" value="0"/>
        <Button label="Home" value="1" traits="Selected, Button"/><Button label="Away"/><NavigationBar name="Settings"/><Slider value="1"/>"#,
    );
    assert_eq!(
        (
            one(&screen, "Sound").checked(),
            one(&screen, "Light").checked()
        ),
        (Some(true), Some(false))
    );
    assert_eq!(
        one(&screen, "role=button[selected]").name().unwrap(),
        "Home"
    );
    assert_eq!(one(&screen, "Settings").role(), Some("navigation"));
    assert_eq!(
        (
            one(&screen, "role=slider").value(),
            one(&screen, "role=slider").checked()
        ),
        (Some("1"), None)
    );
}

#[test]
fn android_text_belongs_to_the_clickable_ancestor() {
    let screen = android(
        r#"<node class="android.view.View" clickable="true" enabled="false" checked="false"><node class="android.widget.TextView" text="Pay" enabled="true"/></node>
        <node class="android.view.View" content-desc="Flutter label"/><node class="android.widget.Switch" checkable="true" checked="true" text="ON"/>"#,
    );
    let pay = one(&screen, "Pay");
    assert_eq!(
        (
            pay.role(),
            pay.text().as_deref(),
            pay.is_enabled(),
            pay.checked()
        ),
        (Some("button"), Some("Pay"), false, None)
    );
    assert_eq!(
        one(&screen, "Flutter label").text().unwrap(),
        "Flutter label"
    );
    assert_eq!(
        one(&screen, "role=switch[checked]"),
        one(&screen, "css=android.widget.Switch")
    );
}

#[test]
fn input_that_is_not_a_page_source_gives_a_clear_error() {
    let cases = [
        ("", "empty"),
        ("hello", "not a page source"),
        (r#"{"name": "x"}"#, "not a page source"),
        (
            r#"{"value": {"error": "unknown error", "message": "boom"}}"#,
            "an error reply, not a page source: unknown error: boom",
        ),
        ("<A/><A/>", "line 1, column 5: a second document"),
        ("<A><B></A>", "broken"),
    ];
    for (source, message) in cases {
        let error = Snapshot::parse(source).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(
        Snapshot::parse(r#"{"onelook_snapshot": 2}"#)
            .unwrap_err()
            .kind(),
        ParseErrorKind::NewerFormat
    );
}

#[test]
fn the_tree_can_be_walked_and_serialised() {
    let screen =
        android(r#"<node class="a.List" b="1" a=""><node text="x"/><node text="y"/></node>"#);
    let list = screen.root().children().next().unwrap();
    assert_eq!(
        list.attributes().collect::<Vec<_>>(),
        [("class", "a.List"), ("b", "1"), ("a", "")]
    );
    assert_eq!(
        list.children()
            .map(|child| child.text().unwrap())
            .collect::<Vec<_>>(),
        ["x", "y"]
    );
    assert_eq!(
        one(&screen, "y").ancestors().collect::<Vec<_>>(),
        [list, screen.root()]
    );
    assert_eq!(screen.node(list.id()), Some(list));
    let copy: Snapshot = serde_json::from_value(json!(screen)).unwrap();
    assert_eq!(copy.to_json(), screen.to_json());
}
