//! One self-contained HTML file.

use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use askama::Template;

use super::{by_feature, embedded, failure_text, printable};
use crate::run::results::{Outcome, Results, Status, plural};
use crate::run::scene::Scene;

const STYLE: &str = include_str!("../../templates/report.css");
const SCRIPT: &str = include_str!("../../templates/report.js");

#[derive(Template)]
#[template(path = "report.html")]
struct Page {
    target: String,
    verdict: &'static str,
    totals: String,
    counts: Vec<(&'static str, usize)>,
    features: Vec<Feature>,
    /// JSON that is safe inside a `<script>`.
    scenes: String,
}

struct Feature {
    name: String,
    path: String,
    scenarios: Vec<Scenario>,
}

struct Scenario {
    name: String,
    status: &'static str,
    is_open: bool,
    facts: String,
    steps: Vec<Step>,
    failure: Option<String>,
    tree: Option<String>,
    /// The expected picture, the actual one and their difference, as `data:` addresses.
    comparison: Option<[String; 3]>,
    earlier: Vec<String>,
}

struct Step {
    keyword: String,
    text: String,
    status: &'static str,
    table: Vec<Vec<String>>,
    docstring: Option<String>,
    time: String,
    requests: String,
    troubles: Vec<String>,
    scene: Option<usize>,
    /// As `data:` addresses.
    pictures: Vec<String>,
}

fn time(duration: Duration) -> String {
    if duration.as_secs() == 0 {
        format!("{} ms", duration.as_millis())
    } else {
        format!("{:.1} s", duration.as_secs_f64())
    }
}

fn address(picture: &[u8]) -> String {
    let (kind, data) = embedded(picture);
    format!("data:{kind};base64,{data}")
}

struct Report<'a> {
    results: &'a Results,
    scenes: Vec<Rc<Scene>>,
}

impl Report<'_> {
    fn safe(&self, text: &str) -> String {
        printable(&self.results.secrets.mask(text))
    }

    /// Each distinct box once, and the scenes as lists of their positions.
    fn scenes_as_json(&self) -> anyhow::Result<String> {
        let (mut positions, mut boxes, mut scenes) = (HashMap::new(), Vec::new(), Vec::new());
        for scene in &self.scenes {
            let mut own = Vec::new();
            for part in &scene.boxes {
                let position = *positions.entry(part).or_insert(boxes.len());
                if position == boxes.len() {
                    let mut json = serde_json::to_value(part)?;
                    self.results.secrets.mask_json(&mut json);
                    boxes.push(json.to_string());
                }
                own.push(position);
            }
            scenes.push(
                serde_json::json!({"width": scene.width, "height": scene.height, "boxes": own})
                    .to_string(),
            );
        }
        Ok(format!(
            r#"{{"boxes":[{}],"scenes":[{}]}}"#,
            boxes.join(","),
            scenes.join(",")
        ))
    }

    fn step(&mut self, outcome: &Outcome, index: usize) -> Step {
        let (step, ran) = (&outcome.scenario.steps[index], outcome.step_result(index));
        let scene = ran.and_then(|ran| ran.scene.as_ref()).map(|scene| {
            // Steps that follow one another often saw the same screen.
            self.scenes
                .extend(Some(scene.clone()).filter(|scene| self.scenes.last() != Some(scene)));
            self.scenes.len() - 1
        });
        let rows = step.table.iter().flatten();
        Step {
            keyword: step.keyword.clone(),
            text: self.safe(&step.text),
            status: outcome.step_status(index).word(),
            table: rows
                .map(|row| row.iter().map(|cell| self.safe(cell)).collect())
                .collect(),
            docstring: step.docstring.as_deref().map(|text| self.safe(text)),
            time: ran.map(|ran| time(ran.duration)).unwrap_or_default(),
            requests: ran
                .map(|ran| plural(ran.requests, "request", "requests"))
                .unwrap_or_default(),
            troubles: ran
                .iter()
                .flat_map(|it| &it.troubles)
                .map(|it| self.safe(it))
                .collect(),
            scene,
            pictures: outcome.pictures(index).map(address).collect(),
        }
    }

    fn scenario(&mut self, outcome: &Outcome) -> Scenario {
        let (scenario, status) = (&outcome.scenario, outcome.status());
        let spent = if status == Status::Skipped {
            outcome.skip_reason.clone()
        } else {
            time(outcome.duration())
        };
        let device = outcome.attempts.last().and_then(|last| last.device.clone());
        let facts: Vec<String> = scenario
            .tags
            .iter()
            .cloned()
            .chain(device)
            .chain([format!("line {}", scenario.line), spent])
            .collect();
        let earlier = outcome
            .attempts
            .iter()
            .rev()
            .skip(1)
            .rev()
            .filter_map(|attempt| attempt.failure.as_ref());
        Scenario {
            name: self.safe(&scenario.name),
            status: status.word(),
            is_open: status.is_failure(),
            facts: self.safe(&facts.join(" · ")),
            steps: (0..scenario.steps.len())
                .map(|index| self.step(outcome, index))
                .collect(),
            failure: outcome
                .failure()
                .map(|failure| self.safe(&failure_text(scenario, failure))),
            tree: outcome
                .failure()
                .and_then(|failure| failure.tree.as_deref())
                .map(|tree| self.safe(tree)),
            comparison: outcome
                .failure()
                .and_then(|it| it.comparison.as_ref())
                .map(|all| all.each_ref().map(|it| address(&it.bytes))),
            earlier: earlier
                .map(|failure| self.safe(&failure_text(scenario, failure)))
                .collect(),
        }
    }
}

pub(super) fn render(results: &Results) -> anyhow::Result<Vec<u8>> {
    let (mut report, summary) = (
        Report {
            results,
            scenes: Vec::new(),
        },
        results.summary(),
    );
    let features = by_feature(results).into_iter().map(|outcomes| {
        let feature = &outcomes[0].scenario.feature;
        let scenarios = outcomes
            .iter()
            .map(|outcome| report.scenario(outcome))
            .collect();
        Feature {
            name: report.safe(&feature.name),
            path: report.safe(&feature.path),
            scenarios,
        }
    });
    let features = features.collect();
    let scenes = report.scenes_as_json()?;
    let counts = Status::ALL
        .iter()
        .map(|status| (status.word(), summary.count(*status)))
        .filter(|(_, count)| *count > 0);
    let page = Page {
        target: report.safe(&results.target),
        verdict: if results.interrupted {
            "interrupted"
        } else if summary.failed() > 0 {
            "failed"
        } else {
            "passed"
        },
        totals: summary.to_string().replace('\n', " · "),
        counts: counts.collect(),
        features,
        scenes: scenes.replace('<', "\\u003c"),
    };
    Ok(page.render()?.into_bytes())
}
