//! Reads what the script in a live page sends.
//!
//! The capture is one string, since pages override the functions that would build JSON. A number ends in a
//! comma. A string is its length in UTF-16 units, as a number, and then its text. After the URL, the
//! title and the viewport's size come records, each led by one character:
//!
//! | Lead | Record |
//! |---|---|
//! | `<` | An element: tag, flags, then `x`, `y`, width and height if it is rendered, the number of attributes, and their names and values |
//! | `v`, `b`, `a` | The open element's live value, and the CSS `content` of its `::before` and `::after` |
//! | `s`, `d` | Its shadow root, or its frame's document |
//! | `t`, `c` | Text, a comment |
//! | `>` | The end of an element, shadow root or document |

use super::builder::{TreeBuilder, check_size};
use crate::error::ParseError;
use crate::tree::{Dialect, Rect, SlotKind, Snapshot, Span, flag};

/// One script's view of a page, with the views of the cross-origin frames that it could not enter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WebCapture {
    /// The encoded tree.
    pub tree: String,
    /// Each frame element's table index, the origin of its content, and that content.
    pub frames: Vec<(u32, (f64, f64), WebCapture)>,
}

impl WebCapture {
    /// Builds the snapshot.
    pub fn parse(&self) -> Result<Snapshot, ParseError> {
        self.parse_with_test_id(None)
    }

    /// Builds the snapshot, in which `testid=` matches `attribute` in place of `data-testid`.
    pub fn parse_with_test_id(&self, attribute: Option<&str>) -> Result<Snapshot, ParseError> {
        let mut builder = TreeBuilder::new(Dialect::Web, String::new());
        builder.arena.test_id = attribute.map(str::to_ascii_lowercase);
        self.read(&mut builder, (0.0, 0.0))?;
        builder.finish()
    }

    /// Appends this capture's tree. `origin` is where its frame lies in the outermost viewport.
    fn read(&self, builder: &mut TreeBuilder, origin: (f64, f64)) -> Result<(), ParseError> {
        check_size(builder.arena.pool.len() + self.tree.len())?;
        let base = builder.store(&self.tree).start as usize;
        let mut input = CaptureReader {
            text: &self.tree,
            at: 0,
            base,
        };
        let (url, title) = (input.string()?, input.string()?);
        let viewport = Rect::new(0.0, 0.0, input.number()?, input.number()?);
        let depth = builder.depth();
        if depth == 0 {
            let arena = &mut builder.arena;
            (arena.url, arena.title, arena.viewport) =
                (Some(url.to_owned()), Some(title.to_owned()), viewport);
        }
        let mut elements = 0;
        while let Some(&lead) = input.text.as_bytes().get(input.at) {
            input.at += 1;
            match lead {
                b'<' => {
                    input.element(builder, origin)?;
                    builder.current_slot().live = elements;
                    if let Some((_, (x, y), frame)) =
                        self.frames.iter().find(|frame| frame.0 == elements)
                    {
                        builder.current_slot().flags |= flag::CROSS_ORIGIN;
                        builder.open_root(SlotKind::Document)?;
                        frame.read(builder, (origin.0 + x, origin.1 + y))?;
                        builder.close();
                    }
                    elements += 1;
                }
                b'v' => builder.live_text().value = Some(input.string()?.to_owned()),
                b'b' => builder.live_text().before = generated_text(input.string()?),
                b'a' => builder.live_text().after = generated_text(input.string()?),
                b's' => builder.open_root(SlotKind::ShadowRoot)?,
                b'd' => builder.open_root(SlotKind::Document)?,
                b't' => builder.leaf_at(SlotKind::Text, input.span()?),
                b'c' => builder.leaf_at(SlotKind::Comment, input.span()?),
                b'>' if builder.depth() > depth => builder.close(),
                _ => return Err(input.broken()),
            }
        }
        if builder.depth() == depth {
            Ok(())
        } else {
            Err(input.broken())
        }
    }
}

/// The words in a CSS `content` value. Alternative text, after a slash, replaces what came before.
fn generated_text(content: &str) -> Option<String> {
    let (mut tokens, mut text) = (cssparser::Parser::new(content), String::new());
    while let Ok(token) = tokens.next() {
        match token {
            cssparser::Token::QuotedString(words) => text.push_str(words),
            cssparser::Token::Delim('/') => text.clear(),
            _ => {}
        }
    }
    (!text.is_empty()).then_some(text)
}

/// A cursor in the encoded tree.
struct CaptureReader<'a> {
    text: &'a str,
    at: usize,
    /// Where `text` starts in the builder's pool.
    base: usize,
}

impl<'a> CaptureReader<'a> {
    fn broken(&self) -> ParseError {
        ParseError::malformed(format!(
            "the capture of the page is cut off or broken at byte {}",
            self.at
        ))
    }

    fn number<T: std::str::FromStr>(&mut self) -> Result<T, ParseError> {
        let rest = self.text.get(self.at..).unwrap_or_default();
        let end = rest
            .bytes()
            .position(|byte| byte == b',')
            .ok_or_else(|| self.broken())?;
        self.at += end + 1;
        rest[..end].parse().map_err(|_| self.broken())
    }

    fn string(&mut self) -> Result<&'a str, ParseError> {
        let units: usize = self.number()?;
        let rest = &self.text[self.at..];
        let mut length = units;
        if !rest.get(..units).is_some_and(str::is_ascii) {
            let (mut characters, mut seen) = (rest.chars(), 0);
            while seen < units {
                seen += characters.next().ok_or_else(|| self.broken())?.len_utf16();
            }
            length = rest.len() - characters.as_str().len();
        }
        self.at += length;
        Ok(&rest[..length])
    }

    fn span(&mut self) -> Result<Span, ParseError> {
        let length = self.string()?.len();
        Ok(Span::new(self.base + self.at - length, self.base + self.at))
    }

    fn element(
        &mut self,
        builder: &mut TreeBuilder,
        (left, top): (f64, f64),
    ) -> Result<(), ParseError> {
        builder.open_element(self.string()?)?;
        let flags = self.number::<u64>()? & flag::CAPTURED;
        builder.current_slot().flags = flags;
        if flags & flag::RENDERED != 0 {
            let (x, y) = (self.number::<f64>()? + left, self.number::<f64>()? + top);
            builder.current_slot().bounds = Rect::new(x, y, self.number()?, self.number()?);
        }
        for _ in 0..self.number::<usize>()? {
            builder.attribute_at(self.string()?, self.span()?)?;
        }
        Ok(())
    }
}
