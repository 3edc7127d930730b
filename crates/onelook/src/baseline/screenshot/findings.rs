//! Names the elements behind the differences of two screenshots.

use std::collections::HashSet;

use super::area::PixelRect;
use super::file::{AnnotatedImage, LegendElement};
use super::pairing::ElementPairing;
use super::pixels::{Patch, patches};

/// How far a focus ring or a shadow usually reaches beyond its box, in pixels.
const SHADOW_MARGIN: i64 = 4;

fn ancestors(elements: &[LegendElement], at: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(elements[at].parent, |&it| elements[it].parent)
}

/// Whether a reader could tell which element this is: it is a control, or its label has a name or an id.
fn is_named(element: &LegendElement) -> bool {
    element.is_control || element.label.contains(['"', '#'])
}

/// What a message calls an element. The text in a button is called by that button, and an unnamed box by the nearest
/// named element around it, as in `div in form "Sign in"`.
fn name(elements: &[LegendElement], at: usize) -> String {
    let control = ancestors(elements, at)
        .take(2)
        .find(|&it| elements[it].is_control && !elements[at].is_control);
    let element = &elements[control
        .filter(|_| !elements[at].text.is_empty())
        .unwrap_or(at)];
    match ancestors(elements, at).find(|&it| is_named(&elements[it])) {
        Some(outer) if !is_named(element) => {
            format!("{} in {}", element.label, elements[outer].label)
        }
        _ => element.label.clone(),
    }
}

/// Which of the elements that were removed or added together get a line: the controls and the text outside them. A
/// group with neither is reported by its outermost element.
fn notable(elements: &[LegendElement], all: &[usize]) -> Vec<usize> {
    let among: HashSet<usize> = all.iter().copied().collect();
    let outer = |at| ancestors(elements, at).filter(|it| among.contains(it));
    let has_content = |at: usize| {
        (elements[at].is_control || !elements[at].text.is_empty())
            && !outer(at).any(|it| elements[it].is_control)
    };
    let around_content: HashSet<usize> = all
        .iter()
        .filter(|&&it| has_content(it))
        .flat_map(|&it| outer(it))
        .collect();
    let is_notable = |&at: &usize| {
        has_content(at) || (outer(at).next().is_none() && !around_content.contains(&at))
    };
    all.iter().copied().filter(is_notable).collect()
}

/// The element to blame for a changed area: the smallest that contains it.
///
/// Text with a small `line-height` is drawn outside its box. So if that element is four times the area or more, text
/// that contains only the middle row of the area counts too.
fn element_at(elements: &[LegendElement], area: PixelRect) -> Option<usize> {
    let extent = |area: PixelRect| area.width * area.height;
    let smallest = |holds: &dyn Fn(&LegendElement) -> bool| {
        (0..elements.len())
            .rev()
            .filter(|&it| holds(&elements[it]))
            .min_by_key(|&it| extent(elements[it].area))
    };
    let container = smallest(&|it| it.area.grown(SHADOW_MARGIN).contains(area));
    if container.is_some_and(|it| extent(elements[it].area) < 4 * extent(area)) {
        return container;
    }
    let overflows = |element: &LegendElement| {
        let middle = PixelRect {
            y: area.y + area.height / 2,
            height: 1,
            ..area
        };
        !element.text.is_empty() && element.area.grown(SHADOW_MARGIN).contains(middle)
    };
    smallest(&|it| it.area.grown(SHADOW_MARGIN).contains(area) || overflows(it))
}

/// A move in words, such as `3 px right and 1 px up`.
fn describe_move(from: PixelRect, to: PixelRect) -> String {
    let along = |by: i64, on: &str, back: &str| {
        (by != 0).then(|| format!("{} px {}", by.abs(), if by > 0 { on } else { back }))
    };
    let moves = [
        along(to.x - from.x, "right", "left"),
        along(to.y - from.y, "down", "up"),
    ];
    moves
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" and ")
}

/// How two screenshots of one size differ.
pub(super) struct ScreenshotFindings<'a> {
    images: [&'a AnnotatedImage; 2],
    pairing: ElementPairing,
    pub patches: Vec<Patch>,
    lines: Vec<String>,
    /// Whether some line reports more than an element that has only moved.
    has_changes: bool,
    /// The areas that the lines so far account for.
    explained: Vec<PixelRect>,
    /// The actual elements around those that have been reported. Their own change of size is only a consequence.
    containers: HashSet<usize>,
}

