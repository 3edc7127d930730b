//! A user's driver that wraps a built-in one, and forwards only the methods that every driver must have.

use onelook::driver::{Command, Driver, DriverFactory, Input, Outcome, Result, async_trait};
use onelook::{Backends, Platform, Snapshot, Target};
use onelook_cucumber::Suite;
use serde_json::Value;

use crate::support::project::Project;

struct Wrapping;

#[async_trait]
impl DriverFactory for Wrapping {
    async fn create(&self, target: &Target) -> Result<Box<dyn Driver>> {
        let inner = Backends::default().factory(target)?.create(target).await?;
        Ok(Box::new(Wrapper(inner)))
    }
}

struct Wrapper(Box<dyn Driver>);

#[async_trait]
impl Driver for Wrapper {
    fn platform(&self) -> Platform {
        self.0.platform()
    }

    fn requests(&self) -> u64 {
        self.0.requests()
    }

    async fn snapshot(&mut self) -> Result<Snapshot> {
        self.0.snapshot().await
    }

    async fn perform(&mut self, input: Input<'_>) -> Result<Outcome> {
        self.0.perform(input).await
    }

    async fn command(&mut self, command: Command<'_>) -> Result<Value> {
        self.0.command(command).await
    }

    async fn screenshot(&mut self) -> Result<Vec<u8>> {
        self.0.screenshot().await
    }

    async fn reset(&mut self) -> Result<()> {
        self.0.reset().await
    }

    async fn quit(&mut self) -> Result<()> {
        self.0.quit().await
    }
}

#[tokio::test]
async fn it_keeps_the_network_the_console_the_clock_and_screenshot_baselines() {
    let page = "<script>fetch('/api').then((it) => document.body.append(`${it.status} in ${new Date().getFullYear()}`))</script><body>";
    let project = Project::web("")
        .with("site/index.html", page)
        .with_scenarios(
            r#"Scenario: Abilities
        * the time is "2031-06-01T09:00:00Z"
        * requests to "/api" get status 418
        * I open "/"
        * I should see "418 in 2031"
        * a request to "/api" should have been sent
        * there should be no console errors
        * the screen should look like "home""#,
        );
    let suite = Suite::new()
        .config(project.path("config.yml"))
        .backends(Backends::default().with("selenium", Wrapping))
        .update_baselines(true);
    assert_eq!(suite.run().await.unwrap().passed(), 1);
}
