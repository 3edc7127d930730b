//! The names of baselines, and of their files.

use onelook::Platform;

pub(crate) const FOLDER: &str = "baselines";
const LONGEST: usize = 150;

/// Why this cannot name a baseline on every system.
pub(crate) fn mistake(name: &str) -> Option<String> {
    let parts = || name.split('/');
    let is_device = |part: &str| {
        let stem = part.split('.').next().unwrap_or(part).to_lowercase();
        let is_port = stem.len() == 4 && stem.ends_with(|it: char| it.is_ascii_digit());
        ["con", "prn", "aux", "nul"].contains(&&*stem)
            || (is_port && (stem.starts_with("com") || stem.starts_with("lpt")))
    };
    let cause = if name.trim().is_empty() {
        "is empty".to_owned()
    } else if name.starts_with('/') || parts().any(|it| it == "..") {
        "would leave the baselines folder".to_owned()
    } else if let Some(odd) = name
        .chars()
        .find(|it| it.is_control() || r#"\:*?"<>|"#.contains(*it))
    {
        format!("has {odd:?}, which not every system allows in a file's name")
    } else if parts()
        .any(|it| it.is_empty() || it.starts_with(['.', ' ']) || it.ends_with(['.', ' ']))
    {
        "has a part that is empty, or starts or ends with a dot or a space".to_owned()
    } else if parts().any(is_device) {
        "is a device's name on Windows".to_owned()
    } else if name.len() > LONGEST {
        format!("is longer than {LONGEST} bytes")
    } else if without_platform(name) != name {
        "ends in a platform, which onelook adds itself".to_owned()
    } else {
        return None;
    };
    Some(format!("the baseline's name {name:?} {cause}"))
}

fn without_platform(stem: &str) -> &str {
    let split = stem
        .rsplit_once('.')
        .filter(|(_, last)| Platform::from_name(last).is_some());
    split.map_or(stem, |(name, _)| name)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Outline,
    Picture,
}

/// The baseline that a file holds, from its path below the folder.
pub(crate) fn of_file(path: &str) -> Option<(Form, &str)> {
    match path.rsplit_once('.')? {
        (stem, "txt") => Some((Form::Outline, without_platform(stem))),
        (stem, "png") => Some((Form::Picture, stem.rsplit_once('.')?.0)),
        _ => None,
    }
}
