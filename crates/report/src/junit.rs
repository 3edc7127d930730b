//! The JUnit XML report. Earlier attempts use Maven Surefire's elements `flakyFailure` and `rerunFailure`.

use std::collections::HashMap;
use std::io;

use onelook_config::Secrets;
use onelook_runner::{Failure, RunResults, ScenarioResult, Status};
use onelook_steps::gherkin::Scenario;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::common::{by_feature, failure_text, printable};

type Xml = Writer<Vec<u8>>;

/// These are never masked, since a secret such as a PIN could match a number and make it unreadable.
const NUMERIC_ATTRIBUTES: [&str; 6] = ["tests", "failures", "errors", "skipped", "time", "line"];

/// The attributes that add up a `testsuite` or `testsuites` element.
fn totals(results: &[ScenarioResult]) -> [(&'static str, String); 5] {
    let count = |is_wanted: fn(Status) -> bool| {
        let wanted = results.iter().filter(|result| is_wanted(result.status()));
        wanted.count().to_string()
    };
    let seconds: f64 = results
        .iter()
        .map(|result| result.duration().as_secs_f64())
        .sum();
    [
        ("tests", results.len().to_string()),
        ("failures", count(Status::is_failure)),
        ("errors", "0".into()),
        ("skipped", count(|status| status == Status::Skipped)),
        ("time", format!("{seconds:.3}")),
    ]
}

/// A line for each step, with its status.
fn step_log(result: &ScenarioResult) -> String {
    let steps = result.scenario.steps.iter().enumerate();
    let lines = steps.map(|(index, step)| {
        let status = result.step_status(index).as_str();
        format!("{status:<9} {}{}\n", step.keyword, step.text)
    });
    lines.collect()
}

struct JunitWriter<'a> {
    secrets: &'a Secrets,
}

impl JunitWriter<'_> {
    fn sanitize(&self, text: &str) -> String {
        printable(&self.secrets.mask(text))
    }

    fn element(
        &self,
        xml: &mut Xml,
        tag: &str,
        attributes: &[(&str, String)],
        content: impl FnOnce(&mut Xml) -> io::Result<()>,
    ) -> io::Result<()> {
        let attributes: Vec<(&str, String)> = attributes
            .iter()
            .map(|(name, value)| match NUMERIC_ATTRIBUTES.contains(name) {
                true => (*name, value.clone()),
                false => (*name, self.sanitize(value)),
            })
            .collect();
        xml.create_element(tag)
            .with_attributes(
                attributes
                    .iter()
                    .map(|(name, value)| (*name, value.as_str())),
            )
            .write_inner_content(content)
            .map(drop)
    }

    fn text(&self, xml: &mut Xml, text: &str) -> io::Result<()> {
        xml.write_event(Event::Text(BytesText::new(&self.sanitize(text))))
    }

    /// A `failure` holds its text directly, and Surefire's elements hold it in a `stackTrace`.
    fn failure(
        &self,
        xml: &mut Xml,
        tag: &str,
        scenario: &Scenario,
        failure: &Failure,
    ) -> io::Result<()> {
        let summary = failure.message.lines().next().unwrap_or_default();
        let attributes = [
            ("message", summary.to_owned()),
            ("type", failure.status.as_str().into()),
        ];
        let text = failure_text(scenario, failure);
        self.element(xml, tag, &attributes, |xml| match tag {
            "failure" => self.text(xml, &text),
            _ => self.element(xml, "stackTrace", &[], |xml| self.text(xml, &text)),
        })
    }

    fn test_case(
        &self,
        xml: &mut Xml,
        result: &ScenarioResult,
        has_namesake: bool,
    ) -> io::Result<()> {
        let scenario = &result.scenario;
        // CI servers merge cases with the same name, which the rows of an outline often have.
        let name = if has_namesake {
            format!("{} (line {})", scenario.name, scenario.line)
        } else {
            scenario.name.clone()
        };
        let attributes = [
            ("name", name),
            ("classname", scenario.feature.name.clone()),
            ("file", scenario.feature.path.clone()),
            ("line", scenario.line.to_string()),
            ("time", format!("{:.3}", result.duration().as_secs_f64())),
        ];
        self.element(xml, "testcase", &attributes, |xml| {
            let Some((last, earlier)) = result.attempts.split_last() else {
                let attributes = [("message", result.skip_reason.clone())];
                return self.element(xml, "skipped", &attributes, |_| Ok(()));
            };
            let earlier_tag = match &last.failure {
                Some(failure) => {
                    self.failure(xml, "failure", scenario, failure)?;
                    "rerunFailure"
                }
                None => "flakyFailure",
            };
            let counted = earlier.iter().filter(|attempt| !attempt.is_device_fault);
            for failure in counted.filter_map(|attempt| attempt.failure.as_ref()) {
                self.failure(xml, earlier_tag, scenario, failure)?;
            }
            self.element(xml, "system-out", &[], |xml| {
                self.text(xml, &step_log(result))
            })
        })
    }

    fn test_suite(&self, xml: &mut Xml, results: &[ScenarioResult]) -> io::Result<()> {
        let feature = &results[0].scenario.feature;
        let mut attributes = vec![
            ("name", feature.name.clone()),
            ("file", feature.path.clone()),
        ];
        attributes.extend(totals(results));
        let mut name_counts = HashMap::<&str, usize>::new();
        for result in results {
            *name_counts.entry(&result.scenario.name).or_default() += 1;
        }
        self.element(xml, "testsuite", &attributes, |xml| {
            results.iter().try_for_each(|result| {
                self.test_case(xml, result, name_counts[&*result.scenario.name] > 1)
            })
        })
    }
}

pub(crate) fn render(results: &RunResults) -> io::Result<Vec<u8>> {
    let writer = JunitWriter {
        secrets: &results.secrets,
    };
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let mut attributes = vec![("name", results.target.clone())];
    attributes.extend(totals(&results.scenarios));
    writer.element(&mut xml, "testsuites", &attributes, |xml| {
        by_feature(results).try_for_each(|scenarios| writer.test_suite(xml, scenarios))
    })?;
    Ok(xml.into_inner())
}
