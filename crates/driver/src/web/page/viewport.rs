//! Gives the page the target's viewport size by resizing its window, where the browser cannot emulate a size.

use std::time::{Duration, Instant};

use onelook_config::internal::ErrorExt;
use onelook_host::poll::Backoff;
use serde_json::json;

use crate::web::channel::Channel;
use crate::{Error, Result};

/// How long to wait for the new size. A window manager resizes some time after Set Window Rect returns.
const RESIZE_TIMEOUT: Duration = Duration::from_secs(5);

/// The page's width and height, and the window's.
async fn sizes(channel: &mut dyn Channel) -> Result<[i64; 4]> {
    let sizes = channel
        .evaluate(
            "return [innerWidth, innerHeight, outerWidth, outerHeight]",
            &[],
        )
        .await?;
    Ok(serde_json::from_value(sizes).unwrap_or_default())
}

/// Sizes the window around the page, unless the page is right already.
pub(super) async fn fit(channel: &mut dyn Channel, (width, height): (u32, u32)) -> Result<()> {
    let (wanted, started) = ([width, height].map(i64::from), Instant::now());
    let (mut backoff, mut asked) = (Backoff::default(), None);
    loop {
        let [inner_width, inner_height, outer_width, outer_height] = sizes(channel).await?;
        if [inner_width, inner_height] == wanted {
            return Ok(());
        }
        if started.elapsed() > RESIZE_TIMEOUT {
            return Err(Error::start(format!(
                "the browser does not take `viewport: {width}x{height}`: its page stays at {inner_width}x{inner_height}"
            )));
        }
        let window = json!({"width": wanted[0] + outer_width - inner_width, "height": wanted[1] + outer_height - inner_height});
        if asked.as_ref() != Some(&window) {
            channel.raw("POST", "window/rect", Some(&window)).await?;
            asked = Some(window);
        }
        backoff.wait().await;
    }
}
