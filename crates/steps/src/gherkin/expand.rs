//! Expands blocks into scenarios: backgrounds put first, tags inherited, and outlines filled in row by row.

use std::sync::Arc;

use super::keywords::Heading;
use super::model::{Feature, Scenario};
use super::placeholders;
use super::reader::Block;

pub(super) fn scenarios(path: &str, blocks: &[Block]) -> Vec<Scenario> {
    let Some(top) = blocks.first() else {
        return Vec::new();
    };
    let (keyword, name, tags) = (top.keyword.clone(), top.name.clone(), top.tags.clone());
    let feature = Arc::new(Feature {
        path: path.to_owned(),
        keyword,
        name,
        line: top.line,
        tags,
    });
    // `enclosing` holds the feature and its background, and then the current rule and its background.
    let (mut enclosing, mut scenarios): (Vec<&Block>, Vec<Scenario>) = Default::default();
    for (position, block) in blocks.iter().enumerate() {
        let holds_steps = matches!(block.heading, Heading::Background | Heading::Scenario);
        if block.misspelt_heading.is_some() || (!holds_steps && !block.description.is_empty()) {
            scenarios.push(synthetic(&feature, block, block.misspelt_heading.clone()));
        }
        match block.heading {
            Heading::Examples => {}
            Heading::Feature | Heading::Background => enclosing.push(block),
            Heading::Rule => {
                enclosing.truncate(
                    enclosing
                        .iter()
                        .position(|outer| outer.heading == Heading::Rule)
                        .unwrap_or(enclosing.len()),
                );
                enclosing.push(block);
            }
            Heading::Scenario => {
                let examples: Vec<&Block> = blocks[position + 1..]
                    .iter()
                    .take_while(|it| it.heading == Heading::Examples)
                    .collect();
                if examples.is_empty() {
                    let mut plain = scenario(&feature, &enclosing, block);
                    plain.mistake = plain
                        .mistake
                        .or_else(|| placeholders::without_examples(block));
                    scenarios.push(plain);
                } else if examples.iter().all(|it| it.rows.len() < 2) {
                    let mistake = (
                        block.line,
                        "this outline has no rows of examples, so it never runs".into(),
                    );
                    scenarios.push(synthetic(&feature, block, Some(mistake)));
                }
                scenarios.extend(examples.into_iter().flat_map(|examples| {
                    example_scenarios(&scenario(&feature, &enclosing, block), block, examples)
                }));
            }
        }
    }
    scenarios
}

/// A stand-in for a block that does not run. See [`Scenario::is_synthetic`].
fn synthetic(feature: &Arc<Feature>, block: &Block, mistake: Option<(usize, String)>) -> Scenario {
    let own_tags = block
        .tags
        .iter()
        .filter(|_| block.heading != Heading::Feature);
    Scenario {
        feature: feature.clone(),
        keyword: block.keyword.clone(),
        name: block.name.clone(),
        line: block.line,
        selected_by: vec![feature.line..=feature.line, block.line..=block.last_line],
        tags: feature.tags.iter().chain(own_tags).cloned().collect(),
        description: block.description.clone(),
        mistake,
        is_synthetic: true,
        ..Scenario::default()
    }
}

fn scenario(feature: &Arc<Feature>, enclosing: &[&Block], own: &Block) -> Scenario {
    let all = || enclosing.iter().copied().chain([own]);
    let with_steps =
        || all().filter(|block| matches!(block.heading, Heading::Background | Heading::Scenario));
    Scenario {
        feature: feature.clone(),
        keyword: own.keyword.clone(),
        name: own.name.clone(),
        line: own.line,
        repeat: 0,
        mistake: with_steps().find_map(|block| block.mistake.clone()),
        is_synthetic: false,
        selected_by: enclosing
            .iter()
            .map(|outer| outer.line..=outer.line)
            .chain([own.line..=own.last_line])
            .collect(),
        tags: all().flat_map(|block| block.tags.clone()).collect(),
        steps: with_steps()
            .filter(|_| !own.steps.is_empty())
            .flat_map(|block| block.steps.clone())
            .collect(),
        description: with_steps()
            .flat_map(|block| block.description.clone())
            .collect(),
    }
}

/// One scenario for each row of `examples`.
fn example_scenarios(template: &Scenario, outline: &Block, examples: &Block) -> Vec<Scenario> {
    let Some(((header_line, header), rows)) = examples.rows.split_first() else {
        return Vec::new();
    };
    let mistake = template.mistake.clone().or(examples.mistake.clone());
    let mistake =
        mistake.or_else(|| placeholders::unfilled(&template.steps, outline.steps.len(), header));
    let filled = rows.iter().map(|(line, row)| {
        let mut scenario = Scenario {
            line: *line,
            mistake: mistake.clone(),
            ..template.clone()
        };
        scenario.selected_by.push(examples.line..=*header_line);
        scenario.tags.extend(examples.tags.clone());
        let own_steps = scenario.steps.iter_mut().rev().take(outline.steps.len());
        let texts = own_steps.flat_map(|step| {
            [&mut step.text]
                .into_iter()
                .chain(&mut step.docstring)
                .chain(step.table.iter_mut().flatten().flatten())
        });
        for text in texts.chain([&mut scenario.name]) {
            *text = fill(text, header, row);
        }
        scenario
    });
    filled.collect()
}

/// Replaces each `<name>` in one pass, so a value that looks like a placeholder stays as it is.
fn fill(mut text: &str, header: &[String], row: &[String]) -> String {
    let mut filled = String::new();
    while let Some((before, after)) = text.split_once('<') {
        let value = header.iter().zip(row).find_map(|(name, value)| {
            Some((value.as_str(), after.strip_prefix(name)?.strip_prefix('>')?))
        });
        let (value, rest) = value.unwrap_or(("<", after));
        filled.extend([before, value]);
        text = rest;
    }
    filled + text
}
