//! Decides which element of the baseline is which element of the actual screenshot.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, DiffTag};

use super::file::LegendElement;

/// Indexes into the baseline's elements (old) and the actual ones (new).
#[derive(Default)]
pub(super) struct ElementPairing {
    pub pairs: Vec<(usize, usize)>,
    pub removed: Vec<usize>,
    pub added: Vec<usize>,
}

impl ElementPairing {
    /// Pairs removed elements with added ones that have the same key, in order.
    fn pair_by<K: Eq + Hash>(&mut self, old: impl Fn(usize) -> K, new: impl Fn(usize) -> K) {
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        self.added
            .drain(..)
            .for_each(|at| waiting.entry(new(at)).or_default().push_back(at));
        self.removed.retain(|&at| {
            let other = waiting.get_mut(&old(at)).and_then(VecDeque::pop_front);
            self.pairs.extend(other.map(|other| (at, other)));
            other.is_none()
        });
        self.added = waiting.into_values().flatten().collect();
        self.added.sort_unstable();
    }

    /// Pairs elements by a diff of their labels, and then by ever weaker keys.
    pub fn of(old: &[LegendElement], new: &[LegendElement]) -> Self {
        let labels = |elements: &'_ [LegendElement]| {
            elements
                .iter()
                .map(|it| it.label.clone())
                .collect::<Vec<_>>()
        };
        let deadline = Instant::now() + Duration::from_secs(1);
        let edits = similar::capture_diff_slices_deadline(
            Algorithm::Myers,
            &labels(old),
            &labels(new),
            Some(deadline),
        );
        let (mut pairing, mut hunks) = (Self::default(), (vec![0; old.len()], vec![0; new.len()]));
        for (hunk, (tag, from, to)) in edits.iter().map(DiffOp::as_tag_tuple).enumerate() {
            hunks.0[from.clone()].fill(hunk);
            hunks.1[to.clone()].fill(hunk);
            if tag == DiffTag::Equal {
                pairing.pairs.extend(from.zip(to));
            } else {
                pairing.removed.extend(from);
                pairing.added.extend(to);
            }
        }
        // The same label elsewhere in the list is an element that has been reordered.
        pairing.pair_by(|at| &old[at].label, |at| &new[at].label);
        // A generated id changes the label, so within one hunk the kind and text decide, and at last the kind alone.
        pairing.pair_by(
            |at| (hunks.0[at], &old[at].kind, &old[at].text),
            |at| (hunks.1[at], &new[at].kind, &new[at].text),
        );
        pairing.pair_by(
            |at| (hunks.0[at], &old[at].kind),
            |at| (hunks.1[at], &new[at].kind),
        );
        pairing.pairs.sort_unstable_by_key(|pair| pair.1);
        pairing
    }
}
