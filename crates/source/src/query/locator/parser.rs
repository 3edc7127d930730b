//! Splits a locator at `>>`, and parses each part.

use std::str::FromStr;
use std::sync::Arc;

use super::ast::{Locator, LocatorPart, ServerStrategy, Side, TextProperty};
use super::literal::{CURLY_QUOTES, quoted, read_quoted, regex, regex_ends};
use super::phrase::Phrase;
use super::{phrase_reader, role};
use crate::error::LocatorError;
use crate::limits;
use crate::query::css::Css;
use crate::query::pattern::TextPattern;
use crate::query::xpath::XPath;
use crate::strings::nearest;
use crate::text::fold;

type Parts = Vec<(Arc<str>, Arc<LocatorPart>)>;

/// The prefixes whose value is text or a number.
const TEXT_PREFIXES: &str =
    "text label placeholder id testid a11y name class type tag link partial-link server-id nth";
/// The prefixes whose value has a syntax of its own, in which quotes and brackets must balance.
const CODE_PREFIXES: &str =
    "role css xpath ios-predicate ios-class-chain android-uiautomator server-xpath phrase";
/// The prefixes whose value is another locator.
const NESTING_PREFIXES: &str = "has above below left-of right-of";

/// Parsing.
impl Locator {
    /// Parses a locator, and checks its CSS, XPath and regular expressions.
    pub fn parse(source: &str) -> Result<Self, LocatorError> {
        let parts = parse(source, 0).map_err(|reason| LocatorError::new(source, reason))?;
        Ok(Self {
            source: source.trim().into(),
            parts,
        })
    }

    /// Quotes `text` where needed, so that after a prefix such as `text=` it stands for itself.
    ///
    /// ```
    /// use onelook_source::Locator;
    /// assert_eq!(Locator::quote("Sign in"), "Sign in");
    /// assert_eq!(Locator::quote("A >> B"), r#""A >> B""#);
    /// ```
    pub fn quote(text: &str) -> String {
        quote_if_needed(text)
    }

    /// `self >> next`.
    pub fn then(&self, next: &str) -> Result<Self, LocatorError> {
        let source = format!("{self} >> {}", next.trim());
        let mut parts = self.parts.clone();
        append(&mut parts, next, 0).map_err(|reason| LocatorError::new(&source, reason))?;
        Ok(Self {
            source: source.into(),
            parts,
        })
    }
}

impl Locator {
    /// The locator for a phrase. See [`LocatorPart::Phrase`] for `written`.
    pub(crate) fn of_phrase(phrase: &Phrase, written: Option<&str>) -> Result<Self, LocatorError> {
        let mut locator = Self::parse(&format!("phrase={phrase}"))?;
        if let Some((_, part)) = locator.parts.first_mut() {
            *part = Arc::new(LocatorPart::Phrase(phrase.clone(), written.map(fold)));
        }
        Ok(locator)
    }

    /// Parses a locator, or a phrase that has no prefix, as a page file may have it.
    pub(crate) fn parse_or_phrase(source: &str) -> Result<Self, LocatorError> {
        match Phrase::written_bare(source) {
            Some(phrase) => Self::of_phrase(&phrase, Some(source)),
            None => Self::parse(source),
        }
    }
}

impl Phrase {
    /// The phrase that a text is, if it could hardly be meant as words on the screen: it starts with `the` or with a
    /// quote, and is more than one quoted text.
    pub(crate) fn written_bare(text: &str) -> Option<Self> {
        let text = text.trim();
        let is_candidate =
            text.starts_with("the ") || read_quoted(text).is_some_and(|it| !it.1.is_empty());
        is_candidate.then(|| phrase_reader::read(text).ok())?
    }
}

impl FromStr for Phrase {
    type Err = LocatorError;

    fn from_str(source: &str) -> Result<Self, LocatorError> {
        let read = match source.len() > limits::LOCATOR_BYTES {
            true => Err(too_long()),
            false => phrase_reader::read(source),
        };
        read.map_err(|reason| LocatorError::new(source, reason))
    }
}

impl FromStr for Locator {
    type Err = LocatorError;

