//! The text file of an outline: indented lines, in which `*` is any text and `#` starts a comment.

use std::path::Path;
use std::time::{Duration, Instant};

use onelook_config::Secrets;
use onelook_config::internal::{SecretsExt, files};
use onelook_source::internal::text::fold;
use similar::DiffOp;
use similar::algorithms::{Capture, Replace, myers};

use crate::baseline::verdict::unusable;
use crate::{Platform, Result};

const HEADER: &str = "# onelook outline ";
const VERSION: u32 = 1;

/// A line of the screen as it is now.
pub(super) struct ActualLine {
    pub depth: usize,
    text: String,
    folded: String,
}

impl ActualLine {
    pub fn new((depth, text): (usize, String)) -> Self {
        Self {
            depth,
            folded: fold(&text),
            text,
        }
    }

    /// The text with `***` for each secret.
    pub fn masked(&self, secrets: &Secrets) -> String {
        let masked = secrets.mask(&self.text);
        // `text-transform` can change a secret's case, so that masking misses it. Then only the role is kept.
        if secrets.count_in(&masked) > 0 {
            format!("{} ***", role_of(&self.text))
        } else {
            masked
        }
    }

    /// The text as the file stores it: stars are escaped, and each secret is the wildcard `*`.
    fn to_stored(&self, secrets: &Secrets) -> String {
        let masked = self.masked(secrets);
        let escaped = masked.replace('\\', r"\\").replace('*', r"\*");
        if masked == self.text {
            escaped
        } else {
            escaped.replace(r"\*\*\*", "*")
        }
    }
}

/// The first word of a line, such as `button`.
pub(super) fn role_of(line: &str) -> &str {
    line.split(' ').next().unwrap_or(line)
}

/// A line of the file.
pub(super) struct ExpectedLine {
    pub number: usize,
    pub depth: usize,
    pub text: String,
    /// The literal text between its wildcards. A line with no wildcard has one piece.
    pieces: Vec<String>,
    /// The comments above it.
    comments: Vec<String>,
}

/// Splits at each `*`. `\*` is a literal star, and `\\` a backslash.
fn split_at_wildcards(text: &str) -> Vec<String> {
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

/// Whether the text fits the pattern, at any depth: `heading "Hello, Ada"` equals `heading "Hello, *"`.
impl PartialEq<ExpectedLine> for ActualLine {
    fn eq(&self, line: &ExpectedLine) -> bool {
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

/// The edits that turn the stored lines into the actual ones.
pub(super) fn align(lines: &[ExpectedLine], actual: &[ActualLine]) -> Vec<DiffOp> {
    // After this deadline, two screens that share little are aligned more coarsely. No verdict depends on it.
    let deadline = Instant::now() + Duration::from_secs(1);
    let mut edits = Replace::new(Capture::new());
    let Ok(()) = myers::diff_deadline(
        &mut edits,
        lines,
        0..lines.len(),
        actual,
        0..actual.len(),
        Some(deadline),
    );
    edits.into_inner().into_ops()
}

/// A parsed outline baseline.
#[derive(Default)]
pub(super) struct OutlineFile {
    /// The platform that wrote it.
    pub platform: Option<Platform>,
    pub lines: Vec<ExpectedLine>,
    /// The comments below the last line.
    trailing_comments: Vec<String>,
}

impl OutlineFile {
    pub fn read(path: &Path) -> Result<Self> {
        let (mut stored, mut indents) = (Self::default(), Vec::new());
        for (number, raw) in (1..).zip(files::read_text(path).map_err(unusable)?.lines()) {
            let (text, location) = (raw.trim(), || {
                format!("{}:{number}", files::display_path(path))
            });
            if let Some(rest) = text.strip_prefix(HEADER) {
                let (version, platform) = rest.split_once(", from ").unwrap_or((rest, ""));
                if version.parse().is_ok_and(|it: u32| it > VERSION) {
                    return Err(unusable(format!(
                        "{}: this outline was written by a later onelook: update this one",
                        location()
                    )));
                }
                stored.platform = Platform::from_name(platform);
            } else if text.starts_with('#') {
                stored.trailing_comments.push(text.into());
            } else if ["<<<<<<<", ">>>>>>>"].iter().any(|it| text.starts_with(it)) {
                return Err(unusable(format!(
                    "{}: this outline has a merge conflict: resolve it, or delete the file",
                    location()
                )));
            } else if !text.is_empty() {
                let margin = raw.chars().take_while(|it| it.is_whitespace());
                let indent: usize = margin.map(|it| if it == '\t' { 8 } else { 1 }).sum();
                indents.retain(|outer| *outer < indent);
                stored.lines.push(ExpectedLine {
                    number,
                    depth: indents.len(),
                    text: text.into(),
                    pieces: split_at_wildcards(&fold(text)),
                    comments: std::mem::take(&mut stored.trailing_comments),
                });
                indents.push(indent);
            }
        }
        Ok(stored)
    }

    /// Whether every line matches, in order and at the same depth, with none missing or added.
    pub fn matches(&self, actual: &[ActualLine]) -> bool {
        self.lines.len() == actual.len()
            && self
                .lines
                .iter()
                .zip(actual)
                .all(|(line, actual)| actual.depth == line.depth && actual == line)
    }

    /// The file's text for the actual outline. It keeps every comment, and each stored line that still matches.
    pub fn updated(&self, actual: &[ActualLine], platform: Platform, secrets: &Secrets) -> String {
        let mut kept: Vec<Option<&ExpectedLine>> = vec![None; actual.len()];
        let mut unmatched: Vec<(usize, &ExpectedLine)> = Vec::new();
        for (tag, old, new) in align(&self.lines, actual).iter().map(DiffOp::as_tag_tuple) {
            for (offset, line) in self.lines[old].iter().enumerate() {
                match tag {
                    similar::DiffTag::Equal => kept[new.start + offset] = Some(line),
                    _ => unmatched.push((new.start + offset.min(new.len()), line)),
                }
            }
        }
        // A line with a wildcard or a comment was edited by its owner, so it is kept even if it has moved.
        unmatched.retain(|(_, line)| line.pieces.len() > 1 || !line.comments.is_empty());
        for (slot, now) in kept
            .iter_mut()
            .zip(actual)
            .filter(|(slot, _)| slot.is_none())
        {
            *slot = unmatched
                .iter()
                .position(|(_, line)| now == *line)
                .map(|at| unmatched.remove(at).1);
        }
        let mut text = format!("{HEADER}{VERSION}, from {platform}\n");
        let mut add = |depth: usize, line: &str| text += &format!("{}{line}\n", "  ".repeat(depth));
        for at in 0..=actual.len() {
            let (now, line) = (actual.get(at), kept.get(at).copied().flatten());
            let depth = now.map_or(0, |it| it.depth);
            let gone = unmatched.iter().filter(|it| it.0 == at).map(|it| it.1);
            gone.chain(line)
                .flat_map(|it| &it.comments)
                .for_each(|it| add(depth, it));
            match (line.filter(|it| secrets.count_in(&it.text) == 0), now) {
                (Some(line), _) => add(depth, &line.text),
                (None, Some(now)) => add(depth, &now.to_stored(secrets)),
                (None, None) => self.trailing_comments.iter().for_each(|it| add(0, it)),
            }
        }
        text
    }
}
