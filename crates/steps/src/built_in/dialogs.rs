//! Steps for alerts, windows and screenshots.

use anyhow::Result;
use onelook::internal::masked_screenshot;
use onelook_config::internal::files;

use crate::definition::{BuiltInStep, StepCall, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "the alert should say {text}",
            "Waits for an alert with this text.",
            async |c| Ok(c.session().alert_should_say(&c.text(0)?).await?),
        ),
        step(
            "I accept the alert",
            "Waits for an alert and accepts it. A permission is allowed, wherever that button stands.",
            async |c| Ok(c.session().accept_alert().await?),
        ),
        step(
            "I answer the alert with {text}",
            "Types into a prompt and accepts it.",
            async |c| Ok(c.session().answer_alert(&c.text(0)?).await?),
        ),
        step(
            "I dismiss the alert",
            "Waits for an alert and dismisses it.",
            async |c| Ok(c.session().dismiss_alert().await?),
        ),
        step(
            "I tap|click {text} in the alert",
            "That button of an app's or the system's alert. In a browser, OK or Cancel.",
            async |c| Ok(c.session().tap_in_alert(&c.text(0)?).await?),
        ),
        step(
            "I switch to the new window",
            "Waits for a window not visited before.",
            async |c| Ok(c.session().switch_to_new_window().await?),
        )
        .web_only(),
        step(
            "I switch to the first window",
            "Returns to it, and closes nothing.",
            async |c| Ok(c.session().switch_to_first_window().await?),
        )
        .web_only(),
        step(
            "I close the window",
            "Closes it and returns to the one before.",
            async |c| Ok(c.session().close_window().await?),
        )
        .web_only(),
        step(
            "I take a screenshot named {name}",
            "Saves it in the output folder and in the reports.",
            screenshot,
        ),
    ]
}

async fn screenshot(call: StepCall<'_>) -> Result<()> {
    let png = masked_screenshot(call.session()).await?;
    let name = call
        .session()
        .target()
        .secrets()
        .mask(call.text(0)?.trim_end_matches(".png"));
    // Different names can have one slug, as `a b` and `a-b` do. The later ones get a number, so no file is lost.
    let (slug, taken) = (files::slug(&name), &mut call.context.screenshot_names);
    let alike = taken.entry(slug.to_lowercase()).or_default();
    let position = alike.iter().position(|it| *it == name).unwrap_or_else(|| {
        alike.push(name);
        alike.len() - 1
    });
    let number = if position == 0 {
        String::new()
    } else {
        format!(".{}", position + 1)
    };
    let path = call
        .context
        .output_folder
        .join(format!("{slug}{number}.png"));
    files::write(&path, &png)?;
    call.context.screenshots.push(png);
    Ok(())
}
