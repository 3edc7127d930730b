//! Parses the value of `role=`, such as `button[name="Save"][enabled]`.

use super::ast::{ElementState, RoleQuery};
use super::literal::{read_quoted, regex, regex_ends};
use crate::query::pattern::TextPattern;
use crate::semantics::aria::{ROLES, known_role};
use crate::strings::nearest;
use crate::text::fold;

/// What may stand in square brackets after the role.
const CONDITIONS: [&str; 8] = [
    "name", "checked", "enabled", "disabled", "selected", "focused", "visible", "level",
];

pub(super) fn parse(source: &str) -> Result<RoleQuery, String> {
    let (name, mut rest) = source.split_at(source.find('[').unwrap_or(source.len()));
    let name = name.trim();
    let role = known_role(name).ok_or_else(|| match nearest(name, ROLES.split(' ')) {
        Some(role) => format!("`{name}` is not an ARIA role: did you mean `{role}`?"),
        None => format!("`{name}` is not an ARIA role"),
    })?;
    let mut query = RoleQuery {
        role,
        name: None,
        level: None,
        states: Vec::new(),
    };
    while !rest.is_empty() {
        let condition = rest
            .strip_prefix('[')
            .ok_or_else(|| format!("expected `[` before `{rest}`"))?;
        let (key, after) =
            condition.split_at(condition.find(['=', ']']).unwrap_or(condition.len()));
        let (value, after) = match after.strip_prefix('=') {
            Some(value) => {
                read_value(value.trim_start()).map(|(value, after)| (Some(value), after))?
            }
            None => (None, after),
        };
        query.add(key.trim(), value)?;
        let closed = after.trim_start().strip_prefix(']');
        rest = closed
            .ok_or_else(|| format!("expected `]` to close `[{key}`"))?
            .trim_start();
    }
    Ok(query)
}

/// Reads a quoted text, a regular expression or bare words, and gives what follows.
fn read_value(text: &str) -> Result<(TextPattern, &str), String> {
    if let Some((content, rest)) = read_quoted(text) {
        return Ok((TextPattern::Exact(fold(&content)), rest));
    }
    if let Some((expression, flags, rest)) =
        regex_ends(text).find(|(.., rest)| rest.trim_start().starts_with(']'))
    {
        return Ok((regex(expression, flags)?, rest));
    }
    let (bare, rest) = text.split_at(text.find(']').unwrap_or(text.len()));
    Ok((TextPattern::Exact(fold(bare)), rest))
}

impl RoleQuery {
    fn add(&mut self, key: &str, value: Option<TextPattern>) -> Result<(), String> {
        let word = match &value {
            Some(TextPattern::Exact(word)) => word.as_str(),
            Some(TextPattern::Regex(_)) => "",
            None => "true",
        };
        let state = match key {
            "name" => {
                self.name = Some(value.ok_or("`[name]` needs a value, as in `[name=\"Save\"]`")?);
                return Ok(());
            }
            "level" => {
                self.level = Some(word.parse().map_err(|_| "`[level=]` takes a number")?);
                return Ok(());
            }
            "checked" => ElementState::Checked,
            "enabled" | "disabled" => ElementState::Enabled,
            "selected" => ElementState::Selected,
            "focused" => ElementState::Focused,
            "visible" => ElementState::Visible,
            _ => return Err(format!("`[{key}]` is not one of {}", CONDITIONS.join(", "))),
        };
        let wanted: bool = word
            .parse()
            .map_err(|_| format!("`[{key}=]` takes `true` or `false`"))?;
        self.states.push((state, wanted != (key == "disabled")));
        Ok(())
    }
}