    fn from_str(source: &str) -> Result<Self, LocatorError> {
        Self::parse(source)
    }
}

fn prefixes() -> impl Iterator<Item = &'static str> {
    [TEXT_PREFIXES, CODE_PREFIXES, NESTING_PREFIXES]
        .into_iter()
        .flat_map(|list| list.split(' '))
}

/// Splits `name=value`, where the name looks like a prefix.
fn split_prefix(part: &str) -> Option<(&str, &str)> {
    let end = part.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_'))?;
    let (name, value) = (&part[..end], part[end..].strip_prefix('=')?);
    let lower_case = name.starts_with(|c: char| c.is_ascii_lowercase());
    (lower_case || prefixes().any(|known| known.eq_ignore_ascii_case(name)))
        .then_some((name, value.trim_start()))
}

/// The corrected part, if it is a known prefix with a space before its `=` or with curly quotes around it all. `id =
/// save` gives `id=save`.
fn mistyped_prefix(part: &str) -> Option<String> {
    let curled = part
        .starts_with(CURLY_QUOTES)
        .then(|| read_quoted(part))
        .flatten()
        .filter(|it| it.1.is_empty());
    let (name, value) = curled.as_ref().map_or(part, |it| &it.0).split_once('=')?;
    prefixes()
        .any(|known| known == name.trim())
        .then(|| format!("{}={}", name.trim(), value.trim()))
}

fn is_bare_xpath(part: &str) -> bool {
    ["//", ".//", "(//", "(.//"]
        .iter()
        .any(|start| part.starts_with(start))
}

fn parse(source: &str, nesting: usize) -> Result<Parts, String> {
    let mut parts = Vec::new();
    append(&mut parts, source, nesting)?;
    Ok(parts)
}

/// Parses `source`, and adds its parts. `nesting` counts the filters that it stands inside.
fn append(parts: &mut Parts, source: &str, nesting: usize) -> Result<(), String> {
    if source.len() > limits::LOCATOR_BYTES {
        return Err(too_long());
    }
    if nesting > limits::LOCATOR_NESTING {
        return Err(too_nested());
    }
    let mut rest = Some(source.trim());
    while let Some(remaining) = rest {
        let end = part_end(remaining)?;
        let part = remaining[..end].trim();
        rest = remaining[end..].strip_prefix(">>").map(str::trim_start);
        let parsed = parse_part(part, nesting)?;
        let after_server = parts
            .first()
            .is_some_and(|(_, first)| matches!(**first, LocatorPart::Server(..)));
        if parsed.is_filter() && parts.is_empty() {
            return Err(format!(
                "`{part}` is a filter, so it needs something before it: `role=button >> {part}`"
            ));
        }
        let misplaced_server =
            matches!(parsed, LocatorPart::Server(..)) && (nesting > 0 || !parts.is_empty());
        if misplaced_server || (after_server && !matches!(parsed, LocatorPart::Nth(_))) {
            return Err(
                "a server locator has no snapshot to look in, so it combines only with `>> nth=`"
                    .into(),
            );
        }
        let is_phrase = |it: &LocatorPart| matches!(it, LocatorPart::Phrase(..));
        if (is_phrase(&parsed) && (nesting > 0 || !parts.is_empty()))
            || parts.first().is_some_and(|(_, first)| is_phrase(first))
        {
            return Err("a phrase stands alone: give it a place, such as `in \"id=cart\"`".into());
        }
        parts.push((part.into(), Arc::new(parsed)));
    }
    Ok(())
}

fn too_long() -> String {
    format!(
        "it is longer than the limit of {} bytes",
        limits::LOCATOR_BYTES
    )
}

fn too_nested() -> String {
    format!(
        "it is nested deeper than the limit of {}",
        limits::LOCATOR_NESTING
    )
}

/// Whether a `>>` at this offset separates two parts. It must have space on both sides or a prefix after it, so that
/// "Next >>" stays text.
fn is_separator(text: &str, at: usize) -> bool {
    text[at..].strip_prefix(">>").is_some_and(|after| {
        let spaced =
            text[..at].ends_with(char::is_whitespace) && after.starts_with(char::is_whitespace);
        let prefixed =
            split_prefix(after.trim_start()).is_some_and(|(name, _)| prefixes().any(|p| p == name));
        at > 0 && (spaced || prefixed)
    })
}

