//! All that lies over anything else on a native screen.

use std::ops::Range;
use std::sync::OnceLock;

use super::sheet::{Effect, Sheet};
use super::survey::Survey;
use super::{android, ios, views};
use crate::{Node, Platform, Rect, Snapshot};

/// The least that an eye can read or a finger can hit, as a share of the screen's shorter side: about 8 points.
const SLIVER: f64 = 0.02;

#[derive(Default)]
pub(crate) struct Layers {
    sheets: Vec<Sheet>,
    turns: Vec<Range<u32>>,
    sliver: f64,
    /// For each node, what hides it, once that has been asked.
    pub(super) hiders: Vec<OnceLock<Option<Option<u32>>>>,
}

impl Layers {
    pub fn of(snapshot: &Snapshot) -> Self {
        let of_platform = match snapshot.dialect().platform() {
            Some(Platform::Ios) => ios::sheets,
            Some(Platform::Android) => android::sheets,
            _ => return Self::default(),
        };
        let Some(screen) = snapshot.viewport() else {
            return Self::default();
        };
        let survey = Survey::new(snapshot, screen);
        let mut sheets = [of_platform(&survey), views::sheets(&survey)].concat();
        // The topmost comes first, and is the one that a failure names.
        sheets.sort_by_key(|sheet| {
            (
                !sheet.is_certain,
                std::cmp::Reverse(survey.turns[sheet.node as usize].end),
            )
        });
        let hiders = survey.turns.iter().map(|_| OnceLock::new()).collect();
        Self {
            sheets,
            turns: survey.turns,
            sliver: SLIVER * screen.width.min(screen.height),
            hiders,
        }
    }

    /// The sheets that lie over the node with at least this effect. Its own ancestors never do.
    pub(super) fn over<'s>(
        &'s self,
        node: Node<'s>,
        least: Effect,
    ) -> impl Iterator<Item = &'s Sheet> {
        let (turn, bounds) = (self.turns.get(node.index as usize), node.bounds());
        self.sheets.iter().filter(move |sheet| {
            sheet.effect >= least
                && turn.is_some_and(|turn| sheet.over.contains(&turn.start))
                && bounds.is_some_and(|bounds| bounds.intersection(sheet.area).is_some())
                && !node.contains(node.at(sheet.node))
                && !node.at(sheet.node).contains(node)
        })
    }

    /// The smallest part of something this large that still counts.
    pub(super) fn least_of(&self, bounds: Rect) -> (f64, f64) {
        (
            self.sliver.min(bounds.width / 3.0),
            self.sliver.min(bounds.height / 3.0),
        )
    }
}
