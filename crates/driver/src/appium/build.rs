//! The build that a target names: a file, an address, or a name in a vendor's storage.

use std::path::Path;

use super::options::is_local;
use crate::{Result, Target, files, vendor};

const ANDROID_ENDINGS: [&str; 3] = [".apk", ".apks", ".aab"];
const IOS_ENDINGS: [&str; 3] = [".ipa", ".app", ".app.zip"];

pub(super) enum Build {
    File(String),
    Address(String),
    /// Such as `bs://…`, `storage:filename=Shop.ipa` or `ShopNightly`. The vendor installs it.
    Uploaded(String),
}

fn ends(name: &str, endings: &[&str]) -> bool {
    endings
        .iter()
        .any(|ending| name.to_lowercase().ends_with(ending))
}

impl Build {
    pub fn of(target: &Target) -> Option<Self> {
        let (written, path) = (
            target.settings().text("app")?,
            target.settings().path("app")?,
        );
        // One letter before a colon is a drive.
        Some(
            match url::Url::parse(written)
                .ok()
                .filter(|url| url.scheme().len() > 1)
            {
                Some(url) if matches!(url.scheme(), "http" | "https") => {
                    Self::Address(written.into())
                }
                Some(_) => Self::Uploaded(written.into()),
                None if vendor::is_vendor(target) && !path.exists() => {
                    Self::Uploaded(written.into())
                }
                None => Self::File(path.to_string_lossy().into_owned()),
            },
        )
    }

    /// What Appium is given.
    pub fn name(&self) -> &str {
        let (Self::File(name) | Self::Address(name) | Self::Uploaded(name)) = self;
        name
    }

    pub fn check_exists(&self, target: &Target) -> Result<()> {
        match self {
            Self::File(path) if is_local(target.settings()) && !Path::new(path).exists() => {
                let shown = files::shown(Path::new(path));
                Err(target.settings().mistake(
                    "app",
                    format!("`app` names {shown}, which does not exist: build it first"),
                ))
            }
            _ => Ok(()),
        }
    }

    /// Why the target's device cannot run it, as far as its name tells.
    pub fn misfit(&self, target: &Target) -> Option<&'static str> {
        let (name, is_ios) = (
            self.name(),
            target.settings().text("platform") == Some("ios"),
        );
        // A bundle for a phone is signed, and Xcode builds it in a folder named for the platform.
        let is_signed = name.to_lowercase().contains("iphoneos")
            || Path::new(name).join("embedded.mobileprovision").exists();
        match (is_ios, target.use_physical()) {
            (true, _) if ends(name, &ANDROID_ENDINGS) => {
                Some("`app` is an Android build, and this target is iOS")
            }
            (false, _) if ends(name, &IOS_ENDINGS) => {
                Some("`app` is an iOS build, and this target is Android")
            }
            // A vendor picks the kind of device, whatever the switch says.
            _ if matches!(self, Self::Uploaded(_)) || vendor::is_vendor(target) => None,
            (true, true) if ends(name, &IOS_ENDINGS[1..]) && !is_signed => Some(
                "`app` is a simulator build, which a physical device cannot run: give it a signed .ipa",
            ),
            (true, false) if ends(name, &[".ipa"]) => Some(
                "`app` is an .ipa for a physical device, which a simulator cannot run: give it an .app",
            ),
            _ => None,
        }
    }
}
