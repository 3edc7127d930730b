//! Finds the feature files, and picks the scenarios that are to run.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use cucumber::gherkin::tagexpr::TagOperation;
use cucumber::tag::Ext;
use onelook::driver::files;
use onelook::{Platform, Target};
use regex::Regex;

use crate::gherkin::{self, Scenario};

#[derive(Clone, Default)]
pub(crate) struct Filter {
    /// Files or folders. A file may end in `:LINE`, once or more.
    pub paths: Vec<PathBuf>,
    pub tags: Vec<String>,
    pub name: Option<String>,
    /// Which shard, from 1, and of how many.
    pub shard: Option<(usize, usize)>,
}

pub(crate) fn split_lines(path: &Path) -> (PathBuf, Vec<usize>) {
    let (mut rest, mut lines) = (path.to_string_lossy().into_owned(), Vec::new());
    while let Some((file, Ok(line))) = rest
        .rsplit_once(':')
        .map(|(file, line)| (file.to_owned(), line.parse()))
    {
        lines.push(line);
        rest = file;
    }
    if lines.is_empty() || path.exists() {
        (path.to_owned(), Vec::new())
    } else {
        (rest.into(), lines)
    }
}

impl Filter {
    /// Each feature file once, with the lines asked for in it. No lines means all of it.
    pub fn files(&self, default: &Path) -> Result<Vec<(PathBuf, Vec<usize>)>> {
        let default = [default.to_owned()];
        let mut found: Vec<(PathBuf, Vec<usize>)> = Vec::new();
        let mut positions = std::collections::HashMap::new();
        for (path, lines) in if self.paths.is_empty() {
            &default[..]
        } else {
            &self.paths
        }
        .iter()
        .map(|path| split_lines(path))
        {
            for file in if path.is_dir() {
                files::find(&path, &["feature"])?
            } else {
                vec![path]
            } {
                let position = *positions
                    .entry(file.canonicalize().unwrap_or_else(|_| file.clone()))
                    .or_insert(found.len());
                match found.get_mut(position) {
                    None => found.push((file, lines.clone())),
                    Some((_, earlier)) if earlier.is_empty() || lines.is_empty() => earlier.clear(),
                    Some((_, earlier)) => earlier.extend(&lines),
                }
            }
        }
        Ok(found)
    }

    pub fn scenarios(&self, default: &Path) -> Result<Vec<Scenario>> {
        let bad_tags =
            |text| anyhow!("`{text}` is not a tag expression, such as `@smoke and not @slow`");
        let tags: Vec<TagOperation> = self
            .tags
            .iter()
            .map(|text| text.trim().parse().map_err(|_| bad_tags(text)))
            .collect::<Result<_, _>>()?;
        let name = self.name.as_deref().map(Regex::new).transpose();
        let name =
            name.map_err(|error| anyhow!("the name is not a regular expression: {error}"))?;
        let (mut scenarios, mut mistakes) = (Vec::new(), Vec::new());
        for (file, lines) in self.files(default)? {
            match gherkin::load(&file)
                .map_err(|error| error.to_string())
                .and_then(|all| at_lines(all, &file, &lines))
            {
                Ok(chosen) => scenarios.extend(chosen),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        if !mistakes.is_empty() {
            bail!(mistakes.join("\n"));
        }
        scenarios.retain(|scenario| {
            tags.iter()
                .all(|expression| expression.eval(scenario.tags.iter().map(|tag| &tag[1..])))
                && name
                    .as_ref()
                    .is_none_or(|name| name.is_match(&scenario.name))
        });
        Ok(scenarios)
    }
}

fn at_lines(
    mut scenarios: Vec<Scenario>,
    file: &Path,
    lines: &[usize],
) -> Result<Vec<Scenario>, String> {
    let is_at = |scenario: &Scenario, line: &usize| {
        scenario.line == *line || scenario.selected_by.iter().any(|it| it.contains(line))
    };
    if let Some(line) = lines
        .iter()
        .find(|line| !scenarios.iter().any(|scenario| is_at(scenario, line)))
    {
        return Err(format!(
            "{}:{line}: there is no scenario on this line",
            files::shown(file)
        ));
    }
    scenarios.retain(|scenario| lines.is_empty() || lines.iter().any(|line| is_at(scenario, line)));
    Ok(scenarios)
}

/// Why a scenario's tags keep it off this target, if they do.
pub(crate) fn reason_to_skip(scenario: &Scenario, target: &Target) -> Option<String> {
    let device = target.is_device().then(|| {
        if target.use_physical() {
            "physical"
        } else {
            "simulated"
        }
    });
    let platforms = [Platform::Web, Platform::Ios, Platform::Android].map(Platform::as_str);
    [
        (&platforms[..], Some(target.platform().as_str())),
        (&["physical", "simulated"], device),
    ]
    .into_iter()
    .find_map(|(group, here)| {
        let named = |name: &str, tag: &String| tag[1..].eq_ignore_ascii_case(name);
        let limits: Vec<&String> = scenario
            .tags
            .iter()
            .filter(|tag| group.iter().any(|name| named(name, tag)))
            .collect();
        let fits =
            limits.is_empty() || here.is_some_and(|here| limits.iter().any(|tag| named(here, tag)));
        (!fits).then(|| {
            format!(
                "only for {}",
                limits
                    .iter()
                    .map(|tag| tag.as_str())
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        })
    })
}
