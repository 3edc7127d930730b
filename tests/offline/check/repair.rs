//! `check --screens DIR --fix`, which rewrites locators that match nothing any more.

use crate::support::project::Project;

const FILE: &str = "features/pages/form.yml";
const FIX: [&str; 4] = ["check", "--screens", "screens", "--fix"];

fn form(screen: &str, page: impl AsRef<[u8]>, steps: &str) -> Project {
    let project = Project::web("").with(
        "screens/form.html",
        format!("<!doctype html><html><body>{screen}"),
    );
    project
        .with(FILE, page)
        .with_scenarios(&format!("Scenario: A\n * I open \"/\"\n{steps}"))
}

#[test]
fn a_mended_file_keeps_its_comments_quotes_and_encoding() {
    let screen = r#"<h1>Save</h1><label>Username <input></label><button id=save-btn>Store</button>
        <ul id=searchResults><li>One</ul><p id=order_total>5</p>"#;
    let page = "# The form.\npage: Form\n\nelements:\n  user name:   'label=User name'  # Not the email.\n  save: {web: id=save, ios: id=save}\n  \
                result:\n    locator: \"id=search-results >> role=listitem\"\n    list: true\n  total: [css=#orderTotal, id=sum]\n";
    let mended = page
        .replace("label=User name", "label=Username")
        .replace("web: id=save", "web: id=save-btn")
        .replace("search-results", "searchResults")
        .replace("css=#orderTotal", "id=order_total");
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
    ];
    for encode in encodings {
        let project = form(screen, encode(page), " * I tap \"save\"");
        project.run(&FIX[..3]).exits(1).says("4 mistakes");
        assert_eq!(std::fs::read(project.path(FILE)).unwrap(), encode(page));
        project
            .run(&FIX)
            .exits(0)
            .says("0 mistakes")
            .says("form.yml:6: `save` of Form on web is mended: `id=save` is now `id=save-btn`")
            .says(
                r#"evidence: button "Store" #save-btn in screens/form.html: its id is "save-btn""#,
            );
        assert_eq!(std::fs::read(project.path(FILE)).unwrap(), encode(&mended));
    }
}

#[test]
fn what_is_not_clearly_the_same_is_left_with_its_candidates() {
    let cases = [
        (
            "<button id=saveBtn>A</button><button id=save_button>B</button>",
            "it: id=save",
            "several elements could be it",
        ),
        (
            "<button>Delete all</button>",
            "it: text=Delete",
            r#"candidate: button "Delete all""#,
        ),
        (
            "<h1 id=sign_in>Sign in</h1>",
            "it: id=signIn",
            "nothing on its screens is clearly the same",
        ),
        (
            "<button id=item2>A</button>",
            "it: id=item1",
            "nothing on its screens is clearly the same",
        ),
        (
            "<button>Zoom -</button>",
            "it: text=Zoom +",
            "nothing on its screens is clearly the same",
        ),
        (
            "<button id=link-account>A</button>",
            "it: id=account",
            "nothing on its screens is clearly the same",
        ),
        (
            "<button id=saveBtn>A</button>",
            "it: id=save\n  other: id=saveBtn",
            "nothing on its screens is clearly the same",
        ),
        (
            "<button id=save_all>A</button>",
            "it: id=saveAll\n  other: id=save-all",
            "another dead element could be the same one",
        ),
        (
            "<button id=save_all>A</button>",
            "it: //a[1]",
            "no plain id or words",
        ),
        (
            "<button id=save_all>A</button>",
            "it: &shared id=saveAll\nx-copy: *shared",
            "cannot be changed alone",
        ),
    ];
    for (screen, elements, told) in cases {
        let page = format!("page: Form\nelements:\n  {elements}\n");
        let project = form(screen, &page, " * I tap \"it\"");
        project.run(&FIX).exits(1).says("is left, since").says(told);
        assert_eq!(project.read(FILE), page);
    }
}

#[test]
fn a_locator_that_another_platform_may_still_need_stays_for_it() {
    let page = "page: Form\nelements:\n  save: id=saveAll # Both.\n  code:\n    locator: id=pinCode\n    secret: true\n";
    let project = form(
        "<button id=save_all>A</button><input id=pin_code>",
        page,
        "",
    );
    project.write(
        "config.yml",
        project.read("config.yml")
            + "  ios: {backend: appium, platform: ios, app_id: a.b, simulator: {device: iPhone}}\n",
    );
    project.run(&FIX).exits(0);
    let mended = "page: Form\nelements:\n  save:\n    locator: id=saveAll # Both.\n    web: id=save_all\n  code:\n    web: id=pin_code\n    locator: id=pinCode\n    secret: true\n";
    assert_eq!(project.read(FILE), mended);
}

#[test]
fn the_page_files_name_and_what_steps_do_lead_to_an_element_with_another_id() {
    let screen =
        "<h1>User name</h1><label>User name <input id=who></label><button id=go>Save</button>";
    let page = "page: Form\nelements:\n  user name: id=txt1\n  save: id=save-draft\n";
    let project = form(
        screen,
        page,
        " * I type \"a\" into \"user name\"\n * I tap \"save\"",
    );
    project
        .run(&FIX)
        .exits(1)
        .says("which is what the page file calls it")
        .says("`save` of Form on web is left");
    assert_eq!(project.read(FILE), page.replace("txt1", "who"));
}
