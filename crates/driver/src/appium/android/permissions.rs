//! Granting a runtime permission on Android, and checking that it was granted.

use serde_json::json;

use crate::appium::session::AppiumSession;
use crate::{Error, ErrorKind, Result};

/// The names that iOS uses, with their Android equivalents, so that one step serves both.
const SHORT_NAMES: [(&str, &str); 6] = [
    ("location", "ACCESS_FINE_LOCATION"),
    ("microphone", "RECORD_AUDIO"),
    ("notifications", "POST_NOTIFICATIONS"),
    ("contacts", "READ_CONTACTS"),
    ("calendar", "READ_CALENDAR"),
    ("photos", "READ_MEDIA_IMAGES"),
];

/// Accepts a short name (`location`), a bare one (`camera`) or a full one (`android.permission.CAMERA`).
pub(super) async fn grant(session: &AppiumSession, name: &str) -> Result<()> {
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
    let app = session.app_id()?;
    session
        .mobile(
            "changePermissions",
            json!({"permissions": [permission], "appPackage": app, "action": "grant"}),
        )
        .await?;
    // `mobile: changePermissions` reports no error when Android refuses, so the grant is read back. That is possible
    // only for `android.permission.*`, since `mobile: getPermissions` lists no others.
    if permission.starts_with("android.permission.") {
        let granted = session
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
