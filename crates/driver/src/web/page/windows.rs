//! Switches between windows, and closes them.

use onelook_config::internal::ErrorExt;

use super::Page;
use crate::{Error, ErrorKind, Result};

impl Page {
    /// If the error says that a pop-up has closed itself, returns to the window before it. Any other error is passed
    /// on.
    pub(super) async fn leave_closed_window(&mut self, error: Error) -> Result<()> {
        if !error.has_code("no such window") || self.visited.len() < 2 {
            return Err(error);
        }
        self.visited.pop();
        let open = self.channel.windows().await?;
        let earlier = self
            .visited
            .iter()
            .rfind(|it| open.contains(it))
            .cloned()
            .ok_or(error)?;
        self.switch_window(&earlier).await
    }

    /// Records the session's first window, before the first switch away from it.
    pub(super) async fn note_first_window(&mut self) -> Result<()> {
        if self.visited.is_empty() {
            self.first_window = self.channel.current_window().await?;
            self.visited.extend(self.first_window.clone());
        }
        Ok(())
    }

    pub(super) async fn switch_window(&mut self, handle: &str) -> Result<()> {
        self.channel.switch_window(handle).await?;
        self.visited.retain(|earlier| earlier != handle);
        self.visited.push(handle.to_owned());
        self.expect_content();
        Ok(())
    }

    pub(super) async fn close_window(&mut self) -> Result<()> {
        self.note_first_window().await?;
        let (open, current) = (self.channel.windows().await?, self.visited.last().cloned());
        let mut others = self
            .visited
            .iter()
            .rev()
            .chain(&open)
            .filter(|it| open.contains(it) && Some(*it) != current.as_ref());
        let Some(next) = others.next().cloned() else {
            return Err(Error::new(
                ErrorKind::Refused,
                "this is the only window, and closing it would end the session",
            ));
        };
        // A popup may have closed itself already.
        if current.is_some_and(|current| open.contains(&current)) {
            self.channel.close_window().await?;
        }
        self.switch_window(&next).await
    }
}
