//! Plans the swipes that search a native screen's lists for an element that is not in the tree yet.
//!
//! The main list is searched to both ends. If there are other lists, such as carousels inside it, it is then scrolled
//! through once more, and each of those is searched as it comes into view.

use std::collections::HashSet;

use onelook_source::internal::controls::Axis;

use super::progress::ScrollProgress;
use crate::{Direction, Node, Rect};

type ScrollableList<'a> = (Node<'a>, Axis);

/// The scrolling of one list to its end, and then to its start.
#[derive(Default)]
struct Sweep {
    progress: ScrollProgress,
    ends_reached: usize,
}

impl Sweep {
    /// The direction of the next swipe, or `None` once `ends` ends have been reached.
    fn next(&mut self, (list, axis): ScrollableList<'_>, ends: usize) -> Option<Direction> {
        if self.ends_reached < ends && self.progress.is_stuck(list) {
            self.progress.reverse();
            self.ends_reached += 1;
        }
        let directions = match axis {
            Axis::Vertical => [Direction::Up, Direction::Down],
            Axis::Horizontal => [Direction::Left, Direction::Right],
        };
        directions[..ends].get(self.ends_reached).copied()
    }
}

#[derive(Default)]
pub(super) struct ListSearch {
    main: Sweep,
    has_others: bool,
    second_pass: Sweep,
    /// The other lists at this stop of the second pass. They keep their places until the main one moves.
    others: Vec<(Option<Rect>, Axis, Sweep)>,
    /// The names that the other lists have shown. A list that shows only these has been searched at an earlier stop.
    searched: HashSet<String>,
    /// The main list as the search left it.
    at_the_end: Option<ScrollProgress>,
}

impl ListSearch {
    /// The next swipe, unless every list has been seen from end to end.
    pub fn next<'a>(&mut self, lists: &[ScrollableList<'a>]) -> Option<(Node<'a>, Direction)> {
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
                .insert(ScrollProgress::default())
                .has_moved(main.0);
        }
        swipe
    }

    /// The next swipe of the second pass: in a list that is in view and not finished, or else on in the main one.
    fn in_others<'a>(
        &mut self,
        main: ScrollableList<'a>,
        others: &[ScrollableList<'a>],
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
