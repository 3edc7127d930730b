//! Adds a scenario to the text of a feature file.

use super::keywords::Heading;
use super::reader;

/// Returns the text of a feature file with one more scenario at its end. Without an `existing` feature, it starts one.
///
/// Each step comes with its English keyword. A repeated keyword becomes `And`, and a file in another language gets `*`.
/// It fails if the text does not parse, before or afterwards.
pub fn append_scenario(
    existing: Option<&str>,
    feature_name: &str,
    scenario_name: &str,
    steps: &[(&str, String)],
) -> Result<String, String> {
    let read =
        |text: &str| reader::read(text).map_err(|(line, cause)| format!("line {line}: {cause}"));
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let blocks = read(existing.unwrap_or_default())?;
    let mut text = existing
        .map(|it| format!("{}\n", it.trim_end()))
        .filter(|it| it.len() > 1)
        .unwrap_or_default();
    if blocks.is_empty() {
        text += &format!("Feature: {}\n", one_line(feature_name));
    }
    let is_english = blocks.first().is_none_or(|it| it.keyword == "Feature");
    // Another language needs its own keyword, which is copied from a scenario that is no outline.
    let model = blocks
        .windows(2)
        .find(|it| it[0].heading == Heading::Scenario && it[1].heading != Heading::Examples)
        .map(|it| &it[0]);
    let model = model
        .or(blocks.last().filter(|it| it.heading == Heading::Scenario))
        .filter(|_| !is_english);
    text += &format!(
        "\n  {}: {}\n",
        model.map_or("Scenario", |it| &it.keyword),
        one_line(scenario_name)
    );
    for (position, (keyword, step)) in steps.iter().enumerate() {
        let repeats = position > 0 && steps[position - 1].0 == *keyword;
        let keyword = if !is_english {
            "*"
        } else if repeats {
            "And"
        } else {
            keyword
        };
        text += &format!(
            "    {keyword} {}\n",
            step.trim_end().replace('\n', "\n      ")
        );
    }
    match read(&text)?.last() {
        Some(last) if last.heading == Heading::Scenario && last.steps.len() == steps.len() => {
            Ok(text)
        }
        _ => Err("a scenario cannot be added to it".into()),
    }
}
