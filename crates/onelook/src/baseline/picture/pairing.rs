//! Which element of one picture is which of another.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, DiffTag};

use super::file::Part;

/// Positions among the old parts and the new.
#[derive(Default)]
pub(super) struct Pairing {
    pub pairs: Vec<(usize, usize)>,
    pub went: Vec<usize>,
    pub came: Vec<usize>,
}

impl Pairing {
    /// Pairs what went with what came, in order, where they have the same key.
    fn pair_by<K: Eq + Hash>(&mut self, old: impl Fn(usize) -> K, new: impl Fn(usize) -> K) {
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        self.came
            .drain(..)
            .for_each(|at| waiting.entry(new(at)).or_default().push_back(at));
        self.went.retain(|&at| {
            let other = waiting.get_mut(&old(at)).and_then(VecDeque::pop_front);
            self.pairs.extend(other.map(|other| (at, other)));
            other.is_none()
        });
        self.came = waiting.into_values().flatten().collect();
        self.came.sort_unstable();
    }

    pub fn of(old: &[Part], new: &[Part]) -> Self {
        let labels =
            |parts: &'_ [Part]| parts.iter().map(|it| it.label.clone()).collect::<Vec<_>>();
        let deadline = Instant::now() + Duration::from_secs(1);
        let steps = similar::capture_diff_slices_deadline(
            Algorithm::Myers,
            &labels(old),
            &labels(new),
            Some(deadline),
        );
        let (mut pairing, mut hunks) = (Self::default(), (vec![0; old.len()], vec![0; new.len()]));
        for (hunk, (tag, from, to)) in steps.iter().map(DiffOp::as_tag_tuple).enumerate() {
            hunks.0[from.clone()].fill(hunk);
            hunks.1[to.clone()].fill(hunk);
            if tag == DiffTag::Equal {
                pairing.pairs.extend(from.zip(to));
            } else {
                pairing.went.extend(from);
                pairing.came.extend(to);
            }
        }
        pairing.pair_by(|at| &old[at].label, |at| &new[at].label);
        // An id may be generated anew, and what is left has other words in the same place.
        pairing.pair_by(
            |at| (hunks.0[at], &old[at].kind, &old[at].words),
            |at| (hunks.1[at], &new[at].kind, &new[at].words),
        );
        pairing.pair_by(
            |at| (hunks.0[at], &old[at].kind),
            |at| (hunks.1[at], &new[at].kind),
        );
        pairing.pairs.sort_unstable_by_key(|pair| pair.1);
        pairing
    }
}
