//! Words as a person reads them, whatever a toolkit writes for screen readers.

use onelook_source::Snapshot;
use onelook_source::widgets::{field_captioned_by, has_kept, in_front};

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
fn a_badge_is_seen_and_a_selected_tabs_value_is_not() {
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
fn an_icon_in_a_label_is_no_part_of_its_words() {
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
fn a_caption_names_the_one_field_beside_or_under_it() {
    let text = |words, x, y| {
        format!(r#"<StaticText label="{words}" x="{x}" y="{y}" width="80" height="20"/>"#)
    };
    let field = |id, x, y, more| {
        format!(r#"<TextField name="{id}" {more} x="{x}" y="{y}" width="100" height="40"/>"#)
    };
    let screen = ios(&[
        text("Name", 16, 100) + &field("under", 16, 124, ""),
        text("Address", 120, 180),
        text("Town", 16, 216) + &text("€", 100, 216) + &field("beside", 120, 206, ""),
        text("Far", 16, 280) + &field("distant", 16, 340, ""),
        text("Help", 16, 400) + &field("labelled", 16, 424, r#"label="Code""#),
        text("Date", 16, 510) + &field("day", 120, 500, "") + &field("month", 240, 500, ""),
    ]
    .concat());
    let named = |words| field_captioned_by(one(&screen, words)).and_then(|it| it.attribute("name"));
    assert_eq!(["Name", "Town"].map(named), [Some("under"), Some("beside")]);
    assert_eq!(["Address", "Far", "Help", "Date"].map(named), [None; 4]);
}

#[test]
fn the_words_of_a_disabled_control_with_no_type_are_disabled() {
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
fn a_twin_behind_a_scrim_does_not_compete_and_one_under_a_bar_does() {
    let competing = |cover| {
        let button = |place| {
            format!(
                r#"<node class="android.widget.Button" text="Orders" clickable="true" bounds="{place}"/>"#
            )
        };
        let cover = format!(
            r#"<node class="android.view.View" content-desc="Close" clickable="true" bounds="{cover}"/>"#
        );
        let (behind, before) = (button("[0,100][400,150]"), button("[0,300][300,350]"));
        let screen = android(&format!(
            r#"<node class="android.view.ViewGroup" bounds="[0,0][400,800]">{behind}{cover}{before}</node>"#
        ));
        in_front(find(&screen, "Orders")).len()
    };
    assert_eq!(["[0,0][400,800]", "[0,90][400,160]"].map(competing), [1, 2]);
}

#[test]
fn a_native_name_is_found_without_its_marks_and_a_card_by_its_title() {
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

#[test]
fn a_key_that_came_twice_is_not_formatting() {
    let screen = ios(&format!(r#"<TextField label="Note" {PLACE}/>"#));
    let is_kept = |(typed, held)| has_kept(one(&screen, "Note"), "", typed, held);
    assert_eq!(
        [("abc", "aabc"), ("1234", "12334")].map(is_kept),
        [false; 2]
    );
    assert_eq!(
        [("bookkeeper", "bookkeeper"), ("0", "00"), ("4", "+44 4")].map(is_kept),
        [true; 3]
    );
}
