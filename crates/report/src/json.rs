//! Cucumber's JSON format, which its reporters read.

use onelook::driver::files::slug;
use serde_json::{Value, json};

use super::{by_feature, embedded, failure_text};
use crate::run::results::{Failure, Outcome, Results, Status};

struct Report<'a>(&'a Results);

fn tags(tags: &[String]) -> Value {
    tags.iter().map(|name| json!({"name": name})).collect()
}

impl Report<'_> {
    fn safe(&self, text: &str) -> String {
        self.0.secrets.mask(text)
    }

    fn result(
        &self,
        outcome: &Outcome,
        status: Status,
        nanoseconds: u128,
        failure: Option<&Failure>,
    ) -> Value {
        let mut result = json!({"status": status.word(), "duration": nanoseconds as u64});
        if let Some(failure) = failure {
            result["error_message"] = self.safe(&failure_text(&outcome.scenario, failure)).into();
        }
        result
    }

    fn step(&self, outcome: &Outcome, index: usize) -> Value {
        let (step, ran) = (&outcome.scenario.steps[index], outcome.step_result(index));
        let failure = outcome
            .failure()
            .filter(|failure| failure.step == Some(index));
        let result = self.result(
            outcome,
            outcome.step_status(index),
            ran.map_or(0, |ran| ran.duration.as_nanos()),
            failure,
        );
        let mut value = json!({"keyword": step.keyword, "name": self.safe(&step.text), "line": step.line, "result": result});
        if let Some(rows) = &step.table {
            value["rows"] = rows
                .iter()
                .map(|row| json!({"cells": row.iter().map(|cell| self.safe(cell)).collect::<Value>()}))
                .collect();
        }
        if let Some(text) = &step.docstring {
            value["doc_string"] = json!({"value": self.safe(text), "line": step.line + 1});
        }
        let pictures = outcome.pictures(index).map(embedded);
        let embeddings: Vec<Value> = pictures
            .map(|(kind, data)| json!({"mime_type": kind, "data": data}))
            .collect();
        if !embeddings.is_empty() {
            value["embeddings"] = embeddings.into();
        }
        value
    }

    fn scenario(&self, outcome: &Outcome, feature_id: &str) -> Value {
        let (scenario, name) = (&outcome.scenario, self.safe(&outcome.scenario.name));
        let mut steps: Vec<Value> = (0..scenario.steps.len())
            .map(|index| self.step(outcome, index))
            .collect();
        // Readers judge a scenario by its steps, so a failure outside them needs one.
        if let Some(failure) = outcome.failure().filter(|failure| failure.step.is_none()) {
            let hook = json!({"keyword": "Hook ", "name": "", "line": failure.line, "result": self.result(outcome, failure.status, 0, Some(failure))});
            steps.insert(
                outcome
                    .attempts
                    .last()
                    .map_or(0, |last| last.steps.len())
                    .min(steps.len()),
                hook,
            );
        }
        let is_flaky = outcome.status() == Status::Flaky;
        let description = match outcome.status() {
            Status::Flaky => format!("Flaky: passed on try {}", outcome.attempts.len()),
            Status::Skipped => format!("Skipped: {}", outcome.skip_reason),
            _ => String::new(),
        };
        json!({
            "id": format!("{feature_id};{};{}", slug(&name).to_lowercase(), scenario.line), "type": "scenario", "keyword": scenario.keyword,
            "name": name, "description": description, "line": scenario.line, "tags": tags(&scenario.tags), "steps": steps,
            "flaky": is_flaky, "attempts": outcome.attempts.len(),
        })
    }

    fn feature(&self, outcomes: &[&Outcome]) -> Value {
        let feature = &outcomes[0].scenario.feature;
        let name = self.safe(&feature.name);
        let id = slug(&name).to_lowercase();
        let elements: Value = outcomes
            .iter()
            .map(|outcome| self.scenario(outcome, &id))
            .collect();
        json!({
            "id": id, "uri": feature.path, "keyword": feature.keyword, "name": name, "description": "", "line": feature.line,
            "tags": tags(&feature.tags), "elements": elements,
        })
    }
}

pub(super) fn render(results: &Results) -> anyhow::Result<Vec<u8>> {
    let features: Value = by_feature(results)
        .iter()
        .map(|outcomes| Report(results).feature(outcomes))
        .collect();
    Ok(serde_json::to_vec_pretty(&features)?)
}
