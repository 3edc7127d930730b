//! `onelook check`.

use std::path::Path;

use anyhow::Result;
use onelook_cucumber::internal::SuiteExt;
use onelook_report::{print, printable};

use crate::arguments::GlobalOptions;
use crate::output::print_json;
use crate::status;

/// With `fix`, it repairs first and then checks again, so that only the mistakes that remain are reported.
pub fn check(global: &GlobalOptions, screens: Option<&Path>, fix: bool) -> Result<u8> {
    let repairs = match fix {
        true => global.suite().check_and_fix(screens)?.repairs,
        false => Vec::new(),
    };
    let findings = global.suite().check(screens)?;
    let count = findings.mistakes.len();
    if global.json {
        let advice: serde_json::Value = findings.advice.into_iter().collect();
        print_json(
            &serde_json::json!({"mistakes": findings.mistakes, "advice": advice, "repairs": repairs}),
        )?;
    } else {
        for (heading, lines) in findings
            .advice
            .iter()
            .filter(|(_, lines)| !lines.is_empty())
        {
            print(&printable(&format!(
                "{heading}\n  {}\n\n",
                lines.join("\n  ")
            )));
        }
        for line in repairs.iter().chain(&findings.mistakes) {
            print(&printable(&format!("{line}\n")));
        }
        print(&format!(
            "{count} mistake{} in {}\n",
            if count == 1 { "" } else { "s" },
            findings.summary
        ));
    }
    Ok(if count == 0 {
        status::SUCCESS
    } else {
        status::FAILURE
    })
}
