//! What a step must look like.
//!
//! A pattern is a row of words, where `a|b` allows either. In a built-in step `{element}` and the like take an
//! argument of that kind. In a flow, `{name}` takes a quoted argument or one word.

use super::kind::{self, Kind};
use crate::gherkin::sentence::{Sentence, Token};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Argument {
    pub kind: Kind,
    /// The flow's parameter that it is for.
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug)]
enum Part {
    Words(Vec<String>),
    /// The letters that stand for it in the manual.
    Quoted(Kind, String),
    Number,
    Parameter(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern(Vec<Part>);

fn parameter(text: &str) -> Option<Part> {
    Some(Part::Parameter(
        text.strip_prefix('{')?.strip_suffix('}')?.to_owned(),
    ))
}

fn bare(word: &str) -> &str {
    word.trim_end_matches([',', ':'])
}

/// Punctuation after an argument carries no meaning.
fn significant(sentence: &Sentence) -> impl Iterator<Item = &Token> {
    sentence
        .0
        .iter()
        .filter(|token| !matches!(token, Token::Word(word) if bare(word).is_empty()))
}

/// A sentence's words and arguments, in the form of [`Pattern::wording`].
pub(super) fn words_of(sentence: &Sentence) -> impl Iterator<Item = String> {
    significant(sentence).map(|(Token::Word(it) | Token::Quoted(it))| bare(it).to_lowercase())
}

fn is_same_word(known: &str, word: &str) -> bool {
    known.eq_ignore_ascii_case(word)
        || (!(known.is_ascii() && word.is_ascii()) && known.to_lowercase() == word.to_lowercase())
}

impl Pattern {
    /// Gives the words as the manual writes them, too.
    pub fn built_in(words: &str) -> (Self, String) {
        let (mut parts, mut shown) = (Vec::new(), Vec::new());
        for word in words.split(' ') {
            let placeholder = bare(word)
                .strip_prefix('{')
                .and_then(|it| kind::placeholder(it.strip_suffix('}')?));
            let (kind, text) = placeholder.unwrap_or((Kind::Choice, bare(word).into()));
            parts.push(match kind {
                Kind::Choice => Part::Words(text.split('|').map(str::to_owned).collect()),
                Kind::Number => Part::Number,
                _ => Part::Quoted(kind, text.trim_matches('"').into()),
            });
            shown.push(text + &word[bare(word).len()..]);
        }
        (Self(parts), shown.join(" "))
    }

    pub fn of_flow(heading: &str) -> Self {
        // A parameter's name may have spaces, which must not split it.
        let mut in_braces = false;
        let joined = heading.chars().map(|character| {
            in_braces = character == '{' || (in_braces && character != '}');
            if in_braces && character == ' ' {
                '\u{1}'
            } else {
                character
            }
        });
        let sentence = Sentence::parse(&joined.collect::<String>());
        let parts = significant(&sentence).map(|(Token::Word(text) | Token::Quoted(text))| {
            parameter(&bare(text).replace('\u{1}', " "))
                .unwrap_or_else(|| Part::Words(vec![bare(text).to_owned()]))
        });
        Self(parts.collect())
    }

    pub fn matches(&self, sentence: &Sentence) -> Option<Vec<Argument>> {
        let (mut arguments, mut tokens) = (Vec::new(), significant(sentence));
        let mut take = |kind, name: &str, text: &str| {
            arguments.push(Argument {
                kind,
                name: name.into(),
                text: text.into(),
            })
        };
        for part in &self.0 {
            match (part, tokens.next()?) {
                (Part::Words(words), Token::Word(word) | Token::Quoted(word)) => {
                    let chosen = words.iter().find(|known| is_same_word(known, bare(word)))?;
                    if words.len() > 1 {
                        take(Kind::Choice, "", chosen);
                    }
                }
                (Part::Quoted(kind, _), Token::Quoted(text)) => take(*kind, "", text),
                (Part::Parameter(name), Token::Quoted(text)) => take(Kind::Text, name, text),
                (Part::Parameter(name), Token::Word(word)) => take(Kind::Text, name, bare(word)),
                (Part::Number, Token::Word(word) | Token::Quoted(word))
                    if bare(word).parse::<f64>().is_ok() || word.contains('{') =>
                {
                    take(Kind::Number, "", bare(word));
                }
                _ => return None,
            }
        }
        tokens.next().is_none().then_some(arguments)
    }

    /// What may follow these words and arguments: each word that may, and `"` for an argument.
    pub fn after(&self, start: &Sentence) -> Vec<String> {
        let given = significant(start).count();
        let fits = self
            .0
            .get(..given)
            .is_some_and(|parts| Self(parts.to_vec()).matches(start).is_some());
        match self.0.get(given).filter(|_| fits) {
            Some(Part::Words(words)) => words.clone(),
            Some(Part::Quoted(..) | Part::Parameter(_)) => vec!["\"".into()],
            Some(Part::Number) | None => Vec::new(),
        }
    }

    /// The kind of the argument that follows them, if one does.
    pub fn kind_after(&self, start: &Sentence) -> Option<Kind> {
        match self
            .0
            .get(significant(start).count())
            .filter(|_| !self.after(start).is_empty())?
        {
            Part::Quoted(kind, _) => Some(*kind),
            Part::Parameter(_) => Some(Kind::Element),
            _ => None,
        }
    }

    /// A flow's words in small letters, and `None` for each parameter.
    pub fn wording(&self) -> Vec<Option<String>> {
        let words = self.0.iter().map(|part| match part {
            Part::Words(words) => Some(words.first()?.to_lowercase()),
            _ => None,
        });
        words.collect()
    }

    /// The pattern as a sentence, taking the words of `like` where it has a choice.
    pub fn example(&self, like: &Sentence) -> Sentence {
        let used = |word: &&String| {
            like.0
                .iter()
                .any(|token| matches!(token, Token::Word(it) if strsim::damerau_levenshtein(it, word) < 2))
        };
        let tokens = self.0.iter().map(|part| match part {
            Part::Words(words) => Token::Word(words.iter().find(used).unwrap_or(&words[0]).clone()),
            Part::Quoted(_, name) | Part::Parameter(name) => Token::Quoted(name.clone()),
            Part::Number => Token::Word("3".into()),
        });
        Sentence(tokens.collect())
    }
}
