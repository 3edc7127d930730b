//! The names of baselines, and of their files.

use crate::Platform;

/// File systems allow 255 bytes in a name, and onelook adds the target, browser and system to this.
const MAX_NAME_BYTES: usize = 150;

/// Why this cannot name a baseline, if it cannot. A name must be a relative path on Linux, macOS and Windows alike.
pub fn name_mistake(name: &str) -> Option<String> {
    let parts = || name.split('/');
    // Windows reserves names such as `con` and `com1`, with any extension.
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
    } else if let Some(forbidden) = name
        .chars()
        .find(|it| it.is_control() || r#"\:*?"<>|"#.contains(*it))
    {
        format!("has {forbidden:?}, which not every system allows in a file's name")
    } else if parts()
        .any(|it| it.is_empty() || it.starts_with(['.', ' ']) || it.ends_with(['.', ' ']))
    {
        "has a part that is empty, or starts or ends with a dot or a space".to_owned()
    } else if parts().any(is_device) {
        "is a device's name on Windows".to_owned()
    } else if name.len() > MAX_NAME_BYTES {
        format!("is longer than {MAX_NAME_BYTES} bytes")
    } else if without_platform(name) != name {
        "ends in a platform, which onelook adds itself".to_owned()
    } else {
        return None;
    };
    Some(format!("the baseline's name {name:?} {cause}"))
}

/// `orders.ios` gives `orders`.
fn without_platform(stem: &str) -> &str {
    let split = stem
        .rsplit_once('.')
        .filter(|(_, last)| Platform::from_name(last).is_some());
    split.map_or(stem, |(name, _)| name)
}

/// The two kinds of baseline. One name may have both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaselineKind {
    /// Roles, names and states, in a `.txt` file.
    Outline,
    /// Pixels, in a `.png` file.
    Screenshot,
}

/// The kind and name of the baseline at this path below the folder: `shop/logo.ios.png` holds `shop/logo`.
pub fn baseline_of_file(path: &str) -> Option<(BaselineKind, &str)> {
    match path.rsplit_once('.')? {
        (stem, "txt") => Some((BaselineKind::Outline, without_platform(stem))),
        (stem, "png") => Some((BaselineKind::Screenshot, stem.rsplit_once('.')?.0)),
        _ => None,
    }
}
