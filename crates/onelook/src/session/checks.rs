//! Assertions about the screen as a whole.

use onelook_source::internal::text::{fold, tidy};

use super::Session;
use crate::find::{RetryReason, View};
use crate::{Error, ErrorKind, Orientation, Result, Snapshot};

fn web_only<'a>(what: &str, value: Option<&'a str>) -> Result<&'a str, RetryReason> {
    value.ok_or_else(|| {
        Error::new(
            ErrorKind::Unsupported,
            format!("a native screen has no {what}"),
        )
        .into()
    })
}

fn mismatch(property: &str, expected: String, actual: &str) -> RetryReason {
    RetryReason::Mismatch {
        node: None,
        property: property.into(),
        expected,
        actual: Some(actual.into()),
    }
}

impl Session {
    /// Looks at the screen until `condition` gives a value. `goal` completes "expected …" if it never does.
    pub async fn wait_until<T>(
        &self,
        goal: &str,
        mut condition: impl FnMut(&Snapshot) -> Option<T>,
    ) -> Result<T> {
        let judge = |view: &View| {
            condition(&view.snapshot)
                .ok_or_else(|| RetryReason::assertion(None, "that did not happen"))
        };
        self.wait(goal).await.until(judge).await
    }

    /// The page's title.
    pub async fn title(&self) -> Result<String> {
        self.wait("a title")
            .await
            .until(|view| web_only("title", view.snapshot.title()).map(Into::into))
            .await
    }

    /// The page's URL.
    pub async fn url(&self) -> Result<String> {
        self.wait("a URL")
            .await
            .until(|view| web_only("URL", view.snapshot.url()).map(Into::into))
            .await
    }

    /// Waits until the page has this title.
    pub async fn title_should_be(&self, expected: &str) -> Result<()> {
        let judge = |view: &View| match tidy(web_only("title", view.snapshot.title())?) {
            title if fold(&title) == fold(expected) => Ok(()),
            title => Err(mismatch("title", tidy(expected), &title)),
        };
        let mut wait = self.wait(format!("the title to be {expected:?}")).await;
        wait.check(judge).await?;
        wait.note_found();
        Ok(())
    }

    /// Waits until the page's URL contains `part`, as it is or with its escapes decoded.
    pub async fn url_should_contain(&self, part: &str) -> Result<()> {
        let judge = |view: &View| match web_only("URL", view.snapshot.url())? {
            _ if part.is_empty() => Err(Error::invalid(
                "every URL contains the empty text, so this check could not fail",
            )
            .into()),
            url if url.contains(part)
                || percent_encoding::percent_decode_str(url)
                    .decode_utf8_lossy()
                    .contains(part) =>
            {
                Ok(())
            }
            url => Err(mismatch("URL", format!("…{part}…"), url)),
        };
        self.wait(format!("the URL to contain {part:?}"))
            .await
            .check(judge)
            .await
    }

    /// Waits until the screen is wider than it is high, or the reverse. An app can refuse to turn with its device.
    pub async fn orientation_should_be(&self, expected: Orientation) -> Result<()> {
        let word = |is_wide| if is_wide { "landscape" } else { "portrait" };
        let wanted = word(expected == Orientation::Landscape);
        let judge = |view: &View| match view
            .snapshot
            .viewport()
            .map(|screen| word(screen.width > screen.height))
        {
            Some(actual) if actual == wanted => Ok(()),
            Some(actual) => Err(RetryReason::assertion(None, format!("it is in {actual}"))),
            None => Err(RetryReason::assertion(None, "its size is unknown")),
        };
        self.wait(format!("the screen to be in {wanted}"))
            .await
            .until(judge)
            .await
    }
}
