//! The HTML report: one self-contained file, with its style, script, images and wireframes inside.

use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use askama::Template;
use onelook_config::Secrets;
use onelook_config::internal::SecretsExt;
use onelook_runner::{RunResults, ScenarioResult, Status, Totals, Wireframe, plural};

use crate::common::{by_feature, encode_image, failure_text, printable};
use crate::error::ReportError;

const STYLE: &str = include_str!("../templates/report.css");
const SCRIPT: &str = include_str!("../templates/report.js");

/// What the template shows. All text in it is masked already, and the template escapes it.
#[derive(Template)]
#[template(path = "report.html")]
struct ReportView {
    target: String,
    verdict: &'static str,
    totals: String,
    /// Each status that occurs and its number of scenarios, for the filter buttons.
    counts: Vec<(&'static str, usize)>,
    features: Vec<FeatureView>,
    /// JSON that is safe inside a `<script>`.
    wireframes: String,
}

struct FeatureView {
    name: String,
    path: String,
    scenarios: Vec<ScenarioView>,
}

struct ScenarioView {
    name: String,
    status: &'static str,
    is_open: bool,
    /// Its tags, device, line and duration.
    subtitle: String,
    steps: Vec<StepView>,
    failure: Option<String>,
    outline: Option<String>,
    /// The expected image, the actual one and their difference, as `data:` URLs.
    comparison: Option<[String; 3]>,
    earlier_failures: Vec<String>,
}

struct StepView {
    keyword: String,
    text: String,
    status: &'static str,
    table: Vec<Vec<String>>,
    docstring: Option<String>,
    time: String,
    requests: String,
    diagnostics: Vec<String>,
    /// An index into the report's wireframes.
    wireframe: Option<usize>,
    /// As `data:` URLs.
    screenshots: Vec<String>,
}

fn format_duration(duration: Duration) -> String {
    if duration.as_secs() == 0 {
        format!("{} ms", duration.as_millis())
    } else {
        format!("{:.1} s", duration.as_secs_f64())
    }
}

fn data_url(image: &[u8]) -> String {
    let (media_type, data) = encode_image(image);
    format!("data:{media_type};base64,{data}")
}

/// Turns results into views, and collects their wireframes on the way.
struct ViewBuilder<'a> {
    secrets: &'a Secrets,
    wireframes: Vec<Rc<Wireframe>>,
}

