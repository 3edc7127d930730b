//! Finds the feature files, and selects scenarios by path, line, tag, name, shard and platform.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use cucumber::gherkin::tagexpr::TagOperation;
use cucumber::tag::Ext;
use onelook::{Platform, Target};
use onelook_config::internal::files;
use onelook_steps::gherkin::{self, Scenario};
use regex::Regex;

use crate::durations::Durations;
use crate::error::{RunError, RunErrorKind};
use crate::paths::canonical;

/// Which scenarios are wanted. The default is all of them.
#[derive(Clone, Default)]
pub struct ScenarioFilter {
    /// Feature files or folders. A file may end in `:LINE`, once or more.
    pub paths: Vec<PathBuf>,
    /// Tag expressions, all of which a scenario must meet.
    pub tags: Vec<String>,
    /// A regular expression that a scenario's name must match.
    pub name: Option<String>,
    /// Which shard, counted from 1, and of how many.
    pub shard: Option<(usize, usize)>,
}

/// Splits `cart.feature:4:12` into the path and its lines. A file that really has such a name is left whole.
pub(crate) fn split_line_numbers(path: &Path) -> (PathBuf, Vec<usize>) {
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

fn parse_tag_expression(text: &str) -> Result<TagOperation, RunError> {
    text.trim().parse().map_err(|_| {
        RunError::selection(format!(
            "`{text}` is not a tag expression, such as `@smoke and not @slow`"
        ))
    })
}

impl ScenarioFilter {
    pub(crate) fn selects_all(&self) -> bool {
        let Self {
            paths,
            tags,
            name,
            shard,
        } = self;
        paths.is_empty() && tags.is_empty() && name.is_none() && shard.is_none()
    }

    /// Each feature file once, with the lines that are asked for in it. No lines means the whole file.
    pub fn files(
        &self,
        default_folder: &Path,
    ) -> onelook_config::Result<Vec<(PathBuf, Vec<usize>)>> {
        let default = [default_folder.to_owned()];
        let paths = if self.paths.is_empty() {
            &default[..]
        } else {
            &self.paths
        };
        let mut found: Vec<(PathBuf, Vec<usize>)> = Vec::new();
        let mut positions = HashMap::new();
        for (path, lines) in paths.iter().map(|path| split_line_numbers(path)) {
            let feature_files = if path.is_dir() {
                files::find(&path, &["feature"])?
            } else {
                vec![path]
            };
            for file in feature_files {
                let position = *positions.entry(canonical(&file)).or_insert(found.len());
                match found.get_mut(position) {
                    None => found.push((file, lines.clone())),
                    Some((_, earlier)) if earlier.is_empty() || lines.is_empty() => earlier.clear(),
                    Some((_, earlier)) => earlier.extend(&lines),
                }
            }
        }
        Ok(found)
    }

    /// The scenarios that the paths, tags and name select. An error lists the mistakes of all files.
    pub(crate) fn scenarios(&self, default_folder: &Path) -> Result<Vec<Scenario>, RunError> {
        let tags = self.tags.iter().map(|text| parse_tag_expression(text));
        let tags = tags.collect::<Result<Vec<_>, _>>()?;
        let name = self.name.as_deref().map(Regex::new).transpose();
        let name = name.map_err(|error| {
            RunError::selection(format!("the name is not a regular expression: {error}"))
        })?;
        let (mut scenarios, mut errors) = (Vec::new(), Vec::new());
        for (file, lines) in self.files(default_folder)? {
            match load_at_lines(&file, &lines) {
                Ok(selected) => scenarios.extend(selected),
                Err(error) => errors.push(error),
            }
        }
        if let Some(first) = errors.first() {
            let messages: Vec<String> = errors.iter().map(RunError::to_string).collect();
            return Err(RunError::new(first.kind(), messages.join("\n")));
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

    /// The scenarios of this filter's shard, or all of them if it has none. With `balance`, the shards get equal time.
    pub fn shard_of(
        &self,
        scenarios: Vec<Scenario>,
        balance: Option<&Durations>,
    ) -> Result<Vec<Scenario>, RunError> {
        match self.shard {
            None => Ok(scenarios),
            Some((shard, count)) if (1..=count).contains(&shard) => Ok(balance
                .unwrap_or(&Durations::default())
                .shard(scenarios, shard, count)),
            Some((shard, count)) => Err(RunError::selection(format!(
                "there is no shard {shard}/{count}: they count from 1"
            ))),
        }
    }
}

/// The file's scenarios on these lines, or all of them if there are no lines. Each line must select one.
fn load_at_lines(file: &Path, lines: &[usize]) -> Result<Vec<Scenario>, RunError> {
    let mut scenarios =
        gherkin::load(file).map_err(|error| RunError::new(RunErrorKind::InvalidFile, error))?;
    let is_at = |scenario: &Scenario, line: &usize| {
        scenario.line == *line || scenario.selected_by.iter().any(|it| it.contains(line))
    };
    if let Some(line) = lines
        .iter()
        .find(|line| !scenarios.iter().any(|scenario| is_at(scenario, line)))
    {
        return Err(RunError::selection(format!(
            "{}:{line}: there is no scenario on this line",
            files::display_path(file)
        )));
    }
    scenarios.retain(|scenario| lines.is_empty() || lines.iter().any(|line| is_at(scenario, line)));
    Ok(scenarios)
}

/// Why a scenario's tags keep it from running on this target, if they do.
///
/// The tags form two groups: `@web`, `@ios` and `@android`, and `@physical` and `@simulated`. The target must match one
/// tag of each group that the scenario uses. So `@ios @android @physical` runs on a real phone of either platform.
pub fn reason_to_skip(scenario: &Scenario, target: &Target) -> Option<String> {
    let platforms = [Platform::Web, Platform::Ios, Platform::Android].map(Platform::as_str);
    let device_kind = target.is_device().then(|| {
        if target.use_physical() {
            "physical"
        } else {
            "simulated"
        }
    });
    let groups = [
        (&platforms[..], Some(target.platform().as_str())),
        (&["physical", "simulated"], device_kind),
    ];
    let is_tag_for = |tag: &str, name: &str| tag[1..].eq_ignore_ascii_case(name);
    groups.into_iter().find_map(|(group, actual)| {
        let tags = scenario.tags.iter().map(String::as_str);
        let allowed: Vec<&str> = tags
            .filter(|tag| group.iter().any(|name| is_tag_for(tag, name)))
            .collect();
        let may_run = allowed.is_empty()
            || actual.is_some_and(|actual| allowed.iter().any(|tag| is_tag_for(tag, actual)));
        (!may_run).then(|| format!("only for {}", allowed.join(" ")))
    })
}
