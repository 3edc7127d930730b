//! The capabilities of an Android session, and the intent that starts its app.

use onelook_config::internal::{TargetExt, merge_json};
use serde_json::{Value, json};

use crate::appium::app_build::AppBuild;
use crate::appium::options::{self, capability_text, keeps_data, reject_keys};
use crate::appium::session::AppiumSession;
use crate::{Error, ErrorKind, Result, Target};

/// The intent that a launcher sends, by the capability that overrides each part. The flags are `FLAG_ACTIVITY_NEW_TASK`
/// and `FLAG_ACTIVITY_RESET_TASK_IF_NEEDED`.
const LAUNCHER_INTENT: [(&str, &str); 3] = [
    ("intentAction", "android.intent.action.MAIN"),
    ("intentCategory", "android.intent.category.LAUNCHER"),
    ("intentFlags", "0x10200000"),
];

pub(super) fn capabilities(target: &Target) -> Result<Value> {
    let (settings, mut capabilities) = (target.settings(), json!({}));
    reject_keys(settings, &["team_id"], "is for iOS")?;
    let own = json!({
        "appium:appPackage": settings.text("app_id"),
        "appium:appActivity": settings.text("activity"),
        "appium:avd": settings.text("avd").filter(|_| !target.use_physical()),
        // Otherwise a new build with the old version code is not installed.
        "appium:enforceAppInstall": (AppBuild::of(target).is_some() && !keeps_data(target)).then_some(true),
        // Parallel sessions need different ports. 8200 is the driver's first default.
        "appium:systemPort": target.is_pooled().then(|| 8200 + target.position()),
        "appium:chromedriverExecutable": settings.path("driver_path").map(|path| path.to_string_lossy().into_owned()),
    });
    merge_json(&mut capabilities, own);
    if let Some(browser) = settings.text("browser") {
        if !matches!(browser, "chrome" | "chromium") {
            return Err(settings.mistake("browser", "on Android, only `chrome` can be automated"));
        }
        merge_json(
            &mut capabilities,
            json!({"browserName": "Chrome", "unhandledPromptBehavior": "ignore"}),
        );
        if keeps_data(target) {
            // Chrome's driver clears the browser's profile, whatever `noReset` says.
            capabilities["goog:chromeOptions"] = json!({"androidKeepAppDataDir": true});
        }
    }
    Ok(capabilities)
}

/// Quotes a word for the device's shell, to which Appium passes an intent's arguments unescaped.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || "-_./:=,@".contains(it));
    // `parseOptionalIntentArguments` in appium-adb starts a new option at a space and a hyphen, even inside quotes. An
    // empty pair of quotes between the two prevents that.
    if is_plain {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''").replace(" -", " ''-"))
    }
}

/// The user's `optionalIntentArguments`, followed by `launch_env` as string extras and then `launch_args`.
pub(super) fn intent_arguments(target: &Target) -> String {
    let extras = options::launch_env(target.settings())
        .into_iter()
        .flat_map(|(name, text)| ["--es".into(), name, text]);
    let own = extras
        .chain(target.settings().list("launch_args"))
        .map(|word| quoted(&word));
    capability_text(target, "optionalIntentArguments")
        .into_iter()
        .chain(own)
        .collect::<Vec<_>>()
        .join(" ")
}

/// Starts the app with the same activity and arguments as at the start of the session.
pub(super) async fn launch(session: &AppiumSession) -> Result<()> {
    let (target, app) = (&session.target, session.app_id()?);
    let (chosen, arguments) = (
        LAUNCHER_INTENT.map(|(name, _)| capability_text(target, name)),
        intent_arguments(target),
    );
    let activity = capability_text(target, "appActivity")
        .or(target.settings().text("activity").map(str::to_owned));
    if activity.is_none() && arguments.is_empty() && chosen.iter().all(Option::is_none) {
        return session
            .mobile("activateApp", json!({"appId": app}))
            .await
            .map(drop);
    }
    // Appium reports the launcher's activity where the config names none.
    let reported = || {
        session
            .webdriver
            .capability("appActivity")?
            .as_str()
            .map(str::to_owned)
    };
    let (target_flag, name) = match activity.or_else(reported) {
        Some(activity) if activity.contains('/') => ("-n", activity),
        Some(activity) => (
            "-n",
            format!(
                "{app}/{}{activity}",
                if activity.contains('.') { "" } else { "." }
            ),
        ),
        None => ("-p", app.to_owned()),
    };
    let [action, category, flags] =
        [0, 1, 2].map(|at| chosen[at].as_deref().unwrap_or(LAUNCHER_INTENT[at].1));
    // The options come before the arguments, as at the session's start, because `am` reads no option after a bare word.
    // The name is quoted because that of a nested class contains a `$`.
    let intent = format!(
        "{target_flag} '{}' -a {action} -c {category} -f {flags} {arguments}",
        name.replace('\'', r"'\''")
    );
    let output = session
        .mobile(
            "startActivity",
            json!({"intent": intent.trim_end(), "wait": true}),
        )
        .await?;
    match output
        .as_str()
        .unwrap_or_default()
        .lines()
        .find(|line| line.starts_with("Error: "))
    {
        Some(cause) => Err(Error::new(
            ErrorKind::Refused,
            format!("cannot start {name}: {cause}"),
        )),
        None => Ok(()),
    }
}
