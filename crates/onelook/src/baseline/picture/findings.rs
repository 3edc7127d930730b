//! Names the elements behind the differences of two pictures.

use std::collections::HashSet;

use super::area::Area;
use super::file::{Part, Picture};
use super::pairing::Pairing;
use super::pixels::{Patch, patches};

/// How far an outline or a shadow usually reaches beyond its box.
const HALO: i64 = 4;
const ONLY_MOVED: &str = "only moved";

fn ancestors(parts: &[Part], at: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(parts[at].parent, |&it| parts[it].parent)
}

fn is_named(part: &Part) -> bool {
    part.control || part.label.contains(['"', '#'])
}

/// The words in a button are known as that button, and a bare box by what it lies in.
fn name(parts: &[Part], at: usize) -> String {
    let control = ancestors(parts, at)
        .take(2)
        .find(|&it| parts[it].control && !parts[at].control);
    let part = &parts[control
        .filter(|_| !parts[at].words.is_empty())
        .unwrap_or(at)];
    match ancestors(parts, at).find(|&it| is_named(&parts[it])) {
        Some(outer) if !is_named(part) => format!("{} in {}", part.label, parts[outer].label),
        _ => part.label.clone(),
    }
}

/// Of parts that went or came together, the controls and words, or else the outermost.
fn notable(parts: &[Part], all: &[usize]) -> Vec<usize> {
    let among: HashSet<usize> = all.iter().copied().collect();
    let outer = |at| ancestors(parts, at).filter(|it| among.contains(it));
    let speaks = |at: usize| {
        (parts[at].control || !parts[at].words.is_empty()) && !outer(at).any(|it| parts[it].control)
    };
    let spoken_for: HashSet<usize> = all
        .iter()
        .filter(|&&it| speaks(it))
        .flat_map(|&it| outer(it))
        .collect();
    let is_notable =
        |&at: &usize| speaks(at) || (outer(at).next().is_none() && !spoken_for.contains(&at));
    all.iter().copied().filter(is_notable).collect()
}

/// The smallest part that holds an area, or else the one whose words spill over it from a line that is too low.
fn holder(parts: &[Part], area: Area) -> Option<usize> {
    let extent = |area: Area| area.width * area.height;
    let smallest = |holds: &dyn Fn(&Part) -> bool| {
        (0..parts.len())
            .rev()
            .filter(|&it| holds(&parts[it]))
            .min_by_key(|&it| extent(parts[it].area))
    };
    let around = smallest(&|it| it.area.grown(HALO).encloses(area));
    if around.is_some_and(|it| extent(parts[it].area) < 4 * extent(area)) {
        return around;
    }
    let spills = |part: &Part| {
        let middle = Area {
            y: area.y + area.height / 2,
            height: 1,
            ..area
        };
        !part.words.is_empty() && part.area.grown(HALO).encloses(middle)
    };
    smallest(&|it| it.area.grown(HALO).encloses(area) || spills(it))
}

fn journey(from: Area, to: Area) -> String {
    let leg = |by: i64, on: &str, back: &str| {
        (by != 0).then(|| format!("{} px {}", by.abs(), if by > 0 { on } else { back }))
    };
    let legs = [
        leg(to.x - from.x, "right", "left"),
        leg(to.y - from.y, "down", "up"),
    ];
    legs.into_iter().flatten().collect::<Vec<_>>().join(" and ")
}

/// How two pictures of one size differ.
pub(super) struct Findings<'a> {
    pictures: [&'a Picture; 2],
    pairing: Pairing,
    pub patches: Vec<Patch>,
    lines: Vec<String>,
    explained: Vec<Area>,
    /// The new parts around those that have been named, whose size may follow from them.
    holders: HashSet<usize>,
}