impl<'a> ScreenshotFindings<'a> {
    /// Gives `None` where a person would notice no difference.
    pub fn between(expected: &'a AnnotatedImage, actual: &'a AnnotatedImage) -> Option<Self> {
        let mut patches =
            Some(patches(&expected.image, &actual.image)).filter(|it| !it.is_empty())?;
        let (old, new) = (&expected.legend.elements, &actual.legend.elements);
        let pairing = if old.is_empty() {
            ElementPairing::default()
        } else {
            ElementPairing::of(old, new)
        };
        // A comma in place of a full stop changes as few pixels as anti-aliasing does. So any patch counts, however
        // faint, if it touches an element whose text has changed.
        let reworded = pairing
            .pairs
            .iter()
            .filter(|&&(was, is)| old[was].text != new[is].text);
        let reworded: Vec<PixelRect> = reworded.map(|&(_, is)| new[is].area).collect();
        patches.retain(|patch| {
            patch.is_visible() || reworded.iter().any(|it| it.intersects(patch.area))
        });
        (!patches.is_empty()).then(|| Self {
            images: [expected, actual],
            pairing,
            patches,
            lines: Vec::new(),
            has_changes: false,
            explained: Vec::new(),
            containers: HashSet::new(),
        })
    }

    fn elements(&self) -> [&'a [LegendElement]; 2] {
        self.images.map(|it| &it.legend.elements[..])
    }

    fn note_change(&mut self, line: String, areas: &[PixelRect]) {
        self.has_changes = true;
        self.note(line, areas);
    }

    fn note(&mut self, line: String, areas: &[PixelRect]) {
        if !self.lines.contains(&line) {
            self.lines.push(line);
        }
        self.explained
            .extend(areas.iter().map(|it| it.grown(SHADOW_MARGIN)));
    }

    fn is_touched(&self, area: PixelRect) -> bool {
        self.patches.iter().any(|it| it.area.intersects(area))
    }

