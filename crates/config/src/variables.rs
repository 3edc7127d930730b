//! Expands `${NAME}` and `${NAME:-default}` in text, and reads variables from the process's environment.

/// Why a text's variables could not be expanded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum VariableError {
    /// The variable of this name has no value and no default.
    #[error("the variable {0} is not set")]
    NotSet(String),
    /// A `${` has no `}`.
    #[error("a `${{` is never closed: write `$${{` for a literal one")]
    Unclosed,
}

/// Replaces each variable in `text` with what `lookup` gives. `$${` is a literal `${`.
///
/// Values are not expanded again. As in a shell, a default also replaces an empty value.
pub fn expand(
    text: &str,
    lookup: impl FnMut(&str) -> Option<String>,
) -> Result<String, VariableError> {
    expand_as(text, lookup, |_, value| value)
}

/// Like [`expand`], but each value passes through `encode`, which also gets the text so far. A JSON template uses that
/// to escape a value that stands inside a string.
pub fn expand_as(
    text: &str,
    mut lookup: impl FnMut(&str) -> Option<String>,
    encode: impl Fn(&str, String) -> String,
) -> Result<String, VariableError> {
    let (mut expanded, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("${") {
        if let Some(before) = before.strip_suffix('$') {
            expanded.extend([before, "${"]);
            rest = after;
            continue;
        }
        let (variable, after) = after.split_once('}').ok_or(VariableError::Unclosed)?;
        let (name, default) = variable
            .split_once(":-")
            .map_or((variable, None), |(name, default)| (name, Some(default)));
        let value = match (lookup(name), default) {
            (Some(value), None) => value,
            (value, Some(default)) => value
                .filter(|value| !value.is_empty())
                .unwrap_or_else(|| default.to_owned()),
            (None, None) => return Err(VariableError::NotSet(name.to_owned())),
        };
        expanded += before;
        expanded += &encode(&expanded, value);
        rest = after;
    }
    Ok(expanded + rest)
}

/// Splits a command into its program and arguments, and leaves their variables unexpanded.
///
/// Spaces inside quotes or `${…}` do not split. A backslash escapes nothing, so that Windows paths work.
pub fn split_command(command: &str) -> Result<Vec<String>, String> {
    let (mut words, mut word, mut closing) = (Vec::new(), None::<String>, Vec::new());
    for character in command.chars() {
        let opens_a_variable =
            character == '{' && word.as_ref().is_some_and(|it| it.ends_with('$'));
        match (character, closing.last()) {
            ('"' | '\'', None) => {
                closing.push(character);
                word.get_or_insert_default();
            }
            ('"' | '\'', Some(&end)) if end == character => drop(closing.pop()),
            (space, None) if space.is_whitespace() => words.extend(word.take()),
            (_, end) => {
                if opens_a_variable {
                    closing.push('}');
                } else if character == '}' && end == Some(&'}') {
                    closing.pop();
                }
                word.get_or_insert_default().push(character);
            }
        }
    }
    words.extend(word);
    match closing.last() {
        Some(end) => Err(format!("the command lacks a closing {end}")),
        None if words.is_empty() => Err("the command is empty".into()),
        None => Ok(words),
    }
}

/// Reads a variable of this process. An invalid name, such as one with `=`, counts as not set.
pub fn from_environment(name: &str) -> Option<String> {
    (!name.is_empty() && !name.contains(['=', '\0']))
        .then(|| std::env::var(name).ok())
        .flatten()
}

/// Whether `ONELOOK_OFFLINE` forbids downloads.
pub fn is_offline() -> bool {
    let value = from_environment("ONELOOK_OFFLINE")
        .unwrap_or_default()
        .to_lowercase();
    !["", "0", "false", "no", "off"].contains(&value.trim())
}

#[cfg(test)]
mod tests {
    use super::expand;

    #[test]
    fn a_command_is_split_before_its_variables_are_filled_in() {
        let words = super::split_command(r#"run 'a b'"c" "" ${X:-it's d} C:\e"#).unwrap();
        assert_eq!(words, ["run", "a bc", "", "${X:-it's d}", "C:\\e"]);
        assert!(super::split_command("a 'b").is_err() && super::split_command(" ").is_err());
    }

    #[test]
    fn expands_once_with_defaults_and_escapes() {
        let lookup = |name: &str| (name == "A").then(|| "${B}".to_owned());
        assert_eq!(
            expand("${A}/${B:-b}/$${C}/$5", lookup).unwrap(),
            "${B}/b/${C}/$5"
        );
        assert_eq!(
            expand("${B}", lookup).unwrap_err().to_string(),
            "the variable B is not set"
        );
        assert!(
            expand("${A", lookup)
                .unwrap_err()
                .to_string()
                .contains("`${` is never closed: write `$${` for")
        );
    }
}
