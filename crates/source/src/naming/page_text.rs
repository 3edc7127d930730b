//! All the text of a web page in reading order, with each element's span of it.
//!
//! One pass gives every element's text, where asking each for its own would take quadratic time.

use super::inner_text::apply_text_transform;
use crate::semantics::web::rendering::{hides_own_text, is_shown, shows_own_text};
use crate::semantics::web::state::{is_input_button, selected_options};
use crate::strings::{caseless, has_phrase, push_word};
use crate::thresholds::WORD_GAP;
use crate::tree::{Arena, CacheSlot, Cached, Snapshot, Span, TextIndex, Visit, flag, walk};

/// Text that is being collected, with its whitespace collapsed.
#[derive(Default)]
struct TextStream {
    /// Words are separated by one space, and blocks by one newline.
    text: String,
    /// The separator to write before the next word.
    gap: Option<char>,
    /// Whether a margin or an image lies here. It separates two words, but not a word from its comma.
    has_margin: bool,
}

impl TextStream {
    fn write(&mut self, text: &str) {
        for (position, word) in text.split(char::is_whitespace).enumerate() {
            if position > 0 {
                self.gap.get_or_insert(' ');
            }
            if !word.is_empty() {
                let follows_a_word = self
                    .text
                    .ends_with(|it: char| it.is_alphanumeric() || ":,.!?)%".contains(it));
                let starts_one =
                    word.starts_with(|it: char| it.is_alphanumeric() || "($£€".contains(it));
                if std::mem::take(&mut self.has_margin) && follows_a_word && starts_one {
                    self.gap.get_or_insert(' ');
                }
                self.text.extend(self.gap.take());
                push_word(&mut self.text, word);
            }
        }
    }
}

/// The visible text of a page, followed by its hidden text.
pub(crate) struct PageText {
    text: String,
    spans: Vec<(u32, Span)>,
    /// For each element, its place in `spans`.
    places: Vec<u32>,
}

impl Cached for PageText {
    const SLOT: CacheSlot = CacheSlot::PageText;
}

impl PageText {
    /// The snapshot's text, which is read on first use.
    pub fn of(snapshot: &Snapshot) -> &Self {
        snapshot.caches().get_or_init(|| Self::read(snapshot))
    }

    fn read(snapshot: &Snapshot) -> Self {
        let arena = snapshot.arena();
        // Hidden text has a stream of its own, so that it is no part of the visible text around it.
        let mut streams = [TextStream::default(), TextStream::default()];
        let is_unseen = |index| arena.has(index, flag::UNSEEN) && !arena.has(index, flag::VISIBLE);
        let stream_of = |index| usize::from(!is_shown(arena, index) || is_unseen(index));
        let mark_edges = |index, margin, streams: &mut [TextStream; 2]| {
            let first = usize::from(!is_shown(arena, index));
            streams[first..]
                .iter_mut()
                .for_each(|stream| mark_edge(arena, index, margin, stream));
        };
        let (mut starts, mut spans) = (Vec::new(), Vec::new());
        walk(arena, snapshot.root().index, |visit| {
            match *visit {
                Visit::Enter(index) => {
                    mark_edges(index, flag::GAP_BEFORE, &mut streams);
                    let stream = &mut streams[stream_of(index)];
                    starts.push(stream.text.len());
                    let node = snapshot.at(index);
                    if is_input_button(node) {
                        stream.write(node.value().unwrap_or_default());
                    } else if node.tag() == "select"
                        && !node.children().any(|option| option.is_visible())
                    {
                        for option in selected_options(node) {
                            stream.write(&arena.text_content(option.index));
                        }
                    }
                    return !matches!(
                        node.tag(),
                        "head" | "script" | "style" | "template" | "noscript"
                    );
                }
                Visit::Leave(index) => {
                    let stream = &mut streams[stream_of(index)];
                    let start = starts.pop().unwrap_or_default();
                    let own = stream.text[start..].trim_start();
                    spans.push((
                        index,
                        Span::new(stream.text.len() - own.len(), stream.text.len()),
                    ));
                    mark_edges(index, flag::GAP_AFTER, &mut streams);
                }
                Visit::Text(_, parent) if hides_own_text(arena, parent) => {}
                Visit::Text(text, parent) => {
                    let stream = &mut streams[usize::from(!shows_own_text(arena, parent))];
                    let mid_word =
                        stream.gap.is_none() && stream.text.ends_with(char::is_alphanumeric);
                    stream.write(&apply_text_transform(
                        arena,
                        parent,
                        arena.content(text),
                        mid_word,
                    ));
                }
            }
            true
        });
        let [mut shown, hidden] = streams;
        shown.text.push('\n');
        for (_, span) in spans.iter_mut().filter(|(index, _)| stream_of(*index) == 1) {
            *span = Span::new(
                shown.text.len() + span.start as usize,
                shown.text.len() + span.end as usize,
            );
        }
        let mut places = vec![u32::MAX; arena.slots.len()];
        for (place, (index, _)) in (0..).zip(&spans) {
            places[*index as usize] = place;
        }
        Self {
            text: shown.text + &hidden.text,
            spans,
            places,
        }
    }

