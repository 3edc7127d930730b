//! Reads feature files as Cucumber defines them, and expands them to the scenarios that run.
//!
//! The `gherkin` crate knows the keywords of every language, but misreads doc strings, tables and descriptions, and
//! takes quadratic time over a long file. So it is asked about one line at a time, and the structure is read here.

mod expand;
mod keywords;
mod model;
mod placeholders;
mod reader;
pub(crate) mod sentence;
mod writer;

use std::path::Path;

use onelook_config::internal::files;

pub use model::{Feature, Scenario, Step};
pub use writer::append_scenario;

/// Reads a feature file into its scenarios. A syntax error names the file and the line.
pub fn load(path: &Path) -> onelook_config::Result<Vec<Scenario>> {
    let text = files::read_text(path)?;
    let blocks = reader::read(&text)
        .map_err(|(line, cause)| onelook_config::Error::in_file(path, line, cause))?;
    Ok(expand::scenarios(&files::display_path(path), &blocks))
}

/// Parses one step that has no keyword, with the table or doc string under it.
pub(crate) fn parse_step(written: &str) -> Result<Step, String> {
    let mut blocks = reader::read(&format!("Feature: x\nScenario: x\n* {written}\n"))
        .map_err(|(_, cause)| cause)?;
    match &mut blocks[..] {
        [_, only] if only.steps.len() == 1 => Ok(only.steps.remove(0)),
        _ => Err("this is not one step".into()),
    }
}