    /// The paired elements that meet a condition, and in which some pixels changed.
    fn pairs(&self, holds: impl Fn(&LegendElement, &LegendElement) -> bool) -> Vec<(usize, usize)> {
        let [old, new] = self.elements();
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

    fn note_text_changes(&mut self) {
        let [old, new] = self.elements();
        for (was, is) in self.pairs(|was, is| was.text != is.text) {
            let (before, after) = (name(old, was), name(new, is));
            let line = match before == after {
                true => format!(
                    "changed: {after}, from {:?} to {:?}",
                    old[was].text, new[is].text
                ),
                false => format!("changed: {before} is now {after}"),
            };
            self.note_change(line, &[old[was].area, new[is].area]);
            self.containers.extend(ancestors(new, is).chain([is]));
        }
    }

    fn note_removed_and_added(&mut self) {
        let [old, new] = self.elements();
        for (verb, elements, all) in [
            ("went", old, self.pairing.removed.clone()),
            ("came", new, self.pairing.added.clone()),
        ] {
            let all: Vec<usize> = all
                .into_iter()
                .filter(|&it| self.is_touched(elements[it].area))
                .collect();
            for at in notable(elements, &all) {
                self.note_change(
                    format!("{verb}: {}", name(elements, at)),
                    &[elements[at].area],
                );
            }
        }
        let lost_one: HashSet<usize> = self
            .pairing
            .removed
            .iter()
            .flat_map(|&it| ancestors(old, it))
            .collect();
        let pairs = self
            .pairing
            .pairs
            .iter()
            .filter(|pair| lost_one.contains(&pair.0));
        self.containers.extend(pairs.map(|pair| pair.1));
        self.containers
            .extend(self.pairing.added.iter().flat_map(|&it| ancestors(new, it)));
    }

    fn note_sizes(&mut self) {
        let [old, new] = self.elements();
        let resized = self.pairs(|was, is| was.area.size() != is.area.size());
        self.containers
            .extend(resized.iter().flat_map(|pair| ancestors(new, pair.1)));
        for (was, is) in resized {
            let (from, to) = (old[was].area, new[is].area);
            if !self.containers.contains(&is) {
                let sizes = format!(
                    "from {}x{} to {}x{}",
                    from.width, from.height, to.width, to.height
                );
                self.note_change(format!("resized: {}, {sizes}", name(new, is)), &[from, to]);
            } else {
                // It has only followed its content, which explains the pixels along its right and bottom edges.
                let [(right, bottom), (other_right, other_bottom)] =
                    [from, to].map(|it| (it.right(), it.bottom()));
                let corner = PixelRect::pixel(right, bottom)
                    .union(PixelRect::pixel(other_right, other_bottom));
                let edges = [
                    (right != other_right, PixelRect::pixel(right, from.y)),
                    (bottom != other_bottom, PixelRect::pixel(from.x, bottom)),
                ];
                self.explained.extend(
                    edges
                        .iter()
                        .filter(|it| it.0)
                        .map(|it| corner.union(it.1).grown(SHADOW_MARGIN)),
                );
            }
        }
    }

    /// Whether the same is drawn in both places, as far as both are in the image.
    fn looks_the_same(&self, from: PixelRect, to: PixelRect) -> bool {
        let ([expected, actual], (across, down)) = (
            self.images.map(|it| &it.image),
            (to.x - from.x, to.y - from.y),
        );
        let whole = PixelRect::of(actual);
        let shared = from
            .intersection(whole)
            .and_then(|it| it.shifted(across, down).intersection(whole));
        shared.is_some_and(|it| {
            !patches(&it.shifted(-across, -down).crop(expected), &it.crop(actual))
                .iter()
                .any(Patch::is_visible)
        })
    }

    fn note_moves(&mut self) {
        let [old, new] = self.elements();
        let mut moved =
            self.pairs(|was, is| was.area != is.area && was.area.size() == is.area.size());
        moved.retain(|pair| !self.containers.contains(&pair.1));
        // An unnamed wrapper is reported by the named element in it. What moves along with a reported element gets no
        // line of its own.
        let wrappers: HashSet<usize> = moved
            .iter()
            .filter(|it| is_named(&new[it.1]))
            .flat_map(|it| ancestors(new, it.1))
            .collect();
        let mut reported = HashSet::new();
        for (was, is) in moved {
            let (from, to) = (old[was].area, new[is].area);
            let movement = describe_move(from, to);
            let is_bare = wrappers.contains(&is)
                && !new[is].is_control
                && new[is].text.is_empty()
                && !new[is].label.contains('#');
            if is_bare || ancestors(new, is).any(|it| reported.contains(&(it, movement.clone()))) {
                self.explained
                    .extend([from, to].map(|it| it.grown(SHADOW_MARGIN)));
                continue;
            }
            let what = format!("{}, {movement}", name(new, is));
            if self.looks_the_same(from, to) {
                self.note(format!("only moved: {what}"), &[from, to]);
            } else {
                self.note_change(format!("moved and changed: {what}"), &[from, to]);
            }
            reported.insert((is, movement));
        }
    }

    /// Reports each patch that no change in the tree accounts for, such as a new colour.
    fn note_unexplained_patches(&mut self) {
        let ([_, new], explained) = (self.elements(), std::mem::take(&mut self.explained));
        let mut reported = HashSet::new();
        for patch in self.patches.clone() {
            // A patch that reaches well beyond the reported elements may be a new background, so it still gets a line.
            let touching = explained
                .iter()
                .copied()
                .filter(|it| it.intersects(patch.area));
            if touching
                .reduce(PixelRect::union)
                .is_some_and(|it| it.grown(2 * SHADOW_MARGIN).contains(patch.area))
            {
                continue;
            }
            let smallest = element_at(new, patch.area);
            let PixelRect {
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
            if reported.insert(what.clone()) {
                self.note_change(
                    format!("changed: {what}{}", colours.unwrap_or_default()),
                    &[],
                );
            }
        }
    }

    /// A line for each element, and whether all of them only moved.
    pub fn describe(mut self) -> (Vec<String>, bool) {
        self.note_text_changes();
        self.note_removed_and_added();
        self.note_sizes();
        self.note_moves();
        if self.lines.is_empty() {
            self.explained.clear();
        }
        self.note_unexplained_patches();
        (self.lines, !self.has_changes)
    }
}
