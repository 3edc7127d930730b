//! The built-in steps. This one table feeds the runner, `onelook steps` and the docs.

use std::sync::LazyLock;

use futures::future::LocalBoxFuture;
use onelook::Expect;
use serde_json::{Value, json};

use super::actions as run;
use super::call::Call;
use super::pattern::Pattern;

pub(crate) enum Action {
    Run(for<'a> fn(Call<'a>) -> LocalBoxFuture<'a, anyhow::Result<()>>),
    /// It runs other steps, so the glossary does it.
    GoToPage,
}

pub(crate) struct BuiltIn {
    group: &'static str,
    pub text: &'static str,
    help: &'static str,
    pub pattern: Pattern,
    pub action: Action,
}

impl BuiltIn {
    pub fn takes_table(&self) -> bool {
        self.text.ends_with(':')
    }
}

macro_rules! steps {
    (@action $call:ident, , $action:expr) => { $action };
    (@action $call:ident, $body:expr,) => {
        Action::Run(|#[allow(unused_mut)] mut $call| Box::pin(async move { $body.await.map_err(anyhow::Error::from) }))
    };
    ($call:ident; $($group:literal { $($text:literal, $help:literal $(=> $body:expr)? $(, $action:expr)?;)* })*) => {
        vec![$($(BuiltIn {
            group: $group,
            text: $text,
            help: $help,
            pattern: Pattern::built_in($text),
            action: steps!(@action $call, $($body)?, $($action)?),
        },)*)*]
    };
}

#[rustfmt::skip]
pub(crate) static STEPS: LazyLock<Vec<BuiltIn>> = LazyLock::new(|| steps! { c;
    "Move" {
        r#"I open "URL""#, "Opens an address, which may be relative to the base URL. On a device it is a deep link."
            => c.session().open(&c.text(0)?);
        "I go back", "Goes back." => c.session().back();
        "I reload", "Reloads the page." => c.session().reload();
        r#"I am on the "P" page|screen"#, "Waits until the page's ready elements are visible." => c.session().should_be_on(&c.text(0)?);
        r#"I should be on the "P" page|screen"#, "The same." => c.session().should_be_on(&c.text(0)?);
        r#"I go to the "P" page|screen"#, "Takes the shortest way there, by routes and addresses.", Action::GoToPage;
    }
    "Touch" {
        r#"I tap|click "E""#, "Taps or clicks." => c.element(0)?.tap();
        r#"I tap|click "E" in the row of "E" with "T""#, "Taps inside the row of a table or list that holds this text."
            => c.element(1)?.items().with_text(&c.text(0)?).find_element(&c.element(0)?).tap();
        r#"I double-tap|double-click "E""#, "Taps twice in quick succession." => c.element(0)?.double_tap();
        r#"I long-press "E""#, "Presses for a second." => c.element(0)?.long_press();
        r#"I hover over "E""#, "Moves the mouse onto it." => c.element(0)?.hover();
        r#"I drag "E" to "E""#, "Drags one onto the other." => c.element(0)?.drag_to(&c.element(1)?);
        "I swipe left|right|up|down", "Swipes across the screen, the way that the finger moves."
            => c.session().swipe(run::direction(&c));
        r#"I swipe left|right|up|down on "E""#, "Swipes across an element." => c.element(0)?.swipe(run::direction(&c));
        r#"I scroll to "E""#, "Scrolls until it is in view. On a device it searches every list to both ends."
            => c.element(0)?.scroll_to();
    }
    "Enter" {
        r#"I type "T" into "E""#, "Replaces what a field holds." => c.element(0)?.type_text(&c.text(0)?);
        r#"I clear "E""#, "Empties a field." => c.element(0)?.clear();
        r#"I press "KEY""#, "Presses a key such as Enter, Tab, ArrowDown or Control+A. Devices also have Back and Home."
            => c.session().press(&c.text(0)?);
        r#"I check "E""#, "Checks a checkbox, radio button or switch, unless it is checked." => c.element(0)?.check();
        r#"I uncheck "E""#, "Unchecks it, unless it is unchecked." => c.element(0)?.uncheck();
        r#"I select "T" from "E""#, "Chooses an option by its text or value." => c.element(0)?.select(&c.text(0)?);
        r#"I set "E" to "T""#, "Brings a slider, stepper or wheel to a value. A native slider also takes a share, such as 70%."
            => c.element(0)?.set(&c.text(0)?);
        r#"I upload "FILE" to "E""#, "Gives a file to a file input. The path is relative to the feature or the config."
            => run::upload(&c);
        "I fill in:", "Rows of element and value. It types, selects or checks, as each element needs." => run::fill_in(&c);
    }
    "See" {
        r#"I should see "E""#, "A match is visible. Plain words also match whole words inside longer text."
            => c.element(0)?.should_be_visible();
        r#"I should not see "E""#, "No match is visible." => c.element(0)?.should_not_be_visible();
        r#"I should see N of "E""#, "Exactly this many matches are visible." => c.element(0)?.should_have_count(c.number(0)?);
    }
    "Ask" {
        r#""E" should have text "T""#, "Its whole text, in the same case." => c.element(0)?.should_have_text(&c.text(0)?);
        r#""E" should contain text "T""#, "A part of its text." => c.element(0)?.should_contain_text(&c.text(0)?);
        r#""E" should have value "T""#, "Exactly what a field holds." => c.element(0)?.should_have_value(&c.text(0)?);
        r#""E" should have type "T""#, "Its tag or native type, long or short." => c.element(0)?.should(Expect::Type(c.text(0)?));
        r#""E" should have attribute "NAME" with value "T""#, "An attribute as the page source has it."
            => c.element(0)?.should(Expect::Attribute(c.text(0)?, c.text(1)?));
        r#""E" should be enabled|disabled|checked|unchecked|focused|selected"#, "Its state."
            => c.element(0)?.should(run::state(&c));
        r#"the title should be "T""#, "The page's title." => c.session().title_should_be(&c.text(0)?);
        r#"the URL should contain "T""#, "A part of the page's address." => c.session().url_should_contain(&c.text(0)?);
        r#"I remember the text of "E" as "NAME""#, "Keeps it as ${NAME} for the rest of the scenario." => run::remember(&mut c);
    }
    "Many at once" {
        "the screen should show:", "Columns element, property and value. All rows are judged on one snapshot."
            => run::screen_shows(&c);
        r#"the table "E" should contain:"#, "The first row names columns. The others are in it, in any order."
            => c.element(0)?.table().should_contain(&run::cells(&c)?);
        r#"the table "E" should contain exactly:"#, "The same, with no other rows and in this order."
            => c.element(0)?.table().should_contain_exactly(&run::cells(&c)?);
        r#""E" should be sorted ascending|descending"#, "Its matches, or the entries of its one list. Numbers count as numbers."
            => c.element(0)?.should_be_sorted(run::order(&c));
        r#"the "T" column of "E" should be sorted ascending|descending"#, "The same, for a column of a table."
            => c.element(0)?.table().column(&c.text(0)?).should_be_sorted(run::order(&c));
    }
    "Dialogs and windows" {
        r#"the alert should say "T""#, "Waits for an alert with this text." => c.session().alert_should_say(&c.text(0)?);
        "I accept the alert", "Waits for an alert and accepts it. A permission is allowed, wherever that button stands." => c.session().accept_alert();
        r#"I answer the alert with "T""#, "Types into a prompt and accepts it." => c.session().answer_alert(&c.text(0)?);
        "I dismiss the alert", "Waits for an alert and dismisses it." => c.session().dismiss_alert();
        r#"I tap|click "T" in the alert"#, "That button of an app's or the system's alert. In a browser, OK or Cancel."
            => c.session().tap_in_alert(&c.text(0)?);
        "I switch to the new window", "Waits for a window not visited before." => c.session().switch_to_new_window();
        "I close the window", "Closes it and returns to the one before." => c.session().close_window();
        r#"I take a screenshot named "NAME""#, "Saves it in the output folder and in the reports." => run::screenshot(&mut c);
    }
    "Device" {
        "I launch the app", "Starts it, or brings it to the front." => c.session().launch_app();
        "I close the app", "Stops it." => c.session().close_app();
        "I restart the app", "Stops and starts it. Its data stays." => c.session().restart_app();
        "I reset the app", "Wipes its data and starts it, on a physical device too." => c.session().reset_app();
        "I send the app to the background for N seconds|second", "Brings it back afterwards." => run::background(&c);
        "I rotate to landscape|portrait", "Turns the device. The next scenario starts as this one did."
            => c.session().rotate(run::orientation(&c));
        "the screen should be in landscape|portrait", "Whether the app has turned, which it can refuse."
            => c.session().orientation_should_be(run::orientation(&c));
        "I hide the keyboard", "Hides it, if it shows. On iOS this may tap its Done key." => c.session().hide_keyboard();
        "I switch to the web view", "Waits for one, and reads it as a web page from then on." => c.session().switch_to_web_view();
        "I switch to the native view", "Returns from the web view." => c.session().switch_to_native_view();
        "I set the location to N, N", "Latitude and longitude, in degrees." => c.session().set_location(c.number(0)?, c.number(1)?);
        r#"I grant the "NAME" permission"#, "Such as camera, location or android.permission.CAMERA. Not on an iPhone."
            => c.session().grant_permission(&c.text(0)?);
        r#"I set the clipboard to "T""#, "Sets its text. Not on an iPhone." => c.session().set_clipboard(&c.text(0)?);
    }
});

fn listing(heading: impl Fn(&str) -> String, line: impl Fn(&BuiltIn) -> String) -> String {
    let groups = STEPS.chunk_by(|a, b| a.group == b.group);
    groups.flat_map(|group| [heading(group[0].group)].into_iter().chain(group.iter().map(&line))).collect()
}

/// The steps for a terminal.
pub fn as_text() -> String {
    let steps =
        listing(|group| format!("\n{group}\n"), |step| format!("  {}\n      {}\n", step.text, step.help));
    format!(
        "\"E\" is an element of the current page, or else a locator. N is a number, and a|b either word.\n{steps}"
    )
}

/// The steps for the manual.
pub fn as_markdown() -> String {
    let row = |step: &BuiltIn| format!("| `{}` | {} |\n", step.text.replace('|', "\\|"), step.help);
    listing(|group| format!("\n### {group}\n\n| Step | Meaning |\n|---|---|\n"), row)
}

/// The steps for programs.
pub fn as_json() -> Value {
    STEPS.iter().map(|step| json!({"group": step.group, "step": step.text, "help": step.help})).collect()
}
