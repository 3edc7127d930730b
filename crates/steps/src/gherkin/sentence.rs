//! A step as words and quoted arguments. Matching works on these, so an argument's text is never syntax.

use std::fmt;

use onelook::internal::ElementName;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Word(String),
    Quoted(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sentence(pub Vec<Token>);

/// The quotes that can close an argument opened by `character`, the straight one first. Word processors curl quotes,
/// and not always the right way round.
fn quote_family(character: char) -> Option<&'static [char]> {
    match character {
        '"' | '“' | '”' | '„' => Some(&['"', '“', '”']),
        '\'' | '‘' | '’' => Some(&['\'', '‘', '’']),
        _ => None,
    }
}

/// The start and end of the quote that closes an argument, in the `text` after the opening one.
///
/// Only a quote at the end of a word closes it. With `skip_brackets`, the quotes in `role=button[name="Save"]` do not.
fn find_closing_quote(
    text: &str,
    quotes: &[char],
    skip_brackets: bool,
    skip_escaped: bool,
) -> Option<(usize, usize)> {
    let mut depth = 0usize;
    text.char_indices().find_map(|(at, character)| {
        match character {
            '[' if skip_brackets => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let after = at + character.len_utf8();
        let ends_word = text[after..]
            .trim_start_matches([',', ':', '.'])
            .chars()
            .next()
            .is_none_or(char::is_whitespace);
        let escaped = skip_escaped && text[..at].ends_with('\\');
        (quotes.contains(&character) && depth == 0 && ends_word && !escaped).then_some((at, after))
    })
}

/// Reads the quoted argument that `text` starts with, and returns it with the rest of the text.
fn read_argument(text: &str) -> Option<(String, &str)> {
    let opening = text.chars().next()?;
    let (family, inside) = (quote_family(opening)?, &text[opening.len_utf8()..]);
    // A straight quote is closed by a straight one if possible, so the argument can contain curly ones.
    let same = if opening.is_ascii() {
        &family[..1]
    } else {
        &family[1..]
    };
    let tries = [
        (same, true, true),
        (same, false, true),
        (family, false, true),
        (same, false, false),
    ];
    let (end, after) = tries.into_iter().find_map(|(quotes, brackets, escapes)| {
        find_closing_quote(inside, quotes, brackets, escapes)
    })?;
    Some((
        inside[..end].replace(&format!("\\{}", family[0]), &family[0].to_string()),
        &inside[after..],
    ))
}

impl Sentence {
    pub fn parse(text: &str) -> Self {
        let (mut tokens, mut rest) = (Vec::new(), text.trim());
        while !rest.is_empty() {
            let word = || rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            let (token, after) = match read_argument(rest) {
                Some((argument, after)) => (Token::Quoted(argument), after),
                None => (Token::Word(word().0.to_owned()), word().1),
            };
            tokens.push(token);
            rest = after.trim_start();
        }
        Self(tokens)
    }

    /// The words with each argument blanked, for comparing sentences.
    pub fn skeleton(&self) -> String {
        let parts = self.0.iter().map(|token| match token {
            Token::Word(word) if word.parse::<f64>().is_err() => word.to_lowercase(),
            _ => "\"\"".into(),
        });
        parts.collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, token) in self.0.iter().enumerate() {
            let gap = if position == 0 { "" } else { " " };
            match token {
                Token::Word(word) => write!(f, "{gap}{word}")?,
                Token::Quoted(text) => write!(f, "{gap}\"{}\"", text.replace('"', "\\\""))?,
            }
        }
        Ok(())
    }
}

/// Quotes a text as an argument that a step reads back unchanged, by escaping its quotes and any `${`.
pub fn quote_argument(text: &str) -> String {
    Sentence(vec![Token::Quoted(text.replace("${", "$${"))]).to_string()
}

/// An element's name as a step has it: a phrase as it is, and anything else in quotes.
pub fn element_argument(name: &ElementName) -> String {
    match name {
        ElementName::Phrase(phrase) => phrase.to_string().replace("${", "$${"),
        other => quote_argument(&other.in_page_file()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arguments(text: &str) -> Vec<String> {
        let quoted = Sentence::parse(text).0.into_iter().filter_map(|token| {
            if let Token::Quoted(it) = token {
                Some(it)
            } else {
                None
            }
        });
        quoted.collect()
    }

    #[test]
    fn arguments_take_any_quotes_and_keep_their_text() {
        assert_eq!(
            arguments(r#"I type 'it's "x"' into "a""#),
            [r#"it's "x""#, "a"]
        );
        assert_eq!(
            arguments(r#"I type "say \"hi\" now" into “b”"#),
            [r#"say "hi" now"#, "b"]
        );
        assert_eq!(
            arguments(r#"I tap "role=button[name="Save"][enabled]""#),
            [r#"role=button[name="Save"][enabled]"#]
        );
        assert_eq!(
            arguments(r#"I tap "//a[@x="1" and @y="2"]""#),
            [r#"//a[@x="1" and @y="2"]"#]
        );
        assert_eq!(
            arguments(r#"I type "“curly” [" into "text=/\d+/""#),
            ["“curly” [", r"text=/\d+/"]
        );
        assert_eq!(arguments(r#"I should not see "a" or "b""#), ["a", "b"]);
        assert_eq!(arguments(r#"I open "C:\" "#), [r"C:\"]);
    }
}
