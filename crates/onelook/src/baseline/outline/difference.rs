//! Describes how an outline differs from its baseline: which lines went, came, changed or moved.

use onelook_config::Secrets;
use onelook_source::internal::text::shorten;
use similar::{DiffOp, DiffTag};

use super::file::{ActualLine, ExpectedLine, align, role_of};

/// How many removed and added lines are paired. Pairing takes quadratic time, and only a few pairs are ever shown.
const MAX_PAIRED: usize = 200;

/// One line for each difference, in the order of the outline.
pub(super) fn describe(
    lines: &[ExpectedLine],
    actual: &[ActualLine],
    secrets: &Secrets,
) -> Vec<String> {
    let was = |line: &ExpectedLine| shorten(&secrets.mask(&line.text), 160);
    let is = |now: &ActualLine| shorten(&now.masked(secrets), 160);
    let (mut found, mut removed, mut added) = (Vec::new(), Vec::new(), Vec::new());
    for (hunk, (tag, old, new)) in align(lines, actual)
        .iter()
        .map(DiffOp::as_tag_tuple)
        .enumerate()
    {
        if tag != DiffTag::Equal {
            removed.extend(lines[old].iter().map(|line| (hunk, line)));
            added.extend(actual[new].iter().map(|now| (hunk, now)));
            continue;
        }
        let shifted = lines[old]
            .iter()
            .zip(&actual[new])
            .find(|(line, now)| line.depth != now.depth);
        found.extend(shifted.map(|(line, now)| {
            let direction = if now.depth > line.depth {
                "into"
            } else {
                "out of"
            };
            (
                hunk,
                format!(
                    "moved: {}, {direction} a group (line {})",
                    was(line),
                    line.number
                ),
            )
        }));
    }
    // A line that was removed in one place and added in another has moved.
    removed.retain(|(hunk, line)| {
        let elsewhere = added
            .iter()
            .take(MAX_PAIRED)
            .position(|(_, now)| *now == *line);
        let moved = elsewhere.map(|at| added.remove(at));
        found.extend(moved.map(|_| {
            (
                *hunk,
                format!("moved: {} (line {})", was(line), line.number),
            )
        }));
        moved.is_none()
    });
    // A removed line has changed into the most similar added line of the same hunk and role.
    let similarity =
        |line: &ExpectedLine, now: &ActualLine| strsim::sorensen_dice(&was(line), &is(now));
    for (position, &(hunk, line)) in removed.iter().enumerate() {
        let is_candidate = |other: usize, role: &str| other == hunk && role == role_of(&line.text);
        let candidates =
            added
                .iter()
                .enumerate()
                .take(if position < MAX_PAIRED { MAX_PAIRED } else { 0 });
        let candidates: Vec<_> = candidates
            .filter(|(_, (other, now))| is_candidate(*other, role_of(&is(now))))
            .collect();
        let best = candidates
            .iter()
            .map(|(at, (_, now))| (*at, *now, similarity(line, now)))
            .min_by(|a, b| b.2.total_cmp(&a.2));
        // Where two rows were removed and one was added, the more similar row has changed, and the other went.
        let mut rivals = removed[position + 1..]
            .iter()
            .take(MAX_PAIRED)
            .filter(|(other, it)| is_candidate(*other, role_of(&it.text)));
        let message = match best
            .filter(|(_, now, score)| !rivals.any(|(_, rival)| similarity(rival, now) > *score))
        {
            Some((at, now, _)) => {
                added.remove(at);
                format!("changed: {} is now {}", was(line), is(now))
            }
            None => format!("went: {}", was(line)),
        };
        found.push((hunk, format!("{message} (line {})", line.number)));
    }
    found.extend(
        added
            .into_iter()
            .map(|(hunk, now)| (hunk, format!("came: {}", is(now)))),
    );
    found.sort_by_key(|(hunk, _)| *hunk);
    found.into_iter().map(|(_, message)| message).collect()
}
