//! The text file of an outline: indented lines, in which `*` is any text.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use onelook::Platform;
use onelook::driver::{Secrets, files};
use onelook::source::text::fold;
use similar::DiffOp;
use similar::algorithms::{Capture, Replace, myers};

const HEADER: &str = "# onelook outline ";
const VERSION: u32 = 1;

/// A line of the screen as it is now.
pub(super) struct Seen {
    pub depth: usize,
    text: String,
    folded: String,
}

impl Seen {
    pub fn new((depth, text): (usize, String)) -> Self {
        Self {
            depth,
            folded: fold(&text),
            text,
        }
    }

    /// With `***` for each secret.
    pub fn masked(&self, secrets: &Secrets) -> String {
        let masked = secrets.mask(&self.text);
        // A style can change the case of one, and then no mask fits.
        if secrets.count_in(&masked) > 0 {
            format!("{} ***", role_of(&self.text))
        } else {
            masked
        }
    }

    fn written(&self, secrets: &Secrets) -> String {
        let masked = self.masked(secrets);
        let escaped = masked.replace('\\', r"\\").replace('*', r"\*");
        if masked == self.text {
            escaped
        } else {
            escaped.replace(r"\*\*\*", "*")
        }
    }
}

pub(super) fn role_of(line: &str) -> &str {
    line.split(' ').next().unwrap_or(line)
}

/// A line of the file.
pub(super) struct Line {
    pub number: usize,
    pub depth: usize,
    pub text: String,
    /// What stands between its wildcards.
    pieces: Vec<String>,
    /// The comments above it.
    comments: Vec<String>,
}

fn pieces(text: &str) -> Vec<String> {
    let (mut pieces, mut piece) = (Vec::new(), String::new());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '*' => pieces.push(std::mem::take(&mut piece)),
            '\\' => piece.push(
                characters
                    .next_if(|it| matches!(it, '*' | '\\'))
                    .unwrap_or('\\'),
            ),
            other => piece.push(other),
        }
    }
    pieces.push(piece);
    pieces
}

/// Whether the words fit, at whatever depth.
impl PartialEq<Line> for Seen {
    fn eq(&self, line: &Line) -> bool {
        let [first, middle @ .., last] = &line.pieces[..] else {
            return line.pieces.first() == Some(&self.folded);
        };
        let between = self
            .folded
            .strip_prefix(first)
            .and_then(|it| it.strip_suffix(last));
        let after = |rest: &'_ str, piece: &String| rest.find(piece).map(|at| at + piece.len());
        between.is_some_and(|between| {
            middle
                .iter()
                .try_fold(between, |rest, piece| rest.get(after(rest, piece)?..))
                .is_some()
        })
    }
}

pub(super) fn align(lines: &[Line], seen: &[Seen]) -> Vec<DiffOp> {
    // Past this, two screens that share little are aligned more coarsely. No verdict depends on it.
    let deadline = Instant::now() + Duration::from_secs(1);
    let mut steps = Replace::new(Capture::new());
    let Ok(()) = myers::diff_deadline(
        &mut steps,
        lines,
        0..lines.len(),
        seen,
        0..seen.len(),
        Some(deadline),
    );
    steps.into_inner().into_ops()
}

#[derive(Default)]
pub(super) struct Stored {
    /// The platform that wrote it.
    pub origin: Option<Platform>,
    pub lines: Vec<Line>,
    last_comments: Vec<String>,
}

impl Stored {
    pub fn read(path: &Path) -> Result<Self> {
        let (mut stored, mut indents) = (Self::default(), Vec::new());
        for (number, whole) in (1..).zip(files::read_text(path)?.lines()) {
            let (text, place) = (whole.trim(), || format!("{}:{number}", files::shown(path)));
            if let Some(rest) = text.strip_prefix(HEADER) {
                let (version, origin) = rest.split_once(", from ").unwrap_or((rest, ""));
                if version.parse().is_ok_and(|it: u32| it > VERSION) {
                    bail!(
                        "{}: this outline was written by a later onelook: update this one",
                        place()
                    );
                }
                stored.origin = Platform::from_name(origin);
            } else if text.starts_with('#') {
                stored.last_comments.push(text.into());
            } else if ["<<<<<<<", ">>>>>>>"].iter().any(|it| text.starts_with(it)) {
                bail!(
                    "{}: this outline has a merge conflict: resolve it, or delete the file",
                    place()
                );
            } else if !text.is_empty() {
                let margin = whole.chars().take_while(|it| it.is_whitespace());
                let indent: usize = margin.map(|it| if it == '\t' { 8 } else { 1 }).sum();
                indents.retain(|outer| *outer < indent);
                stored.lines.push(Line {
                    number,
                    depth: indents.len(),
                    text: text.into(),
                    pieces: pieces(&fold(text)),
                    comments: std::mem::take(&mut stored.last_comments),
                });
                indents.push(indent);
            }
        }
        Ok(stored)
    }

    pub fn matches(&self, seen: &[Seen]) -> bool {
        self.lines.len() == seen.len()
            && self
                .lines
                .iter()
                .zip(seen)
                .all(|(line, seen)| seen.depth == line.depth && seen == line)
    }

    /// The file for what is seen now. It keeps every comment, and each line that still fits as it was written.
    pub fn updated(&self, seen: &[Seen], platform: Platform, secrets: &Secrets) -> String {
        let mut kept: Vec<Option<&Line>> = vec![None; seen.len()];
        let mut spare: Vec<(usize, &Line)> = Vec::new();
        for (tag, old, new) in align(&self.lines, seen).iter().map(DiffOp::as_tag_tuple) {
            for (offset, line) in self.lines[old].iter().enumerate() {
                match tag {
                    similar::DiffTag::Equal => kept[new.start + offset] = Some(line),
                    _ => spare.push((new.start + offset.min(new.len()), line)),
                }
            }
        }
        // Only these are worth following to another place.
        spare.retain(|(_, line)| line.pieces.len() > 1 || !line.comments.is_empty());
        for (slot, now) in kept.iter_mut().zip(seen).filter(|(slot, _)| slot.is_none()) {
            *slot = spare
                .iter()
                .position(|(_, line)| now == *line)
                .map(|at| spare.remove(at).1);
        }
        let mut text = format!("{HEADER}{VERSION}, from {platform}\n");
        let mut add = |depth: usize, line: &str| text += &format!("{}{line}\n", "  ".repeat(depth));
        for at in 0..=seen.len() {
            let (now, line) = (seen.get(at), kept.get(at).copied().flatten());
            let depth = now.map_or(0, |it| it.depth);
            let gone = spare.iter().filter(|it| it.0 == at).map(|it| it.1);
            gone.chain(line)
                .flat_map(|it| &it.comments)
                .for_each(|it| add(depth, it));
            match (line.filter(|it| secrets.count_in(&it.text) == 0), now) {
                (Some(line), _) => add(depth, &line.text),
                (None, Some(now)) => add(depth, &now.written(secrets)),
                (None, None) => self.last_comments.iter().for_each(|it| add(0, it)),
            }
        }
        text
    }
}
