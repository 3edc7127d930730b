//! Loads `config.yml`, checks all of it, and resolves it to one target.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use onelook_source::Platform;

use crate::environment::Environment;
use crate::error::{ConfigReason, Error, ErrorKind, Result};
use crate::keys::{self, KeyLevel};
use crate::paths::display_path;
use crate::secrets::Secrets;
use crate::settings::Settings;
use crate::target::Target;
use crate::yaml::{self, Entry, Mistake, Node};
use crate::{files, variables};

/// Which target and which of its devices to use.
///
/// What is left unset comes from `ONELOOK_TARGET` and `ONELOOK_USE_PHYSICAL`, and then from the file.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    target: Option<String>,
    physical: Option<bool>,
}

impl Selection {
    /// Chooses a target by name.
    #[must_use]
    pub fn target(mut self, name: impl Into<String>) -> Self {
        self.target = Some(name.into());
        self
    }

    /// Chooses the physical devices, or the simulated ones.
    #[must_use]
    pub fn physical(mut self, physical: bool) -> Self {
        self.physical = Some(physical);
        self
    }
}

/// A parsed config file.
#[derive(Clone)]
pub struct Config {
    path: Arc<Path>,
    /// The top-level settings, which targets inherit.
    top: Vec<Entry>,
    targets: Vec<Entry>,
    environment: Environment,
}

impl Config {
    /// Loads `config.yml` or `config.yaml` from the working folder or the nearest one above it.
    pub fn discover() -> Result<Self> {
        let missing = "there is no config.yml here or in a parent folder: run `onelook init`, or pass --config";
        Self::load(locate_config()?.ok_or_else(|| Error::new(ErrorKind::Config, missing))?)
    }

    /// Loads a file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(&files::read_text(path.as_ref())?, path)
    }

    /// Parses text as if it were the file at `path`, to which its paths are relative.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        let path: Arc<Path> = std::path::absolute(&path)
            .unwrap_or_else(|_| path.as_ref().to_owned())
            .into();
        let root = yaml::parse(&path, text)?;
        let (top, targets) =
            check(&root).map_err(|(line, cause)| Error::in_file(&path, line, cause))?;
        Ok(Self {
            environment: Environment::beside(&path),
            path,
            top,
            targets,
        })
    }

    /// The JSON Schema of the file, for editors.
    pub fn schema() -> serde_json::Value {
        keys::schema()
    }

    /// The folder that holds the file.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// The file's absolute path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn non_empty_variable(&self, name: &str) -> Option<String> {
        self.environment
            .get(name)
            .filter(|value| !value.trim().is_empty())
    }

    /// The names of the targets, in the file's order.
    pub fn target_names(&self) -> impl Iterator<Item = &str> {
        self.targets.iter().map(|target| target.key.as_str())
    }

    /// Picks a target and its devices, and fills in their variables.
    pub fn resolve(&self, selection: &Selection) -> Result<Target> {
        let at = |(line, cause): Mistake| Error::in_file(&self.path, line, cause);
        let chosen = self.choose(selection)?;
        let physical = match (
            selection.physical,
            self.non_empty_variable("ONELOOK_USE_PHYSICAL"),
        ) {
            (Some(physical), _) => physical,
            (None, Some(word)) => yaml::boolean(&word).ok_or_else(|| {
                Error::new(
                    ErrorKind::Config,
                    format!("ONELOOK_USE_PHYSICAL must be true or false, not `{word}`"),
                )
            })?,
            (None, None) => self
                .top_setting("use_physical")?
                .flag("use_physical")
                .unwrap_or(false),
        };
        let shared = chosen.node.entries("a target").map_err(at)?;
        let inherited: Vec<Entry> = self
            .top
            .iter()
            .filter(|entry| !matches!(&*entry.key, "target" | "use_physical"))
            .cloned()
            .collect();
        let secrets = Secrets::default();
        let devices = devices(&self.path, chosen, physical)?
            .into_iter()
            .map(|(line, own)| {
                Settings::read(
                    &self.path,
                    line,
                    &[&inherited, shared, own],
                    &self.environment,
                    &secrets,
                )
            });
        Target::new(
            &chosen.key,
            physical,
            devices.collect::<Result<_>>()?,
            secrets,
        )
    }

    /// One top-level key alone, so that the variables of the others need not be set.
    fn top_setting(&self, key: &str) -> Result<Settings> {
        let entries: Vec<Entry> = self
            .top
            .iter()
            .filter(|entry| entry.key == key)
            .cloned()
            .collect();
        Settings::read(
            &self.path,
            1,
            &[&entries],
            &self.environment,
            &Secrets::default(),
        )
    }

    /// The target that the selection, `ONELOOK_TARGET` or `target:` names, in that order, or else the only one.
    fn choose(&self, selection: &Selection) -> Result<&Entry> {
        let names: Vec<&str> = self.target_names().collect();
        let find = |name: &str| {
            let exact = self.targets.iter().find(|target| target.key == name);
            let found = exact.or_else(|| {
                self.targets
                    .iter()
                    .find(|target| target.key.eq_ignore_ascii_case(name))
            });
            found.ok_or_else(|| yaml::unknown("target", name, &names))
        };
        if let Some(name) = selection
            .target
            .clone()
            .or_else(|| self.non_empty_variable("ONELOOK_TARGET"))
        {
            let in_file = |cause| format!("{}: {cause}", display_path(&self.path));
            return find(&name).map_err(|cause| Error::new(ErrorKind::Config, in_file(cause)));
        }
        let setting = self.top_setting("target")?;
        match (setting.text("target"), &self.targets[..]) {
            (Some(name), _) => find(name).map_err(|cause| setting.mistake("target", cause)),
            (None, [only]) => Ok(only),
            (None, _) => {
                let cause = format!(
                    "set `target:` or pass --target to choose among {}",
                    names.join(", ")
                );
                Err(setting
                    .mistake("target", cause)
                    .with_reason(ConfigReason::TargetNotChosen))
            }
        }
    }
}

