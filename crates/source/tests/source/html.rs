//! Static HTML: its structure, roles and names.

use onelook_source::Snapshot;

use crate::{assert_self_consistent, find, one};

fn html(body: &str) -> Snapshot {
    Snapshot::parse(&format!("<!doctype html><title>Shop</title>{body}")).unwrap()
}

#[test]
fn names_follow_the_accessible_name_rules() {
    let cases = [
        (
            r#"<button id=x aria-labelledby="a b" aria-label=no>no</button><i id=a hidden>Delete</i><i id=b>file</i>"#,
            "button",
            "Delete file",
        ),
        (
            "<button id=x aria-label=Close>×</button>",
            "button",
            "Close",
        ),
        (
            "<a id=x href=/><img alt=Shop>home<span hidden>no</span><span aria-hidden=true>no</span></a>",
            "link",
            "Shop home",
        ),
        (
            "<label for=x>Age</label><input id=x type=number title=no>",
            "spinbutton",
            "Age",
        ),
        (
            "<label><input id=x type=checkbox> Keep <select><option>1<option selected>7</select> days</label>",
            "checkbox",
            "Keep 7 days",
        ),
        (
            "<input id=x type=search placeholder=Find>",
            "searchbox",
            "Find",
        ),
        ("<input id=x type=submit>", "button", "Submit"),
        (
            "<fieldset id=x><legend>Pay</legend>no</fieldset>",
            "group",
            "Pay",
        ),
        (
            "<h2 id=x>Un<b>believ</b>able<div>news</div></h2>",
            "heading",
            "Unbelievable news",
        ),
        (
            "<div id=x role='fancy tab' title=More></div>",
            "tab",
            "More",
        ),
        (
            "<button id=x aria-labelledby=x>Self</button>",
            "button",
            "Self",
        ),
    ];
    for (body, role, name) in cases {
        let page = html(body);
        assert_eq!(
            (
                one(&page, "id=x").role(),
                one(&page, "id=x").name().as_deref()
            ),
            (Some(role), Some(name)),
            "{body}"
        );
    }
}

#[test]
fn markup_is_read_as_a_browser_reads_it() {
    let page = html(
        r#"<table><tr><th>Item<td>Lamp &amp; co</table><b><p>one</b> two</p><p style="display: none">Gone</p><svg><path/></svg>
        <fieldset disabled><input value=a></fieldset><textarea>b</textarea><template><i>inert</i></template>"#,
    );
    assert_eq!(page.title(), Some("Shop"));
    assert_eq!(
        one(&page, "css=table > tbody > tr").text().unwrap(),
        "Item\tLamp & co"
    );
    assert_eq!(one(&page, "one two").tag(), "p");
    assert!(!one(&page, "Gone").is_visible() && !one(&page, "css=input").is_enabled());
    assert_eq!(
        (
            one(&page, "css=input").value(),
            one(&page, "type=textarea").value()
        ),
        (Some("a"), Some("b"))
    );
    assert!(find(&page, "css=i").is_empty());
    assert_self_consistent(&page);
}

#[test]
fn a_cut_off_page_is_an_error() {
    for source in [
        "<html><body><div><p>Half",
        "<html><body><a href=\"x",
        "<html><body><!-- note",
        "<html><head><script>let a",
    ] {
        assert!(
            Snapshot::parse(source).unwrap_err().position().is_some(),
            "{source}"
        );
    }
}
