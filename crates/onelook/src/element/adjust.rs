//! Bringing a slider or a stepper to a value.

use onelook_source::text::fold;
use onelook_source::widgets::step_buttons;

use super::Element;
use super::actions::{act, approach};
use super::effect::other_value;
use crate::driver::{Input, Key};
use crate::find::Query;
use crate::find::pick::Purpose;
use crate::scroll::Scroller;
use crate::wait::Wait;
use crate::{Error, Node, Platform, Result};

/// Halving a track this often comes closer than a finger can.
const MOST_SLIDES: usize = 10;

/// The first number in a reading such as `70%` or `Guests: 1,5`.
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

fn is_same(reading: &str, wanted: &str) -> bool {
    let is_bare = wanted
        .trim()
        .trim_end_matches('%')
        .trim()
        .parse::<f64>()
        .is_ok();
    fold(reading).eq_ignore_ascii_case(&fold(wanted))
        || (is_bare && number_in(reading) == number_in(wanted))
}

/// What a control shows. An iOS stepper may have no value, and its number in its label or in a text beside it.
fn reading(control: Node<'_>) -> Option<String> {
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

/// One step's work on one control.
struct Adjusting<'a, 'w> {
    query: &'a Query,
    wait: &'a mut Wait<'w>,
    wanted: &'a str,
}

impl Adjusting<'_, '_> {
    /// Looks until `holds` is true of what the control shows, and gives that.
    async fn read(&mut self, holds: impl Fn(&str) -> bool) -> Result<String> {
        let mut scroller = Scroller::default();
        loop {
            let found = approach(self.query, self.wait, Purpose::Set, &mut scroller).await?;
            match reading(found.node()) {
                Some(shown) if holds(&shown) => return Ok(shown),
                shown => self
                    .wait
                    .miss(other_value(found.node(), self.wanted, shown.as_deref())),
            }
        }
    }

    async fn confirm(&mut self) -> Result<()> {
        let wanted = self.wanted;
        self.read(|shown| is_same(shown, wanted)).await.map(drop)
    }

    async fn slide_to(&mut self, share: f64) -> Result<String> {
        act(self.query, self.wait, Purpose::Set, "", |slider, _| {
            Input::Slide(slider, share)
        })
        .await?;
        self.wait.extend();
        self.read(|_| true).await
    }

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
                self.slide_unread(percent / 100.0, &before).await
            }
            _ if is_same(&before, self.wanted) => Ok(()),
            Some(number) if platform == Platform::Android => {
                act(
                    self.query,
                    self.wait,
                    Purpose::Set,
                    &number.to_string(),
                    |slider, text| Input::Type(slider, text),
                )
                .await?;
                self.confirm().await
            }
            _ => self.home_in(number, before.contains('%')).await,
        }
    }

    /// For a share of a track whose range is unknown. All that can be read back is that the slider follows the finger.
    async fn slide_unread(&mut self, share: f64, before: &str) -> Result<()> {
        if self.slide_to(share).await? == before {
            self.slide_to(if share < 0.5 { 1.0 } else { 0.0 }).await?;
            let far = self.read(|shown| shown != before).await?;
            self.slide_to(share).await?;
            self.read(|shown| shown != far).await?;
        }
        Ok(())
    }

    /// A slider is moved by position, roughly, and shows what it likes. So each reading narrows the next try.
    async fn home_in(&mut self, number: Option<f64>, in_percent: bool) -> Result<()> {
        let (mut low, mut high) = (0.0, 1.0);
        let mut share = number.map_or(0.0, |number| {
            if in_percent {
                (number / 100.0).clamp(0.0, 1.0)
            } else {
                0.5
            }
        });
        for tried in 1..=MOST_SLIDES {
            let shown = self.slide_to(share).await?;
            let error = number
                .zip(number_in(&shown))
                .map(|(wanted, shown)| wanted - shown);
            if is_same(&shown, self.wanted)
                || (in_percent && tried == MOST_SLIDES && error.is_some_and(|it| it.abs() <= 1.0))
            {
                return Ok(());
            }
            share = match error {
                // Words have no order to go by, so the track is walked.
                None => tried as f64 / (MOST_SLIDES - 1) as f64,
                Some(error) => {
                    *(if error > 0.0 { &mut low } else { &mut high }) = share;
                    let corrected = Some(share + error / 100.0)
                        .filter(|it| in_percent && low < *it && *it < high);
                    // Halving never gets to an end of the track.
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

    /// Steps towards the value. No step is repeated until the one before has shown.
    async fn step(&mut self, is_native: bool) -> Result<()> {
        let (keys, mut scroller) = (
            ["ArrowDown".parse::<Key>()?, "ArrowUp".parse()?],
            Scroller::default(),
        );
        if !is_native {
            // This gives it the focus, which a tap may not.
            act(
                self.query,
                self.wait,
                Purpose::Set,
                "",
                |control, nothing| Input::Type(control, nothing),
            )
            .await?;
        }
        let (mut seen, mut rises) = (Vec::<String>::new(), true);
        loop {
            let found = approach(self.query, self.wait, Purpose::Set, &mut scroller).await?;
            let (control, shown) = (found.node(), reading(found.node()));
            let miss = other_value(control, self.wanted, shown.as_deref());
            let Some(shown) = shown else {
                self.wait.miss(miss);
                continue;
            };
            let now = control.attribute("aria-valuenow").unwrap_or(&shown);
            if is_same(&shown, self.wanted) || is_same(now, self.wanted) {
                return Ok(());
            }
            let buttons = step_buttons(control).map(|button| button.filter(|it| it.is_enabled()));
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
            // A value that comes again was stepped over, or is the last one.
            match input.filter(|_| !seen.contains(&shown)) {
                Some(input) if self.wait.send(input, Some(control)).await? => {
                    seen.push(shown);
                    self.wait.extend();
                }
                Some(_) => {}
                None => self.wait.miss(miss),
            }
        }
    }
}

impl Element {
    /// Steps a slider off the value that a script has given it, and back. One that a library draws may tell the app
    /// only of what ends with a key or the mouse.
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

    /// Brings a slider or a stepper to a value, and sees that it shows it. A slider also takes a share of its track,
    /// such as `70%`.
    pub(super) async fn adjust(&self, value: &str, control: Node<'_>) -> Result<()> {
        let (query, mut wait) = self
            .begin(|label| format!("to set {label} to {value:?}"))
            .await?;
        let (platform, is_slider) = (self.session.platform(), control.role() == Some("slider"));
        let mut adjusting = Adjusting {
            query,
            wait: &mut wait,
            wanted: value,
        };
        match platform {
            Platform::Web => adjusting.step(false).await,
            _ if is_slider => adjusting.slide(platform).await,
            _ => adjusting.step(true).await,
        }
    }
}