impl ViewBuilder<'_> {
    fn sanitize(&self, text: &str) -> String {
        printable(&self.secrets.mask(text))
    }

    /// Returns the wireframe's index. Consecutive steps often saw the same screen, and then share one.
    fn add_wireframe(&mut self, wireframe: &Rc<Wireframe>) -> usize {
        if self.wireframes.last() != Some(wireframe) {
            self.wireframes.push(wireframe.clone());
        }
        self.wireframes.len() - 1
    }

    /// The data for the report's script: `boxes` has each distinct box once, and `scenes` the wireframes, which refer
    /// to their boxes by index.
    fn wireframes_as_json(&self) -> serde_json::Result<String> {
        let (mut indexes, mut boxes, mut wireframes) = (HashMap::new(), Vec::new(), Vec::new());
        for wireframe in &self.wireframes {
            let mut own = Vec::new();
            for shape in &wireframe.boxes {
                let index = *indexes.entry(shape).or_insert(boxes.len());
                if index == boxes.len() {
                    let mut json = serde_json::to_value(shape)?;
                    self.secrets.mask_json(&mut json);
                    boxes.push(json.to_string());
                }
                own.push(index);
            }
            let (width, height) = (wireframe.width, wireframe.height);
            wireframes.push(
                serde_json::json!({"width": width, "height": height, "boxes": own}).to_string(),
            );
        }
        let json = format!(
            r#"{{"boxes":[{}],"scenes":[{}]}}"#,
            boxes.join(","),
            wireframes.join(",")
        );
        // Otherwise a `</script>` in a page's text would end the element.
        Ok(json.replace('<', "\\u003c"))
    }

    fn step(&mut self, result: &ScenarioResult, index: usize) -> StepView {
        let (step, ran) = (&result.scenario.steps[index], result.step_result(index));
        let wireframe = ran
            .and_then(|ran| ran.wireframe.as_ref())
            .map(|wireframe| self.add_wireframe(wireframe));
        let rows = step.table.iter().flatten();
        StepView {
            keyword: step.keyword.clone(),
            text: self.sanitize(&step.text),
            status: result.step_status(index).as_str(),
            table: rows
                .map(|row| row.iter().map(|cell| self.sanitize(cell)).collect())
                .collect(),
            docstring: step.docstring.as_deref().map(|text| self.sanitize(text)),
            time: ran
                .map(|ran| format_duration(ran.duration))
                .unwrap_or_default(),
            requests: ran
                .map(|ran| plural(ran.requests, "request", "requests"))
                .unwrap_or_default(),
            diagnostics: ran
                .iter()
                .flat_map(|ran| &ran.diagnostics)
                .map(|line| self.sanitize(line))
                .collect(),
            wireframe,
            screenshots: result.step_screenshots(index).map(data_url).collect(),
        }
    }

    fn scenario(&mut self, result: &ScenarioResult) -> ScenarioView {
        let (scenario, status, failure) = (&result.scenario, result.status(), result.failure());
        let mut subtitle = scenario.tags.clone();
        subtitle.extend(result.attempts.last().and_then(|last| last.device.clone()));
        subtitle.push(format!("line {}", scenario.line));
        subtitle.push(match status {
            Status::Skipped => result.skip_reason.clone(),
            _ => format_duration(result.duration()),
        });
        let earlier_attempts = &result.attempts[..result.attempts.len().saturating_sub(1)];
        ScenarioView {
            name: self.sanitize(&scenario.name),
            status: status.as_str(),
            is_open: status.is_failure(),
            subtitle: self.sanitize(&subtitle.join(" · ")),
            steps: (0..scenario.steps.len())
                .map(|index| self.step(result, index))
                .collect(),
            failure: failure.map(|failure| self.sanitize(&failure_text(scenario, failure))),
            outline: failure
                .and_then(|failure| failure.outline.as_deref())
                .map(|outline| self.sanitize(outline)),
            comparison: failure
                .and_then(|failure| failure.comparison.as_ref())
                .map(|images| images.each_ref().map(|image| data_url(&image.bytes))),
            earlier_failures: earlier_attempts
                .iter()
                .filter_map(|attempt| attempt.failure.as_ref())
                .map(|failure| self.sanitize(&failure_text(scenario, failure)))
                .collect(),
        }
    }

    fn feature(&mut self, results: &[ScenarioResult]) -> FeatureView {
        let feature = &results[0].scenario.feature;
        FeatureView {
            name: self.sanitize(&feature.name),
            path: self.sanitize(&feature.path),
            scenarios: results.iter().map(|result| self.scenario(result)).collect(),
        }
    }
}

pub(crate) fn render(results: &RunResults) -> Result<Vec<u8>, ReportError> {
    let mut builder = ViewBuilder {
        secrets: &results.secrets,
        wireframes: Vec::new(),
    };
    let features = by_feature(results)
        .map(|scenarios| builder.feature(scenarios))
        .collect();
    let totals = Totals::new(results);
    let counts = Status::ALL
        .iter()
        .map(|status| (status.as_str(), totals.count(*status)))
        .filter(|(_, count)| *count > 0);
    let view = ReportView {
        target: builder.sanitize(&results.target),
        verdict: if results.interrupted {
            "interrupted"
        } else if totals.failed() > 0 {
            "failed"
        } else {
            "passed"
        },
        totals: totals.to_string().replace('\n', " · "),
        counts: counts.collect(),
        features,
        wireframes: builder.wireframes_as_json()?,
    };
    Ok(view.render()?.into_bytes())
}
