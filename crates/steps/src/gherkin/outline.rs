//! Expands blocks into scenarios: backgrounds put first, tags inherited, and outlines filled in row by row.

use std::sync::Arc;

use super::keywords::Heading;
use super::reader::Block;
use super::{Feature, Scenario, placeholders};

pub(super) fn expand(path: &str, blocks: &[Block]) -> Vec<Scenario> {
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
    // The feature and its background, and then the current rule and its own.
    let (mut around, mut scenarios): (Vec<&Block>, Vec<Scenario>) = Default::default();
    for (position, block) in blocks.iter().enumerate() {
        let holds_steps = matches!(block.heading, Heading::Background | Heading::Scenario);
        if block.lost_heading.is_some() || (!holds_steps && !block.description.is_empty()) {
            scenarios.push(stray(&feature, block, block.lost_heading.clone()));
        }
        match block.heading {
            Heading::Examples => {}
            Heading::Feature | Heading::Background => around.push(block),
            Heading::Rule => {
                around.truncate(
                    around
                        .iter()
                        .position(|outer| outer.heading == Heading::Rule)
                        .unwrap_or(around.len()),
                );
                around.push(block);
            }
            Heading::Scenario => {
                let examples: Vec<&Block> = blocks[position + 1..]
                    .iter()
                    .take_while(|it| it.heading == Heading::Examples)
                    .collect();
                if examples.is_empty() {
                    let mut plain = scenario(&feature, &around, block);
                    plain.flaw = plain.flaw.or_else(|| placeholders::without_examples(block));
                    scenarios.push(plain);
                } else if examples.iter().all(|it| it.rows.len() < 2) {
                    let flaw = (
                        block.line,
                        "this outline has no rows of examples, so it never runs".into(),
                    );
                    scenarios.push(stray(&feature, block, Some(flaw)));
                }
                scenarios.extend(examples.into_iter().flat_map(|examples| {
                    rows(&scenario(&feature, &around, block), block, examples)
                }));
            }
        }
    }
    scenarios
}

fn stray(feature: &Arc<Feature>, block: &Block, flaw: Option<(usize, String)>) -> Scenario {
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
        flaw,
        is_stray: true,
        ..Scenario::default()
    }
}

fn scenario(feature: &Arc<Feature>, around: &[&Block], own: &Block) -> Scenario {
    let all = || around.iter().copied().chain([own]);
    let with_steps =
        || all().filter(|block| matches!(block.heading, Heading::Background | Heading::Scenario));
    Scenario {
        feature: feature.clone(),
        keyword: own.keyword.clone(),
        name: own.name.clone(),
        line: own.line,
        repeat: 0,
        flaw: with_steps().find_map(|block| block.flaw.clone()),
        is_stray: false,
        selected_by: around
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

fn rows(template: &Scenario, outline: &Block, examples: &Block) -> Vec<Scenario> {
    let Some(((header_line, header), rows)) = examples.rows.split_first() else {
        return Vec::new();
    };
    let flaw = template.flaw.clone().or(examples.flaw.clone());
    let flaw =
        flaw.or_else(|| placeholders::unfilled(&template.steps, outline.steps.len(), header));
    let filled = rows.iter().map(|(line, row)| {
        let mut scenario = Scenario {
            line: *line,
            flaw: flaw.clone(),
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

/// In one pass, so that a value which looks like a placeholder stays as it is.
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
