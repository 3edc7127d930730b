//! Names and text as a person reads them, whatever a toolkit writes for screen readers.

use onelook_source::Snapshot;

use crate::{android, find, ios, one};

const PLACE: &str = r#"x="0" y="100" width="400" height="50""#;
const BOUNDS: &str = r#"bounds="[0,100][400,150]""#;

#[test]
fn typography_is_folded_on_every_platform_and_in_both_directions() {
    let pairs = [
        ("Call \u{202a}555\u{202c}", "Call 555"),
        ("Hi \u{2068}Ada\u{2069}\u{200f}", "Hi Ada"),
        ("Lampen\u{ad}schirm", "Lampenschirm"),
        ("Don’t say “no”", "Don't say \"no\""),
        ("Wait…", "Wait..."),
    ];
    for (drawn, written) in pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        let escaped = drawn.replace('"', "&quot;");
        let screens = [
            ios(&format!(r#"<StaticText label="{escaped}" {PLACE}/>"#)),
            android(&format!(
                r#"<node class="android.widget.TextView" text="{escaped}" {BOUNDS}/>"#
            )),
            Snapshot::parse(&format!("<!doctype html><p>{escaped}</p>")).unwrap(),
        ];
        for screen in screens {
            one(&screen, written);
            assert_eq!(
                screen.find_phrase(written).len(),
                1,
                "{drawn:?} as {written:?}"
            );
        }
    }
}

#[test]
fn a_merged_label_is_found_by_each_text_that_is_drawn() {
    let flutter = android(&format!(
        r#"<node class="android.widget.Button" content-desc="3&#10;Basket&#10;Tab 2 of 3" clickable="true" {BOUNDS}/>"#
    ));
    assert_eq!(one(&flutter, "Basket").text().as_deref(), Some("3\nBasket"));
    assert!(flutter.find_phrase("Tab 2").is_empty());
    one(
        &ios(&format!(r#"<Button label="Orders, tab, 2 of 3" {PLACE}/>"#)),
        "Orders",
    );
    assert!(
        find(
            &ios(&format!(r#"<Button label="Yes, delete it" {PLACE}/>"#)),
            "Yes"
        )
        .is_empty()
    );
}

#[test]
fn react_natives_roles_and_states_are_read_from_the_value() {
    let cases = [
        ("checkbox, checked", "checkbox", true),
        ("checkbox, unchecked", "checkbox", false),
        ("checkbox, mixed", "checkbox", false),
        ("radio button, checked", "radio", true),
    ];
    for (value, role, is_checked) in cases {
        let screen = ios(&format!(
            r#"<Other label="Offers" value="{value}" {PLACE}/>"#
        ));
        let control = one(&screen, "Offers");
        assert_eq!(
            (control.role(), control.checked()),
            (Some(role), Some(is_checked)),
            "{value}"
        );
    }
}

#[test]
fn a_badge_is_text_and_a_selected_tabs_value_is_not() {
    for (value, is_seen) in [("1 item", true), ("1", false)] {
        let screen = ios(&format!(
            r#"<TabBar {PLACE}><Button label="Basket" value="{value}" {PLACE}/></TabBar>"#
        ));
        assert_eq!(!screen.find_phrase("1").is_empty(), is_seen, "{value}");
    }
}

#[test]
fn null_is_absent_unless_the_app_draws_it() {
    let group = android(&format!(
        r#"<node class="android.view.View" text="null" content-desc="null" resource-id="null" {BOUNDS}/>"#
    ));
    assert!(find(&group, "null").is_empty() && find(&group, "id=null").is_empty());
    one(
        &android(&format!(
            r#"<node class="android.widget.TextView" text="null" {BOUNDS}/>"#
        )),
        "null",
    );
}

#[test]
fn icon_characters_in_a_label_are_ignored() {
    for label in ["\u{f015}, Home", "Home \u{f0300}", "\u{fffc} Home"] {
        one(
            &ios(&format!(r#"<Button label="{label}" {PLACE}/>"#)),
            "Home",
        );
        one(
            &android(&format!(
                r#"<node class="android.widget.Button" text="{label}" {BOUNDS}/>"#
            )),
            "Home",
        );
    }
}

#[test]
fn text_inside_a_disabled_untyped_control_is_disabled() {
    let is_enabled = |height| {
        let outer =
            format!(r#"<Other enabled="false" x="0" y="100" width="400" height="{height}">"#);
        one(
            &ios(&format!(
                r#"{outer}<StaticText label="Pay" {PLACE}/></Other>"#
            )),
            "Pay",
        )
        .is_enabled()
    };
    assert_eq!([50, 600].map(is_enabled), [false, true]);
}

#[test]
fn a_native_name_is_found_without_decoration_and_a_card_by_its_title() {
    for hint in ["Email *", "Email:", "Email&#10;We never share it"] {
        one(
            &android(&format!(
                r#"<node class="android.widget.EditText" hint="{hint}" {BOUNDS}/>"#
            )),
            "Email",
        );
    }
    let matches = |label, words| {
        let card = format!(r#"<Other label="{label}" x="0" y="100" width="400" height="80"/>"#);
        find(&ios(&card), words).len()
    };
    assert_eq!(matches("Oak shelf, £40.00, In stock", "Oak shelf"), 1);
    assert_eq!(matches("Yes, delete it", "Yes"), 0);
}
