//! Steps that tap, drag, swipe and scroll.

use crate::definition::{BuiltInStep, StepInteraction, step};

pub(super) fn steps() -> Vec<BuiltInStep> {
    vec![
        step("I tap|click {element}", "Taps or clicks.", async |c| {
            Ok(c.element(0)?.tap().await?)
        })
        .interacts(StepInteraction::Tap),
        step(
            "I tap|click {elements} in the row of {elements} with {text}",
            "Taps inside the row of a table or list that holds this text.",
            async |c| Ok(c.in_row()?.tap().await?),
        ),
        step(
            "I tap|click {element} if it is visible",
            "Taps it if it shows once the screen has settled.",
            async |c| Ok(c.element(0)?.tap_if_visible().await?),
        )
        .interacts(StepInteraction::Tap),
        step(
            "I double-tap|double-click {element}",
            "Taps twice in quick succession.",
            async |c| Ok(c.element(0)?.double_tap().await?),
        ),
        step(
            "I right-click {element}",
            "Clicks with the right button.",
            async |c| Ok(c.element(0)?.right_click().await?),
        )
        .web_only(),
        step(
            "I long-press {element}",
            "Presses for a second.",
            async |c| Ok(c.element(0)?.long_press().await?),
        ),
        step(
            "I hover over {element}",
            "Moves the mouse onto it.",
            async |c| Ok(c.element(0)?.hover().await?),
        )
        .web_only(),
        step(
            "I drag {element} to {element}",
            "Drags one onto the other.",
            async |c| Ok(c.element(0)?.drag_to(&c.element(1)?).await?),
        ),
        step(
            "I swipe {direction}",
            "Swipes across the screen, the way that the finger moves.",
            async |c| Ok(c.session().swipe(c.chosen()?).await?),
        ),
        step(
            "I swipe {direction} on {element}",
            "Swipes across an element.",
            async |c| Ok(c.element(0)?.swipe(c.chosen()?).await?),
        ),
        step(
            "I scroll to {element}",
            "Scrolls until it is in view. What is not there yet is sought in every list, to both ends.",
            async |c| Ok(c.element(0)?.scroll_to().await?),
        ),
    ]
}
