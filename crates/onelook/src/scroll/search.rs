//! Looking through a screen's lists for what is not in the tree yet.
//!
//! The main list is searched to both ends. Then it is gone through once more, with a stop at each other list.

use std::collections::HashSet;

use onelook_source::widgets::Axis;

use super::progress::Progress;
use crate::{Direction, Node, Rect};

type List<'a> = (Node<'a>, Axis);

/// One list's way to its end, and then to its start.
#[derive(Default)]
struct Sweep {
    progress: Progress,
    ends_reached: usize,
}

impl Sweep {
    fn next(&mut self, (list, axis): List<'_>, ends: usize) -> Option<Direction> {
        if self.ends_reached < ends && self.progress.is_stuck(list) {
            self.progress.turn();
            self.ends_reached += 1;
        }
        let ways = match axis {
            Axis::Vertical => [Direction::Up, Direction::Down],
            Axis::Sideways => [Direction::Left, Direction::Right],
        };
        ways[..ends].get(self.ends_reached).copied()
    }
}

#[derive(Default)]
pub(super) struct Search {
    main: Sweep,
    has_others: bool,
    second_pass: Sweep,
    /// The other lists at this stop of the second pass. They keep their places until the main one moves.
    others: Vec<(Option<Rect>, Axis, Sweep)>,
    /// What the other lists have shown, by which one is known again at the next stop.
    searched: HashSet<String>,
    /// The main list as the search left it.
    at_the_end: Option<Progress>,
}

impl Search {
    /// The next swipe, unless every list has been seen from end to end.
    pub fn next<'a>(&mut self, lists: &[List<'a>]) -> Option<(Node<'a>, Direction)> {
        let (&main, others) = lists.split_first()?;
        if let Some(progress) = &mut self.at_the_end {
            if !progress.has_moved(main.0) {
                return None;
            }
            // A list that grows after both ends were seen is searched again.
            *self = Self::default();
        }
        self.has_others |= !others.is_empty();
        let swipe = self
            .main
            .next(main, 2)
            .map(|way| (main.0, way))
            .or_else(|| self.in_others(main, others));
        if swipe.is_none() {
            self.at_the_end
                .insert(Progress::default())
                .has_moved(main.0);
        }
        swipe
    }

    fn in_others<'a>(
        &mut self,
        main: List<'a>,
        others: &[List<'a>],
    ) -> Option<(Node<'a>, Direction)> {
        for &(list, axis) in others {
            let names: Vec<String> = list
                .descendants()
                .filter(|it| it.is_visible())
                .filter_map(Node::name)
                .collect();
            let known = self
                .others
                .iter()
                .position(|(place, way, _)| (*place, *way) == (list.bounds(), axis));
            if known.is_none()
                && (list == main.0
                    || names.is_empty()
                    || !names.iter().all(|it| self.searched.contains(it)))
            {
                self.others.push((list.bounds(), axis, Sweep::default()));
            } else if known.is_none() {
                continue;
            }
            self.searched.extend(names);
            let at = known.unwrap_or(self.others.len() - 1);
            if let Some(way) = self.others[at].2.next((list, axis), 2) {
                return Some((list, way));
            }
        }
        let way = self.second_pass.next(main, 1).filter(|_| self.has_others)?;
        self.others.clear();
        Some((main.0, way))
    }
}
