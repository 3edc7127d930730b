//! Step patterns, and matching a sentence against one.
//!
//! A pattern is a row of words, where `a|b` allows either. In a built-in step, `{element}` and the like take an
//! argument of that kind. In a flow, `{name}` takes a quoted argument or one word.

use super::argument::{self, Argument, ArgumentKind};
use crate::gherkin::sentence::{Sentence, Token};

#[derive(Clone, Debug)]
enum PatternPart {
    /// Any one of these words.
    Words(Vec<String>),
    /// A quoted argument, and the label that stands for it in the manual, such as `E`.
    Quoted(ArgumentKind, String),
    Number,
    /// A flow's parameter, by its name.
    Parameter(String),
}

#[derive(Clone, Debug)]
pub(crate) struct StepPattern(Vec<PatternPart>);

fn parameter(text: &str) -> Option<PatternPart> {
    Some(PatternPart::Parameter(
        text.strip_prefix('{')?.strip_suffix('}')?.to_owned(),
    ))
}

fn trim_punctuation(word: &str) -> &str {
    word.trim_end_matches([',', ':'])
}

/// The tokens that take part in matching. A comma or a colon after an argument does not.
fn significant_tokens(sentence: &Sentence) -> impl Iterator<Item = &Token> {
    sentence
        .0
        .iter()
        .filter(|token| !matches!(token, Token::Word(word) if trim_punctuation(word).is_empty()))
}

/// A sentence's words and arguments, in the form of [`StepPattern::index_key`].
pub(crate) fn lowercase_words(sentence: &Sentence) -> impl Iterator<Item = String> {
    significant_tokens(sentence)
        .map(|(Token::Word(it) | Token::Quoted(it))| trim_punctuation(it).to_lowercase())
}

fn is_same_word(known: &str, word: &str) -> bool {
    known.eq_ignore_ascii_case(word)
        || (!(known.is_ascii() && word.is_ascii()) && known.to_lowercase() == word.to_lowercase())
}

impl StepPattern {
    /// Parses the pattern of a built-in step. Also returns it as the manual writes it: `I tap "E"` for `I tap
    /// {element}`.
    pub fn built_in(words: &str) -> (Self, String) {
        let (mut parts, mut shown) = (Vec::new(), Vec::new());
        for word in words.split(' ') {
            let placeholder = trim_punctuation(word)
                .strip_prefix('{')
                .and_then(|it| argument::placeholder(it.strip_suffix('}')?));
            let (kind, text) =
                placeholder.unwrap_or((ArgumentKind::Choice, trim_punctuation(word).into()));
            parts.push(match kind {
                ArgumentKind::Choice => {
                    PatternPart::Words(text.split('|').map(str::to_owned).collect())
                }
                ArgumentKind::Number => PatternPart::Number,
                _ => PatternPart::Quoted(kind, text.trim_matches('"').into()),
            });
            shown.push(text + &word[trim_punctuation(word).len()..]);
        }
        (Self(parts), shown.join(" "))
    }

    pub fn from_flow_heading(heading: &str) -> Self {
        // A parameter's name may have spaces, which must not split it, so U+0001 stands in for them.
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
        let parts =
            significant_tokens(&sentence).map(|(Token::Word(text) | Token::Quoted(text))| {
                parameter(&trim_punctuation(text).replace('\u{1}', " "))
                    .unwrap_or_else(|| PatternPart::Words(vec![trim_punctuation(text).to_owned()]))
            });
        Self(parts.collect())
    }

    /// The sentence's arguments, if all of it matches. Words match in any case.
    pub fn matches(&self, sentence: &Sentence) -> Option<Vec<Argument>> {
        let (mut arguments, mut tokens) = (Vec::new(), significant_tokens(sentence));
        let mut take = |kind, name: &str, text: &str| {
            arguments.push(Argument {
                kind,
                name: name.into(),
                text: text.into(),
            })
        };
        for part in &self.0 {
            match (part, tokens.next()?) {
                (PatternPart::Words(words), Token::Word(word) | Token::Quoted(word)) => {
                    let chosen = words
                        .iter()
                        .find(|known| is_same_word(known, trim_punctuation(word)))?;
                    if words.len() > 1 {
                        take(ArgumentKind::Choice, "", chosen);
                    }
                }
                (PatternPart::Quoted(kind, _), Token::Quoted(text)) => take(*kind, "", text),
                (PatternPart::Parameter(name), Token::Quoted(text)) => {
                    take(ArgumentKind::Text, name, text)
                }
                (PatternPart::Parameter(name), Token::Word(word)) => {
                    take(ArgumentKind::Text, name, trim_punctuation(word))
                }
                (PatternPart::Number, Token::Word(word) | Token::Quoted(word))
                    if trim_punctuation(word).parse::<f64>().is_ok() || word.contains('{') =>
                {
                    take(ArgumentKind::Number, "", trim_punctuation(word));
                }
                _ => return None,
            }
        }
        tokens.next().is_none().then_some(arguments)
    }

    /// What may follow the `start` of a sentence: each possible word, or `"` for an argument.
    pub fn next_tokens(&self, start: &Sentence) -> Vec<String> {
        let given = significant_tokens(start).count();
        let fits = self
            .0
            .get(..given)
            .is_some_and(|parts| Self(parts.to_vec()).matches(start).is_some());
        match self.0.get(given).filter(|_| fits) {
            Some(PatternPart::Words(words)) => words.clone(),
            Some(PatternPart::Quoted(..) | PatternPart::Parameter(_)) => vec!["\"".into()],
            Some(PatternPart::Number) | None => Vec::new(),
        }
    }

    /// The kind of the argument that follows `start`, if one does. A flow's parameter counts as an element.
    pub fn next_argument_kind(&self, start: &Sentence) -> Option<ArgumentKind> {
        match self
            .0
            .get(significant_tokens(start).count())
            .filter(|_| !self.next_tokens(start).is_empty())?
        {
            PatternPart::Quoted(kind, _) => Some(*kind),
            PatternPart::Parameter(_) => Some(ArgumentKind::Element),
            _ => None,
        }
    }

    /// A flow's words in lower case, and `None` for each parameter.
    pub fn index_key(&self) -> Vec<Option<String>> {
        let words = self.0.iter().map(|part| match part {
            PatternPart::Words(words) => Some(words.first()?.to_lowercase()),
            _ => None,
        });
        words.collect()
    }

    /// A sentence that matches the pattern. Where there is a choice of words, it takes the one that `like` uses.
    pub fn example(&self, like: &Sentence) -> Sentence {
        let used = |word: &&String| {
            like.0
                .iter()
                .any(|token| matches!(token, Token::Word(it) if strsim::damerau_levenshtein(it, word) < 2))
        };
        let tokens = self.0.iter().map(|part| match part {
            PatternPart::Words(words) => {
                Token::Word(words.iter().find(used).unwrap_or(&words[0]).clone())
            }
            PatternPart::Quoted(_, name) | PatternPart::Parameter(name) => {
                Token::Quoted(name.clone())
            }
            PatternPart::Number => Token::Word("3".into()),
        });
        Sentence(tokens.collect())
    }
}
