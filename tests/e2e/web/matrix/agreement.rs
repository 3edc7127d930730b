//! Local answers beside Chromium's own, on pages that other people wrote.

use std::path::Path;

use onelook::source::text::fold;
use onelook::{Locator, Node, Session, Snapshot};
use serde_json::{Value, json};

use crate::support::site::target;
use crate::support::{installed, root};

const SELECTORS: &[&str] = &[
    "*",
    "a[href]",
    "div > p:first-child",
    "ul li:nth-child(2n+1) a",
    "h1, h2, h3",
    "p + p",
    "dt ~ dd",
    "li:last-child",
    ":root > *",
    "a[href^='#']",
    "a[href$='.html' i]",
    "[class~=reference]",
    "[class|=highlight]",
    "[id*=o]",
    "span:empty",
    "div:not(.body, [id])",
    "section:has(> h2) code",
    ":is(ul, ol) > :only-child",
    "td:nth-last-of-type(2)",
    "input:checked",
    ":disabled",
    "input:enabled",
    "DIV.Body",
    "svg path",
    "li:nth-child(1 of .toctree-l1)",
    "a:any-link",
    "input:placeholder-shown",
    "[part~=base]",
    "slot[name]",
];

const PATHS: &[&str] = &[
    "//*",
    "//a[@href][1]",
    "(//p)[last()]",
    "//li[a and not(ul)]",
    "//h2/following-sibling::*[2]",
    "//code/ancestor::section[1]",
    "//dd/preceding-sibling::dt",
    "//h1/following::a[position() < 4]",
    "//input/preceding::*[3]",
    "//*[contains(@class, 'e')]/..",
    "//span[starts-with(normalize-space(), 'a')]",
    "//a[string-length(text()) > 12]",
    "//*[count(*) = 2]",
    "//p[text()[2]]",
    "//svg",
    "//*[local-name() = 'svg']/*",
    "//*[name() = 'label']",
    "//DIV/P",
    "//*[comment()]",
    "//ul[not(li)] | //button",
    "id('footer')",
    "//*[translate(., 'ABC', 'abc') = 'all']",
    "//li[position() mod 2 = 0]/descendant-or-self::*[@*]",
];

