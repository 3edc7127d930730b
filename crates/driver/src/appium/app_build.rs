//! The build that a target's `app` names: a file, a URL, or an upload in a device cloud's storage.

use std::path::Path;

use onelook_config::internal::{TargetExt, files};

use super::options::is_local;
use crate::{Result, Target, vendor};

const ANDROID_EXTENSIONS: [&str; 3] = [".apk", ".apks", ".aab"];
const IOS_EXTENSIONS: [&str; 3] = [".ipa", ".app", ".app.zip"];

pub(super) enum AppBuild {
    File(String),
    Url(String),
    /// Such as `bs://…`, `storage:filename=Shop.ipa` or `ShopNightly`. The vendor installs it.
    Uploaded(String),
}

fn has_extension(name: &str, extensions: &[&str]) -> bool {
    extensions
        .iter()
        .any(|extension| name.to_lowercase().ends_with(extension))
}

impl AppBuild {
    pub fn of(target: &Target) -> Option<Self> {
        let (configured, path) = (
            target.settings().text("app")?,
            target.settings().path("app")?,
        );
        // A one-letter scheme is a Windows drive, as in `C:\builds\shop.apk`.
        Some(
            match url::Url::parse(configured)
                .ok()
                .filter(|url| url.scheme().len() > 1)
            {
                Some(url) if matches!(url.scheme(), "http" | "https") => {
                    Self::Url(configured.into())
                }
                Some(_) => Self::Uploaded(configured.into()),
                None if vendor::is_vendor(target) && !path.exists() => {
                    Self::Uploaded(configured.into())
                }
                None => Self::File(path.to_string_lossy().into_owned()),
            },
        )
    }

    /// The value for the `appium:app` capability.
    pub fn name(&self) -> &str {
        let (Self::File(name) | Self::Url(name) | Self::Uploaded(name)) = self;
        name
    }

    /// Fails for a missing file, but only if the server is local: a remote server has its own file system.
    pub fn check_exists(&self, target: &Target) -> Result<()> {
        match self {
            Self::File(path) if is_local(target.settings()) && !Path::new(path).exists() => {
                let shown = files::display_path(Path::new(path));
                Err(target.settings().mistake(
                    "app",
                    format!("`app` names {shown}, which does not exist: build it first"),
                ))
            }
            _ => Ok(()),
        }
    }

    /// Why the target's device cannot run this build, judging by its name. For example, a simulator cannot run an
    /// `.ipa`.
    pub fn incompatibility(&self, target: &Target) -> Option<&'static str> {
        let (name, is_ios) = (
            self.name(),
            target.settings().text("platform") == Some("ios"),
        );
        // An `.app` for a physical device has a provisioning profile, and Xcode builds it in a folder such as
        // `Debug-iphoneos`.
        let is_signed = name.to_lowercase().contains("iphoneos")
            || Path::new(name).join("embedded.mobileprovision").exists();
        match (is_ios, target.use_physical()) {
            (true, _) if has_extension(name, &ANDROID_EXTENSIONS) => {
                Some("`app` is an Android build, and this target is iOS")
            }
            (false, _) if has_extension(name, &IOS_EXTENSIONS) => {
                Some("`app` is an iOS build, and this target is Android")
            }
            // A device cloud chooses the kind of device itself, whatever `use_physical` says.
            _ if matches!(self, Self::Uploaded(_)) || vendor::is_vendor(target) => None,
            (true, true) if has_extension(name, &IOS_EXTENSIONS[1..]) && !is_signed => Some(
                "`app` is a simulator build, which a physical device cannot run: give it a signed .ipa",
            ),
            (true, false) if has_extension(name, &[".ipa"]) => Some(
                "`app` is an .ipa for a physical device, which a simulator cannot run: give it an .app",
            ),
            _ => None,
        }
    }
}
