//! Splits a locator at `>>` and reads each part.

use std::sync::Arc;

use regex::RegexBuilder;

use super::{Field, Locator, Pattern, ServerStrategy, Side, Step, role};
use crate::query::{css::Css, xpath::XPath};
use crate::{limits, text};

type Steps = Vec<(Arc<str>, Arc<Step>)>;

const TEXT_PREFIXES: &str =
    "text label placeholder id testid a11y name class type tag link partial-link server-id nth";
const CODE_PREFIXES: &str =
    "role css xpath ios-predicate ios-class-chain android-uiautomator server-xpath";
const NESTING_PREFIXES: &str = "has above below left-of right-of";

/// What a word processor makes of quotes.
const CURLY: [char; 5] = ['“', '”', '„', '‘', '’'];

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

/// What words were meant as, if they are a prefix with a space before its `=`, or with quotes around it all.
fn nearly_prefixed(part: &str) -> Option<String> {
    let curled = part
        .starts_with(CURLY)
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

pub(super) fn parse(source: &str, nesting: usize) -> Result<Steps, String> {
    let mut steps = Vec::new();
    append(&mut steps, source, nesting)?;
    Ok(steps)
}

pub(super) fn append(steps: &mut Steps, source: &str, nesting: usize) -> Result<(), String> {
    if source.len() > limits::LOCATOR_BYTES {
        return Err(format!(
            "it is longer than the limit of {} bytes",
            limits::LOCATOR_BYTES
        ));
    }
    if nesting > limits::LOCATOR_NESTING {
        return Err(too_nested());
    }
    let mut rest = Some(source.trim());
    while let Some(remaining) = rest {
        let end = part_end(remaining)?;
        let part = remaining[..end].trim();
        rest = remaining[end..].strip_prefix(">>").map(str::trim_start);
        let step = step(part, nesting)?;
        let after_server = steps
            .first()
            .is_some_and(|(_, first)| matches!(**first, Step::Server(..)));
        if step.is_filter() && steps.is_empty() {
            return Err(format!(
                "`{part}` is a filter, so it needs something before it: `role=button >> {part}`"
            ));
        }
        let misplaced_server =
            matches!(step, Step::Server(..)) && (nesting > 0 || !steps.is_empty());
        if misplaced_server || (after_server && !matches!(step, Step::Nth(_))) {
            return Err(
                "a server locator has no snapshot to look in, so it combines only with `>> nth=`"
                    .into(),
            );
        }
        steps.push((part.into(), Arc::new(step)));
    }
    Ok(())
}

fn too_nested() -> String {
    format!(
        "it is nested deeper than the limit of {}",
        limits::LOCATOR_NESTING
    )
}

/// `>>` parts a locator where it has space on both sides or a prefix after it, so "Next >>" stays text.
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

/// Scans CSS, XPath and the like, in which `>>` may stand inside quotes and brackets.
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
            _ if CURLY.contains(&character) && !text[..start].trim_end().ends_with("role=") => {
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

/// Reads a quoted string at the start of `text`, and gives what follows it.
pub(super) fn read_quoted(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let quote = characters
        .next()
        .filter(|c| matches!(c, '"' | '\'') || CURLY.contains(c))?;
    if CURLY.contains(&quote) {
        // An apostrophe is curled too, so only a quote that ends a word can close it.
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

pub(super) fn regex(expression: &str, flags: &str) -> Result<Pattern, String> {
    let built = RegexBuilder::new(expression)
        .case_insensitive(flags.contains('i'))
        .nest_limit(50)
        .build();
    built.map(Pattern::Regex).map_err(|error| {
        let error = error.to_string();
        let cause = error
            .lines()
            .last()
            .unwrap_or_default()
            .trim_start_matches("error: ");
        format!("the regular expression is not valid: {cause}")
    })
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub(super) fn quote_if_needed(text: &str) -> String {
    let plain = text.trim() == text
        && !text.is_empty()
        && !text.starts_with(['"', '\'', '/', '(', '.'])
        && !text.starts_with(CURLY)
        && nearly_prefixed(text).is_none()
        && !text.contains(">>")
        && split_prefix(text).is_none();
    if plain { text.to_owned() } else { quoted(text) }
}

fn literal(value: &str) -> String {
    match read_quoted(value) {
        Some((content, "")) => content,
        _ => value.to_owned(),
    }
}

fn pattern(value: &str) -> Result<Pattern, String> {
    match regex_ends(value).find(|(.., rest)| rest.is_empty()) {
        Some((expression, flags, _)) => regex(expression, flags),
        None => Ok(Pattern::Exact(words(value)?)),
    }
}

fn words(value: &str) -> Result<String, String> {
    let words = text::fold(&literal(value));
    if words.is_empty() {
        Err("it has nothing to look for".into())
    } else {
        Ok(words)
    }
}

fn nested(value: &str, nesting: usize) -> Result<Locator, String> {
    let group = value
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|inner| inner.contains(">>"));
    let source = group.unwrap_or(value);
    Ok(Locator {
        source: source.into(),
        steps: parse(source, nesting + 1)?,
    })
}

fn step(part: &str, nesting: usize) -> Result<Step, String> {
    if is_bare_xpath(part) {
        return XPath::parse(part).map(Step::XPath);
    }
    let Some((prefix, value)) = split_prefix(part) else {
        if let Some(meant) = nearly_prefixed(part) {
            return Err(format!(
                "did you mean `{meant}`? To look for this text, write `text={}`",
                quoted(part)
            ));
        }
        // Curly quotes around plain words are likely to be on the screen.
        let part = if part.starts_with(CURLY) {
            &quoted(part)
        } else {
            part
        };
        return words(part).map(|words| Step::Words(words, false));
    };
    let field = |field| Ok(Step::Field(field, pattern(value)?));
    let beside = |side| Ok(Step::Beside(side, nested(value, nesting)?));
    let server = |strategy| Ok(Step::Server(strategy, value.to_owned()));
    match prefix {
        _ if !prefixes().any(|known| known == prefix) => {
            let guess =
                text::nearest(prefix, prefixes()).map(|known| format!("did you mean `{known}=`? "));
            let guess = guess.unwrap_or_default();
            Err(format!(
                "there is no prefix `{prefix}=`: {guess}To look for this text, write `text={part}`"
            ))
        }
        _ if value.is_empty() => Err(format!("`{prefix}=` needs a value")),
        "text" => field(Field::Text),
        "label" => field(Field::Label),
        "placeholder" => field(Field::Placeholder),
        "id" => field(Field::Id),
        "testid" => field(Field::TestId),
        "a11y" => field(Field::AccessibilityId),
        "name" => field(Field::Name),
        "role" => role::parse(value).map(Step::Role),
        "class" => words(value).map(Step::Class),
        "type" | "tag" => words(value).map(Step::Type),
        "link" => pattern(value).map(Step::Link),
        "partial-link" => regex(&regex::escape(&words(value)?), "").map(Step::Link),
        "css" => Css::parse(value).map(Step::Css),
        "xpath" => XPath::parse(value).map(Step::XPath),
        "nth" => match value.parse() {
            Ok(0) | Err(_) => {
                Err("`nth=` takes a whole number: 1 is the first, and -1 the last".into())
            }
            Ok(position) => Ok(Step::Nth(position)),
        },
        "has" => nested(value, nesting).map(Step::Has),
        "above" => beside(Side::Above),
        "below" => beside(Side::Below),
        "left-of" => beside(Side::LeftOf),
        "right-of" => beside(Side::RightOf),
        "ios-predicate" => server(ServerStrategy::IosPredicate),
        "ios-class-chain" => server(ServerStrategy::IosClassChain),
        "android-uiautomator" => server(ServerStrategy::AndroidUiAutomator),
        "server-xpath" => server(ServerStrategy::XPath),
        _ => Ok(Step::Server(ServerStrategy::Id, literal(value))),
    }
}
