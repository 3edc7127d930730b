//! `${NAME}` and `${NAME:-default}`.

/// Replaces each variable in `text` with what `lookup` gives. `$${` is a literal `${`.
///
/// Values are not expanded again. The error says which variable is missing or malformed.
pub fn expand(
    text: &str,
    mut lookup: impl FnMut(&str) -> Option<String>,
) -> Result<String, String> {
    let (mut expanded, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("${") {
        if let Some(before) = before.strip_suffix('$') {
            expanded.extend([before, "${"]);
            rest = after;
            continue;
        }
        let (variable, after) = after
            .split_once('}')
            .ok_or("a `${` is never closed: write `$${` for a literal one")?;
        let (name, default) = variable
            .split_once(":-")
            .map_or((variable, None), |(name, default)| (name, Some(default)));
        let value = match (lookup(name), default) {
            (Some(value), None) => value,
            (value, Some(default)) => value
                .filter(|value| !value.is_empty())
                .unwrap_or_else(|| default.to_owned()),
            (None, None) => return Err(format!("the variable {name} is not set")),
        };
        expanded.extend([before, &value]);
        rest = after;
    }
    Ok(expanded + rest)
}

/// Reads the environment. A name that no variable can have is simply not set.
pub fn from_environment(name: &str) -> Option<String> {
    (!name.is_empty() && !name.contains(['=', '\0']))
        .then(|| std::env::var(name).ok())
        .flatten()
}

#[cfg(test)]
mod tests {
    use super::expand;

    #[test]
    fn expands_once_with_defaults_and_escapes() {
        let lookup = |name: &str| (name == "A").then(|| "${B}".to_owned());
        assert_eq!(
            expand("${A}/${B:-b}/$${C}/$5", lookup).unwrap(),
            "${B}/b/${C}/$5"
        );
        assert_eq!(
            expand("${B}", lookup).unwrap_err(),
            "the variable B is not set"
        );
        assert!(expand("${A", lookup).unwrap_err().contains("never closed"));
    }
}
