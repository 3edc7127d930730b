//! Steps for an app and its device.

use anyhow::{Context as _, Result};

use crate::definition::{BuiltInStep, Requirement, StepCall, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step(
            "I launch the app",
            "Starts it, or brings it to the front.",
            async |c| Ok(c.session().launch_app().await?),
        )
        .devices_only(),
        step("I close the app", "Stops it.", async |c| {
            Ok(c.session().close_app().await?)
        })
        .devices_only(),
        step(
            "I restart the app",
            "Stops and starts it. Its data stays.",
            async |c| Ok(c.session().restart_app().await?),
        )
        .devices_only(),
        step(
            "I reset the app",
            "Wipes its data and starts it, on a physical device too.",
            async |c| Ok(c.session().reset_app().await?),
        )
        .devices_only(),
        step(
            "I send the app to the background for {number} seconds|second",
            "Brings it back afterwards.",
            background,
        )
        .devices_only(),
        step(
            "I rotate to {orientation}",
            "Turns the device. The next scenario starts as this one did.",
            async |c| Ok(c.session().rotate(c.chosen()?).await?),
        )
        .devices_only(),
        step(
            "the screen should be in {orientation}",
            "Whether the app has turned, which it can refuse.",
            async |c| Ok(c.session().orientation_should_be(c.chosen()?).await?),
        ),
        step(
            "I hide the keyboard",
            "Hides it, if it shows. On iOS this may tap its Done key.",
            async |c| Ok(c.session().hide_keyboard().await?),
        )
        .devices_only(),
        step(
            "I switch to the web view",
            "Waits for one, and reads it as a web page from then on.",
            async |c| Ok(c.session().switch_to_web_view().await?),
        )
        .requires(Requirement::EntersWebView)
        .devices_only(),
        step(
            "I switch to the native view",
            "Returns from the web view.",
            async |c| Ok(c.session().switch_to_native_view().await?),
        )
        .devices_only(),
        step(
            "I set the location to {number}, {number}",
            "Latitude and longitude, in degrees.",
            async |c| Ok(c.session().set_location(c.number(0)?, c.number(1)?).await?),
        )
        .devices_only(),
        step(
            "I grant the {name} permission",
            "Such as camera, location or android.permission.CAMERA. Not on an iPhone.",
            async |c| Ok(c.session().grant_permission(&c.text(0)?).await?),
        )
        .devices_only(),
        step(
            "I set the clipboard to {text}",
            "Sets its text. Not on an iPhone.",
            async |c| Ok(c.session().set_clipboard(&c.text(0)?).await?),
        )
        .devices_only(),
    ]
}

async fn background(call: StepCall<'_>) -> Result<()> {
    let time = std::time::Duration::try_from_secs_f64(call.number(0)?)
        .context("that is not a length of time")?;
    Ok(call.session().background_app(time).await?)
}
