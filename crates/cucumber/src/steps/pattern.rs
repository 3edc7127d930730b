//! What a step must look like.
//!
//! A pattern is a row of words. `a|b` allows either, `"E"` takes a quoted argument, `N` a number, and `{name}`,
//! in a flow, a quoted argument or one word.

use super::sentence::{Sentence, Token};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Argument {
    /// The letters between the quotes in the pattern, or a flow's parameter. Empty for a choice of words.
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug)]
enum Part {
    Words(Vec<String>),
    Quoted(String),
    Number,
    Parameter(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern(Vec<Part>);

fn parameter(text: &str) -> Option<Part> {
    Some(Part::Parameter(text.strip_prefix('{')?.strip_suffix('}')?.to_owned()))
}

fn bare(word: &str) -> &str {
    word.trim_end_matches([',', ':'])
}

/// Punctuation after an argument carries no meaning.
fn significant(sentence: &Sentence) -> impl Iterator<Item = &Token> {
    sentence.0.iter().filter(|token| !matches!(token, Token::Word(word) if bare(word).is_empty()))
}

impl Pattern {
    pub fn built_in(pattern: &str) -> Self {
        let sentence = Sentence::parse(pattern);
        let parts = significant(&sentence).map(|token| match token {
            Token::Quoted(name) => Part::Quoted(name.clone()),
            Token::Word(word) if bare(word) == "N" => Part::Number,
            Token::Word(words) => Part::Words(bare(words).split('|').map(str::to_owned).collect()),
        });
        Self(parts.collect())
    }

    pub fn of_flow(heading: &str) -> Self {
        // A parameter's name may have spaces, which must not split it.
        let mut in_braces = false;
        let joined = heading.chars().map(|character| {
            in_braces = character == '{' || (in_braces && character != '}');
            if in_braces && character == ' ' { '\u{1}' } else { character }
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
        let mut take =
            |name: &str, text: &str| arguments.push(Argument { name: name.into(), text: text.into() });
        for part in &self.0 {
            match (part, tokens.next()?) {
                (Part::Words(words), Token::Word(word) | Token::Quoted(word)) => {
                    let chosen =
                        words.iter().find(|known| known.to_lowercase() == bare(word).to_lowercase())?;
                    if words.len() > 1 {
                        take("", chosen);
                    }
                }
                (Part::Quoted(name) | Part::Parameter(name), Token::Quoted(text)) => take(name, text),
                (Part::Parameter(name), Token::Word(word)) => take(name, bare(word)),
                (Part::Number, Token::Word(word) | Token::Quoted(word))
                    if bare(word).parse::<f64>().is_ok() || word.contains('{') =>
                {
                    take("N", bare(word));
                }
                _ => return None,
            }
        }
        tokens.next().is_none().then_some(arguments)
    }

    pub fn is_worded_like(&self, other: &Self) -> bool {
        let wording = |pattern: &Self| pattern.example(&Sentence(Vec::new())).skeleton();
        wording(self) == wording(other)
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
            Part::Quoted(name) | Part::Parameter(name) => Token::Quoted(name.clone()),
            Part::Number => Token::Word("3".into()),
        });
        Sentence(tokens.collect())
    }
}