/// The methods of [`Config`] that only onelook's own crates use.
pub trait ConfigExt {
    /// The project's variables.
    fn environment(&self) -> &Environment;

    /// The lists of steps under `logins` or `hooks`, as they are written.
    fn steps(&self, key: &str) -> &[Entry];

    /// The platforms that the targets run on. A target whose platform is an unset variable is left out.
    fn platforms(&self) -> Vec<Platform>;

    /// Whether the chosen target has a section for physical devices.
    fn has_physical(&self, selection: &Selection) -> bool;
}

impl ConfigExt for Config {
    fn environment(&self) -> &Environment {
        &self.environment
    }

    fn steps(&self, key: &str) -> &[Entry] {
        let section = self.top.iter().find(|entry| entry.key == key);
        section
            .and_then(|it| it.node.entries("").ok())
            .unwrap_or_default()
    }

    fn platforms(&self) -> Vec<Platform> {
        let mut platforms: Vec<Platform> = self
            .targets
            .iter()
            .filter_map(|it| platform_of(it, &self.environment))
            .collect();
        platforms.sort();
        platforms.dedup();
        platforms
    }

    fn has_physical(&self, selection: &Selection) -> bool {
        self.choose(selection)
            .is_ok_and(|target| child(target, "physical").is_some())
    }
}

impl std::fmt::Debug for Config {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Config({})", self.path.display())
    }
}

/// The file that [`Config::discover`] would load.
pub fn locate_config() -> Result<Option<PathBuf>> {
    for folder in std::env::current_dir().unwrap_or_default().ancestors() {
        let [short, long] = ["config.yml", "config.yaml"].map(|name| folder.join(name));
        match (short.is_file(), long.is_file()) {
            (true, true) => {
                let both = format!(
                    "both {} and config.yaml exist: remove one, or pass --config",
                    display_path(&short)
                );
                return Err(Error::new(ErrorKind::Config, both));
            }
            (true, false) => return Ok(Some(short)),
            (false, true) => return Ok(Some(long)),
            (false, false) => {}
        }
    }
    Ok(None)
}

fn child<'a>(parent: &'a Entry, key: &str) -> Option<&'a Entry> {
    parent
        .node
        .entries("")
        .ok()?
        .iter()
        .find(|entry| entry.key == key)
}

