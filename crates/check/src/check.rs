//! Makes every check of a project in turn. It goes on after a mistake, so that one run lists them all.

use std::path::Path;

use onelook::internal::PagesExt;
use onelook::{Config, Pages, Platform};
use onelook_config::Secrets;
use onelook_config::internal::{ConfigExt, files};
use onelook_runner::{Project, features_folder, misplaced_files, plural, reason_to_skip};
use onelook_steps::gherkin::{self, Scenario};
use onelook_steps::{ConfigFlows, Mentions, RustSteps, StepRegistry};

use crate::error::CheckError;
use crate::findings::{Findings, distinct_and_masked};
use crate::screens::{self, PLATFORMS, ScreenFile};
use crate::{audit, baselines, coverage, locators, repair, targets};

/// The part of a check that uses recorded screens.
#[derive(Clone, Copy)]
pub struct ScreenCheck<'a> {
    /// The folder that holds them.
    pub folder: &'a Path,
    /// Whether to rewrite the dead locators that can be fixed. The findings describe the page files before that.
    pub fix: bool,
}

/// Checks the config, the page files, the features and the baselines, and tries the pages on recorded screens.
pub fn check<W>(
    project: &Project,
    rust_steps: RustSteps<W>,
    screen_check: Option<ScreenCheck<'_>>,
) -> Result<Findings, CheckError> {
    let config_path = project.find_config()?.ok_or(CheckError::NoConfig)?;
    // A config that cannot be read is an error, whereas one that does not parse is a finding.
    files::read_up_to(&config_path, files::MAX_TEXT_BYTES)?;
    let mut findings = Findings::default();
    let mistakes = &mut findings.mistakes;

    let config = Config::load(&config_path)
        .map_err(|error| mistakes.push(error.to_string()))
        .ok();
    let config = config.as_ref();
    let environment = config
        .map(|it| it.environment().clone())
        .unwrap_or_default();
    let platforms = config.map(Config::platforms).unwrap_or_default();
    mistakes.extend(config.iter().flat_map(|it| targets::mistakes(it, project)));
    mistakes.extend_from_slice(environment.mistakes());

    let features = match config {
        Some(_) => features_folder(config),
        None => config_path.with_file_name("features"),
    };
    let (mut pages, page_file_mistakes) =
        Pages::load_leniently(&files::folder_named(&features, "pages"));
    pages.extend(&project.rust_pages);
    let registry = StepRegistry::new(rust_steps, pages, ConfigFlows::from_config(config));
    let pages = &registry.pages;
    mistakes.extend(registry.run_hook_mistakes());
    mistakes.extend(page_file_mistakes);
    mistakes.extend(registry.structural_mistakes());
    mistakes.extend(registry.page_mistakes(&platforms));

    let feature_files = if features.exists() {
        project.filter.files(&features)?
    } else {
        Vec::new()
    };
    let mut scenarios = Vec::new();
    for (file, _) in &feature_files {
        match gherkin::load(file) {
            Ok(loaded) => scenarios.extend(loaded),
            Err(error) => mistakes.push(error.to_string()),
        }
    }
    let scenarios = registry.without_plain_descriptions(scenarios);
    mistakes.extend(misplaced_files(
        config_path.parent().unwrap_or(&config_path),
    ));
    for scenario in &scenarios {
        mistakes.extend(scenario_mistakes(scenario, &registry));
    }
    for target in config
        .iter()
        .flat_map(|config| targets::selected(config, &project.selection))
    {
        let runnable = scenarios
            .iter()
            .filter(|scenario| reason_to_skip(scenario, &target).is_none());
        mistakes.extend(runnable.flat_map(|it| registry.unsupported_steps(it, &target)));
    }

    let screens = screen_check
        .map(|it| screens::load(it.folder, pages, mistakes))
        .transpose()?;
    let mentions = registry.mentions(&scenarios);
    let unused = baselines::unused(&features, &mentions, mistakes);
    if !unused.is_empty() {
        let heading = "Baselines that no step uses".to_owned();
        findings.advice.push((heading, unused));
    }
    findings.summary = format!(
        "{}, {} and {}",
        count(feature_files.len(), "feature"),
        count(scenarios.len(), "scenario"),
        count(pages.iter().count(), "page")
    );
    if let Some(screens) = &screens {
        if screen_check.is_some_and(|it| it.fix) {
            findings.repairs = repair::fix_dead_locators(pages, screens, &platforms, &mentions);
        }
        for platform in PLATFORMS {
            check_screens(platform, screens, pages, &mentions, &mut findings);
        }
        findings.summary += &format!(", on {}", count(screens.len(), "screen"));
    }

    let secrets = Secrets::default();
    registry.register_secrets(&scenarios, &secrets, &environment);
    Ok(Findings {
        mistakes: distinct_and_masked(&findings.mistakes, &secrets),
        repairs: findings.repairs.iter().map(|it| secrets.mask(it)).collect(),
        ..findings
    })
}

fn count(count: usize, noun: &str) -> String {
    plural(count as u64, noun, &format!("{noun}s"))
}

/// The mistakes in a scenario's structure and in its steps, each with its file and line.
fn scenario_mistakes<W>(scenario: &Scenario, registry: &StepRegistry<W>) -> Vec<String> {
    let in_steps = scenario.steps.iter().flat_map(|step| {
        let causes = registry.step_mistakes(step).into_iter();
        causes.map(|cause| (step.line, cause))
    });
    let all = registry
        .scenario_mistake(scenario)
        .into_iter()
        .chain(in_steps);
    all.map(|(line, cause)| format!("{}:{line}: {cause}", scenario.feature.path))
        .collect()
}

/// Adds the mistakes, the coverage and the audit of one platform, if it has any screens.
fn check_screens(
    platform: Platform,
    all_screens: &[ScreenFile],
    pages: &Pages,
    mentions: &Mentions,
    findings: &mut Findings,
) {
    let screens: Vec<&ScreenFile> = all_screens
        .iter()
        .filter(|it| it.platform() == platform)
        .collect();
    if screens.is_empty() {
        return;
    }
    findings
        .mistakes
        .extend(locators::mistakes(pages, &screens, mentions));
    findings.advice.extend([
        (
            format!("Coverage on {platform}"),
            coverage::coverage(pages, platform, &screens, mentions),
        ),
        (format!("Audit on {platform}"), audit::audit(&screens)),
    ]);
}
