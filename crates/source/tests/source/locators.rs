//! The locator syntax, and the locators that are suggested.

use onelook_source::{Locator, Snapshot};

use crate::{android, find, one};

const PAGE: &str = r#"<!doctype html><h1 id=h>Sign in</h1><form id=f>
  <label id=l for=u>User&nbsp;name</label><input id=u name=user placeholder="you" class="wide field" data-testid=who>
  <button id=b><span>Sign in</span></button><button id=c aria-label=Close disabled>SAVE</button></form>
  <ul><li id=r1>Café <a id=a1 href=#>Edit order</a><li id=r2>Wi&#x2011;Fi <a id=a2 href=#>Edit order</a></ul>
  <p id=t>Total 12</p><p id=q>Next >> "x"</p><p id=e>a=b</p><p id=n>Next >></p><p id=o>Don't</p>"#;

#[test]
fn each_kind_of_locator_finds_its_matches() {
    let page = Snapshot::parse(PAGE).unwrap();
    let cases = [
        ("Sign in", "h b"),
        ("sign IN", "h b"),
        ("text=sign in", ""),
        ("Sign", ""),
        ("User name", "l u"),
        ("you", "u"),
        ("Save", "c"),
        ("label=User name", "u"),
        ("label=Close", "c"),
        ("placeholder=you", "u"),
        (r"text=/^total \d+$/i", "t"),
        (r"text=/^total/", ""),
        ("role=button", "b c"),
        (r#"role=button[name="Sign in"]"#, "b"),
        ("role=button[enabled]", "b"),
        ("role=button[enabled=false]", "c"),
        ("role=heading[level=1][name=/sign/i]", "h"),
        ("id=u", "u"),
        ("testid=who", "u"),
        ("a11y=Close", "c"),
        ("name=user", "u"),
        ("class=field", "u"),
        ("tag=H1", "h"),
        ("link=Edit order", "a1 a2"),
        ("link=Edit", ""),
        ("partial-link=Edit", "a1 a2"),
        ("css=form > [name=user]", "u"),
        ("//li[2]/a", "a2"),
        ("(//a)[last()]", "a2"),
        ("xpath=//p[.='a=b']", "e"),
        ("id=f >> Sign in", "b"),
        ("id=f>>role=button>>nth=-1", "c"),
        ("Edit order >> nth=2", "a2"),
        ("Edit order >> nth=3", ""),
        ("css=li >> has=text=/Wi-Fi/ >> Edit order", "a2"),
        ("css=li >> has=text=/^Cafe\u{301}/", ""),
        ("css=li >> has=text=/^Café/", "r1"),
        ("css=* >> has=(css=label >> text=User name) >> nth=-1", "f"),
        ("id=r2 >> //a", "a2"),
        ("id=a1 >> xpath=..", "r1"),
        (r#"text="Next >> \"x\"""#, "q"),
        ("text=a=b", "e"),
        ("'a=b'", "e"),
        ("Next >>", "n"),
        ("Don't >> nth=1", "o"),
    ];
    for (locator, expected) in cases {
        let ids: Vec<&str> = find(&page, locator)
            .iter()
            .map(|node| node.attribute("id").unwrap_or("?"))
            .collect();
        assert_eq!(ids.join(" "), expected, "{locator}");
    }
}

#[test]
fn relative_locators_use_bounds() {
    let cell = |text, x, y| {
        format!(
            r#"<node class="a.Button" text="{text}" bounds="[{x},{y}][{},{}]"/>"#,
            x + 100,
            y + 100
        )
    };
    let screen = android(
        &[
            cell("nw", 0, 0),
            cell("ne", 100, 0),
            cell("sw", 0, 100),
            cell("se", 100, 100),
        ]
        .concat(),
    );
    for (relation, expected) in [
        ("below=nw", "sw se"),
        ("above=se", "nw ne"),
        ("right-of=sw", "se"),
        ("left-of=ne", "nw"),
        ("below=none", ""),
    ] {
        let texts: Vec<String> = find(&screen, &format!("role=button >> {relation}"))
            .iter()
            .map(|node| node.text().unwrap())
            .collect();
        assert_eq!(texts.join(" "), expected, "{relation}");
    }
}

#[test]
fn a_malformed_locator_says_why() {
    let cases = [
        ("", "nothing to look for"),
        ("id=", "needs a value"),
        ("lable=x", "did you mean `label=`"),
        ("XPath=//a", "did you mean `xpath=`"),
        ("nth=1", "is a filter"),
        ("a >> nth=0", "1 is the first"),
        ("role=buton", "did you mean `button`"),
        ("role=button[big]", "is not one of"),
        ("text=/(/", "regular expression"),
        ("css=a[", "never closed"),
        ("css=a >", "not a valid CSS selector"),
        ("css=a:hover", "cannot answer `:hover`"),
        ("css=:is(a, !)", "not a valid CSS selector"),
        ("//a[@]", "not valid XPath"),
        ("xpath=count(//a)", "not elements"),
        ("//x:a", "prefix"),
        ("//a[contians(., 'x')]", "did you mean `contains()`"),
        ("//a[lower-case(.) = 'x']", "server-xpath="),
        ("//a[not()]", "does not take 0"),
        ("server-id=a >> Save", "combines only with"),
    ];
    for (locator, reason) in cases {
        let error = Locator::parse(locator).unwrap_err();
        assert!(error.reason().contains(reason), "{error}");
    }
    let page = Snapshot::parse(PAGE).unwrap();
    assert!(
        page.find_all(&Locator::parse("//a/@href").unwrap())
            .unwrap_err()
            .reason()
            .contains("not elements")
    );
}

#[test]
fn suggestions_prefer_stable_locators() {
    let page = Snapshot::parse(
        r#"<!doctype html><button data-testid=pay id=a>Pay</button><button id=b>Save</button><label>Name <input id=c></label>
        <p id=note>Hi</p><p id=ember482 class=d>Bye</p><nav aria-label=Top><a class=e href=#>Help</a></nav><a href=#>Help</a>
        <table><tr><td>Ada<td><button class=f>Drop</button><tr><td>Bob<td><button>Drop</button></table><hr><hr class=g>"#,
    )
    .unwrap();
    let cases = [
        ("#a", "testid=pay"),
        ("#b", r#"role=button[name="Save"]"#),
        ("#c", "label=Name"),
        ("#note", "id=note"),
        (".d", "text=Bye"),
        (
            ".e",
            r#"role=navigation[name="Top"] >> role=link[name="Help"]"#,
        ),
        (
            ".f",
            r#"role=row >> has=text=Ada >> role=button[name="Drop"]"#,
        ),
        (".g", "role=separator >> nth=2"),
    ];
    for (css, expected) in cases {
        assert_eq!(one(&page, &format!("css={css}")).locator(), expected);
    }
}
