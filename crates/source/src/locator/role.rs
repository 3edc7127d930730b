//! Reads `role=button[name="Save"][enabled]`.

use super::Pattern;
use super::syntax::{read_quoted, regex, regex_ends};
use crate::text;
use crate::vocabulary::{ROLES, known_role};

#[derive(Clone, Copy)]
pub(crate) enum State {
    Checked,
    Enabled,
    Selected,
    Focused,
    Visible,
}

pub(crate) struct RoleQuery {
    pub role: &'static str,
    pub name: Option<Pattern>,
    pub level: Option<u8>,
    pub states: Vec<(State, bool)>,
}

const CONDITIONS: [&str; 8] = [
    "name", "checked", "enabled", "disabled", "selected", "focused", "visible", "level",
];

pub(super) fn parse(source: &str) -> Result<RoleQuery, String> {
    let (name, mut rest) = source.split_at(source.find('[').unwrap_or(source.len()));
    let name = name.trim();
    let role = known_role(name).ok_or_else(|| match text::nearest(name, ROLES.split(' ')) {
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

fn read_value(text: &str) -> Result<(Pattern, &str), String> {
    if let Some((content, rest)) = read_quoted(text) {
        return Ok((Pattern::Exact(text::fold(&content)), rest));
    }
    if let Some((expression, flags, rest)) =
        regex_ends(text).find(|(.., rest)| rest.trim_start().starts_with(']'))
    {
        return Ok((regex(expression, flags)?, rest));
    }
    let (bare, rest) = text.split_at(text.find(']').unwrap_or(text.len()));
    Ok((Pattern::Exact(text::fold(bare)), rest))
}

impl RoleQuery {
    fn add(&mut self, key: &str, value: Option<Pattern>) -> Result<(), String> {
        let word = match &value {
            Some(Pattern::Exact(word)) => word.as_str(),
            Some(Pattern::Regex(_)) => "",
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
            "checked" => State::Checked,
            "enabled" | "disabled" => State::Enabled,
            "selected" => State::Selected,
            "focused" => State::Focused,
            "visible" => State::Visible,
            _ => return Err(format!("`[{key}]` is not one of {}", CONDITIONS.join(", "))),
        };
        let wanted: bool = word
            .parse()
            .map_err(|_| format!("`[{key}=]` takes `true` or `false`"))?;
        self.states.push((state, wanted != (key == "disabled")));
        Ok(())
    }
}
