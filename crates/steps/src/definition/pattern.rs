//! Step patterns, and matching a sentence against one.
//!
//! A pattern is a row of words, where `a|b` allows either. In a built-in step, `{element}` and the like take an
//! argument of that kind, and an element may also be a phrase. In a flow, `{name}` takes a quoted argument or one word.

use onelook::Phrase;

use super::argument::{self, Argument, ArgumentKind};
use crate::context::PHRASE_PREFIX;
use crate::gherkin::sentence::{Sentence, Token};

/// The most words and arguments of a phrase. Each length is tried, and five places take about half as many.
const MAX_PHRASE_TOKENS: usize = 48;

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

/// Which runs of tokens an element's placeholder takes, beside one quoted argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phrases {
    Refused,
    Valid,
    /// Any that start as a phrase does. This finds the phrase in a step that is undefined because of a slip in it.
    Unchecked,
}

/// The argument of a part that matches one token. It is `Some(None)` for a fixed word.
fn match_token(part: &PatternPart, token: &Token) -> Option<Option<Argument>> {
    let argument = |kind, name: &str, text: &str| {
        Some(Argument {
            kind,
            name: name.into(),
            text: text.into(),
        })
    };
    Some(match (part, token) {
        (PatternPart::Words(words), Token::Word(word) | Token::Quoted(word)) => {
            let chosen = words
                .iter()
                .find(|known| is_same_word(known, trim_punctuation(word)))?;
            argument(ArgumentKind::Choice, "", chosen).filter(|_| words.len() > 1)
        }
        (PatternPart::Quoted(kind, _), Token::Quoted(text)) => argument(*kind, "", text),
        (PatternPart::Parameter(name), Token::Quoted(text)) => {
            argument(ArgumentKind::Text, name, text)
        }
        (PatternPart::Parameter(name), Token::Word(word)) => {
            argument(ArgumentKind::Text, name, trim_punctuation(word))
        }
        (PatternPart::Number, Token::Word(word) | Token::Quoted(word))
            if trim_punctuation(word).parse::<f64>().is_ok() || word.contains('{') =>
        {
            argument(ArgumentKind::Number, "", trim_punctuation(word))
        }
        _ => return None,
    })
}

/// The locator for tokens that are a phrase, such as `phrase=the "Save" button`.
fn phrase_locator(tokens: &[&Token], phrases: Phrases) -> Option<String> {
    let written = tokens.iter().map(|token| match token {
        Token::Word(word) => trim_punctuation(word).to_owned(),
        Token::Quoted(text) => Phrase::words(text).to_string(),
    });
    let text = written.collect::<Vec<_>>().join(" ");
    let is_a_phrase = match (phrases, tokens) {
        (Phrases::Refused, _) | (_, [] | [Token::Quoted(_)]) => false,
        (Phrases::Valid, _) => text.parse::<Phrase>().is_ok(),
        (Phrases::Unchecked, [Token::Word(first), ..]) => first.eq_ignore_ascii_case("the"),
        (Phrases::Unchecked, _) => true,
    };
    is_a_phrase.then(|| format!("{PHRASE_PREFIX}{text}"))
}

fn match_parts(
    parts: &[PatternPart],
    tokens: &[&Token],
    phrases: Phrases,
) -> Option<Vec<Argument>> {
    let Some((part, later)) = parts.split_first() else {
        return tokens.is_empty().then(Vec::new);
    };
    let followed_by_the_rest = |own: Option<Argument>, length: usize| {
        let rest = match_parts(later, &tokens[length..], phrases)?;
        Some(own.into_iter().chain(rest).collect())
    };
    let as_one_token =
        match_token(part, tokens.first()?).and_then(|own| followed_by_the_rest(own, 1));
    as_one_token.or_else(|| match part {
        PatternPart::Quoted(kind, _) if kind.is_element() && phrases != Phrases::Refused => {
            (1..=tokens.len().min(MAX_PHRASE_TOKENS)).find_map(|length| {
                let (name, text) = (String::new(), phrase_locator(&tokens[..length], phrases)?);
                followed_by_the_rest(
                    Some(Argument {
                        kind: *kind,
                        name,
                        text,
                    }),
                    length,
                )
            })
        }
        _ => None,
    })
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
        self.matches_with(sentence, Phrases::Refused)
    }

    /// The same, where an element may also be a phrase of several tokens.
    pub fn matches_with(&self, sentence: &Sentence, phrases: Phrases) -> Option<Vec<Argument>> {
        let tokens: Vec<&Token> = significant_tokens(sentence).collect();
        match_parts(&self.0, &tokens, phrases)
    }

    /// The parts that may follow the `start` of a sentence.
    fn next_parts(&self, start: &Sentence) -> impl Iterator<Item = &PatternPart> {
        let tokens: Vec<&Token> = significant_tokens(start).collect();
        let fits = move |at: &usize| match_parts(&self.0[..*at], &tokens, Phrases::Valid).is_some();
        (0..self.0.len()).filter(fits).map(|at| &self.0[at])
    }

    /// What may follow the `start` of a sentence: each possible word, or `"` for an argument.
    pub fn next_tokens(&self, start: &Sentence) -> Vec<String> {
        let tokens = self.next_parts(start).flat_map(|part| match part {
            PatternPart::Words(words) => words.clone(),
            PatternPart::Quoted(..) | PatternPart::Parameter(_) => vec!["\"".into()],
            PatternPart::Number => Vec::new(),
        });
        tokens.collect()
    }

    /// The kind of the argument that follows `start`, if one does. A flow's parameter counts as an element.
    pub fn next_argument_kind(&self, start: &Sentence) -> Option<ArgumentKind> {
        self.next_parts(start).find_map(|part| match part {
            PatternPart::Quoted(kind, _) => Some(*kind),
            PatternPart::Parameter(_) => Some(ArgumentKind::Element),
            _ => None,
        })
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
