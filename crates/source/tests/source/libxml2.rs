//! XPath beside libxml2's, on seeded expressions over every axis and core function.

use std::io::Write;
use std::process::{Command, Stdio};

use onelook_source::{Locator, Snapshot};

/// Those that lead to elements. The templates spell out `attribute` and `namespace`.
const AXES: [&str; 11] = [
    "child",
    "descendant",
    "descendant-or-self",
    "parent",
    "ancestor",
    "ancestor-or-self",
    "following",
    "following-sibling",
    "preceding",
    "preceding-sibling",
    "self",
];

/// Reads one expression a line, and prints the places in document order of the elements that each selects.
const ORACLE: &str = "
import sys
from lxml import etree
tree = etree.parse(sys.argv[1])
places = {element: place for place, element in enumerate(tree.iter(etree.Element))}
for line in sys.stdin.buffer.read().decode().splitlines():
    print(sorted(places[found] for found in tree.xpath(line) if found in places))";

struct Generator {
    state: u64,
    tags: Vec<String>,
    attributes: Vec<(String, String)>,
}

impl Generator {
    fn over(snapshot: &Snapshot, seed: u64) -> Self {
        let plain = |text: &str| {
            !text.contains(|c: char| {
                c == '\'' || c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
            }) && text.len() < 60
        };
        let attributes = snapshot
            .nodes()
            .flat_map(|node| node.attributes())
            .filter(|(_, value)| plain(value));
        Self {
            state: seed,
            tags: snapshot.nodes().map(|node| node.tag().to_owned()).collect(),
            attributes: attributes
                .map(|(name, value)| (name.into(), value.into()))
                .collect(),
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % limit
    }

    fn pick<T: Clone>(&mut self, items: impl Fn(&Self) -> &[T]) -> T {
        let index = self.below(items(self).len());
        items(self)[index].clone()
    }

    /// Fills each `%x` of one of the templates with a generated part.
    fn expand(&mut self, templates: &[&str], depth: usize) -> String {
        let (template, (name, value)) = (
            templates[self.below(templates.len())],
            self.pick(|it| &it.attributes),
        );
        let mut parts = template.split('%');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            text += &match &part[..1] {
                "a" => format!("@{name}"),
                "v" => format!("'{value}'"),
                "f" => format!(
                    "'{}'",
                    value
                        .chars()
                        .skip(self.below(3))
                        .take(3)
                        .collect::<String>()
                ),
                "d" => self.below(5).to_string(),
                "t" if self.below(2) == 0 => "*".into(),
                "t" => self.pick(|it| &it.tags),
                "x" => AXES[self.below(AXES.len())].into(),
                "s" => self.string(depth + 1),
                "n" => self.number(depth + 1),
                "b" => self.boolean(depth + 1),
                _ => self.step(depth + 1),
            };
            text += &part[1..];
        }
        text
    }

    fn grow(&mut self, leaves: &[&str], branches: &[&str], depth: usize) -> String {
        let grows = depth < 4 && self.below(3) > 0;
        self.expand(if grows { branches } else { leaves }, depth)
    }

    fn string(&mut self, depth: usize) -> String {
        let branches = [
            "concat(%s, %f, %s)",
            "substring(%s, %n)",
            "substring(%s, %n, %n)",
            "substring-before(%a, %f)",
            "substring-after(%a, %f)",
            "normalize-space(%s)",
            "translate(%s, 'aeiT', 'AE')",
            "string(%b)",
            "name(%p)",
            "local-name(%p)",
            "string(%p/%a)",
        ];
        self.grow(
            &[
                "%a",
                "%v",
                "name()",
                "local-name()",
                "namespace-uri()",
                "normalize-space()",
                "string(text())",
                "name(@*[%d])",
                "name(namespace::*)",
                "string(namespace::xml)",
            ],
            &branches,
            depth,
        )
    }

