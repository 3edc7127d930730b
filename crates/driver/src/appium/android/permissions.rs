//! Granting a permission.

use serde_json::json;

use crate::appium::remote::Remote;
use crate::{Error, ErrorKind, Result};

/// Short names for permissions, spelt as on iOS.
const SHORT_NAMES: [(&str, &str); 6] = [
    ("location", "ACCESS_FINE_LOCATION"),
    ("microphone", "RECORD_AUDIO"),
    ("notifications", "POST_NOTIFICATIONS"),
    ("contacts", "READ_CONTACTS"),
    ("calendar", "READ_CALENDAR"),
    ("photos", "READ_MEDIA_IMAGES"),
];

pub(super) async fn grant(remote: &Remote, name: &str) -> Result<()> {
    let known = SHORT_NAMES
        .iter()
        .find(|(short, _)| short.eq_ignore_ascii_case(name));
    let bare = known.map_or_else(|| name.to_uppercase(), |(_, bare)| (*bare).to_owned());
    let permission = if name.contains('.') {
        name.to_owned()
    } else {
        format!("android.permission.{bare}")
    };
    // The name goes into a shell command on the device.
    if !permission
        .chars()
        .all(|it| it.is_ascii_alphanumeric() || matches!(it, '.' | '_'))
    {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            format!("`{name}` is not the name of a permission"),
        ));
    }
    let app = remote.app_id()?;
    remote
        .mobile(
            "changePermissions",
            json!({"permissions": [permission], "appPackage": app, "action": "grant"}),
        )
        .await?;
    // Appium says nothing when Android refuses. Its list holds only Android's own permissions.
    if permission.starts_with("android.permission.") {
        let granted = remote
            .mobile(
                "getPermissions",
                json!({"type": "granted", "appPackage": app}),
            )
            .await?;
        if !granted
            .as_array()
            .is_some_and(|all| all.iter().any(|it| *it == permission))
        {
            let cause = format!(
                "Android did not grant {permission}: check its spelling, and that the app asks for it"
            );
            return Err(Error::new(ErrorKind::Refused, cause));
        }
    }
    Ok(())
}
