//! JUnit XML, with Surefire's elements for earlier tries.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::{by_feature, failure_text, printable};
use crate::run::results::{Failure, Outcome, Results, Status};

type Xml = Writer<Vec<u8>>;

fn totals(outcomes: &[&Outcome]) -> [(&'static str, String); 5] {
    let count = |wanted: fn(Status) -> bool| {
        outcomes
            .iter()
            .filter(|outcome| wanted(outcome.status()))
            .count()
            .to_string()
    };
    let seconds: f64 = outcomes
        .iter()
        .map(|outcome| outcome.duration().as_secs_f64())
        .sum();
    let (failures, skipped) = (
        count(Status::is_failure),
        count(|status| status == Status::Skipped),
    );
    [
        ("tests", count(|_| true)),
        ("failures", failures),
        ("errors", "0".into()),
        ("skipped", skipped),
        ("time", format!("{seconds:.3}")),
    ]
}

struct Report<'a>(&'a Results);

impl Report<'_> {
    fn safe(&self, text: &str) -> String {
        printable(&self.0.secrets.mask(text))
    }

    fn element(
        &self,
        xml: &mut Xml,
        tag: &str,
        attributes: &[(&str, String)],
        inside: impl FnOnce(&mut Xml) -> io::Result<()>,
    ) -> io::Result<()> {
        let is_number = |name: &str| {
            matches!(
                name,
                "tests" | "failures" | "errors" | "skipped" | "time" | "line"
            )
        };
        let values: Vec<String> = attributes
            .iter()
            .map(|(name, value)| {
                if is_number(name) {
                    value.clone()
                } else {
                    self.safe(value)
                }
            })
            .collect();
        let attributes = attributes
            .iter()
            .zip(&values)
            .map(|((name, _), value)| (*name, value.as_str()));
        xml.create_element(tag)
            .with_attributes(attributes)
            .write_inner_content(inside)
            .map(drop)
    }

    fn text(&self, xml: &mut Xml, text: &str) -> io::Result<()> {
        xml.write_event(Event::Text(BytesText::new(&self.safe(text))))
    }

    fn failure(
        &self,
        xml: &mut Xml,
        tag: &str,
        outcome: &Outcome,
        failure: &Failure,
    ) -> io::Result<()> {
        let message = failure
            .message
            .lines()
            .next()
            .unwrap_or_default()
            .to_owned();
        let (attributes, text) = (
            [("message", message), ("type", failure.status.word().into())],
            failure_text(&outcome.scenario, failure),
        );
        self.element(xml, tag, &attributes, |xml| match tag {
            "failure" => self.text(xml, &text),
            _ => self.element(xml, "stackTrace", &[], |xml| self.text(xml, &text)),
        })
    }

    fn case(&self, xml: &mut Xml, outcome: &Outcome, is_repeated: bool) -> io::Result<()> {
        let scenario = &outcome.scenario;
        // CI servers merge cases of one name, as an outline's rows can be.
        let name = if is_repeated {
            format!("{} (line {})", scenario.name, scenario.line)
        } else {
            scenario.name.clone()
        };
        let attributes = [
            ("name", name),
            ("classname", scenario.feature.name.clone()),
            ("file", scenario.feature.path.clone()),
            ("line", scenario.line.to_string()),
            ("time", format!("{:.3}", outcome.duration().as_secs_f64())),
        ];
        self.element(xml, "testcase", &attributes, |xml| {
            let Some((last, earlier)) = outcome.attempts.split_last() else {
                return self.element(
                    xml,
                    "skipped",
                    &[("message", outcome.skip_reason.clone())],
                    |_| Ok(()),
                );
            };
            last.failure
                .iter()
                .try_for_each(|failure| self.failure(xml, "failure", outcome, failure))?;
            let tag = if last.failure.is_some() {
                "rerunFailure"
            } else {
                "flakyFailure"
            };
            let counted = earlier
                .iter()
                .filter(|attempt| !attempt.excused)
                .filter_map(|attempt| attempt.failure.as_ref());
            { counted }.try_for_each(|failure| self.failure(xml, tag, outcome, failure))?;
            let steps = scenario.steps.iter().enumerate();
            let steps: String = steps
                .map(|(at, step)| {
                    format!(
                        "{:<9} {}{}\n",
                        outcome.step_status(at).word(),
                        step.keyword,
                        step.text
                    )
                })
                .collect();
            self.element(xml, "system-out", &[], |xml| self.text(xml, &steps))
        })
    }

    fn suite(&self, xml: &mut Xml, outcomes: &[&Outcome]) -> io::Result<()> {
        let feature = &outcomes[0].scenario.feature;
        let attributes = [
            &[
                ("name", feature.name.clone()),
                ("file", feature.path.clone()),
            ][..],
            &totals(outcomes),
        ]
        .concat();
        let mut names = std::collections::HashMap::<&str, usize>::new();
        outcomes
            .iter()
            .for_each(|outcome| *names.entry(&outcome.scenario.name).or_default() += 1);
        self.element(xml, "testsuite", &attributes, |xml| {
            outcomes
                .iter()
                .try_for_each(|it| self.case(xml, it, names[&*it.scenario.name] > 1))
        })
    }
}

pub(super) fn render(results: &Results) -> anyhow::Result<Vec<u8>> {
    let (report, mut xml) = (
        Report(results),
        Writer::new_with_indent(Vec::new(), b' ', 2),
    );
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let attributes = [
        &[("name", results.target.clone())][..],
        &totals(&results.outcomes.iter().collect::<Vec<_>>()),
    ]
    .concat();
    report.element(&mut xml, "testsuites", &attributes, |xml| {
        by_feature(results)
            .iter()
            .try_for_each(|outcomes| report.suite(xml, outcomes))
    })?;
    Ok(xml.into_inner())
}