impl<'a> Findings<'a> {
    /// Gives nothing where an eye would find no difference.
    pub fn between(expected: &'a Picture, actual: &'a Picture) -> Option<Self> {
        let mut patches =
            Some(patches(&expected.image, &actual.image)).filter(|it| !it.is_empty())?;
        let (old, new) = (&expected.legend.parts, &actual.legend.parts);
        let pairing = if old.is_empty() {
            Pairing::default()
        } else {
            Pairing::of(old, new)
        };
        // A comma for a full stop is as faint as smoothing, but the tree knows of it.
        let reworded = pairing
            .pairs
            .iter()
            .filter(|&&(was, is)| old[was].words != new[is].words);
        let reworded: Vec<Area> = reworded.map(|&(_, is)| new[is].area).collect();
        patches
            .retain(|patch| patch.is_visible() || reworded.iter().any(|it| it.meets(patch.area)));
        (!patches.is_empty()).then(|| Self {
            pictures: [expected, actual],
            pairing,
            patches,
            lines: Vec::new(),
            explained: Vec::new(),
            holders: HashSet::new(),
        })
    }

    fn parts(&self) -> [&'a [Part]; 2] {
        self.pictures.map(|it| &it.legend.parts[..])
    }

    fn note(&mut self, line: String, areas: &[Area]) {
        if !self.lines.contains(&line) {
            self.lines.push(line);
        }
        self.explained.extend(areas.iter().map(|it| it.grown(HALO)));
    }

    fn is_touched(&self, area: Area) -> bool {
        self.patches.iter().any(|it| it.area.meets(area))
    }

    /// The pairs in which some pixels changed, and of which this holds.
    fn pairs(&self, holds: impl Fn(&Part, &Part) -> bool) -> Vec<(usize, usize)> {
        let [old, new] = self.parts();
        let is_wanted = |&(was, is): &(usize, usize)| {
            holds(&old[was], &new[is])
                && (self.is_touched(old[was].area) || self.is_touched(new[is].area))
        };
        self.pairing
            .pairs
            .iter()
            .copied()
            .filter(is_wanted)
            .collect()
    }

    fn note_words(&mut self) {
        let [old, new] = self.parts();
        for (was, is) in self.pairs(|was, is| was.words != is.words) {
            let (before, after) = (name(old, was), name(new, is));
            let line = match before == after {
                true => format!(
                    "changed: {after}, from {:?} to {:?}",
                    old[was].words, new[is].words
                ),
                false => format!("changed: {before} is now {after}"),
            };
            self.note(line, &[old[was].area, new[is].area]);
            self.holders.extend(ancestors(new, is).chain([is]));
        }
    }

    fn note_comings_and_goings(&mut self) {
        let [old, new] = self.parts();
        for (verb, parts, all) in [
            ("went", old, self.pairing.went.clone()),
            ("came", new, self.pairing.came.clone()),
        ] {
            let all: Vec<usize> = all
                .into_iter()
                .filter(|&it| self.is_touched(parts[it].area))
                .collect();
            for at in notable(parts, &all) {
                self.note(format!("{verb}: {}", name(parts, at)), &[parts[at].area]);
            }
        }
        let lost_one: HashSet<usize> = self
            .pairing
            .went
            .iter()
            .flat_map(|&it| ancestors(old, it))
            .collect();
        let pairs = self
            .pairing
            .pairs
            .iter()
            .filter(|pair| lost_one.contains(&pair.0));
        self.holders.extend(pairs.map(|pair| pair.1));
        self.holders
            .extend(self.pairing.came.iter().flat_map(|&it| ancestors(new, it)));
    }

    fn note_sizes(&mut self) {
        let [old, new] = self.parts();
        let resized = self.pairs(|was, is| was.area.size() != is.area.size());
        self.holders
            .extend(resized.iter().flat_map(|pair| ancestors(new, pair.1)));
        for (was, is) in resized {
            let (from, to) = (old[was].area, new[is].area);
            if !self.holders.contains(&is) {
                let sizes = format!(
                    "from {}x{} to {}x{}",
                    from.width, from.height, to.width, to.height
                );
                self.note(format!("resized: {}, {sizes}", name(new, is)), &[from, to]);
            } else {
                // Its far edges have moved.
                let [(right, bottom), (other_right, other_bottom)] =
                    [from, to].map(|it| (it.right(), it.bottom()));
                let corner =
                    Area::pixel(right, bottom).around(Area::pixel(other_right, other_bottom));
                let edges = [
                    (right != other_right, Area::pixel(right, from.y)),
                    (bottom != other_bottom, Area::pixel(from.x, bottom)),
                ];
                self.explained.extend(
                    edges
                        .iter()
                        .filter(|it| it.0)
                        .map(|it| corner.around(it.1).grown(HALO)),
                );
            }
        }
    }

