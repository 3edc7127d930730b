//! Reads the lists of steps in page files and in the config.

use std::sync::Arc;

use super::{Flow, FlowStep};
use crate::driver::yaml::{Entry, Mistake, Node, Value};
use crate::find::Place;

impl Flow {
    /// The steps under a key of a file. Those that cannot be read are left out, and added to `mistakes`.
    pub fn read(entry: &Entry, file: &Arc<str>, mistakes: &mut Vec<Mistake>) -> Self {
        let place = |line| Place {
            file: file.clone(),
            line,
        };
        let steps = entry
            .node
            .items()
            .iter()
            .map(|item| step(item, place(item.line)));
        let steps = steps
            .filter_map(|step| step.map_err(|mistake| mistakes.push(mistake)).ok())
            .collect();
        Self {
            heading: entry.key.trim().to_owned(),
            steps,
            place: place(entry.line),
        }
    }
}

fn step(node: &Node, place: Place) -> Result<FlowStep, Mistake> {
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
            // YAML takes the colon in `I should see "Total: 5"` for its own.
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
        place,
    })
}
