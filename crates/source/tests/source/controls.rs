//! Rules for controls: captions, the frontmost match, and whether a field accepted typed text.

use onelook_source::internal::controls::{accepted_text, control_named_by};
use onelook_source::internal::layers::prefer_frontmost;

use crate::{android, find, ios, one};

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
    let named = |words| {
        control_named_by(one(&screen, words), &|_| true).and_then(|it| it.attribute("name"))
    };
    assert_eq!(["Name", "Town"].map(named), [Some("under"), Some("beside")]);
    assert_eq!(["Address", "Far", "Help", "Date"].map(named), [None; 4]);
}

#[test]
fn a_match_behind_a_scrim_is_dropped_and_one_under_a_bar_is_kept() {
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
        prefer_frontmost(find(&screen, "Orders")).len()
    };
    assert_eq!(["[0,0][400,800]", "[0,90][400,160]"].map(competing), [1, 2]);
}

#[test]
fn a_doubled_key_is_not_accepted_as_formatting() {
    let screen = ios(r#"<TextField label="Note" x="0" y="100" width="400" height="50"/>"#);
    let is_kept = |(typed, held)| accepted_text(one(&screen, "Note"), "", typed, held);
    assert_eq!(
        [("abc", "aabc"), ("1234", "12334")].map(is_kept),
        [false; 2]
    );
    assert_eq!(
        [("bookkeeper", "bookkeeper"), ("0", "00"), ("4", "+44 4")].map(is_kept),
        [true; 3]
    );
}
