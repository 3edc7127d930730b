//! Finds the steps that could not run where they stand, before a run shows it.

use onelook::driver::{lack_of_downloads, lack_of_events};
use onelook::{Platform, Target};

use super::entry::{Entry, Need};
use super::flow::instantiate;
use super::mentions::Mentions;
use super::{Glossary, Moment};
use crate::gherkin::{Scenario, Step};

fn lack(need: Need, target: &Target, is_in_a_web_view: bool) -> Option<&'static str> {
    match need {
        Need::Page if target.platform() != Platform::Web && !is_in_a_web_view => {
            Some("a native screen is no web page")
        }
        Need::Downloads => lack_of_downloads(target),
        Need::Events => lack_of_events(target),
        Need::Appium if target.backend() == "selenium" => Some("it needs Appium"),
        _ => None,
    }
}

pub(super) fn refuse_without_events(entry: &Entry, target: &Target) -> anyhow::Result<()> {
    let cause = entry
        .need
        .filter(|it| *it == Need::Events)
        .and_then(|_| lack_of_events(target));
    cause.map_or(Ok(()), |cause| {
        anyhow::bail!(
            "this step is unsupported on the target `{}`: {cause}",
            target.name()
        )
    })
}

impl<W> Glossary<W> {
    fn through_flows(&self, step: &Step) -> Mentions {
        let mut mentions = Mentions::default();
        self.gather(step, &mut mentions, 0);
        mentions
    }

    /// The line of each step that a target does not support, and why.
    fn unsupported<'a>(
        &self,
        steps: impl Iterator<Item = &'a Step>,
        target: &Target,
    ) -> Vec<(usize, String)> {
        let (mut found, mut is_in_a_web_view) = (Vec::new(), false);
        for step in steps {
            for entry in self.through_flows(step).entries {
                is_in_a_web_view |= entry.need == Some(Need::WebView);
                let cause = entry
                    .need
                    .and_then(|need| lack(need, target, is_in_a_web_view));
                found.extend(cause.map(|cause| {
                    (
                        step.line,
                        format!(
                            "`{}` is unsupported on the target `{}`: {cause}",
                            entry.text,
                            target.name()
                        ),
                    )
                }));
            }
        }
        found
    }

    fn hook_steps(&self, moments: [Moment; 2]) -> Vec<(String, Step)> {
        let templates = moments
            .into_iter()
            .filter_map(|it| self.routines.hook(it))
            .flat_map(|hook| &hook.steps);
        templates
            .map(|it| {
                (
                    it.place.to_string(),
                    instantiate(it, &[], &|_| String::new()),
                )
            })
            .collect()
    }

    pub fn unsupported_in(&self, scenario: &Scenario, target: &Target) -> Vec<String> {
        let placed = |(line, cause)| format!("{}:{line}: {cause}", scenario.feature.path);
        let own = self
            .unsupported(scenario.steps.iter(), target)
            .into_iter()
            .map(placed);
        let hooks = self.hook_steps([Moment::BeforeScenario, Moment::AfterScenario]);
        let in_hook = |(place, step): &(String, Step)| {
            self.unsupported([step].into_iter(), target)
                .pop()
                .map(|(_, cause)| format!("{place}: {cause}"))
        };
        own.chain(hooks.iter().filter_map(in_hook)).collect()
    }

    pub fn screenless_mistakes(&self) -> Vec<String> {
        let steps = self
            .hook_steps([Moment::BeforeRun, Moment::AfterRun])
            .into_iter();
        let needy = steps.filter(|(_, step)| {
            self.through_flows(step)
                .entries
                .iter()
                .any(|it| it.needs_a_screen)
        });
        needy
            .map(|(place, _)| {
                format!("{place}: this step needs a screen, and the hooks around a run have none")
            })
            .collect()
    }
}
