//! Reads the data tables under built-in steps.

use anyhow::{Context as _, Result, bail, ensure};
use onelook::Expect;
use onelook_config::internal::yaml;

/// What a step's table holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TableShape {
    /// Rows of an element and what is typed into it.
    Fields,
    /// Rows of an element, a property and its value.
    Checks,
    /// Rows of a name and its value.
    Headers,
    /// One column of elements.
    Elements,
    /// Any cells.
    Cells,
}

/// The rows of a table of fields, without a header if it has one.
pub(crate) fn fields(rows: &[Vec<String>]) -> Result<Vec<(&str, &str)>> {
    let pairs = rows.iter().map(|row| match &row[..] {
        [element, value] => Ok((element.as_str(), value.as_str())),
        _ => bail!("this step's table needs two columns: the element and its value"),
    });
    let mut pairs = pairs.collect::<Result<Vec<_>>>()?;
    let is_header = |(element, value): &(&str, &str)| {
        matches!(&*element.to_lowercase(), "element" | "field")
            && value.eq_ignore_ascii_case("value")
    };
    if pairs.first().is_some_and(is_header) {
        pairs.remove(0);
    }
    Ok(pairs)
}

/// The cells of a table of one column, without a header if it has one.
pub(crate) fn elements(rows: &[Vec<String>]) -> Result<Vec<&str>> {
    let is_header = |row: &[String]| match row {
        [only] => matches!(&*only.to_lowercase(), "element" | "ignore"),
        _ => false,
    };
    let cells = rows
        .iter()
        .skip(usize::from(rows.len() > 1 && is_header(&rows[0])))
        .map(|row| match &row[..] {
            [element] => Ok(element.as_str()),
            _ => bail!("this step's table needs one column: the elements to ignore"),
        });
    cells.collect()
}

/// The HTTP headers in a table. A title row such as `| header | value |` is left out.
pub(crate) fn headers(rows: &[Vec<String>]) -> Result<Vec<(&str, &str)>> {
    let pairs = rows.iter().map(|row| match &row[..] {
        [name, value] => Ok((name.trim_end_matches(':'), value.as_str())),
        _ => bail!("this step's table needs two columns: a header's name and its value"),
    });
    let is_title_row = |(name, value): &(&str, &str)| {
        matches!(&*name.to_lowercase(), "header" | "name") && value.eq_ignore_ascii_case("value")
    };
    pairs
        .filter(|pair| !pair.as_ref().is_ok_and(is_title_row))
        .collect()
}

const PROPERTIES: [&str; 14] = [
    "text",
    "contains",
    "value",
    "type",
    "role",
    "name",
    "placeholder",
    "count",
    "visible",
    "enabled",
    "disabled",
    "checked",
    "selected",
    "focused",
];

/// The expectation that one row of `the screen should show:` states.
pub(crate) fn expectation(property: &str, value: String) -> Result<Expect> {
    let flag = || {
        yaml::boolean(&value)
            .with_context(|| format!("`{property}` must be true or false, not `{value}`"))
    };
    if let Some(name) = property
        .strip_prefix("attribute ")
        .or_else(|| property.strip_prefix("attribute:"))
        .or_else(|| property.strip_prefix('@'))
    {
        return Ok(Expect::Attribute(name.trim().to_owned(), value));
    }
    Ok(match property.to_lowercase().as_str() {
        "text" => Expect::Text(value),
        "contains" => Expect::ContainsText(value),
        "value" => Expect::Value(value),
        "type" | "tag" => Expect::Type(value),
        "role" => Expect::Role(value),
        "name" => Expect::Name(value),
        "placeholder" => Expect::Placeholder(value),
        "count" => Expect::Count(
            value
                .parse()
                .ok()
                .with_context(|| format!("`count` must be a whole number, not `{value}`"))?,
        ),
        "visible" => Expect::Visible(flag()?),
        "enabled" => Expect::Enabled(flag()?),
        "disabled" => Expect::Enabled(!flag()?),
        "checked" => Expect::Checked(flag()?),
        "selected" => Expect::Selected(flag()?),
        "focused" => Expect::Focused(flag()?),
        _ => bail!(
            "{}. For an attribute, write `@{property}`",
            yaml::unknown("property", property, &PROPERTIES).trim_end_matches('?')
        ),
    })
}

/// The rows of a table of checks, as element, property and value.
pub(crate) fn checks(rows: &[Vec<String>]) -> Result<Vec<[&str; 3]>> {
    let header = rows.first().map_or(&[][..], Vec::as_slice);
    let columns = ["element", "property", "value"].map(|name| {
        header
            .iter()
            .position(|cell| cell.eq_ignore_ascii_case(name))
    });
    let ([Some(element), Some(property), Some(value)], 3) = (columns, header.len()) else {
        bail!("this step's table needs the header `| element | property | value |`");
    };
    ensure!(
        rows.len() > 1,
        "this step's table has no rows, so it could not fail"
    );
    Ok(rows[1..]
        .iter()
        .map(|row| [element, property, value].map(|column| row[column].as_str()))
        .collect())
}
