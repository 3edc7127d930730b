//! Checks the config's targets, and finds those against which the steps are checked.

use onelook::{Config, Selection, Target};
use onelook_config::internal::{ConfigExt, ConfigReason, ErrorExt};
use onelook_runner::Project;

/// The mistakes of the selected target, and of every target with its simulated and its physical devices.
///
/// A check must pass in CI without secrets, so an unset variable is no mistake, and nor is having chosen no target. A
/// target may lack one kind of device, unless that kind is the selected one.
pub(crate) fn mistakes(config: &Config, project: &Project) -> Vec<String> {
    let mistake = |selection: &Selection, is_selected: bool| {
        let resolved = config.resolve(selection);
        let error = resolved
            .and_then(|target| project.validate_devices(&target))
            .err()?;
        match error.reason() {
            Some(ConfigReason::UnsetVariable | ConfigReason::TargetNotChosen) => None,
            Some(ConfigReason::DeviceMissing) if !is_selected => None,
            _ => Some(error.to_string()),
        }
    };
    let mut mistakes = Vec::from_iter(mistake(&project.selection, true));
    for name in config.target_names() {
        let selection = project.selection.clone().target(name);
        mistakes.extend(mistake(&selection.clone().physical(false), false));
        if config.has_physical(&selection) {
            mistakes.extend(mistake(&selection.physical(true), false));
        }
    }
    mistakes
}

/// The target that a run would use, or every target if none is chosen. Those that do not resolve are left out.
pub(crate) fn selected(config: &Config, selection: &Selection) -> Vec<Target> {
    match config.resolve(selection) {
        Err(error) if error.reason() == Some(ConfigReason::TargetNotChosen) => config
            .target_names()
            .filter_map(|name| config.resolve(&selection.clone().target(name)).ok())
            .collect(),
        chosen => chosen.into_iter().collect(),
    }
}