/// Lists the page's elements in the snapshot's order, and gives what the browser finds and says.
const ASK: &str = r#"
    const all = [], roots = [document];
    (function walk(parent) {
        for (const element of parent.children) {
            all.push(element);
            if (element.shadowRoot) { roots.push(element.shadowRoot); walk(element.shadowRoot); }
            walk(element);
        }
    })(document);
    const place = new Map(all.map((element, index) => [element, index]));
    const places = (elements) => elements.map((element) => place.get(element)).sort((a, b) => a - b);
    const byPath = (path) => {
        const found = document.evaluate(path, document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
        return Array.from({length: found.snapshotLength}, (_, index) => found.snapshotItem(index));
    };
    const subjects = all.filter((element) => element.matches("a[href], button, input, select, textarea, summary, h1, h2, h3, h4, h5, h6, " +
        "[role=button], [role=tab], [role=menuitem], [role=option], [role=radio], [role=switch], [role=treeitem]"));
    const sample = subjects.filter((_, index) => index % Math.ceil(subjects.length / 250) === 0);
    return {
        css: arguments[0].map((selector) => places(roots.flatMap((root) => [...root.querySelectorAll(selector)]))),
        xpath: arguments[1].map((path) => places(byPath(path))),
        subjects: sample.map((element) => ({
            element, place: place.get(element), text: element.innerText, visible: element.checkVisibility({visibilityProperty: true}),
            composed: Boolean(element.shadowRoot || element.querySelector("slot") || [...element.querySelectorAll("*")].some((it) => it.shadowRoot)),
        })),
    };"#;

#[derive(Default)]
struct Tally {
    /// For each property: how many were compared, and how each that differed did.
    properties: std::collections::BTreeMap<&'static str, (usize, Vec<String>)>,
}

impl Tally {
    fn compare(&mut self, property: &'static str, node: Node<'_>, ours: &str, theirs: &str) {
        let (count, differences) = self.properties.entry(property).or_default();
        *count += 1;
        if fold(ours) != fold(theirs) {
            differences.push(format!(
                "{}: ours {ours:?}, the browser's {theirs:?}",
                node.xpath()
            ));
        }
    }
}

async fn compare(session: &Session, snapshot: &Snapshot, tally: &mut Tally) {
    let theirs = session
        .raw(
            "POST",
            "execute/sync",
            Some(json!({"script": ASK, "args": [SELECTORS, PATHS]})),
        )
        .await
        .unwrap();
    let nodes: Vec<Node<'_>> = snapshot.nodes().collect();
    for (prefix, expressions) in [("css", SELECTORS), ("xpath", PATHS)] {
        for (expression, expected) in expressions.iter().zip(theirs[prefix].as_array().unwrap()) {
            let found = snapshot
                .find_all(&Locator::parse(&format!("{prefix}={expression}")).unwrap())
                .unwrap();
            let places: Value = found
                .iter()
                .map(|node| {
                    nodes
                        .binary_search_by_key(&node.id(), |it| it.id())
                        .unwrap()
                })
                .collect();
            assert_eq!(&places, expected, "{expression} on {:?}", snapshot.url());
        }
    }
    for subject in theirs["subjects"].as_array().unwrap() {
        let node = nodes[subject["place"].as_u64().unwrap() as usize];
        let id = subject["element"]
            .as_object()
            .unwrap()
            .values()
            .next()
            .unwrap()
            .as_str()
            .unwrap();
        let ask = async |what: &str| {
            session
                .raw("GET", &format!("element/{id}/{what}"), None)
                .await
                .unwrap()
                .as_str()
                .unwrap()
                .to_owned()
        };
        tally.compare(
            "visibility",
            node,
            &node.is_visible().to_string(),
            &subject["visible"].to_string(),
        );
        // `innerText` leaves out shadow and slotted content, which WebDriver's own text includes.
        match (subject["composed"] == true, node.is_visible()) {
            (false, _) => tally.compare(
                "text",
                node,
                &node.text().unwrap_or_default(),
                subject["text"].as_str().unwrap(),
            ),
            (true, true) => tally.compare(
                "text",
                node,
                &node.text().unwrap_or_default(),
                &ask("text").await,
            ),
            (true, false) => {}
        }
        // The browser gives no role or name for what is hidden.
        if subject["visible"] == true {
            tally.compare(
                "role",
                node,
                node.role().unwrap_or("generic"),
                &ask("computedrole").await,
            );
            tally.compare(
                "name",
                node,
                &node.name().unwrap_or_default(),
                &ask("computedlabel").await,
            );
        }
    }
}

async fn serving(folder: &Path) -> Session {
    // Without this, Chromium builds the page's accessibility tree anew for each role and name that it is asked for.
    let keys = "headless_shell: true, args: [--force-renderer-accessibility]";
    Session::for_target(&target(
        root(),
        &format!("serve: '{}', {keys}", folder.display()),
    ))
    .await
    .unwrap()
}

#[tokio::test]
async fn local_answers_are_chromiums() {
    let mut tally = Tally::default();
    let session = serving(&installed("/usr/share/doc/python3.11/html")).await;
    for page in [
        "index.html",
        "search.html",
        "library/json.html",
        "library/re.html",
        "tutorial/controlflow.html",
        "genindex-Z.html",
    ] {
        session.open(page).await.unwrap();
        compare(&session, &session.snapshot().await.unwrap(), &mut tally).await;
    }
    session.quit().await.unwrap();

    let session = serving(root()).await;
    installed("tools/web/node_modules/todomvc");
    for app in ["vanillajs", "react", "backbone"] {
        session
            .open(&format!("tools/web/node_modules/todomvc/examples/{app}/"))
            .await
            .unwrap();
        for item in ["Buy milk", "Walk the dog"] {
            session.find("id=new-todo").type_text(item).await.unwrap();
            session.press("Enter").await.unwrap();
        }
        session.find("css=.toggle >> nth=1").check().await.unwrap();
        session
            .find("1 item left")
            .should_be_visible()
            .await
            .unwrap();
        compare(&session, &session.snapshot().await.unwrap(), &mut tally).await;
    }
    session
        .open("tests/fixtures/pages/shoelace.html")
        .await
        .unwrap();
    session.title_should_be("ready").await.unwrap();
    compare(&session, &session.snapshot().await.unwrap(), &mut tally).await;
    session.find("Street").type_text("Elm Road").await.unwrap();
    session.find("Gift wrap").check().await.unwrap();
    session.find("Save").tap().await.unwrap();
    session.title_should_be("Elm Road true").await.unwrap();

    for (property, (count, differences)) in &tally.properties {
        println!(
            "{property}: {} of {count} agree\n{}",
            count - differences.len(),
            differences.join("\n")
        );
    }
    assert!(
        tally
            .properties
            .values()
            .all(|(count, differences)| *count > 500 && differences.len() * 100 <= *count)
    );
}
