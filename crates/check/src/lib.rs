//! `onelook check`: the mistakes that show with no browser or device.

mod advice;
mod baselines;
mod repair;
mod screens;

use std::path::Path;

use onelook::driver::Secrets;
use onelook::{Config, Pages, Platform};

use crate::options::{Options, features_folder};
use crate::select::reason_to_skip;
use crate::steps::{Glossary, Routines};
use crate::{Error, Suite, gherkin};

/// What a check found.
#[derive(Default)]
pub struct Findings {
    /// Each with its file and line. Any of these fails the check.
    pub mistakes: Vec<String>,
    /// Coverage and the audit, each under a heading. They leave the outcome alone.
    pub advice: Vec<(String, Vec<String>)>,
    /// What became of each dead locator, if they were to be mended.
    pub repairs: Vec<String>,
    /// What was checked.
    pub summary: String,
}

/// Every target and both kinds of its devices, as far as the variables that are set allow.
fn config_mistakes(config: &Config, options: &Options) -> Vec<String> {
    let mut mistakes = Vec::new();
    let by_name = config
        .target_names()
        .map(|name| options.selection.clone().target(name));
    let every = by_name.flat_map(|it| {
        [
            Some(it.clone().physical(false)),
            config.has_physical(&it).then(|| it.physical(true)),
        ]
    });
    for (position, selection) in [options.selection.clone()]
        .into_iter()
        .chain(every.flatten())
        .enumerate()
    {
        let checked = config.resolve(&selection).and_then(|target| {
            target.devices().iter().try_for_each(|device| {
                options
                    .backends
                    .factory(device)?
                    .capabilities(device)
                    .map(drop)
            })
        });
        // A check needs no target chosen and no variable set, and a target need not have a simulator.
        let is_excused = |cause: &String| {
            cause.contains(" is not set")
                || cause.contains("pass --target")
                || (position > 0 && cause.contains("device: add one"))
        };
        mistakes.extend(
            checked
                .err()
                .map(|error| error.to_string())
                .filter(|cause| !is_excused(cause)),
        );
    }
    mistakes
}

/// The target that a run would use, or else each.
fn chosen_targets(config: &Config, options: &Options) -> Vec<onelook::Target> {
    let each = || {
        config
            .target_names()
            .filter_map(|name| config.resolve(&options.selection.clone().target(name)).ok())
            .collect()
    };
    match config.resolve(&options.selection) {
        Err(error) if error.to_string().contains("pass --target") => each(),
        chosen => chosen.into_iter().collect(),
    }
}

impl<W> Suite<W> {
    /// Has a check also rewrite the dead locators that can be mended.
    #[doc(hidden)]
    pub fn fixing(mut self) -> Self {
        self.options.fixes = true;
        self
    }

