//! Limits, and seeded properties: no input panics or overflows the stack.

use onelook_source::internal::WebCapture;
use onelook_source::{Locator, ParseErrorKind, Snapshot, limits};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{android, assert_self_consistent, find};

fn nested(open: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + &close.repeat(depth)
}

#[test]
fn input_beyond_a_limit_is_refused() {
    let attributes: String = (0..=limits::ATTRIBUTES)
        .map(|n| format!(" a{n}=''"))
        .collect();
    let sources = [
        nested("<A>", "</A>", 200_000),
        nested("<div>", "</div>", 200_000),
        nested(r#"{"type":"Other","children":["#, "]}", 200_000),
        format!("<A{attributes}/>"),
        " ".repeat(limits::SOURCE_BYTES + 1),
    ];
    for source in sources {
        assert_eq!(
            Snapshot::parse(&source).unwrap_err().kind(),
            ParseErrorKind::TooLarge
        );
    }
    let locators = [
        "a".repeat(limits::LOCATOR_BYTES + 1),
        format!("xpath={}", nested("(", ")", 1000)),
        format!("css={}", nested(":not(", ")", 600)),
        format!("a >> {}b", "has=(a >> ".repeat(300) + &")".repeat(300)),
        format!("//a[{}1]", "-".repeat(3000)),
        format!("//a[{}1]", "1+".repeat(2000)),
    ];
    for locator in locators {
        assert!(
            Locator::parse(&locator)
                .unwrap_err()
                .reason()
                .contains("limit"),
            "{}",
            &locator[..30]
        );
    }
}

#[test]
fn input_just_within_the_limits_works() {
    let sources = [
        nested("<A text='x'>", "</A>", limits::DEPTH),
        format!(
            "<button>{}</button>",
            nested("<span>x", "</span>", limits::DEPTH - 3)
        ),
        nested(
            r#"{"type":"Other","label":"x","children":["#,
            "]}",
            limits::JSON_DEPTH,
        ),
    ];
    let long_or = format!("//*[{}1]", "0 or ".repeat(limits::XPATH_OPERATORS - 5));
    let deep_not = format!(
        "xpath=//*[{}1{}]",
        "not(".repeat(limits::LOCATOR_NESTING - 2),
        ")".repeat(limits::LOCATOR_NESTING - 2)
    );
    for source in sources {
        let snapshot = Snapshot::parse(&source).unwrap();
        for locator in [
            "x",
            "css=* * *",
            "css=:has(*)",
            "(//*)[last()]/ancestor::*",
            "xpath=/*/descendant::*",
            &long_or,
            &deep_not,
        ] {
            assert!(!find(&snapshot, locator).is_empty(), "{locator}");
        }
        assert!(!snapshot.nodes().last().unwrap().locator().is_empty());
        Snapshot::parse(&snapshot.to_json()).unwrap();
    }
}

fn random_text(pieces: &'static str) -> impl Strategy<Value = String> {
    let piece = prop_oneof![9 => prop::sample::select(pieces.split('¦').collect::<Vec<_>>()).prop_map(String::from), 1 => ".{0,3}"];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

const MARKUP: &str = "<hierarchy>¦</hierarchy>¦<node¦<A¦</A>¦ text=\"¦ bounds=\"[0,0][¦\"¦/>¦>¦&#55357;¦&amp;¦&¦<!--¦-->¦<![CDATA[¦]]>¦\r\n¦é";
const HTML: &str = "<p>¦</p>¦<table>¦<td>¦</table>¦<b>¦</b>¦<a href=x>¦</a>¦<label>¦</label>¦<input id=a aria-labelledby=a>¦<svg>¦</svg>¦<select>¦<option>¦</select>¦x ¦é";
const JSON: &str = "{¦}¦[¦]¦\"type\":\"Button\"¦\"children\":¦\"value\":¦\"rect\":¦\"onelook_snapshot\":1¦\"nodes\":¦,¦\"¦\\ud83d¦\\¦1e999¦null";
const CAPTURE: &str = "<1,a1,0,0,1,1,0,¦<4,slot0,0,¦>¦s¦d¦t1,é¦t2,🙂¦v1,x¦b3,\"x\"¦9,¦,";
const LOCATOR: &str = "text=¦css=¦xpath=¦role=¦has=¦nth=¦below=¦//¦*¦a¦button¦[¦]¦(¦)¦\"¦'¦/¦\\¦ >> ¦>>¦name=¦:not¦@¦1¦-¦.¦é¦ ";
const PHRASE: &str = "the ¦the ¦\"a\" ¦\"é\" ¦\"css=p\" ¦\"\" ¦\"¦\\¦second ¦last ¦0th ¦12th ¦button ¦radio ¦menu ¦item ¦row ¦card ¦table ¦icon ¦cell ¦with ¦in ¦in ¦header ¦dialog ¦column ¦next to ¦below ¦left of ¦é¦ >> ";

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_source_is_refused_or_consistent(markup in random_text(MARKUP), html in random_text(HTML), json in random_text(JSON), capture in random_text(CAPTURE)) {
        let sources = [format!("<hierarchy><node>{markup}</node></hierarchy>"), markup, format!("<html>{html}</html>"), json];
        let live = WebCapture { tree: format!("0,0,9,9,<4,html1,0,0,9,9,0,{capture}>"), frames: Vec::new() }.parse();
        sources.iter().map(|source| Snapshot::parse(source)).chain([live]).flatten().for_each(|snapshot| assert_self_consistent(&snapshot));
    }

    #[test]
    fn any_locator_is_refused_or_answered_in_order(text in random_text(LOCATOR)) {
        let page = Snapshot::parse("<html><a href=x>a</a><button>é</button>").unwrap();
        if let Ok(found) = Locator::parse(&text).and_then(|locator| page.find_all(&locator)) {
            prop_assert!(found.is_sorted_by(|a, b| a.id() < b.id()));
        }
    }

    #[test]
    fn any_phrase_is_refused_or_read_back_as_it_displays(pieces in prop::collection::vec(prop::sample::select(PHRASE.split('¦').collect::<Vec<_>>()), 0..7)) {
        if let Ok(phrase) = pieces.concat().parse::<onelook_source::Phrase>() {
            prop_assert_eq!(phrase.to_string().parse(), Ok(phrase.clone()));
            let page = Snapshot::parse("<html><table><tr><th>a<tr><td><button>é</button></table>").unwrap();
            let phone = android(r#"<node text="a" bounds="[0,0][9,9]"/><node text="é" clickable="true" bounds="[9,0][19,9]"/>"#);
            for screen in [page, phone] {
                if let Ok(found) = Locator::parse(&format!("phrase={phrase}")).and_then(|it| screen.find_all(&it)) {
                    prop_assert!(found.is_sorted_by(|a, b| a.id() < b.id()));
                }
            }
        }
    }

    #[test]
    fn quoted_text_is_matched_literally(text in random_text(LOCATOR)) {
        prop_assume!(!text.trim().is_empty() && !text.contains('\0'));
        let escaped = text.replace('&', "&amp;").replace('"', "&quot;");
        let screen = android(&format!(r#"<node text="{escaped}"/><node text="other"/>"#));
        for locator in [Locator::quote(&text), format!("text={}", Locator::quote(&text)), format!("css=node >> has={} >> nth=1", Locator::quote(&text))] {
            prop_assert_eq!(find(&screen, &locator).len(), 1, "{}", locator);
        }
    }
}
