//! All the text of a web page in reading order, with each element's stretch of it.
//!
//! One pass gives every element's text, where asking each for its own would be quadratic.

use super::column::Column;
use crate::Snapshot;
use crate::arena::{Arena, Span, flag};
use crate::text::{caseless, has_phrase, push_word};
use crate::vocabulary::web::inner_text::{Visit, hides_own_text, transformed, walk};
use crate::vocabulary::web::layout::is_shown;
use crate::vocabulary::web::state::{chosen_options, is_input_button};

#[derive(Default)]
struct Stream {
    /// Words are parted by one space, and blocks by one newline.
    text: String,
    gap: Option<char>,
}

impl Stream {
    fn write(&mut self, text: &str) {
        for (position, word) in text.split(char::is_whitespace).enumerate() {
            if position > 0 {
                self.gap.get_or_insert(' ');
            }
            if !word.is_empty() {
                self.text.extend(self.gap.take());
                push_word(&mut self.text, word);
            }
        }
    }
}

pub(crate) struct Reading {
    text: String,
    spans: Vec<(u32, Span)>,
}

impl Reading {
    pub fn of(snapshot: &Snapshot) -> Self {
        let arena = snapshot.arena();
        // Hidden text has a stream of its own, so that it is no part of the visible text around it.
        let mut streams = [Stream::default(), Stream::default()];
        let stream_of = |index| usize::from(!is_shown(arena, index));
        let (mut starts, mut spans) = (Vec::new(), Vec::new());
        walk(arena, snapshot.root().index, |visit| {
            match *visit {
                Visit::Enter(index) => {
                    let stream = &mut streams[stream_of(index)];
                    mark_edge(arena, index, stream);
                    starts.push(stream.text.len());
                    let node = snapshot.at(index);
                    if is_input_button(node) {
                        stream.write(node.value().unwrap_or_default());
                    } else if node.tag() == "select"
                        && !node.children().any(|option| option.is_visible())
                    {
                        for option in chosen_options(node) {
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
                    mark_edge(arena, index, stream);
                }
                Visit::Text(_, parent) if hides_own_text(arena, parent) => {}
                Visit::Text(text, parent) => {
                    let stream = &mut streams[stream_of(parent)];
                    let mid_word =
                        stream.gap.is_none() && stream.text.ends_with(char::is_alphanumeric);
                    stream.write(&transformed(arena, parent, arena.content(text), mid_word));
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
        Self {
            text: shown.text + &hidden.text,
            spans,
        }
    }

    pub fn column(&self) -> Column {
        Column::over(self.text.replace('\n', " "), self.spans.iter().copied())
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

fn mark_edge(arena: &Arena, index: u32, stream: &mut Stream) {
    if arena.has(index, flag::BLOCK) {
        stream.gap = Some('\n');
    } else if arena.has(index, flag::CELL)
        || matches!(arena.tag(index), "br" | "input" | "select" | "button")
    {
        stream.gap.get_or_insert(' ');
    }
}
