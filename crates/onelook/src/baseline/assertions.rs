//! The public methods that compare the screen or an element with its baseline.

use super::advice::LIBRARY_ADVICE;
use super::outline::OutlineCheck;
use super::screenshot::ScreenshotCheck;
use super::store::Baselines;
use super::subject::BaselineSubject;
use crate::{Element, Result, Session};

impl Session {
    /// Waits until the screen's roles, names and states are those of the outline baseline `name`.
    ///
    /// A difference gives [`ErrorKind::Assertion`](crate::ErrorKind::Assertion). A bad name, or a file that is
    /// missing or damaged, gives [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput).
    pub async fn screen_should_match(&self, name: &str, baselines: &Baselines) -> Result<()> {
        match_outline(BaselineSubject::Screen(self), name, baselines).await
    }

    /// Waits until the viewport looks like the screenshot baseline `name`, apart from the `ignored` elements.
    ///
    /// It fails as [`screen_should_match`](Self::screen_should_match) does. Where the images differ, the error has
    /// them in [`screenshot_diff`](crate::Error::screenshot_diff).
    pub async fn screen_should_look_like(
        &self,
        name: &str,
        baselines: &Baselines,
        ignored: &[Element],
    ) -> Result<()> {
        match_screenshot(BaselineSubject::Screen(self), name, baselines, ignored).await
    }
}

impl Element {
    /// Waits until its roles, names and states are those of the outline baseline `name`.
    ///
    /// It fails as [`Session::screen_should_match`] does.
    pub async fn should_match(&self, name: &str, baselines: &Baselines) -> Result<()> {
        match_outline(BaselineSubject::Element(self), name, baselines).await
    }

    /// Scrolls it into view, and waits until it looks like the screenshot baseline `name`, apart from the `ignored`
    /// elements. On the web it must fit in the viewport.
    ///
    /// It fails as [`Session::screen_should_look_like`] does.
    pub async fn should_look_like(
        &self,
        name: &str,
        baselines: &Baselines,
        ignored: &[Element],
    ) -> Result<()> {
        match_screenshot(BaselineSubject::Element(self), name, baselines, ignored).await
    }
}

async fn match_outline(
    subject: BaselineSubject<'_>,
    name: &str,
    baselines: &Baselines,
) -> Result<()> {
    OutlineCheck::prepare(subject, name, baselines, &LIBRARY_ADVICE)?
        .run()
        .await
}

async fn match_screenshot(
    subject: BaselineSubject<'_>,
    name: &str,
    baselines: &Baselines,
    ignored: &[Element],
) -> Result<()> {
    let ignored: Vec<_> = ignored.iter().map(|it| (key_of(it), it.clone())).collect();
    ScreenshotCheck::prepare(subject, name, baselines, &LIBRARY_ADVICE)
        .await?
        .run(&ignored)
        .await
}

/// The key under which a screenshot baseline lists an ignored element: its locator or name, as it was written.
fn key_of(element: &Element) -> String {
    let label = element.label();
    let unquoted = label.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    unquoted.unwrap_or(&label).to_owned()
}