fn platform_of(target: &Entry, environment: &Environment) -> Option<Platform> {
    let text = |key| {
        variables::expand(child(target, key)?.node.text("").ok()?, |name| {
            environment.get(name)
        })
        .ok()
    };
    match text("platform").and_then(|name| Platform::from_name(&name)) {
        Some(platform) if child(target, "browser").is_none() => Some(platform),
        _ if child(target, "platform").is_some() && child(target, "browser").is_none() => None,
        _ => Some(Platform::Web),
    }
}

/// The line and the own keys of each physical or each simulated device. A target that lists none counts as one device.
fn devices<'a>(
    file: &Path,
    target: &'a Entry,
    physical: bool,
) -> Result<Vec<(usize, &'a [Entry])>> {
    let simulated = child(target, "simulator").or_else(|| child(target, "emulator"));
    let (chosen, other) = if physical {
        (child(target, "physical"), simulated)
    } else {
        (simulated, child(target, "physical"))
    };
    match (chosen, other) {
        (Some(section), _) if !section.node.items().is_empty() => section
            .node
            .items()
            .iter()
            .map(|device| Ok((device.line, device.entries("a device")?)))
            .collect::<Result<_, Mistake>>()
            .map_err(|(line, cause)| Error::in_file(file, line, cause)),
        (None, Some(_)) => {
            let (wanted, flag) = if physical {
                ("physical", "--simulated")
            } else {
                ("simulator", "--physical")
            };
            let cause = format!(
                "target `{}` has no `{wanted}:` device: add one, or pass {flag}",
                target.key
            );
            Err(Error::in_file(file, target.line, cause).with_reason(ConfigReason::DeviceMissing))
        }
        _ => Ok(vec![(target.line, &[])]),
    }
}

/// Checks every key, and every value that needs no variable, in all targets. Gives the top-level settings and the
/// targets.
fn check(root: &Node) -> Result<(Vec<Entry>, Vec<Entry>), Mistake> {
    let entries = root.entries("the config")?;
    let top: Vec<Entry> = keys::check(entries, KeyLevel::File)?
        .into_iter()
        .cloned()
        .collect();
    let listed = entries.iter().find(|entry| entry.key == "targets");
    let targets = listed.map_or(Ok(&[][..]), |targets| targets.node.entries("`targets`"))?;
    if targets.is_empty() {
        return Err((
            listed.map_or(1, |entry| entry.line),
            "the config has no target: add one under `targets:`".into(),
        ));
    }
    for target in targets {
        keys::check(
            target.node.entries(&format!("target `{}`", target.key))?,
            KeyLevel::Target,
        )?;
        if child(target, "backend").is_none() {
            return Err((
                target.line,
                format!(
                    "target `{}` needs `backend: selenium` or `backend: appium`",
                    target.key
                ),
            ));
        }
        if let (Some(_), Some(second)) = (child(target, "simulator"), child(target, "emulator")) {
            return Err((
                second.line,
                "`emulator` is another name for `simulator`: keep one of them".into(),
            ));
        }
        for section in ["simulator", "emulator", "physical"]
            .into_iter()
            .filter_map(|key| child(target, key))
        {
            for device in section.node.items() {
                keys::check(
                    device.entries(&format!("`{}`", section.key))?,
                    KeyLevel::Device,
                )?;
            }
        }
    }
    Ok((top, targets.to_vec()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorExt;

    #[test]
    fn an_unresolved_config_gives_its_reason_as_data() {
        let reason = |targets: &str| {
            let config =
                Config::parse(&format!("targets: {{{targets}}}"), "none/config.yml").unwrap();
            config
                .resolve(&Selection::default().physical(false))
                .unwrap_err()
                .reason()
        };
        assert_eq!(
            reason("a: {backend: '${ONELOOK_NEVER_SET}'}"),
            Some(ConfigReason::UnsetVariable)
        );
        assert_eq!(
            reason("a: {backend: x}, b: {backend: x}"),
            Some(ConfigReason::TargetNotChosen)
        );
        assert_eq!(
            reason("a: {backend: x, physical: {udid: u}}"),
            Some(ConfigReason::DeviceMissing)
        );
        assert_eq!(reason("a: {backend: '${A'}"), None);
    }
}