fn ends_part(text: &str, at: usize) -> bool {
    let next = text.len() - text[at..].trim_start().len();
    next == text.len() || is_separator(text, next)
}

/// Where the first part of `text` ends.
fn part_end(text: &str) -> Result<usize, String> {
    let (mut value, mut prefix) = (text, "");
    while let Some((name, rest)) = split_prefix(value) {
        (value, prefix) = (rest, name);
        if !NESTING_PREFIXES.split(' ').any(|nesting| nesting == name) {
            break;
        }
    }
    let start = text.len() - value.len();
    let in_list = |list: &str| list.split(' ').any(|name| name == prefix);
    let bare = prefix.is_empty() || in_list(NESTING_PREFIXES);
    let grouped = in_list(NESTING_PREFIXES) && value.starts_with('(');
    if in_list(CODE_PREFIXES) || grouped || (bare && is_bare_xpath(value)) {
        return code_end(text, start, !prefix.ends_with("xpath") && !bare);
    }
    let literal = read_quoted(value)
        .map(|(_, rest)| text.len() - rest.len())
        .filter(|&at| ends_part(text, at));
    let regex = || {
        let mut ends = regex_ends(value).map(|(_, _, rest)| text.len() - rest.len());
        ends.find(|&at| !bare && ends_part(text, at))
    };
    let from = literal.or_else(regex).unwrap_or(start);
    let mut positions = text[from..].char_indices().map(|(at, _)| from + at);
    Ok(positions
        .find(|&at| is_separator(text, at))
        .unwrap_or(text.len()))
}

/// Where a part of CSS, XPath or the like ends. A `>>` inside its quotes or brackets does not end it.
fn code_end(text: &str, start: usize, backslash_escapes: bool) -> Result<usize, String> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    for (at, character) in text[start..]
        .char_indices()
        .map(|(at, character)| (start + at, character))
    {
        match character {
            _ if escaped => escaped = false,
            '\\' if backslash_escapes => escaped = true,
            _ if quote.is_some() => quote = quote.filter(|&open| open != character),
            // An apostrophe inside a word opens nothing.
            '\'' if text[..at].ends_with(char::is_alphanumeric) => {}
            '"' | '\'' => quote = Some(character),
            _ if CURLY_QUOTES.contains(&character)
                && !text[..start].trim_end().ends_with("role=") =>
            {
                return Err(format!(
                    "it has the curly quote {character}: write a straight one"
                ));
            }
            '(' | '[' if depth == limits::LOCATOR_NESTING => return Err(too_nested()),
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            '>' if depth == 0 && is_separator(text, at) => return Ok(at),
            _ => {}
        }
    }
    match (quote, depth) {
        (Some(quote), _) => Err(format!("the quote {quote} is never closed")),
        (None, 1..) => Err("a bracket is never closed".into()),
        (None, 0) => Ok(text.len()),
    }
}

fn quote_if_needed(text: &str) -> String {
    let plain = text.trim() == text
        && !text.is_empty()
        && !text.starts_with(['"', '\'', '/', '(', '.'])
        && !text.starts_with(CURLY_QUOTES)
        && mistyped_prefix(text).is_none()
        && !text.contains(">>")
        && split_prefix(text).is_none();
    if plain { text.to_owned() } else { quoted(text) }
}

fn unquote(value: &str) -> String {
    match read_quoted(value) {
        Some((content, "")) => content,
        _ => value.to_owned(),
    }
}

fn pattern(value: &str) -> Result<TextPattern, String> {
    match regex_ends(value).find(|(.., rest)| rest.is_empty()) {
        Some((expression, flags, _)) => regex(expression, flags),
        None => Ok(TextPattern::Exact(words(value)?)),
    }
}

fn words(value: &str) -> Result<String, String> {
    let words = fold(&unquote(value));
    if words.is_empty() {
        Err("it has nothing to look for".into())
    } else {
        Ok(words)
    }
}

