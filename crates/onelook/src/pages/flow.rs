//! Reads the lists of steps in page files and in the config.

use std::sync::Arc;

use onelook_config::internal::yaml::{Entry, Mistake, Node, Value};

use super::{Flow, FlowStep};
use crate::find::SourceLocation;

impl Flow {
    /// The steps under a key of a file. Those that cannot be read are left out, and added to `mistakes`.
    pub fn read(entry: &Entry, file: &Arc<str>, mistakes: &mut Vec<Mistake>) -> Self {
        let location = |line| SourceLocation {
            file: file.clone(),
            line,
        };
        let steps = entry
            .node
            .items()
            .iter()
            .map(|item| step(item, location(item.line)));
        let steps = steps
            .filter_map(|step| step.map_err(|mistake| mistakes.push(mistake)).ok())
            .collect();
        Self {
            heading: entry.key.trim().to_owned(),
            steps,
            location: location(entry.line),
        }
    }
}

/// Reads one step. One that ends in a colon has a doc string or a table below it.
fn step(node: &Node, location: SourceLocation) -> Result<FlowStep, Mistake> {
    let cell = |node: &Node| {
        if matches!(node.value, Value::Null) {
            Ok(String::new())
        } else {
            node.text("a cell").map(str::to_owned)
        }
    };
    let mut doc_string = None;
    let (text, table) = match (&node.value, node.entries("").unwrap_or_default()) {
        (
            Value::Map(_),
            [
                Entry {
                    key, node: under, ..
                },
            ],
        ) => match &under.value {
            Value::Scalar(block, _) if block.contains('\n') => {
                doc_string = Some(block.strip_suffix('\n').unwrap_or(block).to_owned());
                (format!("{key}:"), None)
            }
            // YAML reads `I should see "Total: 5"` as a key and a value, so the two are joined again.
            Value::Scalar(rest, _) => (format!("{key}: {rest}"), None),
            Value::Map(pairs) => {
                let rows = pairs
                    .iter()
                    .map(|pair| Ok(vec![pair.key.clone(), cell(&pair.node)?]));
                (format!("{key}:"), Some(rows.collect::<Result<_, _>>()?))
            }
            _ => {
                let rows = under
                    .items()
                    .iter()
                    .map(|row| row.items().iter().map(cell).collect());
                (
                    format!("{key}:"),
                    Some(rows.collect::<Result<Vec<Vec<String>>, _>>()?),
                )
            }
        },
        _ => (node.text("a step")?.to_owned(), None),
    };
    if table
        .as_ref()
        .is_some_and(|rows: &Vec<Vec<String>>| rows.iter().any(|row| row.len() != rows[0].len()))
    {
        return Err((
            node.line,
            "the rows of this step's table differ in length".into(),
        ));
    }
    let bare = ["Given ", "When ", "Then ", "And ", "But "]
        .iter()
        .find_map(|keyword| text.strip_prefix(keyword));
    Ok(FlowStep {
        text: bare.unwrap_or(&text).trim().to_owned(),
        table,
        doc_string,
        location,
    })
}
