//! Brings a slider or a stepper to a value, and reads it back.

use onelook_driver::{Input, Key};
use onelook_source::internal::controls::stepper_buttons;
use onelook_source::internal::text::fold;

use super::Element;
use super::actions::{send_when_actionable, wait_until_actionable};
use super::read_back::wrong_value;
use crate::find::Query;
use crate::find::pick::PickPurpose;
use crate::scroll::Scroller;
use crate::wait::Wait;
use crate::{Error, Node, Platform, Result};

/// How many drags a slider gets. Ten halvings reach a thousandth of the track, which is finer than a touch.
const MAX_SLIDES: usize = 10;

/// The first number in a text such as `70%` or `Guests: 1,5`.
fn number_in(text: &str) -> Option<f64> {
    let start = text.find(|it: char| it.is_ascii_digit())?;
    let digits: String = text[start..]
        .chars()
        .take_while(|it| it.is_ascii_digit() || matches!(it, '.' | ','))
        .collect();
    let number: f64 = digits
        .trim_end_matches(['.', ','])
        .replace(',', ".")
        .parse()
        .ok()?;
    Some(if text[..start].ends_with(['-', '−']) {
        -number
    } else {
        number
    })
}

/// Whether the texts are equal in any case or, if `wanted` is only a number, the numbers are: `Guests: 3` shows `3`.
fn shows_value(shown: &str, wanted: &str) -> bool {
    let is_bare = wanted
        .trim()
        .trim_end_matches('%')
        .trim()
        .parse::<f64>()
        .is_ok();
    fold(shown).eq_ignore_ascii_case(&fold(wanted))
        || (is_bare && number_in(shown) == number_in(wanted))
}

/// What a control shows. An iOS stepper may have no value, and its number in its label or in a text beside it.
fn displayed_value(control: Node<'_>) -> Option<String> {
    let own = control
        .attribute("aria-valuetext")
        .or(control.value())
        .filter(|it| !it.is_empty());
    let has_number = |text: &String| number_in(text).is_some();
    let beside = || {
        let line = control.bounds()?;
        let shares_line = |it: &Node<'_>| {
            it.bounds()
                .is_some_and(|it| it.y < line.bottom() && line.y < it.bottom())
        };
        let texts = control
            .snapshot()
            .nodes()
            .filter(|it| it.role() == Some("text") && it.is_visible());
        texts
            .filter(shares_line)
            .filter_map(Node::text)
            .find(has_number)
    };
    own.map(Into::into)
        .or_else(|| control.name().filter(has_number))
        .or_else(beside)
}

/// The state of one step that adjusts one control.
struct Adjustment<'a, 'w> {
    query: &'a Query,
    wait: &'a mut Wait<'w>,
    wanted: &'a str,
}

impl Adjustment<'_, '_> {
    /// Looks until `holds` is true of what the control shows, and gives that.
    async fn read(&mut self, holds: impl Fn(&str) -> bool) -> Result<String> {
        let mut scroller = Scroller::default();
        loop {
            let found =
                wait_until_actionable(self.query, self.wait, PickPurpose::Set, &mut scroller)
                    .await?;
            match displayed_value(found.node()) {
                Some(shown) if holds(&shown) => return Ok(shown),
                shown => self.wait.retry_because(wrong_value(
                    found.node(),
                    self.wanted,
                    shown.as_deref(),
                )),
            }
        }
    }

    async fn confirm(&mut self) -> Result<()> {
        let wanted = self.wanted;
        self.read(|shown| shows_value(shown, wanted))
            .await
            .map(drop)
    }

    /// Drags a native slider to a share of its track, from 0 to 1, and gives what it then shows.
    async fn slide_to(&mut self, share: f64) -> Result<String> {
        send_when_actionable(self.query, self.wait, PickPurpose::Set, "", |slider, _| {
            Input::Slide(slider, share)
        })
        .await?;
        self.wait.extend_deadline();
        self.read(|_| true).await
    }

    /// Sets a native slider. On Android a number can be set directly, and anything else takes drags.
    async fn slide(&mut self, platform: Platform) -> Result<()> {
        let (before, number) = (self.read(|_| true).await?, number_in(self.wanted));
        let is_percentage = self.wanted.trim().ends_with('%');
        match number {
            Some(percent) if is_percentage && !(0.0..=100.0).contains(&percent) => {
                Err(Error::invalid(format!(
                    "a slider goes from 0% to 100%, and not to {}",
                    self.wanted
                )))
            }
            Some(percent) if is_percentage && !before.contains('%') => {
                self.slide_in_unknown_range(percent / 100.0, &before).await
            }
            _ if shows_value(&before, self.wanted) => Ok(()),
            Some(number) if platform == Platform::Android => {
                send_when_actionable(
                    self.query,
                    self.wait,
                    PickPurpose::Set,
                    &number.to_string(),
                    |slider, text| Input::Type(slider, text),
                )
                .await?;
                self.confirm().await
            }
            _ => self.bisect(number, before.contains('%')).await,
        }
    }

    /// Drags to a percentage on a slider that shows other units, so that the right value is unknown.
    ///
    /// It passes if the value changes. If it does not, the slider may have been there already, so it is dragged to the
    /// far end and back to prove that it moves.
    async fn slide_in_unknown_range(&mut self, share: f64, before: &str) -> Result<()> {
        if self.slide_to(share).await? == before {
            self.slide_to(if share < 0.5 { 1.0 } else { 0.0 }).await?;
            let far = self.read(|shown| shown != before).await?;
            self.slide_to(share).await?;
            self.read(|shown| shown != far).await?;
        }
        Ok(())
    }