    pub fn of_element(&self, index: u32) -> Option<&str> {
        let (_, span) = self.spans.get(self.places[index as usize] as usize)?;
        Some(&self.text[span.range()]).filter(|text| !text.is_empty())
    }

    /// An index of the elements by their whole text.
    pub fn to_index(&self) -> TextIndex {
        TextIndex::from_spans(self.text.replace('\n', " "), self.spans.iter().copied())
    }

    /// The innermost elements that hold the phrase within one block.
    pub fn find_phrase(&self, caseless_phrase: &str) -> Vec<u32> {
        if !caseless(&self.text).contains(caseless_phrase) {
            return Vec::new();
        }
        let mut found: Vec<(u32, Span)> = Vec::new();
        // Spans are listed as they end, so inner ones come first.
        for &(index, span) in &self.spans {
            let holds = |inner: Span| span.start <= inner.start && inner.end <= span.end;
            if !found.iter().rev().any(|(_, inner)| holds(*inner))
                && caseless(&self.text[span.range()]).contains(caseless_phrase)
                && has_phrase(&caseless(self.with_whole_words(span)), caseless_phrase)
            {
                found.push((index, span));
            }
        }
        found.into_iter().map(|(index, _)| index).collect()
    }

    /// Widens a span that starts or ends inside a word, as the `<b>` in `in<b>valid</b>` does.
    fn with_whole_words(&self, span: Span) -> &str {
        let (start, end) = (span.start as usize, span.end as usize);
        let start = self.text[..start]
            .rfind([' ', '\n'])
            .map_or(0, |gap| gap + 1);
        let end = self.text[end..]
            .find([' ', '\n'])
            .map_or(self.text.len(), |gap| end + gap);
        &self.text[start..end]
    }
}

/// Notes the separator that an element's start or end makes: a newline for a block, and a space for a cell, a line
/// break or a control.
fn mark_edge(arena: &Arena, index: u32, margin: u64, stream: &mut TextStream) {
    stream.has_margin |= arena.has(index, margin | flag::PICTURE)
        || matches!(arena.tag(index), "img" | "svg")
        || (margin == flag::GAP_BEFORE && starts_with_a_gap(arena, index));
    if arena.has(index, flag::BLOCK) && !arena.has(index, flag::IN_A_ROW) {
        stream.gap = Some('\n');
    } else if arena.has(index, flag::CELL | flag::IN_A_ROW)
        || matches!(arena.tag(index), "br" | "input" | "select" | "button")
    {
        stream.gap.get_or_insert(' ');
    }
}

/// Whether an element's first child starts well inside it, as it does after a separator that CSS draws.
fn starts_with_a_gap(arena: &Arena, index: u32) -> bool {
    let first = arena
        .children(index)
        .next()
        .filter(|&it| arena.is_element(it));
    let boxes = arena
        .slot(index)
        .bounds
        .zip(first.and_then(|it| arena.slot(it).bounds));
    boxes.is_some_and(|(outer, inner)| inner.x - outer.x >= WORD_GAP && inner.y < outer.bottom())
}
