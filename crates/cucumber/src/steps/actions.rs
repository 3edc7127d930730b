//! The built-in steps that are more than one call to the library.

use anyhow::{Context as _, Result, bail, ensure};
use onelook::driver::{files, yaml};
use onelook::{Direction, Expect, Order, Orientation};

use super::call::Call;

pub(super) fn direction(call: &Call<'_>) -> Direction {
    let ways = [("left", Direction::Left), ("right", Direction::Right), ("up", Direction::Up)];
    ways.into_iter().find(|(word, _)| call.says(word)).map_or(Direction::Down, |(_, direction)| direction)
}

pub(super) fn state(call: &Call<'_>) -> Expect {
    match ["enabled", "disabled", "checked", "unchecked", "focused"].into_iter().find(|word| call.says(word))
    {
        Some(word @ ("enabled" | "disabled")) => Expect::Enabled(word == "enabled"),
        Some(word @ ("checked" | "unchecked")) => Expect::Checked(word == "checked"),
        Some(_) => Expect::Focused(true),
        None => Expect::Selected(true),
    }
}

pub(super) fn order(call: &Call<'_>) -> Order {
    if call.says("ascending") { Order::Ascending } else { Order::Descending }
}

pub(super) fn orientation(call: &Call<'_>) -> Orientation {
    if call.says("portrait") { Orientation::Portrait } else { Orientation::Landscape }
}

/// The step's table, with its variables filled in.
pub(super) fn cells(call: &Call<'_>) -> Result<Vec<Vec<String>>> {
    call.rows()?.iter().map(|row| row.iter().map(|cell| call.context.expand(cell)).collect()).collect()
}

pub(super) async fn background(call: &Call<'_>) -> Result<()> {
    let time =
        std::time::Duration::try_from_secs_f64(call.number(0)?).context("that is not a length of time")?;
    Ok(call.session().background_app(time).await?)
}

pub(super) async fn upload(call: &Call<'_>) -> Result<()> {
    let name = call.text(0)?;
    let places = [call.context.feature_folder.join(&name), call.session().target().folder().join(&name)];
    let missing = || format!("there is no file `{name}` beside the feature or the config");
    Ok(call.element(0)?.upload(places.iter().find(|path| path.is_file()).with_context(missing)?).await?)
}

/// The rows of `I fill in:`, without a header if it has one.
pub(super) fn fields(rows: &[Vec<String>]) -> Result<Vec<(&str, &str)>> {
    let pairs = rows.iter().map(|row| match &row[..] {
        [element, value] => Ok((element.as_str(), value.as_str())),
        _ => bail!("this step's table needs two columns: the element and its value"),
    });
    let mut pairs = pairs.collect::<Result<Vec<_>>>()?;
    let is_header = |(element, value): &(&str, &str)| {
        matches!(&*element.to_lowercase(), "element" | "field") && value.eq_ignore_ascii_case("value")
    };
    if pairs.first().is_some_and(is_header) {
        pairs.remove(0);
    }
    Ok(pairs)
}

pub(super) async fn fill_in(call: &Call<'_>) -> Result<()> {
    for (element, value) in fields(call.rows()?)? {
        call.context.element(element)?.fill(&call.context.expand(value)?).await?;
    }
    Ok(())
}

pub(super) async fn remember(call: &mut Call<'_>) -> Result<()> {
    let text = call.element(0)?.text().await?;
    call.context.remembered.insert(call.text(0)?, text);
    Ok(())
}

pub(super) async fn screenshot(call: &mut Call<'_>) -> Result<()> {
    let picture = crate::screenshot::take(call.session()).await?;
    let name = call.session().target().secrets().mask(call.text(0)?.trim_end_matches(".png"));
    let path = call.context.folder.join(format!("{}.png", files::slug(&name)));
    files::write(&path, &picture)?;
    call.context.pictures.push(picture);
    Ok(())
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

pub(super) fn expectation(property: &str, value: String) -> Result<Expect> {
    let flag = || {
        yaml::boolean(&value).with_context(|| format!("`{property}` must be true or false, not `{value}`"))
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
            value.parse().ok().with_context(|| format!("`count` must be a whole number, not `{value}`"))?,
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

/// The rows of `the screen should show:`, as element, property and value.
pub(super) fn checks(rows: &[Vec<String>]) -> Result<Vec<[&str; 3]>> {
    let header = rows.first().map_or(&[][..], Vec::as_slice);
    let columns = ["element", "property", "value"]
        .map(|name| header.iter().position(|cell| cell.eq_ignore_ascii_case(name)));
    let ([Some(element), Some(property), Some(value)], 3) = (columns, header.len()) else {
        bail!("this step's table needs the header `| element | property | value |`");
    };
    ensure!(rows.len() > 1, "this step's table has no rows, so it could not fail");
    Ok(rows[1..].iter().map(|row| [element, property, value].map(|column| row[column].as_str())).collect())
}

pub(super) async fn screen_shows(call: &Call<'_>) -> Result<()> {
    let checks = checks(call.rows()?)?.into_iter().map(|[element, property, value]| {
        Ok((call.context.element(element)?, expectation(property, call.context.expand(value)?)?))
    });
    Ok(call.session().should_show(&checks.collect::<Result<Vec<_>>>()?).await?)
}