    fn number(&mut self, depth: usize) -> String {
        let branches = [
            "count(%p)",
            "string-length(%s)",
            "sum(%p/@index)",
            "floor(%n div 2)",
            "ceiling(%n div 3)",
            "round(%n div 2)",
            "(%n + %n)",
            "(%n - %d)",
            "(%n * %d)",
            "(%n mod 3)",
            "-(%n)",
            "number(%b)",
        ];
        self.grow(
            &[
                "%d",
                "position()",
                "last()",
                "count(@*)",
                "count(node())",
                "count(namespace::node())",
                "number(@y)",
                "number(@index)",
                "string-length()",
            ],
            &branches,
            depth,
        )
    }

    fn boolean(&mut self, depth: usize) -> String {
        let branches = [
            "%n = %n",
            "%n < %n",
            "%n >= %n",
            "%s = %s",
            "%s != %s",
            "contains(%s, %f)",
            "starts-with(%s, %s)",
            "not(%b)",
            "(%b or %b)",
            "(%b and %b)",
            "boolean(%s)",
            "%p",
            "%p/%a = %v",
            "%p/@index > %n",
            "attribute::*[. = %v]",
        ];
        self.grow(
            &[
                "%a = %v",
                "%a != %v",
                "contains(%a, %f)",
                "true()",
                "not(false())",
                "not(lang('en'))",
                "not(id('x'))",
            ],
            &branches,
            depth,
        )
    }

    fn step(&mut self, depth: usize) -> String {
        self.grow(
            &[
                "%x::%t",
                "%x::*[%d]",
                "%x::node()[%d]/self::*",
                "namespace::*/parent::%t",
            ],
            &["%x::%t[%b]", "%x::*[%n]", "%x::*[last()]", "%x::%t[%b][1]"],
            depth + 1,
        )
    }

    fn path(&mut self) -> String {
        let templates = [
            "//%t[%b]",
            "(//%t)[%d]/%p",
            "//*[%a = %v][1]/%p",
            "(//*[%b])[last()]/%p/%p",
            "/*/%p | //%t[%n]",
            "(//%a)[%d]/../%p",
        ];
        self.expand(&templates, 0)
    }
}

/// Gives how many of the expressions selected something.
fn agrees(path: &std::path::Path, seed: u64, count: usize) -> usize {
    let snapshot = Snapshot::parse_bytes(&std::fs::read(path).unwrap()).unwrap();
    let mut generator = Generator::over(&snapshot, seed);
    let expressions: Vec<String> = (0..count).map(|_| generator.path()).collect();
    let mut oracle = Command::new("python3")
        .args(["-c", ORACLE])
        .arg(path)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    oracle
        .stdin
        .take()
        .unwrap()
        .write_all(expressions.join("\n").as_bytes())
        .unwrap();
    let answers = String::from_utf8(oracle.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(
        answers.lines().count(),
        count,
        "lxml did not answer: run scripts/test"
    );
    let ids: Vec<_> = snapshot.nodes().map(|node| node.id()).collect();
    for (expression, expected) in expressions.iter().zip(answers.lines()) {
        let found = snapshot
            .find_all(&Locator::parse(&format!("xpath={expression}")).unwrap())
            .unwrap();
        let places: Vec<usize> = found
            .iter()
            .map(|node| ids.binary_search(&node.id()).unwrap())
            .collect();
        assert_eq!(
            format!("{places:?}"),
            expected,
            "{expression} on {}",
            path.display()
        );
    }
    answers.lines().filter(|answer| *answer != "[]").count()
}

#[test]
#[ignore = "needs other people's captures in ONELOOK_TEST_DATA"]
fn agrees_on_real_captures() {
    let files = crate::captures::all_captures()
        .into_iter()
        .map(|(path, _)| path);
    let xml: Vec<_> = files
        .filter(|path| {
            path.extension().unwrap() == "xml" && !path.ends_with("failed-snapshot-type-any.xml")
        })
        .collect();
    let selecting: usize = (1..)
        .zip(&xml)
        .map(|(seed, path)| agrees(path, seed, 300))
        .sum();
    println!(
        "{} expressions on {} files, of which {selecting} select something",
        xml.len() * 300,
        xml.len()
    );
    assert!(selecting > xml.len() * 100);
}