    /// Searches the track for the position that shows the wanted value, since drags are inexact and the scale is
    /// unknown. On the last try, a percentage may be off by one.
    async fn bisect(&mut self, number: Option<f64>, in_percent: bool) -> Result<()> {
        let (mut low, mut high) = (0.0, 1.0);
        let mut share = number.map_or(0.0, |number| {
            if in_percent {
                (number / 100.0).clamp(0.0, 1.0)
            } else {
                0.5
            }
        });
        for tried in 1..=MAX_SLIDES {
            let shown = self.slide_to(share).await?;
            let error = number
                .zip(number_in(&shown))
                .map(|(wanted, shown)| wanted - shown);
            if shows_value(&shown, self.wanted)
                || (in_percent && tried == MAX_SLIDES && error.is_some_and(|it| it.abs() <= 1.0))
            {
                return Ok(());
            }
            share = match error {
                // Values such as "Medium" cannot be compared, so the track is tried at even steps.
                None => tried as f64 / (MAX_SLIDES - 1) as f64,
                Some(error) => {
                    *(if error > 0.0 { &mut low } else { &mut high }) = share;
                    let corrected = Some(share + error / 100.0)
                        .filter(|it| in_percent && low < *it && *it < high);
                    // Halving never reaches an end of the track, so the end is tried after five moves towards it.
                    let end = [(low, 0.0), (high, 1.0)]
                        .into_iter()
                        .find(|(edge, end)| tried == 5 && edge == end);
                    end.map(|(_, end)| end)
                        .or(corrected)
                        .unwrap_or((low + high) / 2.0)
                }
            }
            .min(1.0);
        }
        self.confirm().await
    }

    /// Steps towards the value, with a native stepper's buttons or with the arrow keys on the web. Each step waits
    /// until the one before it has changed the value.
    async fn step(&mut self, is_native: bool) -> Result<()> {
        let (keys, mut scroller) = (
            ["ArrowDown".parse::<Key>()?, "ArrowUp".parse()?],
            Scroller::default(),
        );
        if !is_native {
            // Typing nothing gives it the focus, which a tap may not.
            send_when_actionable(
                self.query,
                self.wait,
                PickPurpose::Set,
                "",
                |control, nothing| Input::Type(control, nothing),
            )
            .await?;
        }
        let (mut seen, mut rises) = (Vec::<String>::new(), true);
        loop {
            let found =
                wait_until_actionable(self.query, self.wait, PickPurpose::Set, &mut scroller)
                    .await?;
            let (control, shown) = (found.node(), displayed_value(found.node()));
            let reason = wrong_value(control, self.wanted, shown.as_deref());
            let Some(shown) = shown else {
                self.wait.retry_because(reason);
                continue;
            };
            let now = control.attribute("aria-valuenow").unwrap_or(&shown);
            if shows_value(&shown, self.wanted) || shows_value(now, self.wanted) {
                return Ok(());
            }
            let buttons =
                stepper_buttons(control).map(|button| button.filter(|it| it.is_enabled()));
            match number_in(now).zip(number_in(self.wanted)) {
                Some((now, wanted)) => rises = wanted > now,
                None if rises && is_native && buttons[1].is_none() => {
                    (rises, seen) = (false, Vec::new())
                }
                None => {}
            }
            let input = match is_native {
                true => buttons[usize::from(rises)].map(Input::Tap),
                false => Some(Input::Press(&keys[usize::from(rises)])),
            };
            // A value that was seen before means that the last step has not shown yet, that the range has ended, or
            // that the wanted value lies between two steps. More input would not help.
            match input.filter(|_| !seen.contains(&shown)) {
                Some(input) if self.wait.send(input, Some(control)).await? => {
                    seen.push(shown);
                    self.wait.extend_deadline();
                }
                Some(_) => {}
                None => self.wait.retry_because(reason),
            }
        }
    }
}

impl Element {
    /// Steps a slider off its value and back with the arrow keys, after a script has set that value. A library that
    /// draws its own slider may report a change to the app only after a key or the mouse.
    pub(super) async fn nudge(&self, slider: Node<'_>, value: &str) -> Result<()> {
        let least = number_in(slider.attribute("min").unwrap_or("0"));
        let keys = match number_in(value) == least {
            true => ["ArrowUp", "ArrowDown"],
            false => ["ArrowDown", "ArrowUp"],
        };
        for key in keys {
            self.session.press(key).await?;
        }
        Ok(())
    }

    /// Brings a slider or a stepper to a value, and reads it back. A slider also takes a share of its track,
    /// such as `70%`.
    pub(super) async fn adjust(&self, value: &str, control: Node<'_>) -> Result<()> {
        let (query, mut wait) = self
            .begin_wait(|label| format!("to set {label} to {value:?}"))
            .await?;
        let (platform, is_slider) = (self.session.platform(), control.role() == Some("slider"));
        let mut adjustment = Adjustment {
            query,
            wait: &mut wait,
            wanted: value,
        };
        match platform {
            Platform::Web => adjustment.step(false).await,
            _ if is_slider => adjustment.slide(platform).await,
            _ => adjustment.step(true).await,
        }
    }
}
