//! The Cucumber JSON report, which third-party reporters read. It shows each scenario's last attempt.

use onelook_config::Secrets;
use onelook_config::internal::files::slug;
use onelook_runner::{Failure, RunResults, ScenarioResult, Status};
use onelook_steps::gherkin::Scenario;
use serde_json::{Value, json};

use crate::common::{by_feature, encode_image, failure_text};

struct JsonWriter<'a> {
    secrets: &'a Secrets,
}

fn tags(tags: &[String]) -> Value {
    tags.iter().map(|name| json!({"name": name})).collect()
}

impl JsonWriter<'_> {
    fn mask(&self, text: &str) -> String {
        self.secrets.mask(text)
    }

    fn step_result(
        &self,
        scenario: &Scenario,
        status: Status,
        nanoseconds: u128,
        failure: Option<&Failure>,
    ) -> Value {
        let mut value = json!({"status": status.as_str(), "duration": nanoseconds as u64});
        if let Some(failure) = failure {
            value["error_message"] = self.mask(&failure_text(scenario, failure)).into();
        }
        value
    }

    fn step(&self, result: &ScenarioResult, index: usize) -> Value {
        let (step, ran) = (&result.scenario.steps[index], result.step_result(index));
        let step_result = self.step_result(
            &result.scenario,
            result.step_status(index),
            ran.map_or(0, |ran| ran.duration.as_nanos()),
            result.step_failure(index),
        );
        let mut value = json!({
            "keyword": step.keyword,
            "name": self.mask(&step.text),
            "line": step.line,
            "result": step_result,
        });
        if let Some(rows) = &step.table {
            let cells = |row: &[String]| row.iter().map(|cell| self.mask(cell)).collect::<Value>();
            value["rows"] = rows
                .iter()
                .map(|row| json!({"cells": cells(row)}))
                .collect();
        }
        if let Some(text) = &step.docstring {
            value["doc_string"] = json!({"value": self.mask(text), "line": step.line + 1});
        }
        let embeddings: Vec<Value> = result
            .step_screenshots(index)
            .map(encode_image)
            .map(|(media_type, data)| json!({"mime_type": media_type, "data": data}))
            .collect();
        if !embeddings.is_empty() {
            value["embeddings"] = embeddings.into();
        }
        value
    }

    fn scenario(&self, result: &ScenarioResult, feature_id: &str) -> Value {
        let (scenario, status) = (&result.scenario, result.status());
        let name = self.mask(&scenario.name);
        let mut steps: Vec<Value> = (0..scenario.steps.len())
            .map(|index| self.step(result, index))
            .collect();
        // Reporters judge a scenario by its steps, so a failure outside them gets a step, after those that ran.
        if let Some(failure) = result.failure().filter(|failure| failure.step.is_none()) {
            let hook = json!({
                "keyword": "Hook ",
                "name": "",
                "line": failure.line,
                "result": self.step_result(scenario, failure.status, 0, Some(failure)),
            });
            let ran = result.attempts.last().map_or(0, |last| last.steps.len());
            steps.insert(ran.min(steps.len()), hook);
        }
        let description = match status {
            Status::Flaky => format!("Flaky: passed on try {}", result.attempts.len()),
            Status::Skipped => format!("Skipped: {}", result.skip_reason),
            _ => String::new(),
        };
        json!({
            "id": format!("{feature_id};{};{}", slug(&name).to_lowercase(), scenario.line),
            "type": "scenario",
            "keyword": scenario.keyword,
            "name": name,
            "description": description,
            "line": scenario.line,
            "tags": tags(&scenario.tags),
            "steps": steps,
            "flaky": status == Status::Flaky,
            "attempts": result.attempts.len(),
        })
    }

    fn feature(&self, results: &[ScenarioResult]) -> Value {
        let feature = &results[0].scenario.feature;
        let name = self.mask(&feature.name);
        let id = slug(&name).to_lowercase();
        let elements: Value = results
            .iter()
            .map(|result| self.scenario(result, &id))
            .collect();
        json!({
            "id": id,
            "uri": feature.path,
            "keyword": feature.keyword,
            "name": name,
            "description": "",
            "line": feature.line,
            "tags": tags(&feature.tags),
            "elements": elements,
        })
    }
}

pub(crate) fn render(results: &RunResults) -> serde_json::Result<Vec<u8>> {
    let writer = JsonWriter {
        secrets: &results.secrets,
    };
    let features: Value = by_feature(results)
        .map(|scenarios| writer.feature(scenarios))
        .collect();
    serde_json::to_vec_pretty(&features)
}
