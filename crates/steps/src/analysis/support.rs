//! Finds the steps that their target or their hook does not support, without running them.

use onelook::{Platform, Target};
use onelook_driver::internal::{why_no_downloads, why_no_network_events};

use super::mentions::Mentions;
use crate::definition::{BuiltInStep, Requirement};
use crate::gherkin::{Scenario, Step};
use crate::registry::{HookPoint, StepRegistry, instantiate};

fn why_unmet(
    requirement: Requirement,
    target: &Target,
    is_in_a_web_view: bool,
) -> Option<&'static str> {
    match requirement {
        Requirement::WebPage if target.platform() != Platform::Web && !is_in_a_web_view => {
            Some("a native screen is no web page")
        }
        Requirement::Downloads => why_no_downloads(target),
        Requirement::Events => why_no_network_events(target),
        Requirement::Appium if target.backend() == "selenium" => Some("it needs Appium"),
        _ => None,
    }
}

/// Fails a step that needs network or console events on a target that has none.
pub(crate) fn refuse_without_events(built_in: &BuiltInStep, target: &Target) -> anyhow::Result<()> {
    let cause = built_in
        .requirement
        .filter(|it| *it == Requirement::Events)
        .and_then(|_| why_no_network_events(target));
    cause.map_or(Ok(()), |cause| {
        anyhow::bail!(
            "this step is unsupported on the target `{}`: {cause}",
            target.name()
        )
    })
}

impl<W> StepRegistry<W> {
    fn step_mentions(&self, step: &Step) -> Mentions {
        let mut mentions = Mentions::default();
        self.add_step_mentions(step, &mut mentions);
        mentions
    }

    /// The line of each step that a target does not support, and why.
    fn unsupported_lines<'a>(
        &self,
        steps: impl Iterator<Item = &'a Step>,
        target: &Target,
    ) -> Vec<(usize, String)> {
        let (mut found, mut is_in_a_web_view) = (Vec::new(), false);
        for step in steps {
            for built_in in self.step_mentions(step).built_in_steps {
                is_in_a_web_view |= built_in.requirement == Some(Requirement::EntersWebView);
                let cause = built_in
                    .requirement
                    .and_then(|requirement| why_unmet(requirement, target, is_in_a_web_view));
                found.extend(cause.map(|cause| {
                    (
                        step.line,
                        format!(
                            "`{}` is unsupported on the target `{}`: {cause}",
                            built_in.text,
                            target.name()
                        ),
                    )
                }));
            }
        }
        found
    }

    /// The steps of these hooks, each with its `FILE:LINE`.
    fn hook_steps(&self, points: [HookPoint; 2]) -> Vec<(String, Step)> {
        let templates = points
            .into_iter()
            .filter_map(|it| self.config_flows.hook(it))
            .flat_map(|hook| &hook.steps);
        templates
            .map(|it| {
                (
                    it.location.to_string(),
                    instantiate(it, &[], &|_| String::new()),
                )
            })
            .collect()
    }

    /// A message for each step of the scenario and its hooks that the target does not support.
    pub fn unsupported_steps(&self, scenario: &Scenario, target: &Target) -> Vec<String> {
        let located = |(line, cause)| format!("{}:{line}: {cause}", scenario.feature.path);
        let own = self
            .unsupported_lines(scenario.steps.iter(), target)
            .into_iter()
            .map(located);
        let hooks = self.hook_steps([HookPoint::BeforeScenario, HookPoint::AfterScenario]);
        let in_hook = |(location, step): &(String, Step)| {
            self.unsupported_lines([step].into_iter(), target)
                .pop()
                .map(|(_, cause)| format!("{location}: {cause}"))
        };
        own.chain(hooks.iter().filter_map(in_hook)).collect()
    }

    /// A message for each step of `before_run` and `after_run` that needs a screen.
    pub fn run_hook_mistakes(&self) -> Vec<String> {
        let steps = self
            .hook_steps([HookPoint::BeforeRun, HookPoint::AfterRun])
            .into_iter();
        let needing_a_screen = steps.filter(|(_, step)| {
            self.step_mentions(step)
                .built_in_steps
                .iter()
                .any(|it| it.needs_a_screen)
        });
        needing_a_screen
            .map(|(location, _)| {
                format!(
                    "{location}: this step needs a screen, and the hooks around a run have none"
                )
            })
            .collect()
    }
}
