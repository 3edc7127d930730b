//! Outlines of saved screens, and what `check` says of the baselines folder.

use onelook::Snapshot;
use onelook::source::internal::controls::outline::lines;

use crate::support::project::Project;

#[test]
fn a_description_does_not_hide_the_words_that_are_drawn() {
    let screen = Snapshot::parse(
        r#"<hierarchy rotation="0"><node class="android.widget.FrameLayout" bounds="[0,0][400,800]">
          <node class="android.widget.TextView" package="com.android.systemui" text="9:41" bounds="[0,0][90,30]"/>
          <node class="android.widget.TextView" content-desc="price" text="5.00" bounds="[0,100][200,150]"/>
          <node class="android.widget.Button" content-desc="buy" text="Pay now" bounds="[0,200][200,250]"/>
        </node></hierarchy>"#,
    );
    let expected = [
        (0, r#"text "5.00""#),
        (0, r#"button "buy""#),
        (1, r#"text "Pay now""#),
    ];
    assert_eq!(
        lines(screen.unwrap().root()),
        expected.map(|(depth, line)| (depth, line.to_owned()))
    );
}

#[test]
fn check_lists_unused_baselines_and_fails_on_unreadable_ones() {
    let steps = "Scenario: A\n * the screen should match \"home\"\n * the screen should match \"user-${WHO}\"\n * the screen should look like \"logo\"";
    let project = Project::web("").with_scenarios(steps);
    for name in [
        "home.txt",
        "home.ios.txt",
        "user-ada.txt",
        "old/gone.txt",
        "logo.txt",
        "home.web-chrome-linux.png",
    ] {
        project.write(&format!("features/baselines/{name}"), "heading\n");
    }
    let found = project.run(&["check", "--json"]).exits(0).json();
    let unused = ["home.web-chrome-linux.png", "logo.txt", "old/gone.txt"]
        .map(|it| format!("features/baselines/{it}"));
    assert_eq!(
        found["advice"]["Baselines that no step uses"],
        serde_json::json!(unused)
    );

    project.write(
        "features/baselines/home.txt",
        "# onelook outline 2, from web\n",
    );
    project.write("features/baselines/home.ios.txt", "heading\n<<<<<<< ours\n");
    project.write(
        "features/baselines/logo.web-chrome-linux.png",
        "version https://git-lfs.github.com/spec/v1",
    );
    project
        .run(&["check"])
        .exits(1)
        .says("home.txt:1: this outline was written by a later")
        .says("home.ios.txt:2: this outline has a merge conflict")
        .says("git lfs pull");
}
