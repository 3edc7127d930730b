//! How two outlines differ, in words.

use onelook::driver::Secrets;
use onelook::source::text::shorten;
use similar::{DiffOp, DiffTag};

use super::file::{Line, Seen, align, role_of};

/// Pairing what went with what came takes time by the square, and only a few pairs are ever shown.
const MOST_PAIRED: usize = 200;

pub(super) fn in_words(lines: &[Line], seen: &[Seen], secrets: &Secrets) -> Vec<String> {
    let was = |line: &Line| shorten(&secrets.mask(&line.text), 160);
    let is = |now: &Seen| shorten(&now.masked(secrets), 160);
    let (mut found, mut went, mut came) = (Vec::new(), Vec::new(), Vec::new());
    for (hunk, (tag, old, new)) in align(lines, seen)
        .iter()
        .map(DiffOp::as_tag_tuple)
        .enumerate()
    {
        if tag != DiffTag::Equal {
            went.extend(lines[old].iter().map(|line| (hunk, line)));
            came.extend(seen[new].iter().map(|now| (hunk, now)));
            continue;
        }
        let shifted = lines[old]
            .iter()
            .zip(&seen[new])
            .find(|(line, now)| line.depth != now.depth);
        found.extend(shifted.map(|(line, now)| {
            let way = if now.depth > line.depth {
                "into"
            } else {
                "out of"
            };
            (
                hunk,
                format!("moved: {}, {way} a group (line {})", was(line), line.number),
            )
        }));
    }
    went.retain(|(hunk, line)| {
        let elsewhere = came
            .iter()
            .take(MOST_PAIRED)
            .position(|(_, now)| *now == *line);
        let moved = elsewhere.map(|at| came.remove(at));
        found.extend(moved.map(|_| {
            (
                *hunk,
                format!("moved: {} (line {})", was(line), line.number),
            )
        }));
        moved.is_none()
    });
    let likeness = |line: &Line, now: &Seen| strsim::sorensen_dice(&was(line), &is(now));
    for (position, &(hunk, line)) in went.iter().enumerate() {
        let is_kin = |other: usize, role: &str| other == hunk && role == role_of(&line.text);
        let kin = came.iter().enumerate().take(if position < MOST_PAIRED {
            MOST_PAIRED
        } else {
            0
        });
        let kin: Vec<_> = kin
            .filter(|(_, (other, now))| is_kin(*other, role_of(&is(now))))
            .collect();
        let best = kin
            .iter()
            .map(|(at, (_, now))| (*at, *now, likeness(line, now)))
            .min_by(|a, b| b.2.total_cmp(&a.2));
        // Of two rows that went and one that came, the likelier one has changed.
        let mut rivals = went[position + 1..]
            .iter()
            .take(MOST_PAIRED)
            .filter(|(other, it)| is_kin(*other, role_of(&it.text)));
        let told = match best
            .filter(|(_, now, score)| !rivals.any(|(_, rival)| likeness(rival, now) > *score))
        {
            Some((at, now, _)) => {
                came.remove(at);
                format!("changed: {} is now {}", was(line), is(now))
            }
            None => format!("went: {}", was(line)),
        };
        found.push((hunk, format!("{told} (line {})", line.number)));
    }
    found.extend(
        came.into_iter()
            .map(|(hunk, now)| (hunk, format!("came: {}", is(now)))),
    );
    found.sort_by_key(|(hunk, _)| *hunk);
    found.into_iter().map(|(_, told)| told).collect()
}
