//! The flows by their words, so that a step is tried only against those that can fit.

use std::collections::HashMap;

#[derive(Default)]
struct Fork {
    by_word: HashMap<String, usize>,
    by_argument: Option<usize>,
    /// The flows whose wording ends here.
    flows: Vec<usize>,
}

/// A tree of wordings, in which `None` stands for a parameter.
pub(super) struct Wordings(Vec<Fork>);

impl Wordings {
    pub fn of(wordings: impl Iterator<Item = Vec<Option<String>>>) -> Self {
        let mut forks = vec![Fork::default()];
        for (flow, wording) in wordings.enumerate() {
            let mut at = 0;
            for word in wording {
                let next = forks.len();
                at = match word {
                    Some(word) => *forks[at].by_word.entry(word).or_insert(next),
                    None => *forks[at].by_argument.get_or_insert(next),
                };
                forks.resize_with(next.max(at + 1), Fork::default);
            }
            forks[at].flows.push(flow);
        }
        Self(forks)
    }

    /// The positions of the flows that these words fit, in order.
    pub fn fitting(&self, words: impl Iterator<Item = String>) -> Vec<usize> {
        let ends = words.fold(vec![0], |forks, word| {
            let ways = forks.into_iter().flat_map(|at| {
                [
                    self.0[at].by_word.get(&word).copied(),
                    self.0[at].by_argument,
                ]
            });
            ways.flatten().collect()
        });
        let mut flows: Vec<usize> = ends
            .into_iter()
            .flat_map(|at| &self.0[at].flows)
            .copied()
            .collect();
        flows.sort_unstable();
        flows
    }

    /// For each flow that is worded as an earlier one is, the first such.
    pub fn twins(&self) -> HashMap<usize, usize> {
        let groups = self.0.iter().filter_map(|it| it.flows.split_first());
        groups
            .flat_map(|(first, rest)| rest.iter().map(|it| (*it, *first)))
            .collect()
    }
}
