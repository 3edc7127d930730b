//! An oracle for the model of the screen: wrappers that nobody can see must change no name.

use onelook::Snapshot;
use onelook::internal::{is_in_outline, suggested_phrase};
use serde_json::{Value, json};

/// The elements whose children HTML fixes, so that no page could wrap those.
const FIXED_CHILDREN: &str =
    "html head table thead tbody tfoot tr select optgroup fieldset details svg g text";

/// The screen with a plain `<span>` around about a third of its drawn elements, each up to three deep.
fn wrapped(screen: &Snapshot, seed: u64) -> Snapshot {
    let mut saved = serde_json::to_value(screen).unwrap();
    let mut random = fastrand::Rng::with_seed(seed);
    // For each open element: its tag, and how many wrappers lie around it.
    let (mut open, mut rows) = (Vec::<(String, u64)>::new(), Vec::<Value>::new());
    for mut row in saved["nodes"].as_array().unwrap().clone() {
        let depth = row["depth"].as_u64().unwrap();
        open.truncate(depth as usize);
        let (parent, outer) = open.last().cloned().unwrap_or_default();
        let is_free = !parent.is_empty() && FIXED_CHILDREN.split(' ').all(|it| it != parent);
        let is_plain = row["attributes"].get("slot").is_none() && row.get("bounds").is_some();
        let count = if is_free && is_plain && random.u8(..3) == 0 {
            random.u64(1..=3)
        } else {
            0
        };
        let is_unseen = ["unseen", "concealed"].iter().any(|it| {
            row["state"]
                .as_str()
                .is_some_and(|state| state.contains(it))
        });
        let state = if is_unseen {
            "rendered unseen"
        } else {
            "rendered"
        };
        rows.extend((0..count).map(|at| {
            json!({"depth": depth + outer + at, "tag": "span", "attributes": {"data-wrapper": ""}, "state": state, "bounds": row["bounds"]})
        }));
        open.push((
            row["tag"].as_str().unwrap_or_default().to_owned(),
            outer + count,
        ));
        row["depth"] = (depth + outer + count).into();
        rows.push(row);
    }
    saved["nodes"] = rows.into();
    serde_json::from_value(saved).unwrap()
}

/// For each control of a web page, the plainest phrase that picks it.
fn names(screen: &Snapshot) -> Vec<(String, Option<String>)> {
    let controls = screen
        .nodes()
        .filter(|it| it.is_control() && is_in_outline(*it));
    controls
        .map(|it| {
            (
                it.to_string(),
                suggested_phrase(it).map(|name| name.to_string()),
            )
        })
        .collect()
}

/// Adds seeded wrappers to a web page. Gives how many controls it has, and a line for each whose phrase changed.
///
/// A phrase is offered only after it has picked its control, so this covers picking, every view of the model, and hints.
pub fn changed_by_wrappers(screen: &Snapshot, seed: u64) -> (usize, Vec<String>) {
    let (before, after) = (names(screen), names(&wrapped(screen, seed)));
    let mut changes: Vec<String> = before
        .iter()
        .zip(&after)
        .filter(|(old, new)| old.1 != new.1)
        .map(|(old, new)| format!("{}: {:?} became {:?}", old.0, old.1, new.1))
        .collect();
    changes.extend(
        (before.len() != after.len())
            .then(|| format!("{} controls became {}", before.len(), after.len())),
    );
    (before.len(), changes)
}
