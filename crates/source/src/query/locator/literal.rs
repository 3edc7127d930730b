//! Reads and writes the quoted strings and regular expressions inside a locator.

use regex::RegexBuilder;

use crate::query::pattern::TextPattern;

/// The quotes that a word processor puts in place of straight ones.
pub(super) const CURLY_QUOTES: [char; 5] = ['“', '”', '„', '‘', '’'];

/// Reads a quoted string at the start of `text`, and gives what follows it.
pub(super) fn read_quoted(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let quote = characters
        .next()
        .filter(|c| matches!(c, '"' | '\'') || CURLY_QUOTES.contains(c))?;
    if CURLY_QUOTES.contains(&quote) {
        // An apostrophe is curly too, so a quote closes the string only if no letter or digit follows it.
        let (inside, closers) = (
            characters.as_str(),
            if matches!(quote, '‘' | '’') {
                ['‘', '’', '\'']
            } else {
                ['“', '”', '"']
            },
        );
        let mut ends = inside
            .match_indices(closers)
            .map(|(at, it)| (&inside[..at], &inside[at + it.len()..]));
        return ends
            .find(|(_, rest)| !rest.starts_with(char::is_alphanumeric))
            .map(|(content, rest)| (content.into(), rest));
    }
    let mut content = String::new();
    loop {
        match characters.next()? {
            character if character == quote => return Some((content, characters.as_str())),
            '\\' if characters.as_str().starts_with([quote, '\\']) => {
                content.extend(characters.next())
            }
            character => content.push(character),
        }
    }
}

/// Each way to read the start of `text` as `/expression/flags`, with what follows.
pub(super) fn regex_ends(text: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let body = text.strip_prefix('/').unwrap_or_default();
    body.match_indices('/')
        .filter(|(at, _)| *at > 0)
        .map(move |(at, _)| {
            let after = &body[at + 1..];
            let rest = after.trim_start_matches(['i', 'm', 's', 'u']);
            (&body[..at], &after[..after.len() - rest.len()], rest)
        })
}

/// Compiles a regular expression. Of the flags, only `i` has an effect.
pub(super) fn regex(expression: &str, flags: &str) -> Result<TextPattern, String> {
    let built = RegexBuilder::new(expression)
        .case_insensitive(flags.contains('i'))
        .nest_limit(50)
        .build();
    built.map(TextPattern::Regex).map_err(|error| {
        let error = error.to_string();
        let cause = error
            .lines()
            .last()
            .unwrap_or_default()
            .trim_start_matches("error: ");
        format!("the regular expression is not valid: {cause}")
    })
}

/// The text in double quotes, with its quotes and backslashes escaped.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
