//! Sends input and commands during a wait: under its deadline, and with secrets masked in every error.

use onelook_driver::internal::{Operation, StartCall, StoppedPage};
use onelook_driver::{Command, Input, Obstacle};
use onelook_source::NodeId;
use serde_json::Value;

use super::Wait;
use crate::find::{RetryReason, View};
use crate::{ErrorKind, Node, Result};

impl Wait<'_> {
    /// Sends input, and says whether it went out. If it did not, nothing reached the app and a retry is safe.
    pub async fn send(&mut self, input: Input<'_>, target: Option<Node<'_>>) -> Result<bool> {
        self.mark_target(target);
        // The goal `to tap "Save"` describes the input `tap "Save"`.
        let description = self.goal.trim_start_matches("to ");
        let obstacle = self
            .state
            .perform(input, target, description, self.deadline)
            .await
            .map_err(|error| self.masked(error))?;
        match (obstacle, target) {
            // The driver may have returned the next snapshot along with the input.
            (None, _) => {
                (
                    self.may_use_cache,
                    self.has_sent_input,
                    self.settle_deadline,
                ) = (true, true, None)
            }
            (Some(obstacle), Some(target)) => {
                let node = target.id();
                self.unreachable =
                    matches!(obstacle, Obstacle::Covered(_) | Obstacle::OutOfView).then_some(node);
                self.retry_because(RetryReason::Blocked { node, obstacle });
            }
            (Some(obstacle), None) => {
                self.retry_because(RetryReason::unmet(
                    ErrorKind::NotReady,
                    format!("the screen {obstacle}"),
                ));
            }
        }
        Ok(self.may_use_cache)
    }

    /// Takes the node that the last input could not reach, with its screen, so that it can be scrolled into reach.
    pub fn take_unreachable(&mut self) -> Option<(View, NodeId)> {
        let id = self.unreachable.take()?;
        Some((self.last_view.clone()?, id))
    }

    pub async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        self.settle_deadline = None;
        let result = self.state.command(command, self.deadline).await;
        result.map_err(|error| self.masked(error))
    }

    /// Calls one of the driver's optional abilities. If `start` gives `None`, the error is "unsupported".
    pub async fn call_ability<'a, T: Send>(
        &mut self,
        operation: Operation,
        start: impl StartCall<'a, T>,
    ) -> Result<T> {
        self.settle_deadline = None;
        let result = self
            .state
            .call_ability(operation, self.deadline, start)
            .await;
        result.map_err(|error| self.masked(error))
    }

    /// Stops a web page's animations and hides its caret, for a screenshot.
    pub async fn freeze_page(&mut self) -> Result<StoppedPage> {
        self.call_ability(Operation::StopAnimations, |driver| {
            Some(driver.internal()?.animations()?.stop_animations())
        })
        .await
    }

    /// The height of the status bar over the native screen whose root is `screen`.
    pub async fn status_bar_height(&mut self, screen: Node<'_>) -> Result<Option<f64>> {
        self.call_ability(Operation::MeasureStatusBar, |driver| {
            Some(driver.device_info()?.status_bar_height(screen))
        })
        .await
    }

    pub async fn screenshot(&mut self) -> Result<Vec<u8>> {
        let result = self.state.driver_mut().screenshot(self.deadline).await;
        result.map_err(|error| self.masked(error))
    }
}