    /// Whether the same is drawn in both places, as far as both are in the picture.
    fn looks_the_same(&self, from: Area, to: Area) -> bool {
        let ([expected, actual], (across, down)) = (
            self.pictures.map(|it| &it.image),
            (to.x - from.x, to.y - from.y),
        );
        let whole = Area::of(actual);
        let shared = from
            .within(whole)
            .and_then(|it| it.shifted(across, down).within(whole));
        shared.is_some_and(|it| {
            !patches(
                &it.shifted(-across, -down).cut_from(expected),
                &it.cut_from(actual),
            )
            .iter()
            .any(Patch::is_visible)
        })
    }

    fn note_moves(&mut self) {
        let [old, new] = self.parts();
        let mut moved =
            self.pairs(|was, is| was.area != is.area && was.area.size() == is.area.size());
        moved.retain(|pair| !self.holders.contains(&pair.1));
        // A bare box is known by what it holds, and the rest goes with the outermost.
        let wrappers: HashSet<usize> = moved
            .iter()
            .filter(|it| is_named(&new[it.1]))
            .flat_map(|it| ancestors(new, it.1))
            .collect();
        let mut told = HashSet::new();
        for (was, is) in moved {
            let (from, to) = (old[was].area, new[is].area);
            let way = journey(from, to);
            let is_bare = wrappers.contains(&is)
                && !new[is].control
                && new[is].words.is_empty()
                && !new[is].label.contains('#');
            if is_bare || ancestors(new, is).any(|it| told.contains(&(it, way.clone()))) {
                self.explained.extend([from, to].map(|it| it.grown(HALO)));
                continue;
            }
            let verb = if self.looks_the_same(from, to) {
                ONLY_MOVED
            } else {
                "moved and changed"
            };
            self.note(format!("{verb}: {}, {way}", name(new, is)), &[from, to]);
            told.insert((is, way));
        }
    }

    fn note_the_rest(&mut self) {
        let ([_, new], explained) = (self.parts(), std::mem::take(&mut self.explained));
        let mut told = HashSet::new();
        for patch in self.patches.clone() {
            // A patch around something that was named may be a new colour behind it.
            let touching = explained.iter().copied().filter(|it| it.meets(patch.area));
            if touching
                .reduce(Area::around)
                .is_some_and(|it| it.grown(2 * HALO).encloses(patch.area))
            {
                continue;
            }
            let smallest = holder(new, patch.area);
            let Area {
                x,
                y,
                width,
                height,
            } = patch.area;
            let what = smallest.map_or_else(
                || format!("{width}x{height} pixels at {x},{y}"),
                |it| name(new, it),
            );
            let hex = |[red, green, blue, _]: [u8; 4]| format!("#{red:02x}{green:02x}{blue:02x}");
            let colours = patch
                .recolouring()
                .filter(|both| both.iter().all(|it| it[3] > 0));
            let colours = colours.map(|[was, is]| format!(", from {} to {}", hex(was), hex(is)));
            if told.insert(what.clone()) {
                self.note(
                    format!("changed: {what}{}", colours.unwrap_or_default()),
                    &[],
                );
            }
        }
    }

    /// A line for each element, and whether all of them only moved.
    pub fn in_words(mut self) -> (Vec<String>, bool) {
        self.note_words();
        self.note_comings_and_goings();
        self.note_sizes();
        self.note_moves();
        if self.lines.is_empty() {
            self.explained.clear();
        }
        self.note_the_rest();
        let only_moved = self.lines.iter().all(|it| it.starts_with(ONLY_MOVED));
        (self.lines, only_moved)
    }
}
