//! A project whose target is a scripted app.

use onelook::{Backends, Selection};
use onelook_cucumber::internal::SuiteExt;
use onelook_cucumber::{Error, Report, Suite};
use onelook_report::Transcript;
use serde_json::Value;
use tempfile::TempDir;

pub struct Project {
    folder: TempDir,
    printed: Transcript,
}

impl Project {
    /// A project with these scenarios and a deadline of ten seconds. `keys` are more keys of its target.
    pub fn new(keys: &str, scenarios: &str) -> Self {
        let config = format!("timeout: 10s\ntargets:\n  app: {{backend: scripted, {keys}}}");
        let (folder, printed) = (TempDir::new().unwrap(), Transcript::default());
        Self { folder, printed }
            .with("config.yml", &config)
            .with("features/test.feature", &format!("Feature: F\n{scenarios}"))
    }

    pub fn with(self, name: &str, content: &str) -> Self {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn suite(&self, backends: Backends) -> Suite {
        Suite::new()
            .config(self.folder.path().join("config.yml"))
            .selection(Selection::default().target("app").physical(false))
            .backends(backends)
            .capture_output(&self.printed)
            .report(Report::Json, self.folder.path().join("report.json"))
    }

    /// Checks that the runs so far have printed this.
    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        let printed = self.printed.borrow();
        assert!(printed.contains(part), "expected `{part}` in:\n{printed}");
        self
    }

    /// The messages of the steps that failed in the last run, in order.
    pub fn failures(&self) -> Vec<String> {
        let report = std::fs::read_to_string(self.folder.path().join("report.json")).unwrap();
        let features: Value = serde_json::from_str(&report).unwrap();
        let scenarios = features[0]["elements"].as_array().unwrap();
        let steps = scenarios
            .iter()
            .flat_map(|it| it["steps"].as_array().unwrap());
        steps
            .filter_map(|step| Some(step["result"]["error_message"].as_str()?.to_owned()))
            .collect()
    }
}

/// Runs a suite, and gives its counts in the words of its summary, such as `1 passed, 1 flaky`.
pub async fn outcome(suite: Suite) -> String {
    let summary = match suite.run().await {
        Ok(summary) if summary.failed() == 0 => summary,
        Err(Error::Failed(summary)) if summary.failed() > 0 => summary,
        other => panic!("the result does not fit the counts: {other:?}"),
    };
    let counts = [
        (summary.passed(), "passed"),
        (summary.flaky(), "flaky"),
        (summary.failed(), "failed"),
        (summary.skipped(), "skipped"),
    ];
    let words = counts.iter().filter(|(count, _)| *count > 0);
    let words: Vec<String> = words
        .map(|(count, word)| format!("{count} {word}"))
        .collect();
    words.join(", ")
}
