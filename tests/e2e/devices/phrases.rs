//! Phrases on the stand-in phones. `shopFloor` in `tests/standin/scenes.mjs` draws the screen.

use crate::support::failures::assert_each_fails;
use crate::support::phone::Phone;

const OPEN: &str = "* I open \"scenes/shop-floor\"";

const STEPS: &str = r#"
    * I should see the "Orders" heading
    * the table should have 3 rows
    * the "Orders" table should contain:
      | Name | Status |
      | Bo   | Paid   |
    * the list should have 3 items
    * the "Status" cell in the row with "Ada" should have text "Open"
    * I should see "Paid" in the "Status" column
    * I should not see "Open" in the row with "Bo"
    * I should see "Cy" in "Orders"
    * I should see "Ada" above "Bo"
    * I should see "Ada" left of "Open"
    * "Apples" should come before "Pears"
    * I should see the second card
    * I should see the "Lamp" image
    * I should see the "Dimmer" slider
    * I should see the dropdown
    * I should see the "Notes" editor
    * I should see the field right of "Town"
    * the "Gift" switch should be unchecked
    * the "Post" radio button should be unchecked
    * I tap "Help" in the header
    * I tap the "Help" link in the sidebar
    * I tap "Help" in the footer
    * I tap the "Stock" tab
    * I tap "Edit" in the row with "Bo"
    * I tap the last "Edit" button
    * I check the checkbox in the row with "Ada"
    * I tap "Buy" in the card with "Pears"
    * I tap the button below "Apples"
    * I tap the icon next to "Variables"
    * I tap "More"
    * I tap the "Edit" menu item in the menu
    * I tap the "Copy" option
    * I tap "Ask"
    * I should see "Saved" in the dialog"#;

#[test]
fn every_kind_and_place_works_on_both_phones() {
    for phone in Phone::both() {
        let project = phone
            .project("timeout: 10s")
            .with_scenarios(&format!("Scenario: A\n{OPEN}{STEPS}"));
        project.run(&["run"]).exits(0);
        let taps: Vec<_> = phone
            .effects()
            .into_iter()
            .filter_map(|it| Some(it.strip_prefix("tap ")?.to_owned()))
            .collect();
        assert_eq!(
            taps.join("; "),
            "the top Help; the side Help; the bottom Help; Stock; Edit Bo; Edit Cy; the box of Ada; Buy Pears; Buy Apples; \
             the pen; More; the menu's Edit; the menu's Copy; Ask",
            "{}",
            phone.platform
        );
    }
}

#[test]
fn a_place_that_is_missing_or_ambiguous_fails_on_a_phone() {
    let step = |text: &str| format!("{OPEN}\n* {text}");
    assert_each_fails(
        &Phone::android().project("timeout: 1s"),
        &[
            (
                &step(r#"I should not see "Edit" in the row with "Zed""#),
                "there is: | Ada | Open |",
            ),
            (
                &step(r#"I tap "Edit" in the row with "Paid""#),
                "is on the screen 2 times",
            ),
            (&step(r#"the "Town" field should be valid"#), "is invalid"),
        ],
    );
}
