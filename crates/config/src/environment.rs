//! The variables that a project sees: those of the process, and those of the `.env` file beside its config.

use std::path::Path;
use std::sync::Arc;

use crate::error::Error;
use crate::{files, variables};

/// A project's variables. The process's own win over those of `.env`. It is cheap to clone.
#[derive(Clone, Default)]
pub struct Environment {
    from_file: Arc<Vec<(String, String)>>,
    /// The lines that could not be parsed. They are not fatal, since other tools often share the file.
    mistakes: Arc<Vec<String>>,
}

/// Parses the value that `text` starts with, and gives it with the lines after it. A quoted value may span lines. It
/// gives `None` if the quote is not closed, or if more than a comment follows it.
fn parse_value(text: &str) -> Option<(String, &str)> {
    let Some(quote) = text.chars().next().filter(|it| matches!(it, '"' | '\'')) else {
        let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
        let comment = [" #", "\t#"]
            .iter()
            .filter_map(|mark| line.find(mark))
            .min();
        return Some((
            line[..comment.unwrap_or(line.len())].trim().to_owned(),
            rest,
        ));
    };
    let (mut value, mut characters) = (String::new(), text[1..].chars());
    loop {
        match characters.next()? {
            end if end == quote => break,
            '\\' if quote == '"' => match characters.next()? {
                'n' => value.push('\n'),
                escaped @ ('"' | '\\' | '$') => value.push(escaped),
                other => value.extend(['\\', other]),
            },
            other => value.push(other),
        }
    }
    let (after, rest) = characters
        .as_str()
        .split_once('\n')
        .unwrap_or((characters.as_str(), ""));
    (after.trim().is_empty() || after.trim().starts_with('#')).then_some((value, rest))
}

/// Parses the `NAME=value` lines of a `.env` file. `on_mistake` gets the number of each bad line, and what is wrong.
fn parse(text: &str, mut on_mistake: impl FnMut(usize, &str)) -> Vec<(String, String)> {
    let (mut pairs, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let number = text[..text.len() - rest.len()].matches('\n').count() + 1;
        let (line, mut next) = rest.split_once('\n').unwrap_or((rest, ""));
        let name = line
            .split_once('=')
            .map(|(name, _)| (name.trim_start_matches("export ").trim(), name.len() + 1));
        match name.filter(|(name, _)| !name.is_empty() && !name.contains(char::is_whitespace)) {
            _ if line.starts_with('#') => {}
            Some((name, start))
                if line[start..].trim_start().starts_with('#')
                    && line[start..].starts_with(' ') =>
            {
                pairs.push((name.to_owned(), String::new()))
            }
            Some((name, start)) => match parse_value(rest[start..].trim_start_matches([' ', '\t']))
            {
                Some((value, after)) => {
                    pairs.push((name.to_owned(), value));
                    next = after;
                }
                None => on_mistake(number, "the quote that starts this value does not end it"),
            },
            // The line is not repeated, since it may be a password.
            None => on_mistake(number, "expected NAME=value"),
        }
        rest = next.trim_start();
    }
    pairs
}

impl Environment {
    /// Loads the `.env` in the folder of the config file, if there is one.
    pub(crate) fn beside(config: &Path) -> Self {
        let (path, mut mistakes) = (config.with_file_name(".env"), Vec::new());
        // A folder named `.env` is a Python virtual environment.
        let text = if path.is_file() {
            files::read_text(&path)
        } else {
            Ok(String::new())
        };
        let text = text
            .map_err(|error| mistakes.push(error.to_string()))
            .unwrap_or_default();
        let from_file = parse(&text, |line, cause| {
            mistakes.push(Error::in_file(&path, line, cause).to_string())
        });
        Self {
            from_file: from_file.into(),
            mistakes: mistakes.into(),
        }
    }

    /// A variable's value.
    pub fn get(&self, name: &str) -> Option<String> {
        let written = || {
            self.from_file
                .iter()
                .rfind(|(known, _)| known == name)
                .map(|(_, value)| value.clone())
        };
        variables::from_environment(name).or_else(written)
    }

    /// The variables of `.env` that the process lacks, to pass to the programs that it starts.
    pub fn additions(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_new = |(name, _): &&(String, String)| std::env::var_os(name).is_none();
        self.from_file
            .iter()
            .filter(is_new)
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// What is wrong in `.env`, each with its file and line.
    pub fn mistakes(&self) -> &[String] {
        &self.mistakes
    }

    /// Appends the first mistake in `.env` to the message about a missing variable, since the bad line may have been
    /// meant to set it.
    pub fn explain(&self, cause: String) -> String {
        self.mistakes
            .first()
            .map_or(cause.clone(), |mistake| format!("{cause}, and {mistake}"))
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn reads_what_people_write_and_places_the_rest() {
        let text = "# note\n\nexport A = one two # three\nB=\"x\\n\\\"y\"\nC='$a\\n\nb' # c\nD=p#q=r\nE=\nstray\nF=\"open\nG= # none";
        let mut lines = Vec::new();
        let read: Vec<String> = parse(text, |line, _| lines.push(line))
            .iter()
            .map(|(name, value)| format!("{name}:{value}"))
            .collect();
        assert_eq!(
            read,
            ["A:one two", "B:x\n\"y", "C:$a\\n\nb", "D:p#q=r", "E:", "G:"]
        );
        assert_eq!(lines, [9, 10]);
    }
}
