//! Giving the page the size that the target asks for, where the browser has no command for that.

use std::time::{Duration, Instant};

use serde_json::json;

use super::channel::Channel;
use crate::poll::Pace;
use crate::{Error, Result};

/// A window system resizes a window some time after it was asked to.
const PATIENCE: Duration = Duration::from_secs(5);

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
    let (mut pace, mut asked) = (Pace::default(), None);
    loop {
        let [across, down, outer_width, outer_height] = sizes(channel).await?;
        if [across, down] == wanted {
            return Ok(());
        }
        if started.elapsed() > PATIENCE {
            return Err(Error::start(format!(
                "the browser does not take `viewport: {width}x{height}`: its page stays at {across}x{down}"
            )));
        }
        let window = json!({"width": wanted[0] + outer_width - across, "height": wanted[1] + outer_height - down});
        if asked.as_ref() != Some(&window) {
            channel.raw("POST", "window/rect", Some(&window)).await?;
            asked = Some(window);
        }
        pace.tick().await;
    }
}
