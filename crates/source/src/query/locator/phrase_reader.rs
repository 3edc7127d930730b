//! Reads a phrase: `[the [ORDINAL]] ["WORDS"] [KIND] [PLACE]...`.

use super::literal::read_quoted;
use super::phrase::{Direction, ORDINALS, Ordinal, Phrase, Place, PlaceKind};
use crate::controls::Kind;
use crate::regions::Bar;
use crate::strings::nearest;

/// What people call the region under a title, as in `in the "Billing" section`.
const REGIONS: [&str; 3] = ["section", "form", "panel"];

/// The text that has not been read yet.
#[derive(Clone, Copy)]
struct Reader<'t>(&'t str);

impl Reader<'_> {
    fn next_word(self) -> String {
        self.0
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .to_lowercase()
    }

    /// Reads these words, in any case, if they come next.
    fn take(&mut self, words: &str) -> bool {
        let mut rest = *self;
        for word in words.split(' ') {
            let (next, after) = rest
                .0
                .split_once(char::is_whitespace)
                .unwrap_or((rest.0, ""));
            if !next.eq_ignore_ascii_case(word) {
                return false;
            }
            rest.0 = after.trim_start();
        }
        *self = rest;
        true
    }

    fn take_one_of<T: Copy>(&mut self, spellings: &[(T, &str)]) -> Option<T> {
        spellings.iter().find(|it| self.take(it.1)).map(|it| it.0)
    }

    fn text(&mut self) -> Option<String> {
        let (text, rest) = read_quoted(self.0)?;
        self.0 = rest.trim_start();
        Some(text)
    }

    fn ordinal(&mut self) -> Option<Ordinal> {
        let word = self.next_word();
        let number = ["st", "nd", "rd", "th"]
            .iter()
            .find_map(|it| word.strip_suffix(it)?.parse().ok());
        let position = ORDINALS
            .iter()
            .position(|it| *it == word)
            .map(|it| it + 1)
            .or(number);
        let ordinal = position
            .filter(|it| *it > 0)
            .map(Ordinal::Nth)
            .or((word == "last").then_some(Ordinal::Last))?;
        self.take(&word).then_some(ordinal)
    }

    /// A kind may be in the plural, as in `I should see 3 of the "Edit" links`.
    fn kind(&mut self) -> Option<Kind> {
        let mut is_next = |name: &str| {
            ["", "s", "es"]
                .iter()
                .any(|end| self.take(&format!("{name}{end}")))
        };
        Kind::SPELLINGS
            .iter()
            .find(|it| is_next(it.1))
            .map(|it| it.0)
    }

    fn expected(self, what: &str) -> String {
        if self.0.is_empty() {
            return format!("it ends where {what} must come");
        }
        let known = Kind::SPELLINGS
            .iter()
            .map(|it| it.1)
            .chain(Bar::SPELLINGS.iter().map(|it| it.1));
        let guess = nearest(&self.next_word(), known).filter(|it| *it != self.next_word());
        let guess = guess
            .map(|it| format!(": did you mean `{it}`?"))
            .unwrap_or_default();
        format!("expected {what} at `{}`{guess}", self.0)
    }

    /// A phrase with no places.
    fn subject(&mut self) -> Result<Phrase, String> {
        let has_article = self.take("the");
        let ordinal = has_article.then(|| self.ordinal()).flatten();
        let (mut words, kind) = (self.text(), self.kind());
        if words.is_none() && matches!(kind, Some(Kind::Row | Kind::Card)) && self.take("with") {
            words = Some(
                self.text()
                    .ok_or_else(|| self.expected("words in quotes"))?,
            );
        }
        if words.is_none() && kind.is_none() {
            return Err(self.expected("words in quotes or a kind such as `button`"));
        }
        Ok(Phrase {
            ordinal,
            words,
            kind,
            places: Vec::new(),
        })
    }

    /// What follows `in`.
    fn container(&mut self) -> Result<PlaceKind, String> {
        let mut after_article = *self;
        let has_article = after_article.take("the");
        if let Some(bar) = after_article
            .take_one_of(&Bar::SPELLINGS)
            .filter(|_| has_article)
        {
            *self = after_article;
            return Ok(PlaceKind::Bar(bar));
        }
        let inner = self.subject()?;
        Ok(match (inner.ordinal, inner.kind, &inner.words) {
            (None, None, Some(title)) if self.take("column") => PlaceKind::Column(title.clone()),
            (None, None, Some(title)) => {
                REGIONS.iter().any(|it| self.take(it));
                PlaceKind::Titled(title.clone())
            }
            (None, Some(Kind::Tab), Some(title)) => PlaceKind::Titled(title.clone()),
            _ => PlaceKind::Inside(inner),
        })
    }

    fn place(&mut self) -> Result<Place, String> {
        if self.take("in") {
            return self.container().map(Place);
        }
        let mut rest = *self;
        rest.take("to the");
        let direction = rest.take_one_of(&Direction::SPELLINGS);
        let direction = direction.ok_or_else(|| {
            self.expected("a place such as `in the dialog` or `next to \"Total\"`")
        })?;
        *self = rest;
        Ok(Place(PlaceKind::Beside(direction, self.subject()?)))
    }
}

/// The phrase, or why the text is none.
pub(super) fn read(text: &str) -> Result<Phrase, String> {
    let mut reader = Reader(text.trim());
    let mut phrase = reader.subject()?;
    while !reader.0.is_empty() {
        phrase.places.push(reader.place()?);
    }
    Ok(phrase)
}