    /// Checks the config, the page files and the features, and the pages on recorded screens.
    #[doc(hidden)]
    pub fn check(self, recorded: Option<&Path>) -> Result<Findings, Error> {
        let Self {
            options, custom, ..
        } = self;
        let missing = || {
            Error::cannot_run(
                "there is no config.yml here or in a parent folder: run `onelook init`, or pass --config",
            )
        };
        let path = options
            .config
            .clone()
            .map_or_else(|| Config::locate()?.ok_or_else(missing), Ok::<_, Error>)?;
        onelook::driver::files::read_up_to(&path, onelook::driver::files::TEXT_BYTES)?;
        let mut mistakes = Vec::new();
        let config = Config::load(&path)
            .map_err(|error| mistakes.push(error.to_string()))
            .ok();
        mistakes.extend(
            config
                .iter()
                .flat_map(|config| config_mistakes(config, &options)),
        );
        let features = if config.is_some() {
            features_folder(config.as_ref())
        } else {
            path.with_file_name("features")
        };

        let (mut pages, in_files) =
            Pages::load_leniently(&onelook::driver::files::folder_named(&features, "pages"));
        pages.extend(&options.pages);
        let glossary = Glossary::new(custom, pages, Routines::of(config.as_ref()));
        let environment = config
            .as_ref()
            .map(|it| it.environment().clone())
            .unwrap_or_default();
        mistakes.extend(
            environment
                .mistakes()
                .iter()
                .cloned()
                .chain(glossary.screenless_mistakes()),
        );
        mistakes.extend(in_files.into_iter().chain(glossary.structural_mistakes()));
        mistakes.extend(
            glossary.page_mistakes(&config.as_ref().map(Config::platforms).unwrap_or_default()),
        );

        let mut scenarios = Vec::new();
        let files = if features.exists() {
            options.filter.files(&features).map_err(Error::cannot_run)?
        } else {
            Vec::new()
        };
        for (file, _) in &files {
            scenarios.extend(
                gherkin::load(file)
                    .map_err(|error| mistakes.push(error.to_string()))
                    .unwrap_or_default(),
            );
        }
        let scenarios = glossary.without_prose(scenarios);
        mistakes.extend(crate::overlooked::files(path.parent().unwrap_or(&path)));
        for scenario in &scenarios {
            let in_steps = scenario.steps.iter().flat_map(|step| {
                glossary
                    .step_mistakes(step)
                    .into_iter()
                    .map(|cause| (step.line, cause))
            });
            let all = glossary.hollow(scenario).into_iter().chain(in_steps);
            mistakes.extend(
                all.map(|(line, cause)| format!("{}:{line}: {cause}", scenario.feature.path)),
            );
        }

        for target in config
            .iter()
            .flat_map(|config| chosen_targets(config, &options))
        {
            let there = scenarios
                .iter()
                .filter(|it| reason_to_skip(it, &target).is_none());
            mistakes.extend(there.flat_map(|it| glossary.unsupported_in(it, &target)));
        }

        let recorded = recorded
            .map(|folder| screens::load(folder, &glossary.pages, &mut mistakes))
            .transpose()?;
        let (mentions, mut advice) = (glossary.mentions(&scenarios), Vec::new());
        let unused = baselines::unused(&features, &mentions, &mut mistakes);
        advice.extend(
            (!unused.is_empty()).then(|| ("Baselines that no step uses".to_owned(), unused)),
        );
        let mut repairs = Vec::new();
        if let Some(screens) = recorded.as_ref().filter(|_| options.fixes) {
            let platforms = config.as_ref().map(Config::platforms).unwrap_or_default();
            repairs = repair::mend(&glossary.pages, screens, &platforms, &mentions);
        }
        for platform in [Platform::Web, Platform::Ios, Platform::Android] {
            let own: Vec<_> = recorded
                .iter()
                .flatten()
                .filter(|it| it.screen.platform() == platform)
                .collect();
            if !own.is_empty() {
                mistakes.extend(screens::mistakes(&glossary.pages, &own, &mentions));
                advice.push((
                    format!("Coverage on {platform}"),
                    advice::coverage(&glossary.pages, platform, &own, &mentions),
                ));
                advice.push((format!("Audit on {platform}"), advice::audit(&own)));
            }
        }

        let (secrets, mut seen) = (Secrets::default(), std::collections::HashSet::new());
        glossary.note_secrets(&scenarios, &secrets, &environment);
        let mistakes = mistakes
            .iter()
            .filter(|mistake| seen.insert(*mistake))
            .map(|mistake| secrets.mask(mistake))
            .collect();
        let count = |count: usize, noun: &str| {
            crate::run::results::plural(count as u64, noun, &format!("{noun}s"))
        };
        let summary = format!(
            "{}, {} and {}",
            count(files.len(), "feature"),
            count(scenarios.len(), "scenario"),
            count(glossary.pages.iter().count(), "page")
        );
        let on_screens = recorded.map(|screens| format!(", on {}", count(screens.len(), "screen")));
        Ok(Findings {
            mistakes,
            advice,
            repairs: repairs.iter().map(|it| secrets.mask(it)).collect(),
            summary: summary + on_screens.unwrap_or_default().as_str(),
        })
    }
}
