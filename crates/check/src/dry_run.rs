//! For `run --dry-run`: lists the scenarios as they would run, and their undefined steps.

use onelook::Config;
use onelook_config::Secrets;
use onelook_config::internal::{ConfigExt, SecretsExt};
use onelook_steps::StepRegistry;
use onelook_steps::gherkin::Scenario;
use serde_json::{Value, json};

use crate::findings::distinct_and_masked;

/// What a run would do. Secrets are masked.
pub struct DryRun {
    /// A JSON array of the expanded scenarios, each with its name, tags and steps.
    pub scenarios: Value,
    /// What would keep them from passing, each with its file and line.
    pub mistakes: Vec<String>,
}

/// Describes these scenarios without running them.
pub fn dry_run<W>(
    scenarios: &[Scenario],
    registry: &StepRegistry<W>,
    config: Option<&Config>,
) -> DryRun {
    let secrets = Secrets::default();
    let environment = config
        .map(|it| it.environment().clone())
        .unwrap_or_default();
    registry.register_secrets(scenarios, &secrets, &environment);

    let mut mistakes: Vec<String> = scenarios
        .iter()
        .filter(|scenario| scenario.is_synthetic || scenario.mistake.is_some())
        .filter_map(|scenario| {
            let (line, cause) = registry.scenario_mistake(scenario)?;
            Some(format!("{}:{line}: {cause}", scenario.feature.path))
        })
        .collect();
    let mut listed = Vec::new();
    for scenario in scenarios.iter().filter(|scenario| !scenario.is_synthetic) {
        let mut steps = Vec::new();
        for step in &scenario.steps {
            let is_defined = registry.defines(step);
            if !is_defined {
                let cause = registry.undefined_message(step);
                mistakes.push(format!("{}:{}: {cause}", scenario.feature.path, step.line));
            }
            steps.push(json!({
                "text": step.text,
                "docstring": step.docstring,
                "table": step.table,
                "defined": is_defined,
            }));
        }
        listed.push(json!({"name": scenario.name, "tags": scenario.tags, "steps": steps}));
    }
    let mut listed = Value::Array(listed);
    secrets.mask_json(&mut listed);
    DryRun {
        scenarios: listed,
        mistakes: distinct_and_masked(&mistakes, &secrets),
    }
}
