//! How an Android session and its app are started.

use serde_json::{Value, json};

use crate::appium::build::Build;
use crate::appium::options::{self, keeps_data, refuse, written_text};
use crate::appium::remote::Remote;
use crate::{Error, ErrorKind, Result, Target};
use onelook_config::merge;

/// What a launcher sends: a new task, or the app's own brought to the front.
const LAUNCHER_INTENT: [(&str, &str); 3] = [
    ("intentAction", "android.intent.action.MAIN"),
    ("intentCategory", "android.intent.category.LAUNCHER"),
    ("intentFlags", "0x10200000"),
];

pub(super) fn capabilities(target: &Target) -> Result<Value> {
    let (settings, mut capabilities) = (target.settings(), json!({}));
    refuse(settings, &["team_id"], "is for iOS")?;
    let own = json!({
        "appium:appPackage": settings.text("app_id"),
        "appium:appActivity": settings.text("activity"),
        "appium:avd": settings.text("avd").filter(|_| !target.use_physical()),
        // Otherwise a new build with the old version code is not installed.
        "appium:enforceAppInstall": (Build::of(target).is_some() && !keeps_data(target)).then_some(true),
        "appium:systemPort": target.is_pooled().then(|| 8200 + target.position()),
        "appium:chromedriverExecutable": settings.path("driver_path").map(|path| path.to_string_lossy().into_owned()),
    });
    merge(&mut capabilities, own);
    if let Some(browser) = settings.text("browser") {
        if !matches!(browser, "chrome" | "chromium") {
            return Err(settings.mistake("browser", "on Android, only `chrome` can be automated"));
        }
        merge(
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

/// Appium hands an intent to the device's shell as it is.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || "-_./:=,@".contains(it));
    // Appium takes a space and a hyphen for the start of the next option, wherever they stand.
    if is_plain {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''").replace(" -", " ''-"))
    }
}

/// The `optionalIntentArguments` of the capabilities, with the target's own after them.
pub(super) fn intent_arguments(target: &Target) -> String {
    let extras = options::launch_env(target.settings())
        .into_iter()
        .flat_map(|(name, text)| ["--es".into(), name, text]);
    let own = extras
        .chain(target.settings().list("launch_args"))
        .map(|word| quoted(&word));
    written_text(target, "optionalIntentArguments")
        .into_iter()
        .chain(own)
        .collect::<Vec<_>>()
        .join(" ")
}

pub(super) async fn launch(remote: &Remote) -> Result<()> {
    let (target, app) = (&remote.target, remote.app_id()?);
    let (chosen, arguments) = (
        LAUNCHER_INTENT.map(|(name, _)| written_text(target, name)),
        intent_arguments(target),
    );
    let activity = written_text(target, "appActivity")
        .or(target.settings().text("activity").map(str::to_owned));
    if activity.is_none() && arguments.is_empty() && chosen.iter().all(Option::is_none) {
        return remote
            .mobile("activateApp", json!({"appId": app}))
            .await
            .map(drop);
    }
    // Appium reports the launcher's activity where the config names none.
    let reported = || {
        remote
            .wire
            .capability("appActivity")?
            .as_str()
            .map(str::to_owned)
    };
    let (receiver, name) = match activity.or_else(reported) {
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
    // In the order of the session's own start, since `am` reads no option after a bare word. A nested class has a `$`.
    let intent = format!(
        "{receiver} '{}' -a {action} -c {category} -f {flags} {arguments}",
        name.replace('\'', r"'\''")
    );
    let said = remote
        .mobile(
            "startActivity",
            json!({"intent": intent.trim_end(), "wait": true}),
        )
        .await?;
    match said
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
