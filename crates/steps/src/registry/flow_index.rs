//! An index of the flows by their words, so that a step is matched only against those that can fit.

use std::collections::HashMap;

#[derive(Default)]
struct TrieNode {
    by_word: HashMap<String, usize>,
    by_argument: Option<usize>,
    /// The positions of the flows whose heading ends here.
    flows: Vec<usize>,
}

/// A trie of the words of headings. The first node is its root, and nodes refer to each other by position.
pub(crate) struct FlowIndex(Vec<TrieNode>);

impl FlowIndex {
    /// Takes one key for each flow, in which `None` stands for a parameter.
    pub fn new(keys: impl Iterator<Item = Vec<Option<String>>>) -> Self {
        let mut nodes = vec![TrieNode::default()];
        for (flow, key) in keys.enumerate() {
            let mut at = 0;
            for word in key {
                let next = nodes.len();
                at = match word {
                    Some(word) => *nodes[at].by_word.entry(word).or_insert(next),
                    None => *nodes[at].by_argument.get_or_insert(next),
                };
                nodes.resize_with(next.max(at + 1), TrieNode::default);
            }
            nodes[at].flows.push(flow);
        }
        Self(nodes)
    }

    /// The positions of the flows that these words fit, in order.
    pub fn candidates(&self, words: impl Iterator<Item = String>) -> Vec<usize> {
        let ends = words.fold(vec![0], |nodes, word| {
            let children = nodes.into_iter().flat_map(|at| {
                [
                    self.0[at].by_word.get(&word).copied(),
                    self.0[at].by_argument,
                ]
            });
            children.flatten().collect()
        });
        let mut flows: Vec<usize> = ends
            .into_iter()
            .flat_map(|at| &self.0[at].flows)
            .copied()
            .collect();
        flows.sort_unstable();
        flows
    }

    /// Maps each flow that has the same words as an earlier one to the first of them.
    pub fn duplicates(&self) -> HashMap<usize, usize> {
        let groups = self.0.iter().filter_map(|it| it.flows.split_first());
        groups
            .flat_map(|(first, rest)| rest.iter().map(|it| (*it, *first)))
            .collect()
    }
}