/// Parses the locator after a filter's prefix. One with several parts is in parentheses, as in `has=(a >> b)`.
fn nested(value: &str, nesting: usize) -> Result<Locator, String> {
    let group = value
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|inner| inner.contains(">>"));
    let source = group.unwrap_or(value);
    Ok(Locator {
        source: source.into(),
        parts: parse(source, nesting + 1)?,
    })
}

/// Reads a phrase, and checks that its own words are a locator. The texts of its places need not be: one that is not
/// stands for itself, and a slip there cannot pass a check, since a missing place fails it.
fn read_phrase(text: &str, nesting: usize) -> Result<Phrase, String> {
    let phrase = phrase_reader::read(text)?;
    if let Some(words) = &phrase.words {
        parse(words, nesting + 1)?;
    }
    let is_blank = phrase
        .clone()
        .texts_mut()
        .iter()
        .any(|it| fold(it).is_empty());
    match is_blank {
        true => Err("it has nothing to look for between two of its quotes".into()),
        false => Ok(phrase),
    }
}

fn parse_part(part: &str, nesting: usize) -> Result<LocatorPart, String> {
    if is_bare_xpath(part) {
        return XPath::parse(part).map(LocatorPart::XPath);
    }
    let Some((prefix, value)) = split_prefix(part) else {
        if let Some(meant) = mistyped_prefix(part) {
            return Err(format!(
                "did you mean `{meant}`? To look for this text, write `text={}`",
                quoted(part)
            ));
        }
        // Curly quotes around plain words are probably on the screen, so they stay part of the text.
        let part = if part.starts_with(CURLY_QUOTES) {
            &quoted(part)
        } else {
            part
        };
        return words(part).map(|words| LocatorPart::Words(words, false));
    };
    let property = |property| Ok(LocatorPart::Property(property, pattern(value)?));
    let beside = |side| Ok(LocatorPart::Relative(side, nested(value, nesting)?));
    let server = |strategy| Ok(LocatorPart::Server(strategy, value.to_owned()));
    match prefix {
        _ if !prefixes().any(|known| known == prefix) => {
            let guess =
                nearest(prefix, prefixes()).map(|known| format!("did you mean `{known}=`? "));
            let guess = guess.unwrap_or_default();
            Err(format!(
                "there is no prefix `{prefix}=`: {guess}To look for this text, write `text={part}`"
            ))
        }
        _ if value.is_empty() => Err(format!("`{prefix}=` needs a value")),
        "text" => property(TextProperty::Text),
        "label" => property(TextProperty::Label),
        "placeholder" => property(TextProperty::Placeholder),
        "id" => property(TextProperty::Id),
        "testid" => property(TextProperty::TestId),
        "a11y" => property(TextProperty::AccessibilityId),
        "name" => property(TextProperty::Name),
        "phrase" => read_phrase(value, nesting).map(|it| LocatorPart::Phrase(it, None)),
        "role" => role::parse(value).map(LocatorPart::Role),
        "class" => words(value).map(LocatorPart::Class),
        "type" | "tag" => words(value).map(LocatorPart::Type),
        "link" => pattern(value).map(LocatorPart::Link),
        "partial-link" => regex(&regex::escape(&words(value)?), "").map(LocatorPart::Link),
        "css" => Css::parse(value).map(LocatorPart::Css),
        "xpath" => XPath::parse(value).map(LocatorPart::XPath),
        "nth" => match value.parse() {
            Ok(0) | Err(_) => {
                Err("`nth=` takes a whole number: 1 is the first, and -1 the last".into())
            }
            Ok(position) => Ok(LocatorPart::Nth(position)),
        },
        "has" => nested(value, nesting).map(LocatorPart::Has),
        "above" => beside(Side::Above),
        "below" => beside(Side::Below),
        "left-of" => beside(Side::LeftOf),
        "right-of" => beside(Side::RightOf),
        "ios-predicate" => server(ServerStrategy::IosPredicate),
        "ios-class-chain" => server(ServerStrategy::IosClassChain),
        "android-uiautomator" => server(ServerStrategy::AndroidUiAutomator),
        "server-xpath" => server(ServerStrategy::XPath),
        _ => Ok(LocatorPart::Server(ServerStrategy::Id, unquote(value))),
    }
}
